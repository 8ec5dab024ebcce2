/* What every item is painted with. */
#pragma once

#include "engine/scene/item_cursor.h"
#include "graphics/paint/glyphs.h"
#include "media/pictures/tiles.h"
#include "media/playback/presentation.h"

typedef struct Painter Painter;
struct Painter {
    const DisplayList *list;
    Typesetter typesetter;
    /* Gives the pixels if they are at hand. Otherwise it gives none and notes that they are lacking: painting
     * decodes nothing. Its context is the measurer's `picture_context`. */
    Picture (*picture)(void *context, PictureId id, Size shown);
    /* The same for `part` of a picture that lies in tiles. */
    Tiles (*tiles)(void *context, PictureId id, Size shown, Rect part);
    /* NULL for one that cannot be played. Its context is the measurer's `recording_context`. */
    const Presentation *(*recording)(void *context, PictureId id);
    /* Paints the document that shows in a zone, whose corner is the canvas's origin. May be NULL. */
    void (*zone)(const Painter *painter, PictureId id, const Canvas *canvas);
    const void *zone_context;
    bool is_transparent; /* where the document paints nothing, and not white */
    Point scroll;
    LinkId pressed, focused;
    Slice highlight; /* a part of some box's text, to mark as a search hit */
    Arena *scratch;  /* for surfaces; painting makes its own copy of it */
    /* Where effects' pixels are kept as layers, or NULL. They hold while `layer_key` stays. */
    Cache *layers;
    uint64_t layer_key;
    uint64_t in_use_since;        /* by the cache's clock, when the frame before this began; never 0 */
    bool is_scrolling, is_moving; /* so the same pixels will be wanted again */
    EffectId effect;              /* whose surface is being painted, or 0 */
    uint32_t end;                 /* if not 0, the item before which painting stops */
    int depth;                    /* of surfaces inside each other */
    bool only_asks;               /* for the pictures, and leaves the canvas alone */
};

enum { FOCUS_RING_WIDTH = 4 };
