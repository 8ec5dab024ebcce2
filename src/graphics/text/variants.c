#include "graphics/text/variants.h"

#include "base/map.h"
#include "base/utf8.h"

#include <hb-ot.h>
#include <math.h>

static FontSetting setting_at(Slice settings, size_t offset) {
    FontSetting setting;
    memcpy(&setting, settings.data + offset, sizeof setting);
    return setting;
}

static float axis_value(const Face *face, const hb_ot_var_axis_info_t *axis, const FontRequest *request) {
    enum { OBLIQUE_DEGREES = 14 };
    float value = axis->default_value;
    if (axis->tag == HB_OT_TAG_VAR_AXIS_WEIGHT)
        value = (float)(face->boldest ? int_clamp(request->weight, face->lightest, face->boldest)
                                      : request->weight);
    if (axis->tag == HB_OT_TAG_VAR_AXIS_WIDTH)
        value = request->width > 0 ? request->width : 100;
    if (axis->tag == HB_OT_TAG_VAR_AXIS_OPTICAL_SIZE && request->size > 0)
        value = roundf(request->size);
    if (axis->tag == HB_OT_TAG_VAR_AXIS_SLANT && request->italic)
        value = -OBLIQUE_DEGREES;
    if (axis->tag == HB_OT_TAG_VAR_AXIS_ITALIC && request->italic)
        value = 1;
    for (size_t at = 0; at < request->variations.length; at += sizeof(FontSetting)) {
        FontSetting setting = setting_at(request->variations, at);
        if (hb_tag_from_string(setting.tag, sizeof setting.tag) == axis->tag)
            value = setting.value;
    }
    return fmaxf(axis->min_value, fminf(axis->max_value, value));
}

static void choose_axes(const Face *face, const FontRequest *request, Variant *variant) {
    hb_ot_var_axis_info_t axes[LIMIT_FONT_SETTINGS];
    unsigned count = COUNT_OF(axes);
    hb_ot_var_get_axis_infos(hb_font_get_face(face->shaper), 0, &count, axes);
    for (unsigned i = 0; i < count; i++) {
        float value = axis_value(face, &axes[i], request);
        if (value == axes[i].default_value)
            continue;
        variant->axes[variant->axis_count++] = (hb_variation_t){axes[i].tag, value};
        variant->key = hash_mix(variant->key, (uint64_t)axes[i].tag << 32 | (uint32_t)(int32_t)(value * 100));
    }
}

static bool table_has_feature(const Face *face, hb_tag_t table, hb_tag_t wanted) {
    hb_tag_t tags[64];
    for (unsigned first = 0, count = COUNT_OF(tags); count == COUNT_OF(tags); first += count) {
        hb_ot_layout_table_get_feature_tags(hb_font_get_face(face->shaper), table, first, &count, tags);
        for (unsigned i = 0; i < count; i++)
            if (tags[i] == wanted)
                return true;
    }
    return wanted == HB_TAG('k', 'e', 'r', 'n');
}

static void choose_features(const Face *face, const FontRequest *request, Variant *variant) {
    for (size_t at = 0; at < request->features.length && variant->feature_count < LIMIT_FONT_SETTINGS;
         at += sizeof(FontSetting)) {
        FontSetting setting = setting_at(request->features, at);
        hb_feature_t feature = {hb_tag_from_string(setting.tag, sizeof setting.tag),
                                (uint32_t)fmaxf(0, setting.value), HB_FEATURE_GLOBAL_START,
                                HB_FEATURE_GLOBAL_END};
        if (!table_has_feature(face, HB_OT_TAG_GSUB, feature.tag) &&
            !table_has_feature(face, HB_OT_TAG_GPOS, feature.tag))
            continue;
        variant->features[variant->feature_count++] = feature;
        variant->key = hash_mix(variant->key, (uint64_t)feature.tag << 32 | feature.value);
    }
}

bool variant_for(const Face *face, const FontRequest *request, Variant *variant) {
    *variant = (Variant){.key = face->key};
    if (face->is_variable)
        choose_axes(face, request, variant);
    choose_features(face, request, variant);
    return variant->axis_count || variant->feature_count;
}

/* A feature may give a character another glyph, as it does for tabular figures. */
static void apply_features(Face *face, hb_buffer_t *buffer, uint8_t slot) {
    uint32_t character = unicode_from_windows_1252(slot);
    hb_buffer_clear_contents(buffer);
    hb_buffer_add_codepoints(buffer, &character, 1, 0, 1);
    hb_buffer_set_direction(buffer, HB_DIRECTION_LTR);
    hb_buffer_set_script(buffer, HB_SCRIPT_LATIN);
    hb_shape(face->shaper, buffer, face->features, face->feature_count);
    unsigned count;
    const hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(buffer, &count);
    face->glyphs[slot] = count == 1 ? (uint16_t)glyphs->codepoint : 0;
    face->advances[slot] = count == 1 ? (int16_t)hb_buffer_get_glyph_positions(buffer, NULL)->x_advance : 0;
}

void variant_open(Face *face, const Face *base, const Variant *variant, hb_buffer_t *buffer) {
    face->key = variant->key;
    face->bytes = base->bytes;
    face->index = base->index;
    face->is_variant = true;
    face->is_loaded = base->is_loaded;
    face->shaper = hb_font_create(hb_font_get_face(base->shaper));
    hb_font_set_variations(face->shaper, variant->axes, variant->axis_count);
    memcpy(face->features, variant->features, sizeof face->features);
    face->feature_count = variant->feature_count;
    face_read_description(face);
    face->italic |= base->italic;
    face->weight = face->is_variable ? face->weight : base->weight;
    for (unsigned slot = 0; slot < FACE_SIMPLE_CHARACTERS && face->feature_count; slot++)
        if (face->glyphs[slot])
            apply_features(face, buffer, (uint8_t)slot);
}
