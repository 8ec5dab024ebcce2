/* Shorthands into their longhands. Each family has a function that expands it, and the table at the end
 * gives each name its function. Finding any property by name is here too. */
#include "engine/style/values/expansion.h"

bool expansion_take(Expansion *expansion, size_t index) {
    const Property *property = &properties[expansion->longhands->ids[index]];
    Slice after = expansion->rest;
    uint64_t unused[8];
    if (expansion->longhands->values[index].data ||
        !property->type->parse(&after, property, expansion->context, unused))
        return false;
    expansion->longhands->values[index] = slice_between(expansion->rest.data, after.data);
    expansion->rest = after;
    return true;
}

bool expansion_take_any(Expansion *expansion, size_t first, size_t end) {
    for (size_t index = first; index < end; index++)
        if (expansion_take(expansion, index))
            return true;
    return false;
}

/* Values go round clockwise, and a missing one copies its opposite. Also serves one and two longhands. */
static bool expand_sides(Expansion *expansion) {
    Slice *values = expansion->longhands->values;
    if (!expansion_take(expansion, 0))
        return false;
    for (size_t i = 1; i < expansion->longhands->count; i++)
        if (!expansion_take(expansion, i))
            values[i] = values[i == 3];
    return true;
}

/* The longhands come in threes (width, style, colour), and later threes repeat the first. */
static bool expand_border(Expansion *expansion) {
    while (expansion_take_any(expansion, 0, 3))
        continue;
    for (size_t i = 3; i < expansion->longhands->count / 3 * 3; i++)
        expansion->longhands->values[i] = expansion->longhands->values[i % 3];
    return true;
}

/* "none" is the type or the image, whichever is not given otherwise. */
static bool expand_list_style(Expansion *expansion) {
    int nones = 0;
    for (bool none;
         (none = css_take_keyword(&expansion->rest, "none")) || expansion_take_any(expansion, 0, 3);)
        nones += none;
    for (size_t i = 0; i < 2 && nones; i++) {
        if (expansion->longhands->values[i].data)
            continue;
        expansion->longhands->values[i] = SLICE("none");
        nones--;
    }
    return nones == 0;
}

/* font: (style || variant || weight || width)? size ("/" line-height)? family */
static bool expand_font(Expansion *expansion) {
    enum { STYLE, VARIANT, WEIGHT, SIZE, LINE_HEIGHT, FAMILY, WIDTH };
    Slice *values = expansion->longhands->values;
    if (css_take_keyword_of(&expansion->rest, "caption icon menu message-box small-caption status-bar") >=
        0) {
        values[FAMILY] = SLICE("sans-serif");
        return true;
    }
    for (int i = 0;
         i < 4 &&
         (css_take_keyword(&expansion->rest, "normal") || expansion_take_any(expansion, STYLE, SIZE) ||
          (css_peek(expansion->rest).kind == CSS_IDENT && expansion_take(expansion, WIDTH)));
         i++)
        continue;
    return expansion_take(expansion, SIZE) &&
           (!css_take_delimiter(&expansion->rest, '/') || expansion_take(expansion, LINE_HEIGHT)) &&
           expansion_take(expansion, FAMILY);
}

static bool expand_any_order(Expansion *expansion) {
    while (expansion_take_any(expansion, 0, expansion->longhands->count))
        continue;
    return true;
}

/* border-image: source || repeat || slice ("/" width? ("/" outset)?)? */
static bool expand_border_image(Expansion *expansion) {
    enum { WIDTH = 3, OUTSET };
    while (expansion_take_any(expansion, 0, WIDTH)) {
        if (!css_take_delimiter(&expansion->rest, '/'))
            continue;
        bool has_width = expansion_take(expansion, WIDTH);
        if (css_take_delimiter(&expansion->rest, '/') ? !expansion_take(expansion, OUTSET) : !has_width)
            return false;
    }
    return true;
}

/* container: names ("/" type)? */
static bool expand_container(Expansion *expansion) {
    expansion->longhands->values[0] = css_take_until(&expansion->rest, "/");
    return !css_take_delimiter(&expansion->rest, '/') || expansion_take(expansion, 1);
}

