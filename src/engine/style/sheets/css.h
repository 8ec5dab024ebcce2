/* The CSS parser: sheets into the rule table. */
#pragma once

#include "engine/style/rules.h"

/* `text` lies in `sheet->source`; it is less than all of it for a <style> element. */
void css_parse_sheet(RuleTable *table, Sheet *sheet, Slice text);

/* Takes the next declaration of a known property from a block's inside. False at its end.
 * What it passes over is remarked on if `source` is not NULL. */
bool css_next_declaration(RuleTable *table, Slice *rest, Source *source, Declaration *declaration);
