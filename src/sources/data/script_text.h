/* Keeps a template's value text inside JavaScript. It follows the script's quotes, to know whether the value
 * needs some of its own. Should it be misled, as by a quote in a regular expression, the script fails to
 * parse: every letter is written as an escape that is valid only inside a string. */
#pragma once

#include "base/writer.h"

/* A zeroed one is at the start of a script. */
typedef struct {
    char closer; /* of the string or comment that it is in: a quote, '\n' or '*'; else 0 */
    char last;
    bool is_json;
} ScriptText;

/* Takes each byte of the script's own. */
void script_text_follow(ScriptText *script, char c);

void script_text_put(const ScriptText *script, Slice value, Writer *out);
