/* Keeps values text. It follows a template's own markup as HTML's tokenizer would, and so knows where each
 * value stands: in content, an attribute, an address, a style or a script. */
#pragma once

#include "sources/data/script_text.h"

typedef enum {
    SPOT_TEXT,
    SPOT_AFTER_BRACKET,
    SPOT_TAG_NAME,
    SPOT_IN_TAG,
    SPOT_ATTRIBUTE_NAME,
    SPOT_BEFORE_VALUE,
    SPOT_VALUE,
    SPOT_COMMENT,
    SPOT_RAW_TEXT, /* of <style> and the like */
} Spot;

/* Zeroed but for `out`, it starts in content. */
typedef struct {
    Writer *out;
    Spot spot;
    char tag[12], attribute[12]; /* their starts, in lower case */
    char quote;                  /* that ends the value; 0 for white space */
    bool has_own_quote;          /* the value had none, and has been given some */
    bool is_in_css_url, is_in_query;
    ScriptText script; /* of a <script>, a handler or a javascript: address */
    size_t tag_start;  /* in `out` */
    size_t start;      /* in `out`, of the value or the comment */
} Escaper;

void escaper_put_markup(Escaper *escaper, Slice markup);
/* False where nothing could stand as text, as in place of an attribute. It is then left out. */
bool escaper_put_value(Escaper *escaper, Slice value);
