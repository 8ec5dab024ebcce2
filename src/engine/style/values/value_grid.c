/* Track lists, named areas and lines (CSS Grid 1, sections 7 and 8). */
#include "engine/style/values/value_parts.h"

#include <math.h>

static void put_track(Writer *list, Track track) {
    writer_put(list, (Slice){(const char *)&track, sizeof track});
}

static bool take_breadth(Slice *rest, const ValueContext *context, Dimension *breadth) {
    static const Property sized = {.keywords = "auto min-content max-content"};
    CssToken token = css_peek(*rest);
    if (token.kind != CSS_DIMENSION || !css_name_is(&token, "fr"))
        return value_dimension.parse(rest, &sized, context, breadth);
    *breadth = (Dimension){.percent = (float)fmin(css_next(rest).number, 1e6), .kind = DIMENSION_NUMBER};
    return token.number >= 0;
}

/* size: breadth | "minmax(" breadth "," breadth ")" | "fit-content(" length ")" */
static bool take_size(Slice *rest, const ValueContext *context, Track *track) {
    CssToken token = css_peek(*rest);
    int function = token.kind == CSS_FUNCTION ? slice_word_index(token.text, "minmax fit-content") : -1;
    *track = (Track){.kind = function == 1 ? TRACK_FITS : TRACK_SIZED, .least.kind = DIMENSION_AUTO};
    if (function < 0) {
        if (!take_breadth(rest, context, &track->most))
            return false;
        if (track->most.kind != DIMENSION_NUMBER)
            track->least = track->most;
        return true;
    }
    css_next(rest);
    Slice inside = css_take_block(rest, ')');
    return (function ||
            (take_breadth(&inside, context, &track->least) && css_take_delimiter(&inside, ','))) &&
           take_breadth(&inside, context, &track->most) && css_is_finished(inside) &&
           (function ? track->most.kind <= DIMENSION_PERCENT : track->least.kind != DIMENSION_NUMBER);
}

static bool take_tracks(Slice *rest, const ValueContext *context, bool may_repeat, Writer *list);

/* repeat: (integer | "auto-fill" | "auto-fit") "," tracks */
static bool take_repeat(Slice inside, const ValueContext *context, Writer *list) {
    int automatic = css_take_keyword_of(&inside, "auto-fill auto-fit");
    Quantity count = {.number = 1};
    if ((automatic < 0 && !quantity_parse(&inside, &context->units, &count)) || count.number < 1 ||
        !css_take_delimiter(&inside, ','))
        return false;
    if (automatic >= 0)
        put_track(list, (Track){.kind = automatic ? TRACK_AUTO_FIT : TRACK_AUTO_FILL});
    size_t start = list->length;
    if (!take_tracks(&inside, context, false, list) || !css_is_finished(inside))
        return false;
    Slice once = slice_skip(writer_text(list), start);
    for (int i = 1;
         i < count.number && list->length <= LIMIT_GRID_TRACKS * sizeof(Track) && !list->overflowed; i++)
        writer_put(list, once);
    if (automatic >= 0)
        put_track(list, (Track){.kind = TRACK_REPEAT_END});
    return true;
}

/* tracks: ("[" name* "]" | size | "repeat(" repeat ")")+ */
static bool take_tracks(Slice *rest, const ValueContext *context, bool may_repeat, Writer *list) {
    bool has_size = false;
    for (CssToken token; (token = css_peek(*rest)).kind != CSS_END && token.delimiter != '/';) {
        Track track;
        if (css_take_delimiter(rest, '[')) {
            for (Slice names = css_take_block(rest, ']'); !css_is_finished(names);)
                put_track(list, (Track){.kind = TRACK_LINE_NAME,
                                        .name = names_intern(context->names, css_next(&names).text)});
            continue;
        }
        if (may_repeat && token.kind == CSS_FUNCTION && css_name_is(&token, "repeat")) {
            css_next(rest);
            if (!take_repeat(css_take_block(rest, ')'), context, list))
                return false;
        } else if (take_size(rest, context, &track)) {
            put_track(list, track);
        } else {
            return false;
        }
        has_size = true;
    }
    return has_size && !list->overflowed;
}

PARSER(parse_tracks) {
    Writer list = writer_in(context->scratch);
    bool is_template = property->keywords;
    if (is_template && css_take_keyword(rest, "subgrid")) {
        put_track(&list, (Track){.kind = TRACK_SUBGRID});
        while (css_take_delimiter(rest, '['))
            css_take_block(rest, ']');
    } else if (!(is_template && css_take_keyword(rest, "none")) &&
               !take_tracks(rest, context, is_template, &list))
        return false;
    *(Name *)field = names_intern(context->names, writer_text(&list));
    return true;
}

