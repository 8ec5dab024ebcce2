/* The one table of properties, which drives parsing, inheritance and dumps; and the shorthands. */
#pragma once

#include "engine/style/values/values.h"

/* An index into `properties`, or past those into the shorthands. */
typedef uint16_t PropertyId;
enum { PROPERTY_CAPACITY = 280, PROPERTY_UNKNOWN = 0xFFFF, PROPERTY_ALL = 0xFFFD, PROPERTY_CUSTOM = 0xFFFE };
/* The first rows choose the font, which the others' lengths may depend on. */
enum {
    PROPERTY_FONT_FAMILY,
    PROPERTY_FONT_SIZE,
    PROPERTY_FONT_WEIGHT,
    PROPERTY_FONT_STYLE,
    PROPERTY_FONT_VARIANT,
    PROPERTY_LANGUAGE,
    PROPERTY_DIRECTION,
    PROPERTY_WRITING_MODE,
    PROPERTY_FIRST_AFTER_FONT = PROPERTY_WRITING_MODE + 9,
    PROPERTY_ANIMATION_NAME = PROPERTY_FIRST_AFTER_FONT,
    PROPERTY_ANIMATION_FILL_MODE,
    PROPERTY_ANIMATION_DIRECTION,
    PROPERTY_COLOR,
    PROPERTY_LINE_HEIGHT,
    PROPERTY_FIRST_PLAIN /* which nothing depends on */
};

extern const Property properties[];
extern const size_t property_count;

static inline void *property_field(Style *style, const Property *property) {
    return (char *)style + property->offset;
}
static inline const void *property_value(const Style *style, const Property *property) {
    return (const char *)style + property->offset;
}
static inline void property_copy(const Property *property, Style *to, const Style *from) {
    memcpy(property_field(to, property), property_value(from, property), property->type->size);
}
static inline bool property_equal(const Property *property, const Style *a, const Style *b) {
    return memcmp(property_value(a, property), property_value(b, property), property->type->size) == 0;
}

typedef struct {
    uint32_t bits[PROPERTY_CAPACITY / 32 + 1];
} PropertySet;

static inline bool property_set_has(const PropertySet *set, size_t id) {
    return set->bits[id / 32] >> id % 32 & 1;
}
static inline void property_set_add(PropertySet *set, size_t id) {
    set->bits[id / 32] |= 1u << id % 32;
}

/* Names to ids. */
typedef struct {
    Map ids;
} PropertyIndex;

bool property_index_init(PropertyIndex *index, Arena *arena);
PropertyId property_find(const PropertyIndex *index, Slice name);

/* What one declaration gives to each of the longhands that it sets. */
enum { MOST_LONGHANDS = 13 };
typedef struct {
    size_t count;
    PropertyId ids[MOST_LONGHANDS];
    Slice values[MOST_LONGHANDS];
} Longhands;

typedef enum { WIDE_NONE = -1, WIDE_INHERIT, WIDE_INITIAL, WIDE_UNSET, WIDE_REVERT } WideKeyword;
/* The keywords that every property takes. */
WideKeyword property_wide_keyword(Slice value);

/* False when the value is not valid for the property. */
bool property_expand(const PropertyIndex *index, PropertyId id, Slice value, const ValueContext *context,
                     Longhands *longhands);

/* Whether it changes only what cascade_recolor does. */
bool property_only_recolors(PropertyId id);