/* flex: "none" | (grow shrink?) || basis. What is left out is 1, 1 and 0%, not the initial values. */
static bool expand_flex(Expansion *expansion) {
    Slice *values = expansion->longhands->values;
    bool none = css_take_keyword(&expansion->rest, "none");
    if (!none)
        expand_any_order(expansion);
    const Slice omitted[] = {none ? SLICE("0") : SLICE("1"), none ? SLICE("0") : SLICE("1"),
                             none ? SLICE("auto") : SLICE("0%")};
    for (size_t i = 0; i < COUNT_OF(omitted); i++)
        if (!values[i].data)
            values[i] = omitted[i];
    return true;
}

/* lines: line ("/" line)*. One that is left out copies its counterpart if that is only a name. */
static bool expand_grid_lines(Expansion *expansion) {
    Slice *values = expansion->longhands->values;
    size_t given = 0, count = expansion->longhands->count;
    do {
        if (!expansion_take(expansion, given))
            return false;
    } while (++given < count && css_take_delimiter(&expansion->rest, '/'));
    for (size_t i = given; i < count; i++) {
        Slice rest = values[i == 3];
        if (css_next(&rest).kind == CSS_IDENT && css_is_finished(rest))
            values[i] = values[i == 3];
    }
    return true;
}

#define FOUR(prefix, suffix) \
    prefix "top" suffix " " prefix "right" suffix " " prefix "bottom" suffix " " prefix "left" suffix
#define BORDER(side) "border-" side "-width border-" side "-style border-" side "-color"

/* clang-format off */
/* The logical forms for one axis, as they lie in text that runs from the left. */
#define LOGICAL_SIDES(name, prefix, suffix, axis, start, end) \
    {name "-" axis suffix, expand_sides, prefix start suffix " " prefix end suffix, false}, \
    {name "-" axis "-start" suffix, expand_sides, prefix start suffix, false}, \
    {name "-" axis "-end" suffix, expand_sides, prefix end suffix, false}
#define LOGICAL(axis, start, end, size) \
    LOGICAL_SIDES("margin", "margin-", "", axis, start, end), \
    LOGICAL_SIDES("padding", "padding-", "", axis, start, end), \
    LOGICAL_SIDES("inset", "", "", axis, start, end), \
    LOGICAL_SIDES("border", "border-", "-width", axis, start, end), \
    LOGICAL_SIDES("border", "border-", "-style", axis, start, end), \
    LOGICAL_SIDES("border", "border-", "-color", axis, start, end), \
    {"border-" axis, expand_border, BORDER(start) " " BORDER(end), false}, \
    {"border-" axis "-start", expand_border, BORDER(start), false}, \
    {"border-" axis "-end", expand_border, BORDER(end), false}, \
    {axis "-size", expand_sides, size, false}, \
    {"min-" axis "-size", expand_sides, "min-" size, false}, \
    {"max-" axis "-size", expand_sides, "max-" size, false}
/* clang-format on */