PRINTER(print_tracks) {
    value_print_unset(field, property, out);
    for (size_t i = 0; i < PACKED_COUNT(names, *(const Name *)field, Track); i++) {
        Track track = PACKED_AT(names, *(const Name *)field, Track, i);
        writer_put_string(out, i ? " " : "");
        if (track.kind == TRACK_LINE_NAME)
            writer_format(out, "[%.*s]", SLICE_ARGUMENTS(names_text(names, track.name)));
        if (track.kind > TRACK_LINE_NAME)
            writer_put(out, slice_word_at("repeat(auto-fill, repeat(auto-fit, ) subgrid",
                                          (int)track.kind - TRACK_AUTO_FILL));
        if (track.kind >= TRACK_LINE_NAME)
            continue;
        writer_put_string(out, "minmax(");
        value_print_dimension(track.least, out);
        writer_put_string(out, ", ");
        value_print_dimension(track.most, out);
        writer_put_string(out, track.most.kind == DIMENSION_NUMBER ? "fr)" : ")");
    }
}

const ValueType value_tracks = {sizeof(Name), parse_tracks, print_tracks};

/* Area 0 has no name, and is the whole grid. */
typedef struct {
    GridArea areas[LIMIT_GRID_AREAS + 1];
    int cells[LIMIT_GRID_AREAS + 1];
    size_t count;
} AreaMap;

static bool add_cell(AreaMap *map, Name name, int column, int row) {
    size_t i = 1;
    while (i < map->count && map->areas[i].name != name)
        i++;
    if (i == COUNT_OF(map->areas))
        return false;
    if (i == map->count)
        map->areas[map->count++] = (GridArea){name, {column, row}, {0}};
    map->areas[i].end[0] = int_max(map->areas[i].end[0], column + 1);
    map->areas[i].end[1] = row + 1;
    map->cells[i]++;
    return column >= map->areas[i].start[0];
}

/* areas: "none" | string+, where every name must fill a rectangle */
PARSER(parse_areas) {
    AreaMap map = {.count = 1};
    int32_t *size = map.areas[0].end;
    *(Name *)field = NAME_NONE;
    if (css_take_keyword(rest, "none"))
        return true;
    for (; css_peek(*rest).kind == CSS_STRING; size[1]++) {
        int column = 0;
        for (Slice row = css_next(rest).text, word; (word = slice_cut_word(&row)).length; column++)
            if (word.data[0] != '.' && !add_cell(&map, names_intern(context->names, word), column, size[1]))
                return false;
        if (!column || (size[1] && column != size[0]) || int_max(column, size[1] + 1) > LIMIT_GRID_TRACKS)
            return false;
        size[0] = column;
    }
    for (size_t i = 1; i < map.count; i++)
        if (map.cells[i] !=
            (map.areas[i].end[0] - map.areas[i].start[0]) * (map.areas[i].end[1] - map.areas[i].start[1]))
            return false;
    *(Name *)field =
        names_intern(context->names, (Slice){(const char *)map.areas, map.count * sizeof(GridArea)});
    return size[1];
}

PRINTER(print_areas) {
    value_print_unset(field, property, out);
    for (size_t i = 1; i < PACKED_COUNT(names, *(const Name *)field, GridArea); i++) {
        writer_put_string(out, i > 1 ? " " : "");
        writer_put(out, names_text(names, PACKED_AT(names, *(const Name *)field, GridArea, i).name));
    }
}

const ValueType value_areas = {sizeof(Name), parse_areas, print_areas};

/* line: "auto" | "span"? && (integer || name) */
PARSER(parse_line) {
    GridLine *line = field;
    *line = (GridLine){0};
    if (css_take_keyword(rest, "auto"))
        return true;
    for (CssToken token; (token = css_peek(*rest)).kind != CSS_END && token.delimiter != '/';) {
        Quantity number;
        if (!line->is_span && css_take_keyword(rest, "span"))
            line->is_span = true;
        else if (token.kind == CSS_IDENT && !line->name)
            line->name = names_intern(context->names, css_next(rest).text);
        else if (!line->number && quantity_parse(rest, &context->units, &number) && fabs(number.number) >= 1)
            line->number = (int16_t)fmax(-LIMIT_GRID_TRACKS, fmin(LIMIT_GRID_TRACKS, number.number));
        else
            return false;
    }
    return (line->name || line->number) && !(line->is_span && line->number < 0);
}

PRINTER(print_line) {
    const GridLine *line = field;
    writer_put_string(out, line->is_span ? "span " : line->name || line->number ? "" : "auto");
    if (line->number)
        writer_format(out, line->name ? "%d " : "%d", line->number);
    writer_put(out, names_text(names, line->name));
}

const ValueType value_grid_line = {sizeof(GridLine), parse_line, print_line};
