/* The one tree builder: a Ruby Slippers parser.
 *
 * Its grammar is too strict on purpose. When that rejects a token, the grammar's rubies supply the
 * start tags that are missing, then open elements are ended, and as a last resort the token is
 * cruft. So no input fails, and no text is lost. */
#pragma once

#include "engine/markup/grammar.h"
#include "engine/markup/tree.h"

typedef enum {
    SYNTAX_HTML,
    SYNTAX_XHTML, /* HTML's elements with XML's tags */
    SYNTAX_SGML,
    SYNTAX_XML,
    SYNTAX_SML, /* nothing is repaired: the first fault is an error */
} Syntax;

typedef struct {
    const Grammar *grammar;
    Syntax syntax;
    bool keeps_stray_tags;
    const Diagnostics *diagnostics;
} BuildOptions;

/* Parses `tree->source` into the fresh `tree`. When a pool fills, the tree holds what fitted.
 * False only for malformed SML, after reporting why. */
bool builder_parse(Tree *tree, const BuildOptions *options, Arena scratch);
