#include "text/system_fonts.h"

#include "base/library.h"
#include "base/writer.h"

#include <fontconfig/fontconfig.h>
#include <stdlib.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(FcInitLoadConfigAndFonts) X(FcConfigDestroy) X(FcPatternCreate) X(FcPatternDestroy) \
    X(FcPatternAddString) X(FcPatternAddInteger) X(FcPatternGetString) X(FcPatternGetInteger) \
    X(FcPatternGetCharSet) X(FcPatternGetBool) X(FcConfigSubstitute) X(FcDefaultSubstitute) \
    X(FcFontMatch) X(FcFontSort) X(FcFontSetDestroy) X(FcCharSetHasChar) X(FcWeightFromOpenType)
/* clang-format on */

struct SystemFonts {
    struct {
        FUNCTIONS(LIBRARY_POINTER)
    } api;
    FcConfig *config;
    FcFontSet *by_preference;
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
    if (fonts->by_preference)
        fonts->api.FcFontSetDestroy(fonts->by_preference);
    fonts->api.FcConfigDestroy(fonts->config);
    free(fonts);
}

static FcPattern *make_request(SystemFonts *fonts, Slice family, int weight, bool italic) {
    char name[128];
    Writer writer = writer_over(name, sizeof name);
    writer_put(&writer, family);
    FcPattern *request = fonts->api.FcPatternCreate();
    fonts->api.FcPatternAddString(request, FC_FAMILY, (const FcChar8 *)writer_string(&writer));
    fonts->api.FcPatternAddInteger(request, FC_WEIGHT, fonts->api.FcWeightFromOpenType(weight));
    fonts->api.FcPatternAddInteger(request, FC_SLANT, italic ? FC_SLANT_ITALIC : FC_SLANT_ROMAN);
    fonts->api.FcConfigSubstitute(fonts->config, request, FcMatchPattern);
    fonts->api.FcDefaultSubstitute(request);
    return request;
}

static bool file_of(SystemFonts *fonts, const FcPattern *font, FontFile *file) {
    FcChar8 *path;
    int index = 0;
    FcBool has_outlines = FcFalse;
    fonts->api.FcPatternGetBool(font, FC_OUTLINE, 0, &has_outlines);
    if (!has_outlines || fonts->api.FcPatternGetString(font, FC_FILE, 0, &path) != FcResultMatch)
        return false;
    fonts->api.FcPatternGetInteger(font, FC_INDEX, 0, &index);
    Writer writer = writer_over(file->path, sizeof file->path);
    writer_put_string(&writer, (const char *)path);
    writer_string(&writer);
    file->index = (unsigned)index & 0xFFFF;
    return true;
}

bool system_fonts_find_family(SystemFonts *fonts, Slice family, int weight, bool italic, FontFile *file) {
    FcResult result;
    FcPattern *request = make_request(fonts, family, weight, italic),
              *font = fonts->api.FcFontMatch(fonts->config, request, &result);
    bool found = false;
    FcChar8 *name;
    for (int i = 0;
         font && !found && fonts->api.FcPatternGetString(font, FC_FAMILY, i, &name) == FcResultMatch; i++)
        found = slice_is(family, (const char *)name) && file_of(fonts, font, file);
    if (font)
        fonts->api.FcPatternDestroy(font);
    fonts->api.FcPatternDestroy(request);
    return found;
}

bool system_fonts_find_character(SystemFonts *fonts, uint32_t character, FontFile *file) {
    if (!fonts->by_preference) {
        FcResult result;
        FcPattern *request = make_request(fonts, SLICE("sans-serif"), 400, false);
        fonts->by_preference = fonts->api.FcFontSort(fonts->config, request, FcTrue, NULL, &result);
        fonts->api.FcPatternDestroy(request);
    }
    for (int i = 0; fonts->by_preference && i < fonts->by_preference->nfont; i++) {
        FcCharSet *characters;
        const FcPattern *font = fonts->by_preference->fonts[i];
        if (fonts->api.FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) == FcResultMatch &&
            fonts->api.FcCharSetHasChar(characters, character) && file_of(fonts, font, file))
            return true;
    }
    return false;
}
