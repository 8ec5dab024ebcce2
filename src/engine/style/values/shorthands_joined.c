#include "engine/style/values/easing.h"
#include "engine/style/values/expansion.h"
#include "engine/style/values/value_parts.h"

static Slice joined(const Expansion *expansion, const Slice *parts, size_t count, char separator) {
    if (count == 1)
        return parts[0];
    Writer text = writer_in(expansion->context->scratch);
    for (size_t i = 0; i < count; i++) {
        writer_repeat(&text, separator, i > 0);
        writer_put(&text, parts[i]);
    }
    return writer_keep(&text, expansion->context->scratch);
}

bool expand_position(Expansion *expansion) {
    return !expansion->longhands->values[0].data &&
           value_cut_position(&expansion->rest, expansion->context, expansion->longhands->values);
}

enum { BACKGROUND_SIZE = 2, BACKGROUND_IMAGE, BACKGROUND_ORIGIN = 6, BACKGROUND_CLIP, BACKGROUND_COLOR };

/* layer: position ("/" size)? || image || repeat || attachment || box || box || color */
static bool expand_layer(Expansion *layer) {
    Slice *values = layer->longhands->values;
    for (;;) {
        if (expansion_take_any(layer, BACKGROUND_IMAGE, layer->longhands->count))
            continue;
        if (!expand_position(layer))
            break;
        if (css_take_delimiter(&layer->rest, '/') && !expansion_take(layer, BACKGROUND_SIZE))
            return false;
    }
    if (!values[BACKGROUND_CLIP].data)
        values[BACKGROUND_CLIP] = values[BACKGROUND_ORIGIN];
    return true;
}

/* Each longhand becomes a list, but for the colour, which only the last layer has. */
static bool expand_layers(Expansion *expansion, bool (*expand)(Expansion *)) {
    Longhands *longhands = expansion->longhands;
    Slice parts[BACKGROUND_COLOR + 1][LIMIT_LAYERS];
    bool has_color = properties[longhands->ids[longhands->count - 1]].type == &value_color;
    size_t count = 0, lists = longhands->count - has_color;
    do {
        Longhands own = *longhands;
        Expansion layer = {&own, expansion->context, css_take_until(&expansion->rest, ",")};
        if (count == LIMIT_LAYERS || own.values[BACKGROUND_COLOR].data || css_is_finished(layer.rest) ||
            !expand(&layer) || !css_is_finished(layer.rest))
            return false;
        for (size_t i = 0; i < lists; i++)
            parts[i][count] = own.values[i].data ? own.values[i] : slice_of(properties[own.ids[i]].initial);
        if (has_color)
            longhands->values[BACKGROUND_COLOR] = own.values[BACKGROUND_COLOR];
        count++;
    } while (css_take_delimiter(&expansion->rest, ','));
    for (size_t i = 0; i < lists; i++)
        longhands->values[i] = joined(expansion, parts[i], count, ',');
    return true;
}

bool expand_background(Expansion *expansion) {
    return expand_layers(expansion, expand_layer);
}

bool expand_background_position(Expansion *expansion) {
    return expand_layers(expansion, expand_position);
}

enum {
    TIMED_NAME,
    TIMED_DURATION,
    TIMED_DELAY,
    TIMED_EASING,
    TIMED_COUNT,
    TIMED_DIRECTION,
    TIMED_FILL,
    TIMED_STATE
};

static size_t longhand_for(Slice part, const Slice *given) {
    static const char *const keywords[] = {"infinite", "normal reverse alternate alternate-reverse",
                                           "forwards backwards both", "running paused"};
    Slice rest = part;
    if (quantity_take_milliseconds(&rest, &(double){0}))
        return given[TIMED_DURATION].data ? TIMED_DELAY : TIMED_DURATION;
    if (easing_parse(part, &(Easing){0}))
        return TIMED_EASING;
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (!given[TIMED_COUNT + i].data && css_take_keyword_of(&rest, keywords[i]) >= 0)
            return TIMED_COUNT + i;
    if (css_peek(part).kind == CSS_NUMBER)
        return TIMED_COUNT;
    /* This is "none" as the fill mode, or a transition's "allow-discrete". */
    return given[TIMED_NAME].data ? TIMED_FILL : TIMED_NAME;
}

