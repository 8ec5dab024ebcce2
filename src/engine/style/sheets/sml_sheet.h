/* SML's style sheets, which are SML documents themselves. */
#pragma once

#include "engine/markup/grammar.h"
#include "engine/style/rules.h"

/* `generic` is the grammar for any vocabulary. False after reporting the first fault. */
bool sml_sheet_parse(RuleTable *table, Sheet *sheet, const Grammar *generic);
