/* Values too long or too rare for a field of their own in every style. Their records are interned as the
 * bytes of a name, so equal values are equal names. NAME_NONE stands for one record of zeros. */
#pragma once

#include "engine/style/computed.h"
#include "engine/style/values/color_models.h"

typedef struct {
    Dimension x, y;
} Pair;

typedef struct {
    Color color;
    Light light;        /* for mixing outside sRGB */
    Dimension position; /* auto where it is left out. In a cone it is a share of the turn. */
    Dimension hint;     /* where the way from the last stop is half gone; or auto */
} ColorStop;

enum {
    EXTENT_FARTHEST_CORNER,
    EXTENT_CLOSEST_CORNER,
    EXTENT_FARTHEST_SIDE,
    EXTENT_CLOSEST_SIDE,
    EXTENT_STATED
};

/* It is interned without its unused stops. */
typedef struct {
    uint8_t is_radial, is_conic, repeats, is_circle, extent, model, hue_way, unused;
    float degrees;
    Point towards; /* a corner, as in "to top right"; it then decides the angle */
    Pair center, radius;
    uint32_t stop_count;
    ColorStop stops[LIMIT_GRADIENT_STOPS];
} Gradient;

typedef struct {
    Length x, y, blur, spread;
    Color color;
    uint32_t is_inset;
} Shadow;

typedef enum {
    STEP_SHIFT,
    STEP_SCALE,
    STEP_TURN,
    STEP_SKEW,
    STEP_PERSPECTIVE,
    STEP_MATRIX,
    STEP_MIX
} StepKind;

/* One function of a transform. */
typedef struct {
    uint32_t kind;
    Pair shift;
    Name from, to;     /* of a mix, whose share is its first number */
    float numbers[16]; /* a shift's z; a scale's factors; a turn's axis and degrees; a matrix by columns */
} TransformStep;

#define FILTER_WORDS "blur drop-shadow hue-rotate brightness contrast saturate opacity grayscale invert sepia"
enum {
    FILTER_BLUR,
    FILTER_SHADOW,
    FILTER_HUE,
    FILTER_BRIGHTNESS,
    FILTER_CONTRAST,
    FILTER_SATURATE,
    FILTER_OPACITY,
    FILTER_GREY,
    FILTER_INVERT,
    FILTER_SEPIA,
    FILTER_DRAWN, /* it names a drawing's <filter>, and does nothing until that has been read into these: */
    FILTER_SHIFT,
    FILTER_FLOOD,
    FILTER_MATRIX,
    FILTER_TRANSFER,
    FILTER_UNDER, /* the unfiltered box is put over it */
    FILTER_REGION /* it is cut to a corner and a size, which are two Pairs */
};

typedef struct {
    uint32_t kind;
    float amount; /* of a blur or a shadow, its standard deviation in pixels */
    Length x, y;
    Color color;
    Name table; /* whatever else its kind needs */
} Filter;

/* Four rows of five weights. Its filter's `amount` is 1 if it works in linear light. */
typedef struct {
    float at[20];
} FilterMatrix;

typedef struct {
    uint8_t levels[4][256]; /* of red, green, blue and alpha */
} FilterTransfer;

enum { SHAPE_OF_BOX, SHAPE_INSET, SHAPE_OF_CIRCLE, SHAPE_ELLIPSE, SHAPE_OF_POLYGON, SHAPE_PATH, SHAPE_DRAWN };
enum { EDGE_MARGIN = EDGE_TEXT };

/* It is interned without its unused points. Those of an inset are its top left corner, its bottom right one
 * and its radii; those of an ellipse its centre and its radii, with the least size for "closest-side". */
typedef struct {
    uint8_t kind, edge, is_even_odd, unused;
    Name path; /* or the id of a drawing's <clipPath> */
    uint32_t count;
    Pair points[LIMIT_POLYGON_POINTS];
} ClipShape;

/* The four sides of a border's picture. */
typedef struct {
    Dimension sides[SIDE_COUNT];
    uint32_t fills;
} Edges;

typedef enum {
    TRACK_SIZED,
    TRACK_FITS,
    TRACK_LINE_NAME,
    TRACK_AUTO_FILL,
    TRACK_AUTO_FIT,
    TRACK_REPEAT_END,
    TRACK_SUBGRID
} TrackKind;

/* One entry of a track list. A `most` that is a NUMBER counts in fr. */
typedef struct {
    uint32_t kind;
    Name name;
    Dimension least, most;
} Track;

/* Lines count from 0. Axis 0 is the columns. */
typedef struct {
    Name name;
    int32_t start[2], end[2];
} GridArea;

typedef struct {
    Name name;
    int32_t value;
} CounterChange;

static inline size_t packed_count(const Names *names, Name list, size_t size) {
    return list ? names_text(names, list).length / size : 0;
}

/* A list that is too short repeats, as those of background layers do. */
static inline void *packed_read(const Names *names, Name list, size_t index, void *record, size_t size) {
    size_t count = packed_count(names, list, size);
    return count ? memcpy(record, names_text(names, list).data + index % count * size, size)
                 : memset(record, 0, size);
}

#define PACKED_COUNT(names, list, Type) packed_count(names, list, sizeof(Type))
#define PACKED_AT(names, list, Type, index) \
    (*(Type *)packed_read(names, list, index, &(Type){0}, sizeof(Type)))

static inline void packed_gradient(const Names *names, Name name, Gradient *gradient) {
    memcpy(gradient, names_text(names, name).data, names_text(names, name).length);
}
