#include "engine/style/values/mixing.h"

#include "engine/style/values/color_models.h"
#include "engine/style/values/packed.h"

#include <math.h>

typedef struct {
    const Style *from, *to;
    double share;
} Mix;

static double between(const Mix *mix, double from, double to) {
    return from + (to - from) * mix->share;
}

static Length mix_length(const Mix *mix, Length from, Length to) {
    return length_of(between(mix, from, to));
}

static Color mix_color(const Mix *mix, Color from, Color to) {
    if (from == COLOR_KEYWORD || to == COLOR_KEYWORD)
        return mix->share < 0.5 ? from : to;
    Color color = color_from_model(
        MODEL_RGB, color_mix(MODEL_RGB, HUE_SHORTER, color_light_of(style_color(mix->from, from)),
                             color_light_of(style_color(mix->to, to)), mix->share));
    return color_alpha(color) ? color : 0;
}

static Dimension mix_dimension(const Mix *mix, Dimension from, Dimension to) {
    bool are_lengths = from.kind <= DIMENSION_PERCENT && to.kind <= DIMENSION_PERCENT;
    if (!are_lengths && from.kind != to.kind)
        return mix->share < 0.5 ? from : to;
    Dimension result = from.kind == DIMENSION_PERCENT ? from : to;
    result.fixed = mix_length(mix, from.fixed, to.fixed);
    result.percent = (float)between(mix, from.percent, to.percent);
    return result;
}

/* Past the end of its list, a filter is like the other's but does nothing. */
static Filter filter_at(const Names *names, Name list, size_t index, Name other) {
    if (index < PACKED_COUNT(names, list, Filter))
        return PACKED_AT(names, list, Filter, index);
    uint32_t kind = PACKED_AT(names, other, Filter, index).kind;
    kind = kind < FILTER_DRAWN ? kind : FILTER_DRAWN;
    return (Filter){.kind = kind, .amount = kind >= FILTER_BRIGHTNESS && kind <= FILTER_OPACITY};
}

static Shadow shadow_at(const Names *names, Name list, size_t index) {
    return index < PACKED_COUNT(names, list, Shadow) ? PACKED_AT(names, list, Shadow, index) : (Shadow){0};
}

static void mix_entry(const Mix *mix, const Names *names, const ValueType *type, const Name lists[2],
                      size_t index, void *out) {
    if (type == &value_filters) {
        Filter from = filter_at(names, lists[0], index, lists[1]),
               to = filter_at(names, lists[1], index, lists[0]);
        *(Filter *)out = mix->share < 0.5 ? from : to;
        if (from.kind == to.kind && to.kind < FILTER_DRAWN)
            *(Filter *)out = (Filter){
                to.kind, (float)fmax(to.kind == FILTER_HUE ? -1e6 : 0, between(mix, from.amount, to.amount)),
                mix_length(mix, from.x, to.x), mix_length(mix, from.y, to.y),
                .color = mix_color(mix, from.color, to.color)};
    } else if (type == &value_shadows) {
        Shadow from = shadow_at(names, lists[0], index), to = shadow_at(names, lists[1], index);
        *(Shadow *)out = (Shadow){mix_length(mix, from.x, to.x),
                                  mix_length(mix, from.y, to.y),
                                  int_max(0, mix_length(mix, from.blur, to.blur)),
                                  mix_length(mix, from.spread, to.spread),
                                  mix_color(mix, from.color, to.color),
                                  from.is_inset | to.is_inset};
    } else {
        *(Dimension *)out = mix_dimension(mix, PACKED_AT(names, lists[0], Dimension, index),
                                          PACKED_AT(names, lists[1], Dimension, index));
    }
}

/* NAME_NONE if there is no room. */
static Name own_name(Names *names, MixedNames *own, const Property *property, size_t length) {
    for (size_t i = 0; i < COUNT_OF(own->slots); i++) {
        if (own->slots[i].property == property && names_text(names, own->slots[i].name).length == length)
            return own->slots[i].name;
        if (own->slots[i].property)
            continue;
        uint64_t unique[LIMIT_LAYERS * sizeof(Shadow) / sizeof(uint64_t)] = {hash_mix(own->owner, i)};
        own->slots[i].property = property;
        return own->slots[i].name = names_intern(names, (Slice){(const char *)unique, length});
    }
    return NAME_NONE;
}

/* 0 unless it is a list of something that can be mixed. */
static size_t entry_size(const ValueType *type) {
    if (type == &value_filters)
        return sizeof(Filter);
    if (type == &value_shadows)
        return sizeof(Shadow);
    bool has_dimensions =
        type == &value_positions || type == &value_sizes || type == &value_corner || type == &value_origin;
    return has_dimensions ? sizeof(Dimension) : 0;
}

static bool mix_packed(const Mix *mix, Names *names, MixedNames *own, const Property *property, Name *out) {
    const Name lists[] = {*(const Name *)property_value(mix->from, property),
                          *(const Name *)property_value(mix->to, property)};
    _Alignas(8) char bytes[LIMIT_LAYERS * sizeof(Shadow)];
    size_t size = entry_size(property->type), length = sizeof(TransformStep);
    if (size) {
        length = size * (size_t)int_max((int)packed_count(names, lists[0], size),
                                        (int)packed_count(names, lists[1], size));
        for (size_t i = 0; i * size < length; i++)
            mix_entry(mix, names, property->type, lists, i, bytes + i * size);
    } else {
        memcpy(bytes,
               &(TransformStep){STEP_MIX, .from = lists[0], .to = lists[1], .numbers = {(float)mix->share}},
               length);
    }
    Name name = own_name(names, own, property, length);
    if (!name)
        return false;
    char *kept = (char *)names_text(names, *out = name).data;
    bool has_changed = memcmp(kept, bytes, length) != 0;
    memcpy(kept, bytes, length);
    return has_changed;
}

bool mixing_apply(Names *names, MixedNames *own, const Property *property, const Style *from, const Style *to,
                  double share, Style *out) {
    const Mix mix = {from, to, share};
    const ValueType *type = property->type;
    const void *first = property_value(from, property), *second = property_value(to, property);
    void *field = property_field(out, property);
    property_copy(property, out, share < 0.5 ? from : to);
    if (property_equal(property, from, to) || share == 0 || share == 1)
        return false;
    if (type == &value_color) {
        *(Color *)field = mix_color(&mix, *(const Color *)first, *(const Color *)second);
    } else if (type == &value_opacity) {
        *(uint8_t *)field =
            (uint8_t)int_clamp((int)lround(between(&mix, from->opacity, to->opacity)), 0, 255);
    } else if (type == &value_length || type == &value_border_width) {
        *(Length *)field = int_max(property->flags & ALLOWS_NEGATIVE ? -LENGTH_MAX : 0,
                                   mix_length(&mix, *(const Length *)first, *(const Length *)second));
    } else if (type == &value_dimension || type == &value_number || type == &value_position ||
               type == &value_line_height) {
        *(Dimension *)field = mix_dimension(
            property->flags & ALLOWS_NEGATIVE ? &mix : &(Mix){from, to, fmax(0, fmin(1, share))},
            *(const Dimension *)first, *(const Dimension *)second);
    } else if (field == &out->visibility) {
        out->visibility = from->visibility ? to->visibility : 0;
    } else if (entry_size(type) || type == &value_transform || type == &value_translate ||
               type == &value_rotate || type == &value_scale) {
        return mix_packed(&mix, names, own, property, field);
    }
    return false;
}
