/* An XML file as one array of its elements, each with its place in the text, so that it can be both searched
 * and copied with changes. Names are compared without their prefixes. Every function takes NULL for an
 * element that is not there. */
#pragma once

#include "engine/markup/lexer.h"

#include <glib.h>

typedef struct Element Element;
struct Element {
    Token tag;
    Slice whole, inside;
    const Element *parent;
    const Element *after; /* its descendants lie between itself and this */
};

#define FOR_EACH_INSIDE(element, inner) \
    for (const Element *inner = (element) ? (element) + 1 : NULL; inner && inner < (element)->after; inner++)
#define FOR_EACH_CHILD(element, child) \
    for (const Element *child = (element) ? (element) + 1 : NULL; child && child < (element)->after; \
         child = child->after)

/* The root, or NULL. */
const Element *elements_read(Slice text);

/* `names` have spaces between them. */
bool element_is(const Element *element, const char *names);
const Element *element_child(const Element *element, const char *names);
/* The first at any depth. */
const Element *element_find(const Element *element, const char *names);
const Element *element_ancestor(const Element *element, const char *names);

/* Decoded; empty if there is none. */
Slice element_text(const Element *element, const char *attribute);
bool element_says(const Element *element, const char *attribute, const char *words);
double element_number(const Element *element, const char *attribute, double otherwise);

/* A copy of a text, from which parts are left out and into which others are written. */
typedef struct {
    GString *out;
    const char *copied; /* up to here */
} Copy;

Copy copy_begin(Slice text);
/* Copies up to `part`, and leaves that out. */
void copy_skip(Copy *copy, Slice part);
void copy_up_to(Copy *copy, const char *place);
/* Leaves out the start tag and writes it again, without the `dropped` attributes and with the `added` text.
 */
void copy_retag(Copy *copy, const Element *element, const char *dropped, const char *added);
/* Writes `markup` as its first child. */
void copy_prepend(Copy *copy, const Element *element, const char *markup);
static inline bool copy_has_passed(const Copy *copy, const Element *element) {
    return element->whole.data < copy->copied;
}
