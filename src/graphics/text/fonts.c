/* Faces come first: opening files, and finding a family among our own and the system's. Then a face is
 * chosen for each character, and last a Font for each request. */
#include "graphics/text/fonts.h"

#include "base/scan.h"
#include "base/utf8.h"
#include "base/writer.h"
#include "graphics/text/east_asian.h"
#include "graphics/text/variants.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_TRUETYPE_TABLES_H

#include <SDL_ttf.h>
#include <dirent.h>
#include <math.h>
#include <stdlib.h>

/* Debian's default fonts are found without fontconfig, which would double the time to the first screen. */
static const struct {
    const char *names; /* with those that it stands in for, as in Chromium */
    const char *stem, *suffixes;
} built_in[] = {
    {STANDARD_FAMILY ",serif,times,times new roman,liberation serif,tinos", "LiberationSerif",
     "-Regular -Bold -Italic -BoldItalic"},
    {"sans-serif,arial,helvetica,liberation sans,arimo", "LiberationSans",
     "-Regular -Bold -Italic -BoldItalic"},
    {"courier,courier new,liberation mono,cousine", "LiberationMono", "-Regular -Bold -Italic -BoldItalic"},
    {"monospace,dejavu sans mono", "DejaVuSansMono", " -Bold -Oblique -BoldOblique"},
    {"system-ui,noto sans", "NotoSans", "-Regular -Bold -Italic -BoldItalic"},
    {"dejavu sans,system-ui", "DejaVuSans", " -Bold -Oblique -BoldOblique"},
};

/* Free fonts with the measures, or for East Asian ones the look, of those that office programs ask for. */
static const char *const stand_ins[][2] = {
    {"calibri", "Carlito"},
    {"cambria", "Caladea"},
    {"georgia", "Gelasio"},
    {"arial narrow", "Liberation Sans Narrow"},
    {"ms gothic", "Noto Sans Mono CJK JP"},
    {"ms pgothic", "Noto Sans CJK JP"},
    {"ms mincho", "Noto Serif CJK JP"},
    {"simhei", "Noto Sans CJK SC"},
    {"simsun", "Noto Serif CJK SC"},
    {"pmingliu", "Noto Serif CJK TC"},
};

static Face *find_by_key(FontLibrary *library, uint64_t key) {
    for (size_t i = 0; i < library->face_count; i++)
        if (library->faces[i].key == key)
            return &library->faces[i];
    return NULL;
}

/* So that it is not closed while this document may draw with it. */
static Face *use(Fonts *fonts, Face *face) {
    ptrdiff_t index = face ? face - fonts->library->faces : 0;
    if (face && !fonts->uses[index]) {
        fonts->uses[index] = true;
        fonts->library->users[index]++;
    }
    return face;
}

Face *fonts_find_loaded(Fonts *fonts, uint64_t key) {
    return use(fonts, find_by_key(fonts->library, key));
}

static Face *unused_face(FontLibrary *library) {
    Face *face = find_by_key(library, 0);
    return face || library->face_count == LIMIT_FONT_FILES ? face : &library->faces[library->face_count++];
}

static Face *open_face(FontLibrary *library, const char *path, unsigned index) {
    uint64_t key = hash_mix(slice_hash(slice_of(path)), index);
    Face *face = find_by_key(library, key);
    if (!face && (!(face = unused_face(library)) || !face_open(face, path, index)))
        return NULL;
    face->key = key;
    return face;
}

void *font_library_freetype(FontLibrary *library) {
    FT_Library freetype;
    if (!library->freetype && FT_Init_FreeType(&freetype) == 0)
        library->freetype = freetype;
    return library->freetype;
}

/* FreeType unpacks WOFF and WOFF2, and table 0 is then the whole plain font. */
Face *fonts_load(Fonts *fonts, uint64_t key, Slice file) {
    enum { UNPACKED_SIZE_AT = 16 };
    Face *face = unused_face(fonts->library);
    FT_Face packed;
    bool is_too_large = slice_starts_with(file, "wOF") && file.length > UNPACKED_SIZE_AT &&
                        (uint8_t)file.data[UNPACKED_SIZE_AT] > LIMIT_FONT_BYTES >> 24;
    if (!face || is_too_large || !font_library_freetype(fonts->library) ||
        FT_New_Memory_Face(fonts->library->freetype, (const FT_Byte *)file.data, (FT_Long)file.length, 0,
                           &packed) != 0)
        return NULL;
    FT_ULong length = 0;
    FT_Byte *plain = FT_Load_Sfnt_Table(packed, 0, 0, NULL, &length) == 0 ? malloc(length) : NULL;
    bool is_open = plain && FT_Load_Sfnt_Table(packed, 0, 0, plain, &length) == 0 &&
                   face_open_copy(face, (Slice){(char *)plain, length});
    free(plain);
    FT_Done_Face(packed);
    face->key = is_open ? key : 0;
    face->is_loaded = is_open;
    return is_open ? use(fonts, face) : NULL;
}

