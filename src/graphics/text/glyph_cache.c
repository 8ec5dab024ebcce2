/* A miss draws the glyph, and `store` narrows that into the cache's masks. Made italic is done in that same
 * step. */
#include "graphics/text/glyph_cache.h"

#include <ft2build.h>
#include <math.h>
#include <stdlib.h>
#include FT_FREETYPE_H
#include FT_MULTIPLE_MASTERS_H
#include FT_OUTLINE_H
#include FT_STROKER_H
#include <SDL_ttf.h>

enum { PHASES = 4, LARGEST_PHASED_SIZE = 72, POINTS_PER_INCH = 72 };

typedef struct {
    Rect rect;
    uint32_t has_color;
    uint8_t coverage[];
} Entry;

typedef struct {
    const Glyph *glyph;
    int phases;
    bool thickens, slants; /* the face has no bold, or no italic */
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
    x -= slant_at(request, y) + drawing->ink.x;
    return x >= 0 && x < drawing->ink.width
               ? drawing->samples[(ptrdiff_t)(y - drawing->ink.y) * drawing->pitch + x]
               : 0;
}

/* The sum of the samples under one pixel, which starts at sample `x`. */
static unsigned sum_at(const Drawing *drawing, const Request *request, int x, int y) {
    unsigned sum = 0;
    for (int i = 0; i < request->phases; i++)
        sum += sample_at(drawing, request, x + i, y);
    return sum;
}

/* The same for the usual glyph, in one pass: a window of four samples slides along each row, and each step
 * completes a pixel of one phase. */
static void narrow_plainly(const Drawing *drawing, Rect rect, uint8_t *masks) {
    size_t mask_bytes = (size_t)rect.width * (size_t)rect.height;
    memset(masks, 0, mask_bytes * PHASES);
    for (ptrdiff_t y = 0; y < rect.height; y++) {
        const uint8_t *row = drawing->samples + y * drawing->pitch;
        uint8_t *out = masks + y * rect.width;
        unsigned sum = 0, end = (unsigned)(drawing->ink.x - rect.x * PHASES);
        for (int x = 0; x < drawing->ink.width + PHASES - 1; x++, end++) {
            sum += x < drawing->ink.width ? row[x] : 0;
            sum -= x >= PHASES ? row[x - PHASES] : 0;
            out[(PHASES - 1 - end % PHASES) * mask_bytes + end / PHASES] = (uint8_t)(sum / PHASES);
        }
    }
}

static const Entry *store(GlyphCache *cache, const Request *request, const Drawing *drawing) {
    int phases = request->phases;
    Rect ink = drawing->ink, rect = {0};
    if (!rect_is_empty(ink))
        rect =
            rect_from_edges(floor_divide(ink.x + slant_at(request, rect_bottom(ink)), phases), ink.y,
                            floor_divide(rect_right(ink) + slant_at(request, ink.y) + 2 * phases - 2, phases),
                            rect_bottom(ink));
    size_t size = (size_t)rect.width * (size_t)rect.height * (size_t)phases;
    if (size + sizeof(Entry) > cache_largest_block(&cache->masks))
        rect = (Rect){0};
    Entry *entry = cache_add(&cache->masks, request->key, sizeof(Entry) + (rect.width ? size : 0));
    *entry = (Entry){rect, false};
    uint8_t *out = entry->coverage;
    if (phases == PHASES && !request->slants) {
        narrow_plainly(drawing, rect, out);
        return entry;
    }
    for (int phase = 0; phase < phases; phase++)
        for (int y = rect.y; y < rect_bottom(rect); y++)
            for (int x = rect.x; x < rect_right(rect); x++)
                *out++ = (uint8_t)(sum_at(drawing, request, x * phases - phase, y) / (unsigned)phases);
    return entry;
}

/* At a size of one point, the resolution sets the size in 72nds of a pixel. */
static unsigned resolution_for(float pixels) {
    return (unsigned)fmaxf(POINTS_PER_INCH, roundf(pixels * POINTS_PER_INCH));
}

static TTF_Font *ttf_font_of(Face *face) {
    if (face->ttf_font)
        return face->ttf_font;
    SDL_RWops *bytes = SDL_RWFromConstMem(face->bytes.data, (int)face->bytes.length);
    face->ttf_font = TTF_OpenFontIndexRW(bytes, true, 16, (long)face->index);
    if (face->ttf_font)
        TTF_SetFontHinting(face->ttf_font, TTF_HINTING_LIGHT);
    return face->ttf_font;
}

