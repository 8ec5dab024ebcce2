#include "text/fonts.h"

#include "base/scan.h"
#include "base/utf8.h"
#include "base/writer.h"

#include <dirent.h>
#include <math.h>
#include <stdlib.h>

/* Debian's default fonts are found without fontconfig, which would double the time to the first screen. */
static const struct {
    const char *names; /* with those that it stands in for, as in Chromium */
    const char *stem, *suffixes;
} built_in[] = {
    {"serif,times,times new roman,liberation serif,tinos", "LiberationSerif",
     "-Regular -Bold -Italic -BoldItalic"},
    {"sans-serif,arial,helvetica,liberation sans,arimo", "LiberationSans",
     "-Regular -Bold -Italic -BoldItalic"},
    {"courier,courier new,liberation mono,cousine", "LiberationMono", "-Regular -Bold -Italic -BoldItalic"},
    {"monospace,dejavu sans mono", "DejaVuSansMono", " -Bold -Oblique -BoldOblique"},
    {"dejavu sans,system-ui", "DejaVuSans", " -Bold -Oblique -BoldOblique"},
};

static Face *open_face(Fonts *fonts, const char *path, unsigned index) {
    uint64_t key = hash_mix(slice_hash(slice_of(path)), index);
    for (size_t i = 0; i < fonts->face_count; i++)
        if (fonts->faces[i].key == key)
            return &fonts->faces[i];
    if (fonts->face_count == LIMIT_FONT_FILES || !face_open(&fonts->faces[fonts->face_count], path, index))
        return NULL;
    fonts->faces[fonts->face_count].key = key;
    return &fonts->faces[fonts->face_count++];
}

static Face *open_in_folder(Fonts *fonts, const char *folder, Slice name, Slice ending,
                            const char *extension) {
    char path[LIMIT_URL_BYTES];
    Writer writer = writer_over(path, sizeof path);
    writer_put_string(&writer, folder);
    writer_format(&writer, "/%.*s%.*s%s", SLICE_ARGUMENTS(name), SLICE_ARGUMENTS(ending), extension);
    return open_face(fonts, writer_string(&writer), 0);
}

static Face *find_built_in(Fonts *fonts, Slice family, int variant) {
    static const char *const folders[] = {"/usr/share/fonts/truetype/liberation2",
                                          "/usr/share/fonts/truetype/liberation",
                                          "/usr/share/fonts/truetype/dejavu"};
    for (size_t row = 0; row < COUNT_OF(built_in); row++) {
        for (Slice names = slice_of(built_in[row].names); names.length;) {
            if (!slice_equal(slice_cut(&names, ','), family))
                continue;
            for (size_t i = 0; i < COUNT_OF(folders); i++) {
                Face *face = open_in_folder(fonts, folders[i], slice_of(built_in[row].stem),
                                            slice_word_at(built_in[row].suffixes, variant), ".ttf");
                if (face)
                    return face;
            }
            /* The slanted DejaVu faces are in a package of their own. */
            return variant >= 2 ? find_built_in(fonts, family, variant - 2) : NULL;
        }
    }
    return NULL;
}

static Face *find_own(Fonts *fonts, Slice family, int weight, bool italic) {
    Face *best = NULL;
    int best_distance = INT32_MAX;
    for (Face *face = fonts->faces; face < fonts->faces + fonts->own_face_count; face++) {
        int distance = abs(face->weight - weight) + 1000 * (face->italic != italic);
        if (!slice_is(family, face->family) || distance >= best_distance)
            continue;
        best = face;
        best_distance = distance;
    }
    return best;
}

static SystemFonts *system_fonts(Fonts *fonts) {
    if (!fonts->has_tried_system)
        fonts->system = system_fonts_open();
    fonts->has_tried_system = true;
    return fonts->system;
}

/* Returns the slot for `key`, and whether it holds the answer already. */
static bool recall(Fonts *fonts, uint64_t key, FaceChoice **choice) {
    enum { WAYS = 8 };
    size_t first = (size_t)(key % (COUNT_OF(fonts->choices) - WAYS));
    for (*choice = &fonts->choices[first];
         *choice < &fonts->choices[first + WAYS - 1] && (*choice)->key && (*choice)->key != key;)
        ++*choice;
    bool is_known = (*choice)->key == key;
    if (!is_known)
        **choice = (FaceChoice){key, NULL};
    return is_known;
}

static Face *find_family(Fonts *fonts, Slice family, const FontRequest *request) {
    FaceChoice *choice;
    FontFile file;
    if (recall(fonts, hash_mix(slice_hash(family), (uint64_t)request->weight << 1 | request->italic),
               &choice))
        return choice->face;
    choice->face = find_own(fonts, family, request->weight, request->italic);
    if (!choice->face)
        choice->face = find_built_in(fonts, family, (request->weight > 500) + 2 * request->italic);
    if (!choice->face && system_fonts(fonts) &&
        system_fonts_find_family(fonts->system, family, request->weight, request->italic, &file))
        choice->face = open_face(fonts, file.path, file.index);
    return choice->face;
}

