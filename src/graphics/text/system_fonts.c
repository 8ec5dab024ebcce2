#include "graphics/text/system_fonts.h"

#include "base/library.h"
#include "base/writer.h"

#include <fontconfig/fontconfig.h>
#include <stdlib.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(FcInitLoadConfigAndFonts) X(FcConfigDestroy) X(FcPatternCreate) X(FcPatternDestroy) \
    X(FcPatternAddString) X(FcPatternAddInteger) X(FcPatternGetString) X(FcPatternGetInteger) \
    X(FcPatternGetCharSet) X(FcPatternGetBool) X(FcConfigSubstitute) X(FcDefaultSubstitute) \
    X(FcFontMatch) X(FcFontSort) X(FcFontSetDestroy) X(FcCharSetHasChar) X(FcWeightFromOpenType) \
    X(FcConfigGetFonts)
/* clang-format on */

struct SystemFonts {
    struct {
        FUNCTIONS(LIBRARY_POINTER)
    } api;
    FcConfig *config;
    /* Every font, in the order of preference for a language. */
    struct {
        uint64_t language;
        FcFontSet *fonts;
    } orders[8];
    size_t next_order;
};

SystemFonts *system_fonts_open(void) {
    SystemFonts *fonts = calloc(1, sizeof *fonts);
    if (fonts && library_open("libfontconfig.so.1", FUNCTIONS(LIBRARY_NAME), &fonts->api) &&
        (fonts->config = fonts->api.FcInitLoadConfigAndFonts()))
        return fonts;
    free(fonts);
    return NULL;
}

void system_fonts_close(SystemFonts *fonts) {
    if (!fonts)
        return;
    for (size_t i = 0; i < COUNT_OF(fonts->orders) && fonts->orders[i].fonts; i++)
        fonts->api.FcFontSetDestroy(fonts->orders[i].fonts);
    fonts->api.FcConfigDestroy(fonts->config);
    free(fonts);
}

static FcPattern *make_request(SystemFonts *fonts, Slice family, int weight, bool italic,
                               const char *language) {
    char name[128];
    Writer writer = writer_over(name, sizeof name);
    writer_put(&writer, family);
    FcPattern *request = fonts->api.FcPatternCreate();
    fonts->api.FcPatternAddString(request, FC_FAMILY, (const FcChar8 *)writer_string(&writer));
    fonts->api.FcPatternAddInteger(request, FC_WEIGHT, fonts->api.FcWeightFromOpenType(weight));
    fonts->api.FcPatternAddInteger(request, FC_SLANT, italic ? FC_SLANT_ITALIC : FC_SLANT_ROMAN);
    if (*language)
        fonts->api.FcPatternAddString(request, FC_LANG, (const FcChar8 *)language);
    fonts->api.FcConfigSubstitute(fonts->config, request, FcMatchPattern);
    fonts->api.FcDefaultSubstitute(request);
    return request;
}

static bool file_of(SystemFonts *fonts, const FcPattern *font, FontFile *file) {
    FcChar8 *path;
    int index = 0;
    FcBool has_outlines = FcFalse, has_color = FcFalse;
    fonts->api.FcPatternGetBool(font, FC_COLOR, 0, &has_color);
    fonts->api.FcPatternGetBool(font, FC_OUTLINE, 0, &has_outlines);
    if (!(has_outlines || has_color) ||
        fonts->api.FcPatternGetString(font, FC_FILE, 0, &path) != FcResultMatch)
        return false;
    fonts->api.FcPatternGetInteger(font, FC_INDEX, 0, &index);
    Writer writer = writer_over(file->path, sizeof file->path);
    writer_put_string(&writer, (const char *)path);
    writer_string(&writer);
    file->index = (unsigned)index & 0xFFFF;
    return true;
}

static bool has_family(SystemFonts *fonts, const FcPattern *font, Slice family) {
    FcChar8 *name;
    for (int i = 0; fonts->api.FcPatternGetString(font, FC_FAMILY, i, &name) == FcResultMatch; i++)
        if (slice_is(family, (const char *)name))
            return true;
    return false;
}

static bool is_installed(SystemFonts *fonts, Slice family) {
    const FcFontSet *all = fonts->api.FcConfigGetFonts(fonts->config, FcSetSystem);
    for (int i = 0; all && i < all->nfont; i++)
        if (has_family(fonts, all->fonts[i], family))
            return true;
    return false;
}

bool system_fonts_find_family(SystemFonts *fonts, Slice family, int weight, bool italic, FontFile *file) {
    /* Most families that pages name are not here, and matching is slow to say so. */
    if (!is_installed(fonts, family))
        return false;
    FcResult result;
    FcPattern *request = make_request(fonts, family, weight, italic, ""),
              *font = fonts->api.FcFontMatch(fonts->config, request, &result);
    bool found = font && has_family(fonts, font, family) && file_of(fonts, font, file);
    if (font)
        fonts->api.FcPatternDestroy(font);
    fonts->api.FcPatternDestroy(request);
    return found;
}

/* fontconfig knows Chinese by region, and other languages without one. */
static void write_language(Slice tag, Writer *out) {
    bool is_traditional = slice_find_folded(tag, SLICE("hant")) < tag.length || slice_ends_with(tag, "tw");
    if (slice_starts_with(tag, "zh"))
        writer_put_string(out, slice_ends_with(tag, "hk") ? "zh-hk" : is_traditional ? "zh-tw" : "zh-cn");
    for (size_t i = 0; !slice_starts_with(tag, "zh") && i < tag.length && ascii_is_letter(tag.data[i]); i++)
        writer_put_byte(out, ascii_lower(tag.data[i]));
}

static const FcFontSet *order_for(SystemFonts *fonts, Slice tag) {
    char buffer[8];
    Writer language = writer_over(buffer, sizeof buffer);
    write_language(tag, &language);
    uint64_t key = slice_hash(writer_text(&language));
    for (size_t i = 0; i < COUNT_OF(fonts->orders); i++)
        if (fonts->orders[i].fonts && fonts->orders[i].language == key)
            return fonts->orders[i].fonts;
    size_t slot = fonts->next_order++ % COUNT_OF(fonts->orders);
    if (fonts->orders[slot].fonts)
        fonts->api.FcFontSetDestroy(fonts->orders[slot].fonts);
    FcResult result;
    FcPattern *request = make_request(fonts, SLICE("sans-serif"), 400, false, writer_string(&language));
    fonts->orders[slot].language = key;
    fonts->orders[slot].fonts = fonts->api.FcFontSort(fonts->config, request, FcFalse, NULL, &result);
    fonts->api.FcPatternDestroy(request);
    return fonts->orders[slot].fonts;
}

bool system_fonts_find_character(SystemFonts *fonts, uint32_t character, Slice language, FontFile *file) {
    const FcFontSet *order = order_for(fonts, language);
    for (int i = 0; order && i < order->nfont; i++) {
        FcCharSet *characters;
        const FcPattern *font = order->fonts[i];
        if (fonts->api.FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) == FcResultMatch &&
            fonts->api.FcCharSetHasChar(characters, character) && file_of(fonts, font, file))
            return true;
    }
    return false;
}