/* NULL if SDL2_ttf cannot draw it. */
static const Entry *draw_character(GlyphCache *cache, const Request *request) {
    static const SDL_Color white = {255, 255, 255, 255}, black = {0, 0, 0, 255};
    const Glyph *glyph = request->glyph;
    Face *face = glyph->face;
    TTF_Font *font = ttf_font_of(face);
    unsigned resolution = resolution_for(glyph->size);
    int left, right, bottom, top;
    if (!font)
        return NULL;
    /* A new size has the font's hints run again, which costs more than a glyph. */
    if (face->ttf_size != glyph->size &&
        TTF_SetFontSizeDPI(font, 1, resolution * (unsigned)request->phases, resolution) != 0)
        return NULL;
    face->ttf_size = glyph->size;
    if (TTF_GlyphMetrics32(font, glyph->character, &left, &right, &bottom, &top, NULL) != 0)
        return NULL;
    SDL_Surface *line = TTF_RenderGlyph32_Shaded(font, glyph->character, white, black);
    if (!line)
        return NULL;
    /* The surface is a line of text, enlarged to the left and upwards if the glyph sticks out. */
    Rect whole = {int_min(0, left), -int_max(TTF_FontAscent(font), top), line->w, line->h};
    Drawing drawing = {line->pixels, line->pitch,
                       rect_intersection(whole, rect_from_edges(left, -top, right, -bottom))};
    if (!rect_is_empty(drawing.ink))
        drawing.samples += (ptrdiff_t)(drawing.ink.y - whole.y) * line->pitch + drawing.ink.x - whole.x;
    const Entry *entry = store(cache, request, &drawing);
    SDL_FreeSurface(line);
    return entry;
}

/* HarfBuzz counts them in 14 bits, and FreeType in 16. */
static void set_axes(FT_Face outlines, const Face *face) {
    FT_Fixed own[LIMIT_FONT_SETTINGS];
    unsigned count;
    const int *coordinates = hb_font_get_var_coords_normalized(face->shaper, &count);
    count = count < COUNT_OF(own) ? count : COUNT_OF(own);
    for (unsigned i = 0; i < count; i++)
        own[i] = (FT_Fixed)coordinates[i] * 4;
    if (count)
        FT_Set_Var_Blend_Coordinates(outlines, count, own);
}

static FT_Face outlines_of(GlyphCache *cache, Face *face) {
    FT_Face outlines;
    if (!face->outline_face && font_library_freetype(cache->fonts) &&
        FT_New_Memory_Face(cache->fonts->freetype, (const FT_Byte *)face->bytes.data,
                           (FT_Long)face->bytes.length, (FT_Long)face->index, &outlines) == 0) {
        face->outline_face = outlines;
        set_axes(outlines, face);
    }
    return face->outline_face;
}

/* The mean of the pixels that lie under pixel (x, y) of the bitmap scaled to `size`. */
static void put_scaled_pixel(const FT_Bitmap *bitmap, Size size, int x, int y, uint8_t *out) {
    int left = x * (int)bitmap->width / size.width,
        right = int_max(left + 1, (x + 1) * (int)bitmap->width / size.width);
    int top = y * (int)bitmap->rows / size.height,
        bottom = int_max(top + 1, (y + 1) * (int)bitmap->rows / size.height);
    for (int channel = 0; channel < 4; channel++) {
        int sum = 0;
        for (int row = top; row < bottom; row++)
            for (int column = left; column < right; column++)
                sum += bitmap->buffer[row * bitmap->pitch + 4 * column + channel];
        out[channel] = (uint8_t)(sum / ((right - left) * (bottom - top)));
    }
}

