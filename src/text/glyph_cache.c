#include "text/glyph_cache.h"

#include <SDL_ttf.h>
#include <ft2build.h>
#include <math.h>
#include FT_FREETYPE_H

enum { PHASES = 4, LARGEST_PHASED_SIZE = 72, POINTS_PER_INCH = 72 };

typedef struct {
    Rect rect;
    uint8_t coverage[];
} Entry;

typedef struct {
    const Glyph *glyph;
    int phases;
    int boldness; /* samples by which a synthetic bold is smeared */
    bool slants;
    uint64_t key;
} Request;

/* A glyph as drawn, `phases` times too wide. `ink` is in samples from its origin. */
typedef struct {
    const uint8_t *samples; /* at the top left of the ink */
    int pitch;
    Rect ink;
} Drawing;

static int floor_divide(int value, int divisor) {
    return (value - (value < 0 ? divisor - 1 : 0)) / divisor;
}

static int slant_at(const Request *request, int y) {
    return request->slants ? floor_divide(-y * request->phases, 4) : 0;
}

static unsigned sample_at(const Drawing *drawing, const Request *request, int x, int y) {
    unsigned most = 0;
    x -= slant_at(request, y);
    for (int at = int_max(x - request->boldness, drawing->ink.x); at <= x && at < rect_right(drawing->ink);
         at++) {
        unsigned sample =
            drawing->samples[(ptrdiff_t)(y - drawing->ink.y) * drawing->pitch + at - drawing->ink.x];
        if (sample > most)
            most = sample;
    }
    return most;
}

static const Entry *store(GlyphCache *cache, const Request *request, const Drawing *drawing) {
    int phases = request->phases;
    Rect ink = drawing->ink, rect = {0};
    if (!rect_is_empty(ink))
        rect = rect_from_edges(
            floor_divide(ink.x + slant_at(request, rect_bottom(ink)), phases), ink.y,
            floor_divide(rect_right(ink) + slant_at(request, ink.y) + request->boldness + 2 * phases - 2,
                         phases),
            rect_bottom(ink));
    size_t size = (size_t)rect.width * (size_t)rect.height * (size_t)phases;
    if (size + sizeof(Entry) > cache_largest_block(&cache->masks))
        rect = (Rect){0};
    Entry *entry = cache_add(&cache->masks, request->key, sizeof(Entry) + (rect.width ? size : 0));
    entry->rect = rect;
    uint8_t *out = entry->coverage;
    for (int phase = 0; phase < phases; phase++) {
        for (int y = rect.y; y < rect_bottom(rect); y++) {
            for (int x = rect.x; x < rect_right(rect); x++) {
                unsigned sum = 0;
                for (int i = 0; i < phases; i++)
                    sum += sample_at(drawing, request, x * phases + i - phase, y);
                *out++ = (uint8_t)(sum / (unsigned)phases);
            }
        }
    }
    return entry;
}

/* At a size of one point, the resolution sets the size in 72nds of a pixel. */
static unsigned resolution_for(float pixels) {
    return (unsigned)fmaxf(POINTS_PER_INCH, roundf(pixels * POINTS_PER_INCH));
}