static Face *open_in_folder(FontLibrary *library, const char *folder, Slice name, Slice ending,
                            const char *extension) {
    char path[LIMIT_URL_BYTES];
    Writer writer = writer_over(path, sizeof path);
    writer_put_string(&writer, folder);
    writer_format(&writer, "/%.*s%.*s%s", SLICE_ARGUMENTS(name), SLICE_ARGUMENTS(ending), extension);
    return open_face(library, writer_string(&writer), 0);
}

static Face *find_built_in(FontLibrary *library, Slice family, int variant) {
    static const char *const folders[] = {
        "/usr/share/fonts/truetype/liberation2", "/usr/share/fonts/truetype/liberation",
        "/usr/share/fonts/truetype/dejavu", "/usr/share/fonts/truetype/noto"};
    for (size_t row = 0; row < COUNT_OF(built_in); row++) {
        for (Slice names = slice_of(built_in[row].names); names.length;) {
            if (!slice_equal_folded(slice_cut(&names, ','), family))
                continue;
            for (size_t i = 0; i < COUNT_OF(folders); i++) {
                Face *face = open_in_folder(library, folders[i], slice_of(built_in[row].stem),
                                            slice_word_at(built_in[row].suffixes, variant), ".ttf");
                if (face)
                    return face;
            }
        }
    }
    /* The slanted DejaVu faces are in a package of their own. */
    return variant >= 2 ? find_built_in(library, family, variant - 2) : NULL;
}

static Face *find_own(FontLibrary *library, Slice family, const FontRequest *request) {
    Face *best = NULL;
    int best_distance = INT32_MAX;
    for (Face *face = library->faces; face < library->faces + library->own_face_count; face++) {
        int distance =
            face_distance(face->is_variable ? request->weight : face->weight, face->italic, request);
        if (!slice_is(family, face->family) || distance >= best_distance)
            continue;
        best = face;
        best_distance = distance;
    }
    return best;
}

static SystemFonts *system_fonts(FontLibrary *library) {
    if (!library->has_tried_system)
        library->system = system_fonts_open();
    library->has_tried_system = true;
    return library->system;
}

/* Returns the slot for `key`, and whether it holds the answer already. */
static bool recall(FontLibrary *library, uint64_t key, FaceChoice **choice) {
    enum { WAYS = 8 };
    size_t first = (size_t)(key % (COUNT_OF(library->choices) - WAYS));
    for (*choice = &library->choices[first];
         *choice < &library->choices[first + WAYS - 1] && (*choice)->key && (*choice)->key != key;)
        ++*choice;
    bool is_known = (*choice)->key == key;
    if (!is_known)
        **choice = (FaceChoice){key, NULL};
    return is_known;
}

static uint64_t style_key(const FontRequest *request) {
    return (uint64_t)request->weight << 1 | request->italic;
}

/* Those of --font-dir, and the built-in ones. */
static Face *find_at_hand(FontLibrary *library, Slice family, const FontRequest *request) {
    FaceChoice *choice;
    if (!recall(library, hash_mix(slice_hash(family), ~style_key(request)), &choice) &&
        !(choice->face = find_own(library, family, request)))
        choice->face = find_built_in(library, family, (request->weight > 500) + 2 * request->italic);
    return choice->face;
}

static Face *find_in_system(FontLibrary *library, Slice family, const FontRequest *request) {
    FaceChoice *choice;
    FontFile file;
    if (recall(library, hash_mix(slice_hash(family), style_key(request)), &choice) || !system_fonts(library))
        return choice->face;
    bool is_found =
        system_fonts_find_family(library->system, family, request->weight, request->italic, &file);
    for (size_t i = 0; !is_found && i < COUNT_OF(stand_ins); i++)
        is_found = slice_is(family, stand_ins[i][0]) &&
                   system_fonts_find_family(library->system, slice_of(stand_ins[i][1]), request->weight,
                                            request->italic, &file);
    return choice->face = is_found ? open_face(library, file.path, file.index) : NULL;
}

Face *font_library_find_installed(FontLibrary *library, Slice family, const FontRequest *request) {
    Face *face = find_at_hand(library, family, request);
    return face ? face : find_in_system(library, family, request);
}

