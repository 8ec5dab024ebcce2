/* The fonts that a page brings with it, by @font-face or in its set's fonts/ folder. Text only says which
 * it lacks, and the page then reads those. */
#pragma once

#include "base/measure.h"
#include "graphics/text/face.h"

typedef enum { FONT_UNASKED, FONT_LACKING, FONT_TRIED } FontNeed;

typedef struct {
    Slice family; /* in lower case */
    int lightest, boldest;
    bool italic;
    Slice ranges; /* as unicode-range has them; empty for every character */
    uint32_t rule;
    Face *face; /* NULL until it has been read, and if it cannot be */
    FontNeed need;
} DeclaredFont;

typedef struct {
    Face *stand_in;  /* for those that are lacking, so that the search ends there */
    FontNeed folder; /* of its fonts, which are read together */
    bool is_lacking;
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

bool declared_has_rule_for(const DeclaredFonts *declared, Slice family);
bool declared_ranges_include(Slice ranges, uint32_t character);
