/* Values too long or too rare for a field of their own in every style. Their records are interned as the
 * bytes of a name, so equal values are equal names. NAME_NONE stands for one record of zeros. */
#pragma once

#include "style/computed.h"

typedef struct {
    Dimension x, y;
} Pair;

typedef struct {
    Reference source;
    Name gradient;
} Image;

typedef struct {
    Color color;
    Dimension position; /* auto where it is left out */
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
    uint8_t is_radial, repeats, is_circle, extent;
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

/* x becomes scale_x * x + shift.x. */
typedef struct {
    float scale_x, scale_y;
    Pair shift;
} Transform;

typedef enum {
    TRACK_SIZED,
    TRACK_FITS,
    TRACK_LINE_NAME,
    TRACK_AUTO_FILL,
    TRACK_AUTO_FIT,
    TRACK_REPEAT_END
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