static Face *find_family(Fonts *fonts, Slice family, const FontRequest *request, uint32_t character) {
    Face *face =
        family.length ? declared_find(&fonts->declared, DECLARED_BY_RULE, family, request, character) : NULL;
    if (!face && family.length && !(face = find_at_hand(fonts->library, family, request)) &&
        !(face = declared_find(&fonts->declared, DECLARED_IN_FOLDER, family, request, character)))
        face = find_in_system(fonts->library, family, request);
    return face;
}

/* As in Chromium, a font that only stands in is taken in its regular face, and thickened or slanted. */
static Face *find_any(FontLibrary *library, const FontRequest *request, uint32_t character) {
    FaceChoice *choice;
    FontFile file;
    if (recall(library, hash_mix(slice_hash(request->language), character), &choice))
        return choice->face;
    for (Face *face = library->faces; !choice->face && face < library->faces + library->own_face_count;
         face++)
        if (face_glyph(face, character))
            choice->face = face;
    if (choice->face || !system_fonts(library) ||
        !system_fonts_find_character(library->system, character, request->language, &file))
        return choice->face;
    return choice->face = open_face(library, file.path, file.index);
}

/* A `character` of 0 takes the first family that is installed at all. */
static Face *find_in_list(Fonts *fonts, Slice families, const FontRequest *request, uint32_t character) {
    while (families.length) {
        Slice family = slice_cut(&families, ','), regional = east_asian_family(family, request->language);
        Face *face = regional.length ? find_in_system(fonts->library, regional, request) : NULL;
        if (!face || (character && !face_glyph(face, character)))
            face = find_family(fonts, family, request, character);
        if (face && (!character || face_glyph(face, character)))
            return face;
    }
    return NULL;
}

static Face *find_plain_face(Fonts *fonts, const FontRequest *request, uint32_t character) {
    /* Western pages have arrows and the like too, and those need not wait for fontconfig. */
    bool is_western = character < 0x530 || (character >= 0x1D00 && character < 0x2C00);
    Face *face = find_in_list(fonts, request->families, request, character);
    /* As in Chromium, the default font comes next: it gives a Hebrew font its digits. */
    if (!face && is_western)
        face = find_in_list(fonts, SLICE("serif"), request, character);
    /* Chromium takes a symbol from the regular face, and thickens it. */
    FontRequest regular = *request;
    regular.weight = character >= 0x2000 ? 400 : request->weight;
    if (!face && is_western && character)
        face = find_in_list(fonts, SLICE("dejavu sans"), &regular, character);
    if (!face && character)
        face = declared_find(&fonts->declared, DECLARED_IN_FOLDER, SLICE(""), request, character);
    if (!face)
        face = find_any(fonts->library, request, character ? character : 'a');
    return face ? face : find_in_list(fonts, SLICE("dejavu sans"), request, character);
}

/* Without room for a variant, the plain face serves. */
static Face *find_face(Fonts *fonts, const FontRequest *request, uint32_t character) {
    Face *plain = find_plain_face(fonts, request, character);
    Variant variant;
    if (!plain || (!plain->is_variable && !request->features.length) ||
        !variant_for(plain, request, &variant))
        return plain;
    Face *face = fonts_find_loaded(fonts, variant.key);
    if (!face && fonts->library->variant_count < LIMIT_FONT_FILES / 2 &&
        (face = unused_face(fonts->library))) {
        variant_open(face, plain, &variant, fonts->library->pair_buffer);
        fonts->library->variant_count++;
    }
    return face ? use(fonts, face) : plain;
}

Face *fonts_face_for(Fonts *fonts, const Font *font, uint32_t character) {
    if (!font->yields && face_glyph(font->face, character))
        return font->face;
    Face *face = find_face(fonts, &font->request, character);
    return face ? face : font->face;
}