static const Entry *draw_character(GlyphCache *cache, const Request *request) {
    const Glyph *glyph = request->glyph;
    Face *face = glyph->face;
    if (!cache->has_started_ttf)
        cache->has_started_ttf = TTF_Init() == 0;
    if (!face->ttf_font &&
        (face->ttf_font = TTF_OpenFontIndexRW(SDL_RWFromConstMem(face->bytes.data, (int)face->bytes.length),
                                              1, 16, (long)face->index)))
        TTF_SetFontHinting(face->ttf_font, TTF_HINTING_LIGHT);
    unsigned resolution = resolution_for(glyph->size);
    int left, right, bottom, top;
    if (!face->ttf_font ||
        TTF_SetFontSizeDPI(face->ttf_font, 1, resolution * (unsigned)request->phases, resolution) != 0 ||
        TTF_GlyphMetrics32(face->ttf_font, glyph->character, &left, &right, &bottom, &top, NULL) != 0)
        return NULL;
    SDL_Surface *surface = TTF_RenderGlyph32_Shaded(
        face->ttf_font, glyph->character, (SDL_Color){255, 255, 255, 255}, (SDL_Color){0, 0, 0, 255});
    if (!surface)
        return NULL;
    /* The surface is a line of text, enlarged to the left and upwards if the glyph sticks out. */
    Rect whole = {int_min(0, left), -int_max(TTF_FontAscent(face->ttf_font), top), surface->w, surface->h};
    Rect ink = rect_intersection(whole, rect_from_edges(left, -top, right, -bottom));
    const uint8_t *first = rect_is_empty(ink)
                               ? NULL
                               : (const uint8_t *)surface->pixels +
                                     (ptrdiff_t)(ink.y - whole.y) * surface->pitch + ink.x - whole.x;
    const Entry *entry = store(cache, request, &(Drawing){first, surface->pitch, ink});
    SDL_FreeSurface(surface);
    return entry;
}

static const Entry *draw_index(GlyphCache *cache, const Request *request) {
    const Glyph *glyph = request->glyph;
    FT_Library library = cache->freetype;
    FT_Face outlines = glyph->face->outline_face;
    if (!library && FT_Init_FreeType(&library) == 0)
        cache->freetype = library;
    if (!outlines && cache->freetype &&
        FT_New_Memory_Face(library, (const FT_Byte *)glyph->face->bytes.data,
                           (FT_Long)glyph->face->bytes.length, (FT_Long)glyph->face->index, &outlines) == 0)
        glyph->face->outline_face = outlines;
    unsigned resolution = resolution_for(glyph->size);
    if (!glyph->face->outline_face ||
        FT_Set_Char_Size(outlines, 0, 64, resolution * (unsigned)request->phases, resolution) != 0 ||
        FT_Load_Glyph(outlines, glyph->index, FT_LOAD_TARGET_LIGHT | FT_LOAD_NO_BITMAP | FT_LOAD_RENDER) != 0)
        return store(cache, request, &(Drawing){0});
    FT_GlyphSlot slot = outlines->glyph;
    return store(
        cache, request,
        &(Drawing){slot->bitmap.buffer,
                   slot->bitmap.pitch,
                   {slot->bitmap_left, -slot->bitmap_top, (int)slot->bitmap.width, (int)slot->bitmap.rows}});
}

GlyphMask glyph_cache_get(GlyphCache *cache, const Font *font, const Glyph *glyph, double x) {
    Request request = {glyph, glyph->size <= LARGEST_PHASED_SIZE ? PHASES : 1, 0,
                       font->request.italic && !glyph->face->italic, 0};
    if (font->request.weight >= 600 && glyph->face->weight < 600)
        request.boldness = (int)ceilf(glyph->size / 32 * (float)request.phases);
    request.key =
        hash_mix(glyph->face->key, (uint64_t)glyph->index << 32 | (uint64_t)(glyph->size * 100) << 2 |
                                       (uint64_t)(request.boldness > 0) << 1 | request.slants);
    const Entry *entry = cache_find(&cache->masks, request.key);
    if (!entry && glyph->character)
        entry = draw_character(cache, &request);
    if (!entry)
        entry = draw_index(cache, &request);
    int position = (int)floor(x * request.phases + 0.5), pixel = floor_divide(position, request.phases);
    return (GlyphMask){entry->coverage + (ptrdiff_t)(position - pixel * request.phases) * entry->rect.width *
                                             entry->rect.height,
                       rect_moved(entry->rect, pixel, (int)lround(glyph->y))};
}

void glyph_cache_close(GlyphCache *cache, Fonts *fonts) {
    for (size_t i = 0; i < fonts->face_count; i++)
        if (fonts->faces[i].ttf_font)
            TTF_CloseFont(fonts->faces[i].ttf_font);
    if (cache->freetype)
        FT_Done_FreeType(cache->freetype);
    if (cache->has_started_ttf)
        TTF_Quit();
}