/* Emoji come as layers of outlines, or as bitmaps of one size. NULL if this glyph has no colours. */
static const Entry *draw_colored(GlyphCache *cache, const Request *request) {
    const Glyph *glyph = request->glyph;
    FT_Face face = outlines_of(cache, glyph->face);
    if (!face ||
        (face->num_fixed_sizes ? FT_Select_Size(face, face->num_fixed_sizes - 1)
                               : FT_Set_Char_Size(face, 0, 64, 0, resolution_for(glyph->size))) != 0 ||
        FT_Load_Glyph(face, glyph->index, FT_LOAD_COLOR | FT_LOAD_RENDER) != 0 ||
        face->glyph->bitmap.pixel_mode != FT_PIXEL_MODE_BGRA)
        return NULL;
    const FT_Bitmap *bitmap = &face->glyph->bitmap;
    double scale = face->num_fixed_sizes ? (double)glyph->size / int_max(1, face->size->metrics.y_ppem) : 1;
    Size size = {(int)lround(fmin(2 * LIMIT_FONT_SIZE, bitmap->width * scale)),
                 (int)lround(fmin(2 * LIMIT_FONT_SIZE, bitmap->rows * scale))};
    Entry *entry =
        cache_add(&cache->masks, request->key, sizeof(Entry) + (size_t)size.width * (size_t)size.height * 4);
    if (!entry)
        return NULL;
    *entry = (Entry){{(int)lround(face->glyph->bitmap_left * scale),
                      (int)lround(-face->glyph->bitmap_top * scale), size.width, size.height},
                     true};
    for (int y = 0; y < size.height; y++)
        for (int x = 0; x < size.width; x++)
            put_scaled_pixel(bitmap, size, x, y, entry->coverage + 4 * ((ptrdiff_t)y * size.width + x));
    return entry;
}

/* All round, by as much as Chromium does: a 24th of the size for small text, and a 32nd for large. */
static void thicken(FT_Outline *outline, const Request *request) {
    float size = request->glyph->size, largeness = fmaxf(0, fminf(1, (size - 9) / (36 - 9)));
    FT_Pos down = lroundf(64 * size * ((1 - largeness) / 24 + largeness / 32)),
           across = down * request->phases;
    FT_Outline_EmboldenXY(outline, across, down);
    FT_Outline_Translate(outline, -across / 2, -down / 2);
}

static const Entry *draw_outline(GlyphCache *cache, const Request *request) {
    const Glyph *glyph = request->glyph;
    FT_Face outlines = outlines_of(cache, glyph->face);
    unsigned resolution = resolution_for(glyph->size);
    if (!outlines ||
        FT_Set_Char_Size(outlines, 0, 64, resolution * (unsigned)request->phases, resolution) != 0 ||
        FT_Load_Glyph(outlines, glyph->index, FT_LOAD_TARGET_LIGHT | FT_LOAD_NO_BITMAP) != 0)
        return store(cache, request, &(Drawing){0});
    FT_GlyphSlot slot = outlines->glyph;
    if (request->thickens && slot->format == FT_GLYPH_FORMAT_OUTLINE)
        thicken(&slot->outline, request);
    if (FT_Render_Glyph(slot, FT_RENDER_MODE_LIGHT) != 0)
        return store(cache, request, &(Drawing){0});
    return store(
        cache, request,
        &(Drawing){slot->bitmap.buffer,
                   slot->bitmap.pitch,
                   {slot->bitmap_left, -slot->bitmap_top, (int)slot->bitmap.width, (int)slot->bitmap.rows}});
}

GlyphMask glyph_cache_get(GlyphCache *cache, const Font *font, const Glyph *glyph, double x) {
    Request request = {glyph, glyph->size <= LARGEST_PHASED_SIZE ? PHASES : 1,
                       font->request.weight >= 600 && glyph->face->weight < 600,
                       font->request.italic && !glyph->face->italic, 0};
    request.key =
        hash_mix(glyph->face->key, (uint64_t)glyph->index << 32 | (uint64_t)(glyph->size * 100) << 2 |
                                       (uint64_t)request.thickens << 1 | request.slants);
    const Entry *entry = cache_find(&cache->masks, request.key);
    if (!entry && glyph->face->has_color)
        entry = draw_colored(cache, &request);
    if (!entry && glyph->character && !request.thickens && !glyph->face->is_variable &&
        !glyph->face->has_color)
        entry = draw_character(cache, &request);
    if (!entry)
        entry = draw_outline(cache, &request);
    if (entry->has_color)
        return (GlyphMask){NULL, (const uint32_t *)(const void *)entry->coverage,
                           rect_moved(entry->rect, (int)lround(x), (int)lround(glyph->y))};
    int position = (int)floor(x * request.phases + 0.5), pixel = floor_divide(position, request.phases);
    return (GlyphMask){entry->coverage + (ptrdiff_t)(position - pixel * request.phases) * entry->rect.width *
                                             entry->rect.height,
                       NULL, rect_moved(entry->rect, pixel, (int)lround(glyph->y))};
}