static const struct {
    const char *name;
    bool (*expand)(Expansion *);
    const char *longhands;
    bool has_quirks;
} shorthands[] = {
    {"margin", expand_sides, FOUR("margin-", ""), true},
    {"padding", expand_sides, FOUR("padding-", ""), true},
    {"inset", expand_sides, FOUR("", ""), false},
    {"border-width", expand_sides, FOUR("border-", "-width"), true},
    {"border-style", expand_sides, FOUR("border-", "-style"), false},
    {"border-color", expand_sides, FOUR("border-", "-color"), true},
    {"border-radius", expand_radii,
     "border-top-left-radius border-top-right-radius border-bottom-right-radius border-bottom-left-radius",
     false},
    {"border-spacing", expand_sides, "-webkit-border-horizontal-spacing -webkit-border-vertical-spacing",
     true},
    {"overflow", expand_sides, "overflow-x overflow-y", false},
    {"gap", expand_sides, "row-gap column-gap", false},
    {"grid-gap", expand_sides, "row-gap column-gap", false},
    {"grid-row-gap", expand_sides, "row-gap", false},
    {"grid-column-gap", expand_sides, "column-gap", false},
    {"place-content", expand_sides, "align-content justify-content", false},
    {"place-items", expand_sides, "align-items justify-items", false},
    {"place-self", expand_sides, "align-self justify-self", false},
    {"grid-row", expand_grid_lines, "grid-row-start grid-row-end", false},
    {"grid-column", expand_grid_lines, "grid-column-start grid-column-end", false},
    {"grid-area", expand_grid_lines, "grid-row-start grid-column-start grid-row-end grid-column-end", false},
    {"grid-template", expand_grid, "grid-template-rows grid-template-columns grid-template-areas", false},
    {"grid", expand_grid,
     "grid-template-rows grid-template-columns grid-template-areas grid-auto-rows grid-auto-columns grid-auto-flow",
     false},
    {"outline", expand_any_order, "outline-width outline-style outline-color", false},
    {"animation", expand_timings,
     "animation-name animation-duration animation-delay animation-timing-function animation-iteration-count animation-direction animation-fill-mode animation-play-state",
     false},
    {"transition", expand_timings,
     "transition-property transition-duration transition-delay transition-timing-function", false},
    {"columns", expand_any_order, "column-count column-width", false},
    {"page-break-inside", expand_sides, "break-inside", false},
    {"flex", expand_flex, "flex-grow flex-shrink flex-basis", false},
    {"flex-flow", expand_any_order, "flex-direction flex-wrap", false},
    LOGICAL("inline", "left", "right", "width"),
    LOGICAL("block", "top", "bottom", "height"),
    {"border-start-start-radius", expand_sides, "border-top-left-radius", false},
    {"border-start-end-radius", expand_sides, "border-top-right-radius", false},
    {"border-end-end-radius", expand_sides, "border-bottom-right-radius", false},
    {"border-end-start-radius", expand_sides, "border-bottom-left-radius", false},
    {"font-variant-caps", expand_sides, "font-variant", false},
    {"text-wrap-style", expand_sides, "text-wrap", false},
    {"text-wrap-mode", expand_sides, "text-wrap", false},
    {"column-rule", expand_any_order, "column-rule-width column-rule-style column-rule-color", false},
    {"text-emphasis", expand_any_order, "text-emphasis-style text-emphasis-color", false},
    {"scroll-padding", expand_sides, "scroll-padding-top scroll-padding-left", false},

    {"word-wrap", expand_sides, "overflow-wrap", false},
    {"border", expand_border,
     BORDER("top") " " BORDER("right") " " BORDER("bottom") " " BORDER("left") " border-image-source", false},
    {"border-top", expand_border, BORDER("top"), false},
    {"border-right", expand_border, BORDER("right"), false},
    {"border-bottom", expand_border, BORDER("bottom"), false},
    {"border-left", expand_border, BORDER("left"), false},
    {"text-decoration", expand_any_order,
     "text-decoration-line text-decoration-style text-decoration-color text-decoration-thickness", false},
    {"-webkit-text-stroke", expand_any_order, "-webkit-text-stroke-width -webkit-text-stroke-color", false},
    {"border-image", expand_border_image,
     "border-image-source border-image-repeat border-image-slice border-image-width border-image-outset",
     false},
    {"container", expand_container, "container-name container-type", false},
    {"mask-position", expand_background_position, "-webkit-mask-position-x -webkit-mask-position-y", false},
    {"mask", expand_background,
     "-webkit-mask-position-x -webkit-mask-position-y mask-size mask-image mask-repeat mask-mode mask-origin mask-clip mask-composite",
     false},
    {"list-style", expand_list_style, "list-style-type list-style-image list-style-position", false},
    {"font", expand_font,
     "font-style font-variant font-weight font-size line-height font-family font-stretch font-variation-settings "
     "font-variant-numeric font-variant-ligatures font-kerning font-feature-settings",
     false},
    {"object-position", expand_position, "-placard-object-x -placard-object-y", false},
    {"background-position", expand_background_position, "background-position-x background-position-y", true},
    {"background", expand_background,
     "background-position-x background-position-y background-size background-image background-repeat "
     "background-attachment background-origin background-clip background-color",
     false},
};

static const char *name_of(size_t id) {
    return id < property_count ? properties[id].name : shorthands[id - property_count].name;
}

bool property_index_init(PropertyIndex *index, Arena *arena) {
    index->ids = (Map){.arena = arena};
    for (size_t id = 0; id < property_count + COUNT_OF(shorthands); id++)
        if (!map_put(&index->ids, slice_hash_folded(slice_of(name_of(id))), (uint32_t)id + 1))
            return false;
    return true;
}