/* Emoji_Presentation in UTS 51, with the blocks from U+1F300 taken whole. */
static bool is_emoji(uint32_t character) {
    static const uint32_t ranges[][2] = {
        {0x231A, 0x231B},  {0x23E9, 0x23EC}, {0x23F0, 0x23F0}, {0x23F3, 0x23F3},   {0x25FD, 0x25FE},
        {0x2614, 0x2615},  {0x2648, 0x2653}, {0x267F, 0x267F}, {0x2693, 0x2693},   {0x26A1, 0x26A1},
        {0x26AA, 0x26AB},  {0x26BD, 0x26BE}, {0x26C4, 0x26C5}, {0x26CE, 0x26CE},   {0x26D4, 0x26D4},
        {0x26EA, 0x26EA},  {0x26F2, 0x26F3}, {0x26F5, 0x26F5}, {0x26FA, 0x26FA},   {0x26FD, 0x26FD},
        {0x2705, 0x2705},  {0x270A, 0x270B}, {0x2728, 0x2728}, {0x274C, 0x274C},   {0x274E, 0x274E},
        {0x2753, 0x2755},  {0x2757, 0x2757}, {0x2795, 0x2797}, {0x27B0, 0x27B0},   {0x27BF, 0x27BF},
        {0x2B1B, 0x2B1C},  {0x2B50, 0x2B50}, {0x2B55, 0x2B55}, {0x1F191, 0x1F19A}, {0x1F1E6, 0x1F1FF},
        {0x1F300, 0x1FAFF}};
    return unicode_is_among(character, ranges, COUNT_OF(ranges));
}

Face *fonts_face_before(Fonts *fonts, const Font *font, uint32_t character, uint32_t next) {
    enum { AS_TEXT = 0xFE0E, AS_EMOJI = 0xFE0F };
    bool has_skin_tone = next >= 0x1F3FB && next <= 0x1F3FF && character >= 0x2600;
    bool wants_color = next == AS_EMOJI || has_skin_tone || (next != AS_TEXT && is_emoji(character));
    Face *face = wants_color ? find_in_list(fonts, font->request.families, &font->request, character) : NULL;
    if (wants_color && !(face && (face->has_color || face->is_loaded)))
        face = find_in_list(fonts, SLICE("noto color emoji"), &(FontRequest){.weight = 400}, character);
    return face ? face : fonts_face_for(fonts, font, character);
}

static Length whole_pixels(float pixels) {
    return (Length)lroundf(fminf(fmaxf(pixels, 0), 8 * LIMIT_FONT_SIZE)) * PIXEL;
}

static FontMetrics metrics_of(const Face *face, FontId id, float size) {
    Length ascent = whole_pixels(face->ascent * size), descent = whole_pixels(face->descent * size);
    return (FontMetrics){id,
                         ascent,
                         descent,
                         ascent + descent + whole_pixels(face->line_gap * size),
                         face->x_height * size,
                         (float)face->advances['0'] * face->unit * size,
                         (float)face->advances[' '] * face->unit * size,
                         face->average_width * size,
                         face->widest * size,
                         face->em_ascent};
}

bool fonts_is_attached(uint32_t character) {
    hb_unicode_general_category_t category =
        hb_unicode_general_category(hb_unicode_funcs_get_default(), character);
    return category == HB_UNICODE_GENERAL_CATEGORY_FORMAT ||
           category == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK ||
           category == HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK;
}

FontMetrics fonts_tallest(Fonts *fonts, FontId id, Slice text) {
    const Font *font = &fonts->fonts[id];
    const Face *tallest = NULL;
    while ((text = slice_between(scan_non_ascii(text.data, slice_end(text)), slice_end(text))).length) {
        uint32_t character = utf8_cut(&text);
        const Face *face = fonts_is_attached(character)
                               ? font->face
                               : fonts_face_before(fonts, font, character, utf8_first(text));
        if (face != font->face &&
            (!tallest || face->ascent + face->descent > tallest->ascent + tallest->descent))
            tallest = face;
    }
    return tallest ? metrics_of(tallest, id, font->request.size) : font->metrics;
}

static bool starts_with_partial_family(Fonts *fonts, const FontRequest *request) {
    for (Slice rest = request->families; rest.length && fonts->declared.rule_count;) {
        Slice family = slice_cut(&rest, ',');
        if (find_family(fonts, family, request, 0))
            return false;
        if (declared_has_rule_for(&fonts->declared, family))
            return true;
    }
    return false;
}

