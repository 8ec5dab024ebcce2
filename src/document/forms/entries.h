/* What a form sends (HTML, 4.10.21.4), and its encodings. */
#pragma once

#include "base/geometry.h"
#include "engine/style/marks.h"

typedef struct FormEntry FormEntry;

struct FormEntry {
    FormEntry *next;
    Slice name, value;
    FieldType type;
};

typedef struct {
    NodeId form, submitter; /* the second may be 0 */
    Point point;            /* in an image button */
    const char *charset;    /* as the web names it */
} Sending;

FormEntry *entries_of(const Marks *marks, const Sending *sending, Arena *memory);

typedef enum { ENCODING_URL, ENCODING_MULTIPART, ENCODING_PLAIN } FormEncoding;
/* `boundary` is for ENCODING_MULTIPART. */
void entries_write(const FormEntry *entries, FormEncoding encoding, const char *charset, const char *boundary,
                   Writer *out);