static bool expand_timing(Expansion *layer) {
    Slice given[TIMED_STATE + 1] = {0};
    while (!css_is_finished(layer->rest)) {
        Slice part = css_take_component(&layer->rest);
        if (given[TIMED_NAME].data && slice_is(slice_trim(given[TIMED_NAME]), "none") &&
            longhand_for(part, given) == TIMED_FILL)
            given[TIMED_NAME] = (Slice){0};
        given[longhand_for(part, given)] = part;
    }
    memcpy(layer->longhands->values, given, layer->longhands->count * sizeof *given);
    return true;
}

bool expand_timings(Expansion *expansion) {
    return expand_layers(expansion, expand_timing);
}

/* radii: length{1,4} ("/" length{1,4})?, clockwise */
bool expand_radii(Expansion *expansion) {
    Slice radii[4][2];
    size_t axes = 0;
    do {
        for (size_t i = 0; i < 4; i++) {
            const char *start = expansion->rest.data;
            bool is_given = value_take_dimension(&expansion->rest, 0, expansion->context, &(Dimension){0});
            if (!is_given && !i)
                return false;
            radii[i][axes] = is_given ? slice_between(start, expansion->rest.data) : radii[i == 3][axes];
        }
    } while (++axes < 2 && css_take_delimiter(&expansion->rest, '/'));
    for (size_t i = 0; i < 4; i++)
        expansion->longhands->values[i] = joined(expansion, radii[i], axes, ' ');
    return true;
}

enum { GRID_ROWS, GRID_COLUMNS, GRID_AREAS, GRID_AUTO_ROWS, GRID_AUTO_FLOW = 5 };

static bool set_whole(Expansion *expansion, size_t index, Slice value) {
    Expansion part = {expansion->longhands, expansion->context, value};
    return expansion_take(&part, index) && css_is_finished(part.rest);
}

/* rows: (names? string size? names?)+. Gives the strings alone, or else all but those. */
static Slice sort_out_rows(const Expansion *expansion, Slice rows, bool wants_strings) {
    Writer text = writer_in(expansion->context->scratch);
    for (Slice part; (part = css_take_component(&rows)).length;) {
        CssToken next = css_peek(rows);
        bool is_string = css_peek(part).kind == CSS_STRING;
        if (is_string == wants_strings)
            writer_put(&text, part);
        else if (is_string && (next.kind == CSS_STRING || next.kind == CSS_END || next.delimiter == '['))
            writer_put_string(&text, "auto");
        writer_put_byte(&text, ' ');
    }
    return writer_keep(&text, expansion->context->scratch);
}

/* side: tracks | rows | ("auto-flow" && "dense"?) sizes? */
static bool expand_grid_side(Expansion *expansion, size_t axis, Slice side) {
    Slice after = side;
    bool is_dense = css_take_keyword(&after, "dense");
    if (expansion->longhands->count > GRID_AUTO_FLOW && css_take_keyword(&after, "auto-flow")) {
        is_dense |= css_take_keyword(&after, "dense");
        expansion->longhands->values[GRID_AUTO_FLOW] = slice_of(axis ? (is_dense ? "column dense" : "column")
                                                                : is_dense ? "dense"
                                                                           : "row");
        return css_is_finished(after) || set_whole(expansion, GRID_AUTO_ROWS + axis, after);
    }
    return set_whole(expansion, axis, side) ||
           (axis == GRID_ROWS && set_whole(expansion, GRID_AREAS, sort_out_rows(expansion, side, true)) &&
            set_whole(expansion, GRID_ROWS, sort_out_rows(expansion, side, false)));
}

bool expand_grid(Expansion *expansion) {
    return expand_grid_side(expansion, GRID_ROWS, css_take_until(&expansion->rest, "/")) &&
           (!css_take_delimiter(&expansion->rest, '/') ||
            expand_grid_side(expansion, GRID_COLUMNS, css_take_until(&expansion->rest, "/")));
}
