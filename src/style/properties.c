#include "style/properties.h"

#define ROW(name, type, field, initial, flags, keywords) \
    { name, &value_##type, offsetof(Style, field), initial, flags, keywords }
#define SIDES(prefix, suffix, type, field, initial, flags, keywords) \
    ROW(prefix "top" suffix, type, field[SIDE_TOP], initial, flags, keywords), \
        ROW(prefix "right" suffix, type, field[SIDE_RIGHT], initial, flags, keywords), \
        ROW(prefix "bottom" suffix, type, field[SIDE_BOTTOM], initial, flags, keywords), \
        ROW(prefix "left" suffix, type, field[SIDE_LEFT], initial, flags, keywords)

#define CONTENT_SIZES " min-content max-content fit-content"
#define PLACES \
    "auto normal stretch baseline flex-start flex-end center start end left right self-start self-end"
#define SPREADS PLACES " space-between space-around space-evenly"
#define OVERFLOWS "visible hidden clip auto scroll"

/* clang-format off */
const Property properties[] = {
    ROW("font-family", font_family, font_family, "serif", INHERITED, NULL),
    ROW("font-size", font_size, font_size, "medium", INHERITED,
        "xx-small x-small small medium large x-large xx-large xxx-large larger smaller"),
    ROW("font-weight", font_weight, font_weight, "normal", INHERITED, "normal bold bolder lighter"),
    ROW("font-style", keyword, font_style, "normal", INHERITED, "normal italic oblique"),
    ROW("font-variant", keyword, font_variant, "normal", INHERITED, "normal small-caps"),

    ROW("-placard-language", string, language, "none", INHERITED, NULL),
    ROW("direction", keyword, is_rtl, "ltr", INHERITED, "ltr rtl"),

    ROW("writing-mode", keyword, writing_mode, "horizontal-tb", INHERITED,
        "horizontal-tb vertical-rl vertical-lr sideways-rl sideways-lr"),
    ROW("text-orientation", keyword, text_orientation, "mixed", INHERITED, "mixed upright sideways"),
    ROW("font-stretch", font_width, font_width, "normal", INHERITED,
        "ultra-condensed extra-condensed condensed semi-condensed normal semi-expanded expanded extra-expanded "
        "ultra-expanded"),
    ROW("font-variation-settings", font_settings, font_variations, "normal", INHERITED, NULL),
    ROW("font-variant-numeric", font_variant, font_features[0], "normal", INHERITED,
        "normal lining-nums=+lnum oldstyle-nums=+onum proportional-nums=+pnum tabular-nums=+tnum "
        "diagonal-fractions=+frac stacked-fractions=+afrc ordinal=+ordn slashed-zero=+zero"),
    ROW("font-variant-ligatures", font_variant, font_features[1], "normal", INHERITED,
        "normal none=-liga-clig-calt common-ligatures no-common-ligatures=-liga-clig contextual no-contextual=-calt "
        "discretionary-ligatures=+dlig no-discretionary-ligatures historical-ligatures=+hlig no-historical-ligatures"),
    ROW("font-kerning", font_variant, font_features[2], "auto", INHERITED, "auto normal none=-kern"),
    ROW("font-feature-settings", font_settings, font_features[3], "normal", INHERITED, NULL),
    ROW("animation-name", text, animation_names, "none", 0, NULL),
    ROW("animation-fill-mode", text, animation_fill_modes, "none", 0, NULL),
    ROW("animation-direction", text, animation_directions, "normal", 0, NULL),

    ROW("color", color, color, "black", INHERITED, NULL),
    ROW("line-height", line_height, line_height, "normal", INHERITED, "normal"),
    ROW("animation-duration", text, animation.durations, "0s", 0, NULL),
    ROW("animation-delay", text, animation.delays, "0s", 0, NULL),
    ROW("animation-timing-function", text, animation.easings, "ease", 0, NULL),
    ROW("animation-iteration-count", text, animation_counts, "1", 0, NULL),
    ROW("animation-play-state", text, animation_states, "running", 0, NULL),
    ROW("transition-property", text, transition_properties, "all", 0, NULL),
    ROW("transition-duration", text, transition.durations, "0s", 0, NULL),
    ROW("transition-delay", text, transition.delays, "0s", 0, NULL),
    ROW("transition-timing-function", text, transition.easings, "ease", 0, NULL),

    ROW("letter-spacing", length, letter_spacing, "normal", INHERITED | ALLOWS_NEGATIVE, "normal"),
    ROW("word-spacing", length, word_spacing, "normal", INHERITED | ALLOWS_NEGATIVE, "normal"),
    ROW("text-align", keyword, text_align, "start", INHERITED,
        "start end left right center justify -webkit-left -webkit-right -webkit-center"),
    ROW("unicode-bidi", keyword, unicode_bidi, "normal", ARRANGES, "normal embed bidi-override isolate isolate-override plaintext"),
    ROW("text-indent", dimension, text_indent, "0", INHERITED | ALLOWS_NEGATIVE, NULL),
    ROW("text-transform", keyword, text_transform, "none", INHERITED, "none capitalize uppercase lowercase"),
    ROW("text-decoration-line", keyword_set, text_lines, "none", 0, "underline overline line-through blink"),
    ROW("text-decoration-color", color, text_line_color, "currentcolor", 0, NULL),
    ROW("text-decoration-style", keyword, line_style, "solid", 0, "solid double dotted dashed wavy"),
    ROW("text-decoration-thickness", dimension, line_thickness, "auto", 0, "auto"),
    ROW("text-underline-offset", dimension, underline_offset, "auto", INHERITED | ALLOWS_NEGATIVE, "auto"),
    ROW("-webkit-text-fill-color", color, text_fill, "currentcolor", INHERITED, NULL),
    ROW("-webkit-text-stroke-color", color, text_stroke_color, "currentcolor", INHERITED, NULL),
    ROW("-webkit-text-stroke-width", length, text_stroke_width, "0", INHERITED, NULL),
    ROW("vertical-align", vertical_align, vertical_align, "baseline", ALLOWS_NEGATIVE,
        "baseline sub super text-top text-bottom middle top bottom -webkit-baseline-middle"),
    ROW("white-space", keyword, white_space, "normal", INHERITED,
        "normal nowrap pre-line pre pre-wrap break-spaces -placard-pre-one-line"),
    ROW("hyphens", keyword, hyphens, "manual", INHERITED, "manual none auto"),
    ROW("overflow-wrap", keyword, overflow_wrap, "normal", INHERITED, "normal break-word anywhere"),
    ROW("visibility", keyword, visibility, "visible", INHERITED, "visible hidden collapse"),
    ROW("word-break", keyword, word_break, "normal", INHERITED, "normal keep-all break-all break-word"),
    ROW("text-overflow", keyword, has_ellipsis, "clip", 0, "clip ellipsis"),
    ROW("-webkit-line-clamp", integer, line_clamp, "none", ARRANGES, "none"),
    ROW("text-shadow", shadows, text_shadows, "none", INHERITED | ALLOWS_NEGATIVE, NULL),
    ROW("text-wrap", keyword, text_wrap, "wrap", INHERITED, "wrap nowrap balance pretty stable auto"),

    ROW("content", content, content, "normal", 0, NULL),
    ROW("quotes", quotes, quotes, "auto", INHERITED, NULL),
    ROW("counter-reset", counters, counter_resets, "none", 0, "0"),
    ROW("counter-increment", counters, counter_increments, "none", 0, "1"),
    ROW("counter-set", counters, counter_sets, "none", 0, "0"),

    ROW("display", keyword, display, "inline", ARRANGES,
        "inline none contents block list-item flow-root table flex grid inline-block inline-table inline-flex "
        "inline-grid table-row-group table-header-group table-footer-group table-row table-cell "
        "table-column-group table-column table-caption -webkit-box ruby-text"),
    ROW("float", keyword, floating, "none", 0, "none left right"),
    ROW("clear", keyword, clear, "none", 0, "none left right both"),
    ROW("position", keyword, position, "static", 0, "static relative sticky absolute fixed"),
    SIDES("", "", dimension, inset, "auto", ALLOWS_NEGATIVE, "auto"),
    ROW("z-index", integer, z_index, "auto", ALLOWS_NEGATIVE, "auto"),
    ROW("overflow-x", keyword, overflow_x, "visible", 0, OVERFLOWS),
    ROW("overflow-y", keyword, overflow_y, "visible", 0, OVERFLOWS),

    ROW("clip", clip, clip, "auto", ALLOWS_NEGATIVE, "auto"),
    ROW("opacity", opacity, opacity, "1", 0, NULL),
    ROW("isolation", keyword, isolates, "auto", 0, "auto isolate"),
    ROW("transform", transform, transform, "none", 0, NULL),
    ROW("translate", translate, translate, "none", 0, NULL),
    ROW("scale", scale, scale, "none", 0, NULL),
    ROW("rotate", rotate, rotate, "none", 0, NULL),
    ROW("transform-origin", origin, transform_origin, "50% 50%", 0, NULL),
    ROW("transform-style", keyword, keeps_depth, "flat", 0, "flat preserve-3d"),
    ROW("backface-visibility", keyword, hides_back, "visible", 0, "visible hidden"),
    ROW("perspective", length, perspective, "none", 0, "none"),
    ROW("perspective-origin", origin, perspective_origin, "50% 50%", 0, NULL),
    ROW("filter", filters, filter, "none", 0, NULL),
    ROW("backdrop-filter", filters, backdrop_filter, "none", 0, NULL),
    ROW("mix-blend-mode", keyword, blend_mode, "normal", 0, BLEND_WORDS),
    ROW("clip-path", clip_path, clip_path, "none", 0, NULL),
    ROW("mask-image", images, mask.images, "none", 0, NULL),
    ROW("mask-repeat", repeats, mask.repeats, "repeat", 0, "repeat repeat-x repeat-y no-repeat"),
    ROW("-webkit-mask-position-x", positions, mask.x, "0%", ALLOWS_NEGATIVE, "left center right"),
    ROW("-webkit-mask-position-y", positions, mask.y, "0%", ALLOWS_NEGATIVE, "top center bottom"),
    ROW("mask-size", sizes, mask.sizes, "auto", 0, "auto"),
    ROW("mask-origin", keywords, mask.origins, "border-box", 0, "border-box padding-box content-box"),
    ROW("mask-clip", keywords, mask.clips, "border-box", 0, "border-box padding-box content-box no-clip"),
    ROW("mask-mode", keywords, mask.modes, "match-source", 0, "match-source alpha luminance"),
    ROW("mask-composite", keywords, mask_composites, "add", 0, "add subtract intersect exclude source-over source-out source-in xor"),
    ROW("container-type", keyword, container_type, "normal", 0, "normal inline-size size"),
    ROW("container-name", text, container_names, "none", 0, NULL),
    ROW("pointer-events", keyword, pointer_events, "auto", INHERITED, "auto none all"),
    ROW("appearance", keyword, appearance, "none", 0, "none auto button textfield"),
    ROW("accent-color", color, accent_color, "auto", INHERITED, "auto"),

    ROW("aspect-ratio", ratio, aspect_ratio, "auto", 0, NULL),
    ROW("box-sizing", keyword, border_box, "content-box", 0, "content-box border-box"),
    ROW("width", dimension, width, "auto", 0, "auto" CONTENT_SIZES),
    ROW("height", dimension, height, "auto", 0, "auto" CONTENT_SIZES),
    ROW("min-width", dimension, min_width, "auto", 0, "auto" CONTENT_SIZES),
    ROW("min-height", dimension, min_height, "auto", 0, "auto" CONTENT_SIZES),
    ROW("max-width", dimension, max_width, "none", 0, "none" CONTENT_SIZES),
    ROW("max-height", dimension, max_height, "none", 0, "none" CONTENT_SIZES),
    SIDES("margin-", "", dimension, margin, "0", ALLOWS_NEGATIVE, "auto"),
    SIDES("padding-", "", dimension, padding, "0", 0, NULL),
    SIDES("border-", "-width", border_width, border_width, "medium", 0, NULL),
    SIDES("border-", "-style", keyword, border_style, "none", 0,
          "none inset groove outset ridge dotted dashed solid double hidden"),
    SIDES("border-", "-color", color, border_color, "currentcolor", 0, NULL),
    ROW("border-top-left-radius", corner, radius[0], "0", 0, NULL),
    ROW("border-top-right-radius", corner, radius[1], "0", 0, NULL),
    ROW("border-bottom-right-radius", corner, radius[2], "0", 0, NULL),
    ROW("border-bottom-left-radius", corner, radius[3], "0", 0, NULL),
    ROW("border-image-source", image, border_image, "none", 0, NULL),
    ROW("border-image-slice", slices, border_slices, "100%", 0, NULL),
    ROW("border-image-width", edges, border_image_widths, "1", 0, "auto"),
    ROW("border-image-outset", edges, border_outsets, "0", 0, NULL),
    ROW("border-image-repeat", border_repeat, border_repeat, "stretch", 0, "stretch repeat round space"),
    ROW("outline-width", border_width, outline_width, "medium", 0, NULL),
    ROW("outline-style", keyword, outline_style, "none", 0, "none inset groove outset ridge dotted dashed solid double auto"),
    ROW("outline-color", color, outline_color, "currentcolor", 0, NULL),
    ROW("outline-offset", length, outline_offset, "0", ALLOWS_NEGATIVE, NULL),
    ROW("box-shadow", shadows, box_shadows, "none", ALLOWS_NEGATIVE, NULL),

    ROW("background-color", color, background_color, "transparent", 0, NULL),
    ROW("background-image", images, background.images, "none", ONLY_PAINTS, NULL),
    ROW("background-repeat", repeats, background.repeats, "repeat", ONLY_PAINTS, "repeat repeat-x repeat-y no-repeat"),
    ROW("background-attachment", keywords, background.attachments, "scroll", 0, "scroll fixed local"),
    ROW("background-position-x", positions, background.x, "0%", ALLOWS_NEGATIVE | ONLY_PAINTS, "left center right"),
    ROW("background-position-y", positions, background.y, "0%", ALLOWS_NEGATIVE | ONLY_PAINTS, "top center bottom"),
    ROW("background-size", sizes, background.sizes, "auto", ONLY_PAINTS, "auto"),
    ROW("background-origin", keywords, background.origins, "padding-box", ONLY_PAINTS, "border-box padding-box content-box"),
    ROW("background-clip", keywords, background.clips, "border-box", ONLY_PAINTS, "border-box padding-box content-box text"),

    ROW("background-blend-mode", keywords, background.modes, "normal", ONLY_PAINTS, BLEND_WORDS),

    ROW("object-fit", keyword, object_fit, "fill", 0, "fill contain cover none scale-down"),
    ROW("-placard-object-x", position, object_x, "50%", ALLOWS_NEGATIVE, "left center right"),
    ROW("-placard-object-y", position, object_y, "50%", ALLOWS_NEGATIVE, "top center bottom"),
    ROW("fill", color, fill, "auto", 0, "auto none"),
    ROW("stroke", color, stroke, "auto", 0, "auto none"),

    ROW("list-style-type", list_type, list_type, "disc", INHERITED, NULL),
    ROW("list-style-position", keyword, list_inside, "outside", INHERITED, "outside inside"),
    ROW("list-style-image", url, list_image, "none", INHERITED, NULL),

    ROW("flex-direction", keyword, flex_direction, "row", ARRANGES, "row row-reverse column column-reverse"),
    ROW("flex-wrap", keyword, flex_wrap, "nowrap", ARRANGES, "nowrap wrap wrap-reverse"),
    ROW("flex-grow", number, flex_grow, "0", 0, NULL),
    ROW("flex-shrink", number, flex_shrink, "1", 0, NULL),
    ROW("flex-basis", dimension, flex_basis, "auto", 0, "auto" CONTENT_SIZES " content"),
    ROW("order", integer, order, "0", ALLOWS_NEGATIVE, NULL),
    ROW("justify-content", placement, justify_content, "normal", ARRANGES, SPREADS),
    ROW("align-content", placement, align_content, "normal", ARRANGES, SPREADS),
    ROW("align-items", placement, align_items, "normal", ARRANGES, PLACES),
    ROW("align-self", placement, align_self, "auto", 0, PLACES),
    ROW("justify-items", placement, justify_items, "normal", ARRANGES, PLACES),
    ROW("justify-self", placement, justify_self, "auto", 0, PLACES),
    ROW("row-gap", dimension, row_gap, "normal", ARRANGES, "normal"),
    ROW("column-gap", dimension, column_gap, "normal", ARRANGES, "normal"),

    ROW("column-count", integer, column_count, "auto", ARRANGES, "auto"),
    ROW("column-width", length, column_width, "auto", ARRANGES, "auto"),
    ROW("break-inside", keyword, avoids_breaks, "auto", 0, "auto avoid avoid-column"),

    ROW("grid-template-columns", tracks, grid_tracks[0], "none", ARRANGES, "none"),
    ROW("grid-template-rows", tracks, grid_tracks[1], "none", ARRANGES, "none"),
    ROW("grid-template-areas", areas, grid_areas, "none", ARRANGES, NULL),
    ROW("grid-auto-columns", tracks, grid_auto_tracks[0], "auto", ARRANGES, NULL),
    ROW("grid-auto-rows", tracks, grid_auto_tracks[1], "auto", ARRANGES, NULL),
    ROW("grid-auto-flow", keyword_set, grid_flow, "row", ARRANGES, "row column dense"),
    ROW("grid-column-start", grid_line, grid_start[0], "auto", 0, NULL),
    ROW("grid-column-end", grid_line, grid_end[0], "auto", 0, NULL),
    ROW("grid-row-start", grid_line, grid_start[1], "auto", 0, NULL),
    ROW("grid-row-end", grid_line, grid_end[1], "auto", 0, NULL),

    ROW("table-layout", keyword, fixed_table, "auto", ARRANGES, "auto fixed"),
    ROW("border-collapse", keyword, border_collapse, "separate", INHERITED, "separate collapse"),
    ROW("-webkit-border-horizontal-spacing", length, border_spacing_x, "0", INHERITED, NULL),
    ROW("-webkit-border-vertical-spacing", length, border_spacing_y, "0", INHERITED, NULL),
    ROW("caption-side", keyword, caption_side, "top", INHERITED, "top bottom"),
    ROW("empty-cells", keyword, hides_empty_cells, "show", INHERITED, "show hide"),

    /* What HTML attributes, SML sheets and stream sheets can say and CSS cannot. */
    ROW("-placard-role", keyword, role, "none", 0, "none fileref picture"),
    ROW("-placard-widget", keyword, widget, "none", 0, "none field checkbox radio menu thumb slider gauge"),
    ROW("-placard-natural-width", line_height, natural_width, "auto", 0, "auto"),
    ROW("-placard-natural-height", line_height, natural_height, "auto", 0, "auto"),
    ROW("-placard-column-span", integer, column_span, "1", 0, NULL),
    ROW("-placard-row-span", integer, row_span, "1", 0, NULL),
    ROW("-placard-underlines", integer, underlines, "1", INHERITED, NULL),
    ROW("-placard-break", keyword, flow_break, "none", 0, "none before after block"),
    ROW("-placard-text", keyword, hides_text, "shown", INHERITED, "shown hidden"),
    ROW("-placard-paragraph-indent", dimension, paragraph_indent, "0", INHERITED | ALLOWS_NEGATIVE, NULL),
    ROW("-placard-next-indent", keyword, suppresses_indent, "normal", 0, "normal none"),
    ROW("-placard-label", string, label, "none", 0, NULL),
    ROW("-placard-before", string, text_before, "none", 0, NULL),
    ROW("-placard-after", string, text_after, "none", 0, NULL),
    ROW("-placard-picture", url, picture, "none", 0, NULL),
    ROW("-placard-picture-style", string, picture_style, "none", 0, NULL),
    ROW("-placard-legend", keyword, legend, "none", 0, "none top bottom left right"),
    ROW("-placard-minimized", keyword, minimized, "false", 0, "false true"),
    ROW("-placard-anchor", string, anchor, "none", 0, NULL),
    ROW("-placard-anchor-shape", string, anchor_shape, "none", 0, NULL),
    ROW("-placard-anchor-coords", string, anchor_coords, "none", 0, NULL),
    ROW("-placard-server-map", keyword, server_map, "false", INHERITED, "false true"),
    ROW("-placard-target", string, target, "none", 0, NULL),
};
/* clang-format on */

const size_t property_count = COUNT_OF(properties);
_Static_assert(COUNT_OF(properties) <= PROPERTY_CAPACITY, "raise PROPERTY_CAPACITY");

WideKeyword property_wide_keyword(Slice value) {
    int keyword = css_take_keyword_of(&value, "inherit initial unset revert revert-layer");
    keyword = int_min(keyword, WIDE_REVERT);
    return keyword >= 0 && css_is_finished(value) ? (WideKeyword)keyword : WIDE_NONE;
}