static Face *find_any(Fonts *fonts, uint32_t character) {
    FaceChoice *choice;
    FontFile file;
    if (recall(fonts, hash_mix(character, 0), &choice))
        return choice->face;
    for (Face *face = fonts->faces; !choice->face && face < fonts->faces + fonts->own_face_count; face++)
        if (face_glyph(face, character))
            choice->face = face;
    if (!choice->face && system_fonts(fonts) && system_fonts_find_character(fonts->system, character, &file))
        choice->face = open_face(fonts, file.path, file.index);
    return choice->face;
}

/* A `character` of 0 takes the first family that is installed at all. */
static Face *find_in_list(Fonts *fonts, Slice families, const FontRequest *request, uint32_t character) {
    while (families.length) {
        Face *face = find_family(fonts, slice_cut(&families, ','), request);
        if (face && (!character || face_glyph(face, character)))
            return face;
    }
    return NULL;
}

static Face *find_face(Fonts *fonts, const FontRequest *request, uint32_t character) {
    Face *face = find_in_list(fonts, request->families, request, character);
    if (!face)
        face = find_in_list(fonts, character ? SLICE("dejavu sans") : SLICE("serif"), request, character);
    return face ? face : find_any(fonts, character ? character : 'a');
}

Face *fonts_face_for(Fonts *fonts, const Font *font, uint32_t character) {
    Face *face = face_glyph(font->face, character) ? font->face : find_face(fonts, &font->request, character);
    return face ? face : font->face;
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
                         (float)face->advances[' '] * face->unit * size};
}

FontMetrics fonts_tallest(Fonts *fonts, FontId id, Slice text) {
    const Font *font = &fonts->fonts[id];
    const Face *tallest = NULL;
    while ((text = slice_between(scan_non_ascii(text.data, slice_end(text)), slice_end(text))).length) {
        uint32_t character = utf8_cut(&text);
        const Face *face = character == SOFT_HYPHEN || character == ZERO_WIDTH_SPACE
                               ? font->face
                               : fonts_face_for(fonts, font, character);
        if (face != font->face &&
            (!tallest || face->ascent + face->descent > tallest->ascent + tallest->descent))
            tallest = face;
    }
    return tallest ? metrics_of(tallest, id, font->request.size) : font->metrics;
}

FontMetrics fonts_choose(Fonts *fonts, const FontRequest *request) {
    /* Chromium, too, takes sizes to a hundredth of a pixel. */
    int hundredths = (int)(request->size * 100);
    uint64_t key =
        hash_mix(slice_hash(request->families), (uint64_t)hundredths << 32 | (uint64_t)request->weight << 2 |
                                                    (uint64_t)request->italic << 1 | request->small_caps);
    size_t slot = (size_t)(key % COUNT_OF(fonts->font_slots));
    for (; fonts->font_slots[slot]; slot = (slot + 1) % COUNT_OF(fonts->font_slots))
        if (fonts->fonts[fonts->font_slots[slot] - 1].key == key)
            return fonts->fonts[fonts->font_slots[slot] - 1].metrics;
    if (fonts->font_count == LIMIT_FONTS)
        return fonts->fonts[0].metrics;

    Font *font = &fonts->fonts[fonts->font_count];
    Face *face = find_face(fonts, request, 0);
    *font = (Font){.request = *request, .face = face ? face : fonts->faces, .key = key};
    font->request.size = (float)hundredths / 100;
    font->scale = face_scale(font->face, font->request.size);
    font->metrics = metrics_of(font->face, fonts->font_count, font->request.size);
    fonts->font_slots[slot] = (uint16_t)++fonts->font_count;
    return font->metrics;
}

void fonts_forget_sizes(Fonts *fonts) {
    fonts->font_count = 0;
    memset(fonts->font_slots, 0, sizeof fonts->font_slots);
}

static int is_font_file(const struct dirent *entry) {
    Slice name = slice_of(entry->d_name);
    return slice_ends_with(name, ".ttf") || slice_ends_with(name, ".otf") || slice_ends_with(name, ".ttc");
}

bool fonts_init(Fonts *fonts, const char *folder) {
    fonts->syllables = cache_over(fonts->syllable_memory, sizeof fonts->syllable_memory, 32);
    fonts->buffer = hb_buffer_create();
    fonts->pair_buffer = hb_buffer_create();
    struct dirent **entries = NULL;
    int count = *folder ? scandir(folder, &entries, is_font_file, alphasort) : 0;
    for (int i = 0; i < count; i++) {
        if (fonts->face_count < LIMIT_FONT_FILES / 2)
            open_in_folder(fonts, folder, slice_of(entries[i]->d_name), SLICE(""), "");
        free(entries[i]);
    }
    free((void *)entries);
    fonts->own_face_count = fonts->face_count;
    return find_face(fonts, &(FontRequest){.weight = 400}, 0);
}

void fonts_close(Fonts *fonts) {
    for (size_t i = 0; i < fonts->face_count; i++)
        face_close(&fonts->faces[i]);
    system_fonts_close(fonts->system);
    hb_buffer_destroy(fonts->buffer);
    hb_buffer_destroy(fonts->pair_buffer);
}