static const Entry *draw_stroked(GlyphCache *cache, const Request *request, float width) {
    FT_Face outlines = outlines_of(cache, request->glyph->face);
    FT_Stroker stroker = NULL;
    FT_Glyph shape = NULL;
    Drawing drawing = {0};
    if (outlines && FT_Set_Char_Size(outlines, 0, 64, 0, resolution_for(request->glyph->size)) == 0 &&
        FT_Load_Glyph(outlines, request->glyph->index, FT_LOAD_TARGET_LIGHT | FT_LOAD_NO_BITMAP) == 0 &&
        FT_Get_Glyph(outlines->glyph, &shape) == 0 && FT_Stroker_New(cache->fonts->freetype, &stroker) == 0)
        FT_Stroker_Set(stroker, lroundf(width * 32), FT_STROKER_LINECAP_BUTT, FT_STROKER_LINEJOIN_MITER_FIXED,
                       4 << 16);
    if (stroker && FT_Glyph_Stroke(&shape, stroker, true) == 0 &&
        FT_Glyph_To_Bitmap(&shape, FT_RENDER_MODE_NORMAL, NULL, true) == 0) {
        FT_BitmapGlyph drawn = (FT_BitmapGlyph)shape;
        drawing = (Drawing){drawn->bitmap.buffer,
                            drawn->bitmap.pitch,
                            {drawn->left, -drawn->top, (int)drawn->bitmap.width, (int)drawn->bitmap.rows}};
    }
    const Entry *entry = store(cache, request, &drawing);
    FT_Done_Glyph(shape);
    FT_Stroker_Done(stroker);
    return entry;
}

GlyphMask glyph_cache_get_stroked(GlyphCache *cache, const Glyph *glyph, double x, float width) {
    width = fminf(width, glyph->size);
    Request request = {.glyph = glyph, .phases = 1};
    request.key =
        hash_mix(hash_mix(glyph->face->key, (uint64_t)glyph->index << 32 | (uint64_t)(glyph->size * 100)),
                 (uint64_t)(width * 64));
    const Entry *entry = cache_find(&cache->masks, request.key);
    if (!entry)
        entry = draw_stroked(cache, &request, width);
    return (GlyphMask){entry->coverage, NULL, rect_moved(entry->rect, (int)lround(x), (int)lround(glyph->y))};
}

/* One pass of a box blur along `count` samples that lie `step` apart. */
static void blur_line(const uint8_t *from, uint8_t *to, int count, ptrdiff_t step, int reach) {
    int sum = 0;
    for (int i = -reach; i < count; i++) {
        sum += i + reach < count ? from[(i + reach) * step] : 0;
        if (i >= 0)
            to[i * step] = (uint8_t)((sum + reach) / (2 * reach + 1));
        sum -= i >= reach ? from[(i - reach) * step] : 0;
    }
}

/* Two box blurs are near enough to a Gaussian one. `samples` has room for two copies. */
static void blur(uint8_t *samples, Size size, int reach) {
    uint8_t *other = samples + (ptrdiff_t)size.width * size.height;
    for (int pass = 0; pass < 2; pass++) {
        for (ptrdiff_t y = 0; y < size.height; y++)
            blur_line(samples + y * size.width, other + y * size.width, size.width, 1, reach);
        for (int x = 0; x < size.width; x++)
            blur_line(other + x, samples + x, size.height, size.width, reach);
    }
}

GlyphMask glyph_cache_get_blurred(GlyphCache *cache, const Font *font, const Glyph *glyph, double x,
                                  int radius) {
    GlyphMask sharp = glyph_cache_get(cache, font, glyph, round(x));
    if (!sharp.coverage || rect_is_empty(sharp.rect))
        return (GlyphMask){0};
    int reach = int_max(1, radius / 2);
    Rect rect = rect_grown(sharp.rect, 2 * reach);
    size_t size = (size_t)rect.width * (size_t)rect.height;
    uint64_t key =
        hash_mix(hash_mix(slice_hash((Slice){(const char *)sharp.coverage,
                                             (size_t)sharp.rect.width * (size_t)sharp.rect.height}),
                          (uint64_t)rect.width),
                 (uint64_t)reach);
    uint8_t *blurred = cache_find(&cache->masks, key), *samples = blurred ? NULL : calloc(2, size);
    if (samples) {
        for (ptrdiff_t y = 0; y < sharp.rect.height; y++)
            memcpy(samples + (y + 2L * reach) * rect.width + 2L * reach,
                   sharp.coverage + y * sharp.rect.width, (size_t)sharp.rect.width);
        blur(samples, (Size){rect.width, rect.height}, reach);
        if ((blurred = cache_add(&cache->masks, key, size)))
            memcpy(blurred, samples, size);
        free(samples);
    }
    return (GlyphMask){blurred, NULL, blurred ? rect : (Rect){0}};
}