FontMetrics fonts_choose(Fonts *fonts, const FontRequest *request) {
    /* Chromium, too, takes sizes to a hundredth of a pixel. */
    int hundredths = (int)(request->size * 100);
    uint64_t key = hash_mix(hash_mix(slice_hash(request->families), slice_hash(request->language)),
                            (uint64_t)hundredths << 32 | (uint64_t)request->weight << 2 |
                                (uint64_t)request->italic << 1 | request->small_caps);
    if (request->features.length || request->variations.length || request->width > 0 || request->lettering)
        key = hash_mix(hash_mix(key, slice_hash(request->features)),
                       hash_mix(slice_hash(request->variations),
                                (uint64_t)(request->width * 10) << 2 | request->lettering));
    size_t slot = (size_t)(key % COUNT_OF(fonts->font_slots));
    for (; fonts->font_slots[slot]; slot = (slot + 1) % COUNT_OF(fonts->font_slots))
        if (fonts->fonts[fonts->font_slots[slot] - 1].key == key)
            return fonts->fonts[fonts->font_slots[slot] - 1].metrics;
    if (fonts->font_count == LIMIT_FONTS)
        return fonts->fonts[0].metrics;

    Font *font = &fonts->fonts[fonts->font_count];
    Face *face = find_face(fonts, request, 0);
    *font = (Font){.request = *request, .face = face ? face : fonts->library->default_face, .key = key};
    font->yields = starts_with_partial_family(fonts, request);
    /* A fraction is made of more than a pair of characters. */
    bool has_fractions = slice_find(request->features, SLICE("frac")) < request->features.length;
    font->is_plain =
        !font->yields && !request->small_caps && !has_fractions && request->lettering != LETTERS_UPRIGHT;
    font->request.size = (float)hundredths / 100;
    font->scale = face_scale(font->face, font->request.size);
    font->metrics = metrics_of(font->face, fonts->font_count, font->request.size);
    fonts->font_slots[slot] = (uint16_t)++fonts->font_count;
    return font->metrics;
}

/* Loaded faces and variants serve page after page, until they take too many places or too much memory. */
static void forget_unused_faces(FontLibrary *library) {
    size_t count = 0, bytes = 0;
    for (const Face *face = library->faces; face < library->faces + library->face_count; face++) {
        count += face->is_loaded && !face->is_variant;
        bytes += face->is_loaded && !face->is_variant ? face->bytes.length : 0;
    }
    if (count + library->variant_count <= LIMIT_FONT_FILES / 3 && bytes <= LIMIT_FONT_BYTES)
        return;
    for (size_t i = 0; i < library->face_count; i++) {
        Face *face = &library->faces[i];
        if (library->users[i] || !(face->is_loaded || face->is_variant))
            continue;
        library->variant_count -= face->is_variant;
        face_close(face);
    }
}

void fonts_forget_sizes(Fonts *fonts) {
    if (fonts->font_count)
        memset(fonts->font_slots, 0, sizeof fonts->font_slots);
    fonts->font_count = 0;
}

void fonts_reset(Fonts *fonts, FontLibrary *library) {
    DeclaredFonts *declared = &fonts->declared;
    for (size_t i = 0; i < library->face_count; i++) {
        library->users[i] -= fonts->uses[i];
        fonts->uses[i] = false;
    }
    forget_unused_faces(library);
    fonts->library = library;
    declared->stand_in = library->default_face;
    declared->count = declared->rule_count = 0;
    declared->folder = FONT_TRIED;
    declared->is_lacking = false;
    fonts_forget_sizes(fonts);
}

static int is_font_file(const struct dirent *entry) {
    Slice name = slice_of(entry->d_name);
    return slice_ends_with(name, ".ttf") || slice_ends_with(name, ".otf") || slice_ends_with(name, ".ttc");
}

bool font_library_open(FontLibrary *library, const char *folder) {
    TTF_Init();
    library->answers = cache_over(library->answer_memory, sizeof library->answer_memory, 64);
    library->buffer = hb_buffer_create();
    library->pair_buffer = hb_buffer_create();
    struct dirent **entries = NULL;
    int count = *folder ? scandir(folder, &entries, is_font_file, alphasort) : 0;
    for (int i = 0; i < count; i++) {
        if (library->face_count < LIMIT_FONT_FILES / 2)
            open_in_folder(library, folder, slice_of(entries[i]->d_name), SLICE(""), "");
        free(entries[i]);
    }
    free((void *)entries);
    library->face_count -= find_by_key(library, 0) != NULL;
    library->own_face_count = library->face_count;
    const FontRequest regular = {.weight = 400};
    library->default_face = font_library_find_installed(library, SLICE("serif"), &regular);
    if (!library->default_face)
        library->default_face = find_any(library, &regular, 'a');
    if (!library->default_face)
        library->default_face = font_library_find_installed(library, SLICE("dejavu sans"), &regular);
    return library->default_face;
}

void font_library_close(FontLibrary *library) {
    for (size_t i = 0; i < library->face_count; i++)
        face_close(&library->faces[i]);
    if (library->freetype)
        FT_Done_FreeType(library->freetype);
    TTF_Quit();
    system_fonts_close(library->system);
    hb_buffer_destroy(library->buffer);
    hb_buffer_destroy(library->pair_buffer);
}
