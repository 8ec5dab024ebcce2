/* Choosing fonts. A Font is a family list at a size; each character comes from the first of its
 * families that has it, and failing those from any installed font. */
#pragma once

#include "base/cache.h"
#include "base/library.h"
#include "graphics/text/declared.h"
#include "graphics/text/system_fonts.h"

#include <fribidi.h>
#include <thai/thbrk.h>

/* clang-format off */
#define BIDI_FUNCTIONS(X) \
    X(fribidi_get_bidi_types) X(fribidi_get_bracket_types) X(fribidi_get_par_embedding_levels_ex)
#define THAI_FUNCTIONS(X) X(th_brk_new) X(th_brk_delete) X(th_brk_find_breaks)
/* clang-format on */

typedef struct {
    BIDI_FUNCTIONS(LIBRARY_POINTER)
} BidiApi;

typedef struct {
    FontRequest request; /* its `families` must last until fonts_forget_sizes */
    FontMetrics metrics;
    Face *face;    /* of the first family that is installed */
    bool yields;   /* to an earlier family, whose unicode-range has no space */
    bool is_plain; /* so its Western words can be measured from tables */
    double scale;
    uint64_t key;
} Font;

typedef struct {
    uint64_t key;
    Face *face;
} FaceChoice;

typedef struct {
    char language[16];
    void *patterns;
} HyphenDictionary;

/* What all documents share. Large, but touched only as it fills: keep it in zeroed, untouched memory. */
typedef struct {
    hb_buffer_t *buffer, *pair_buffer;
    SystemFonts *system;
    bool has_tried_system;
    size_t face_count, own_face_count; /* the first ones came from --font-dir */
    size_t variant_count;
    Face *default_face;
    HyphenDictionary dictionaries[8];
    BidiApi bidi;
    struct {
        THAI_FUNCTIONS(LIBRARY_POINTER)
    } thai;
    ThBrk *thai_dictionary;
    bool has_tried_thai;
    void *freetype;
    uint16_t users[LIMIT_FONT_FILES]; /* how many documents use each face that was loaded, or is a variant */
    Cache answers;                    /* of the libraries that hyphenate, find words and resolve directions */
    uint64_t answer_memory[1 << 16];
    FaceChoice choices[2048]; /* answers by family or by character, the negative ones too */
    Face faces[LIMIT_FONT_FILES];
} FontLibrary;

/* One document's fonts, by their FontIds. It is as large, and kept in the same way. */
typedef struct {
    FontLibrary *library;
    uint32_t font_count;
    bool uses[LIMIT_FONT_FILES];
    uint16_t font_slots[2 * LIMIT_FONTS];
    DeclaredFonts declared;
    Font fonts[LIMIT_FONTS];
} Fonts;

/* `folder` holds extra fonts, and may be empty. False when not even a default font can be found. */
bool font_library_open(FontLibrary *library, const char *folder);
void font_library_close(FontLibrary *library);
/* NULL if FreeType cannot start. */
void *font_library_freetype(FontLibrary *library);
Face *font_library_find_installed(FontLibrary *library, Slice family, const FontRequest *request);

/* Leaves it without any font. Call it before the first use, between documents, and at the end. */
void fonts_reset(Fonts *fonts, FontLibrary *library);
/* Voids every FontId. */
void fonts_forget_sizes(Fonts *fonts);
/* A face from a TTF, OTF, WOFF or WOFF2 file, of which it keeps a copy under `key`; or NULL. */
Face *fonts_load(Fonts *fonts, uint64_t key, Slice file);
Face *fonts_find_loaded(Fonts *fonts, uint64_t key);

/* When the table is full, the first font stands in. */
FontMetrics fonts_choose(Fonts *fonts, const FontRequest *request);
FontMetrics fonts_tallest(Fonts *fonts, FontId font, Slice text);
/* Marks and joiners stay in the face of what they attach to. */
bool fonts_is_attached(uint32_t character);
/* The font's first face if no face has the character. */
Face *fonts_face_for(Fonts *fonts, const Font *font, uint32_t character);
/* The same, but in colour if the character is an emoji or `next` asks for one. */
Face *fonts_face_before(Fonts *fonts, const Font *font, uint32_t character, uint32_t next);
