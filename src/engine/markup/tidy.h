/* `placard tidy`: a tree written back as indented markup, like html_fmt in Kegler's article.
 *
 * Blocks stand on their own lines. Inside a line, white space is only ever collapsed, never added,
 * so the visible text stays the same and a second run changes nothing. */
#pragma once

#include "engine/markup/grammar.h"
#include "engine/markup/tree.h"

typedef enum { TIDY_COMMENT_ON_ADDED_TAGS, TIDY_ADD_TAGS_SILENTLY } TidyComments;

/* `tree` was built with `grammar`, keeping its stray tags. */
void tidy_write(const Tree *tree, const Grammar *grammar, TidyComments comments, Writer *out);
