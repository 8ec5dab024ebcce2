/* The words of a piece of HTML, on one line. */
#pragma once

#include "base/writer.h"

typedef struct {
    Slice text;
    Slice image; /* the address of its first picture, as it was written */
} PlainText;

PlainText plain_text_of_html(Slice html, Arena *memory);
/* Only with its white space collapsed. */
Slice plain_text_of(Slice text, Arena *memory);
/* Strikes out what has been written from `start` on, with combining strokes. An old price beside a new one
 * must not look as good as that. */
void plain_text_strike(Writer *out, size_t start);
/* Whether it has a tag or a reference that nobody would type as text. */
bool plain_text_is_html(Slice text);
