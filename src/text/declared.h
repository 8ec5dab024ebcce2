/* The fonts that a page brings with it, by @font-face or in its set's fonts/ folder. None is read before
 * some text asks for it. */
#pragma once

#include "base/measure.h"
#include "text/face.h"

typedef struct {
    Slice family; /* in lower case */
    int lightest, boldest;
    bool italic;
    Slice ranges; /* as unicode-range has them; empty for every character */
    uint32_t rule;
    Face *face;
    bool is_tried;
} DeclaredFont;

typedef struct {
    /* NULL when the font cannot be had. */
    Face *(*load)(void *context, const DeclaredFont *font);
    /* Declares the fonts of the folder, with their faces. It is called at most once. */
    void (*add_folder)(void *context);
    void *context;
    size_t count, rule_count; /* the first ones come from rules */
    DeclaredFont fonts[LIMIT_PAGE_FONTS];
} DeclaredFonts;

typedef enum { DECLARED_BY_RULE, DECLARED_IN_FOLDER } DeclaredBy;

/* False when there are too many. */
bool declared_add(DeclaredFonts *declared, DeclaredBy by, DeclaredFont font);
/* The nearest in style that is meant for `character`, or with 0 for a space. An empty `family` is any that
 * has the character. */
Face *declared_find(DeclaredFonts *declared, DeclaredBy by, Slice family, const FontRequest *request,
                    uint32_t character);

bool declared_ranges_include(Slice ranges, uint32_t character);
