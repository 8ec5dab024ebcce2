/* The kinds of control, and what a visitor has typed into them. It is kept beside the tree, and painted
 * without a layout, so that a key costs the same on any page. */
#pragma once

#include "base/limits.h"
#include "engine/markup/tree.h"

/* Those up to FIELD_AREA take letters, and those up to FIELD_TIME show a text. */
typedef enum {
    FIELD_TEXT,
    FIELD_SEARCH,
    FIELD_PASSWORD,
    FIELD_EMAIL,
    FIELD_URL,
    FIELD_TEL,
    FIELD_NUMBER,
    FIELD_AREA,
    FIELD_DATE,
    FIELD_TIME,
    FIELD_RANGE,
    FIELD_HIDDEN,
    FIELD_COLOR,
    FIELD_FILE,
    FIELD_CHECKBOX,
    FIELD_RADIO,
    FIELD_SELECT,
    FIELD_SUBMIT,
    FIELD_IMAGE,
    FIELD_RESET,
    FIELD_BUTTON,
    FIELD_NONE,
} FieldType;

FieldType field_type(const Tree *tree, NodeId element);
/* For the names that only forms use. */
Slice field_attribute(const Tree *tree, NodeId element, const char *name);

enum { FIELD_IS_EMPTY = 1, FIELD_IS_INVALID = 2 };

typedef struct {
    uint64_t exact_key, loose_key, visit; /* by which it finds its control when the page is read again */
    NodeId node;                          /* 0 while it is of another page */
    char *text;                           /* has room for LIMIT_FIELD_BYTES */
    size_t length;
    size_t top;                   /* of a <textarea>: where its first visible line starts */
    float shift;                  /* of others: how many pixels of it are scrolled away */
    uint8_t state, earlier_state; /* for selectors */
    bool is_edited, is_secret;
} Field;

/* A zeroed one is empty. */
typedef struct {
    size_t count;
    Field *list;
    NodeId edited;        /* has the caret */
    size_t caret, anchor; /* what lies between them is selected */
} Fields;

static inline Slice field_text(const Field *field) {
    return (Slice){field->text, field->length};
}
/* NULL if nobody has been at it. `fields` may be NULL. */
Field *fields_find(const Fields *fields, NodeId element);