PropertyId property_find(const PropertyIndex *index, Slice name) {
    if (slice_starts_with(name, "--"))
        return PROPERTY_CUSTOM;
    uint32_t found = map_get(&index->ids, slice_hash_folded(name));
    if (found && slice_is(name, name_of(found - 1)))
        return (PropertyId)(found - 1);
    /* Chromium still knows these by their old names too. */
    Slice plain = slice_starts_with(name, "-webkit-") ? slice_skip(name, strlen("-webkit-")) : SLICE("");
    for (
        Slice starts = SLICE(
            "align animation appearance back border-radius box-d box-s clip-path column filter flex justify mask order perspective trans");
        plain.length && starts.length;) {
        Slice start = slice_cut_word(&starts);
        if (slice_equal_folded(slice_head(plain, start.length), start) && !slice_is(plain, "backdrop-filter"))
            return property_find(index, plain);
    }
    return slice_is(name, "all") ? PROPERTY_ALL : PROPERTY_UNKNOWN;
}

static bool is_logical(const char *name, const ValueContext *context) {
    bool is_corner = strstr(name, "start-") || strstr(name, "end-");
    return strstr(name, "inline") || strstr(name, "block") || (is_corner && !context->writing_mode);
}

/* The table has the logical properties as they lie in English. This finds the longhand for other text. */
static PropertyId find_on_page(const PropertyIndex *index, Slice name, const ValueContext *context) {
    static const char *const sides = "top right bottom left";
    char buffer[CSS_NAME_CAPACITY];
    Writer own = writer_over(buffer, sizeof buffer);
    bool is_sized = !slice_starts_with(name, "border");
    while (name.length) {
        Slice word = slice_cut(&name, '-');
        int side = slice_word_index(word, sides), size = slice_word_index(word, "width height");
        if (side >= 0 && side % 2 && context->is_rtl)
            side = SIDE_COUNT - side;
        if (side >= 0)
            word = slice_word_at(sides, (int)side_on_page(context->writing_mode, (Side)side));
        else if (size >= 0 && is_sized && context->writing_mode)
            word = slice_word_at("height width", size);
        writer_put(&own, word);
        writer_repeat(&own, '-', name.length > 0);
    }
    return property_find(index, writer_text(&own));
}

bool property_expand(const PropertyIndex *index, PropertyId id, Slice value, const ValueContext *context,
                     Longhands *longhands) {
    if (id == PROPERTY_ALL)
        return property_wide_keyword(value) != WIDE_NONE;
    ValueContext own_context = *context;
    Expansion expansion = {longhands, &own_context, value};
    bool (*expand)(Expansion *) = expand_sides;
    *longhands = (Longhands){.count = 1, .ids = {id}};
    if (id >= property_count) {
        expand = shorthands[id - property_count].expand;
        own_context.quirks &= shorthands[id - property_count].has_quirks;
        longhands->count = 0;
        bool is_turned = (context->is_rtl || context->writing_mode) && is_logical(name_of(id), context);
        for (Slice names = slice_of(shorthands[id - property_count].longhands); names.length;) {
            Slice name = slice_cut(&names, ' ');
            longhands->ids[longhands->count++] =
                is_turned ? find_on_page(index, name, context) : property_find(index, name);
        }
    }
    bool is_wide = property_wide_keyword(value) != WIDE_NONE;
    if (!is_wide && (css_is_finished(value) || !expand(&expansion) || !css_is_finished(expansion.rest)))
        return false;
    for (size_t i = 0; i < longhands->count; i++)
        if (!longhands->values[i].data)
            longhands->values[i] = is_wide ? value : SLICE("initial");
    return true;
}

bool property_only_recolors(PropertyId id) {
    if (id == PROPERTY_CUSTOM || id == PROPERTY_ALL)
        return id == PROPERTY_CUSTOM;
    if (id < property_count && (properties[id].type == &value_color || properties[id].flags & ONLY_PAINTS))
        return true;
    Slice name = slice_of(name_of(id));
    return slice_is(name, "background") || slice_is(name, "border-color") ||
           slice_is(name, "text-decoration") || slice_is(name, "text-decoration-line");
}
