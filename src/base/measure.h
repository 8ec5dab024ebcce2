/* How the core learns the size of text and pictures without knowing a font or a file. */
#pragma once

#include "base/geometry.h"
#include "base/writer.h"

typedef uint32_t FontId;
/* 0 stands for no picture. */
typedef uint32_t PictureId;

/* An OpenType feature or axis. */
typedef struct {
    char tag[4];
    float value;
} FontSetting;

/* How letters stand on a line that runs down. */
typedef enum { LETTERS_ACROSS, LETTERS_MIXED, LETTERS_UPRIGHT } Lettering;

/* The family of text that names none. */
#define STANDARD_FAMILY "-webkit-standard"

typedef struct {
    Slice families; /* separated by commas, in lower case */
    float size;     /* in pixels */
    int weight;
    bool italic, small_caps;
    Slice language;             /* chooses among the fonts that stand in */
    Slice features, variations; /* each the bytes of some FontSettings */
    float width;                /* in per cent; 0 for normal */
    Lettering lettering;
} FontRequest;

typedef struct {
    int width, height;
    bool is_only_ratio; /* as of a drawing that states no size */
    /* Of a drawing. A side that it lacks follows from its ratio, or else has the default length. */
    bool lacks_ratio : 1, lacks_width : 1, lacks_height : 1;
    bool is_drawing : 1;
    bool stretches : 1;    /* it says that its ratio need not be kept */
    bool is_tiled : 1;     /* it is a page of a PDF */
    bool is_zone : 1;      /* another document is painted in its place */
    bool is_document : 1;  /* it is no picture, and needs a frame */
    bool is_recording : 1; /* it is a <video> or an <audio> */
} NaturalSize;

/* With the number of a <canvas> after it, this is the address of its picture. */
#define CANVAS_PREFIX "placard:canvas?"

/* A recording's frame has an id like a picture's. With this bit, that stands for what lies over the frame. */
enum { RECORDING_BIT = 1 << 29, RECORDING_OVERLAY_BIT = 1 << 28 };

typedef struct {
    PictureId id, poster;
    NaturalSize poster_size;
    Size frame_size; /* zero if it has no picture, or while that is not known */
    bool has_frame;  /* at this moment */
    Slice subtitle;  /* likewise */
} VideoShape;

typedef struct {
    FontId id;
    Length ascent, descent, line_height; /* whole pixels; `line_height` is CSS's "normal" */
    float x_height, zero_width, space_width;
    float average_width, widest; /* of its letters, by which fields are sized */
    float em_ascent;             /* the part of the font's size that lies above the baseline */
} FontMetrics;

/* On a line that runs down, letters share their middle and not their baseline. */
static inline void font_metrics_centre(FontMetrics *font) {
    Length height = font->ascent + font->descent;
    font->descent = length_floor(height / 2) * PIXEL;
    font->ascent = height - font->descent;
    font->em_ascent = 0.5f;
}

/* The two characters before a position, which decide whether a line may break there. */
typedef struct {
    uint32_t earlier, previous;
} BreakContext;

typedef struct {
    void *text_context;
    FontMetrics (*font)(void *context, const FontRequest *request);
    /* In pixels, with the kerning against the character `next` (0 for none). */
    float (*text_width)(void *context, FontId font, Slice text, uint32_t next);
    /* The metrics of the tallest font that stands in for characters which `font` lacks; else of `font`. */
    FontMetrics (*tallest_font)(void *context, FontId font, Slice text);
    bool (*may_break)(BreakContext before, uint32_t next);
    /* Sets `points[i]` where `word` may be hyphenated before its byte i. */
    /* What a control shows by itself, in the visitor's language. May be NULL. */
    void (*localise)(Slice text, Writer *out);
    void (*hyphenate)(void *context, Slice language, Slice word, bool *points);

    /* An embedding level (UAX 9) for each character. */
    void (*bidi_levels)(void *context, const uint32_t *characters, size_t count, bool is_rtl,
                        uint8_t *levels);
    /* Writes `text` with zero-width spaces between words that have no spaces. */
    void (*mark_words)(void *context, Slice text, Writer *out);
    /* Of Unicode's classes that ::first-letter takes along with its letter. */
    bool (*is_punctuation)(uint32_t character, bool may_open);
    void *picture_context;
    /* The picture at `url`, which is relative to `base`, and its natural size. It fetches nothing: one that
     * it does not know yet is noted as lacking. */
    PictureId (*picture)(void *context, Slice base, Slice url, NaturalSize *size);
    /* The links inside a drawing from a file or on a page of a PDF, as drawing_links.h writes them. May be
     * NULL. */
    Slice (*picture_links)(void *context, PictureId picture);
    /* Those of a page of a PDF, in lines. May be NULL. */
    Slice (*picture_words)(void *context, PictureId picture);
    void *recording_context;
    /* Of a <video> or an <audio>. May be NULL. */
    VideoShape (*recording)(void *context, uint32_t element);
    /* Whether a picture or a font has been asked for that its owner must get first. May be NULL. */
    bool (*is_lacking)(void *owner);
    void *owner;
} Measurer;
