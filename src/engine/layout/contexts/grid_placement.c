/* Which tracks a grid has, and which each item covers (CSS Grid 1, 7 and 8). Items with stated lines are
 * placed first, and the others flow into the cells that are left. */
#include "engine/layout/contexts/grid.h"

#include "engine/style/values/packed.h"

/* One axis of the explicit grid: the template with its automatic repeat written out. */
typedef struct {
    const Names *names;
    const Style *style;
    int axis;
    Track *entries;
    size_t entry_count;
    int sized_count, count; /* areas may add tracks to those of the template */
    int first_repeated, end_repeated;
    bool collapses;
} Template;

enum { AUTOMATIC = INT32_MIN };

static Length fixed_size(Track track, Length whole) {
    Length least = dimension_resolve(track.least, whole);
    return track.most.kind <= DIMENSION_PERCENT ? int_max(least, dimension_resolve(track.most, whole))
                                                : least;
}

/* 7.2.3.2 */
static int count_repeats(const Template *template, const GridAxis *axis) {
    Name list = template->style->grid_tracks[template->axis];
    double sizes[2] = {-axis->gap, 0};
    int tracks = 0;
    bool is_repeated = false;
    for (size_t i = 0; i < PACKED_COUNT(template->names, list, Track); i++) {
        Track track = PACKED_AT(template->names, list, Track, i);
        if (track.kind > TRACK_LINE_NAME)
            is_repeated = track.kind != TRACK_REPEAT_END;
        if (track.kind >= TRACK_LINE_NAME)
            continue;
        sizes[is_repeated] += (double)int_max(PIXEL, fixed_size(track, int_max(0, axis->size))) + axis->gap;
        tracks += is_repeated;
    }
    return tracks ? int_clamp(length_of((axis->size - sizes[0]) / sizes[1]), 1, LIMIT_GRID_TRACKS / tracks)
                  : 1;
}

static bool read_template(Template *template, const GridAxis *axis, Arena *scratch) {
    Name list = template->style->grid_tracks[template->axis];
    template->entries = ARENA_EXTEND(scratch, Track, 0);
    if (list && PACKED_AT(template->names, list, Track, 0).kind == TRACK_SUBGRID) {
        template->count = axis->borrowed;
        return true;
    }
    int repeats = count_repeats(template, axis);
    for (size_t i = 0, repeat_start = 0;
         i < PACKED_COUNT(template->names, list, Track) && template->count < LIMIT_GRID_TRACKS; i++) {
        Track track = PACKED_AT(template->names, list, Track, i);
        if (track.kind == TRACK_REPEAT_END) {
            template->end_repeated = template->count;
            i = --repeats > 0 ? repeat_start : i;
        } else if (track.kind > TRACK_LINE_NAME) {
            repeat_start = i;
            template->first_repeated = template->count;
            template->collapses = track.kind == TRACK_AUTO_FIT;
        } else if (ARENA_EXTEND(scratch, Track, 1)) {
            template->entries[template->entry_count++] = track;
            template->count += track.kind != TRACK_LINE_NAME;
        } else {
            return false;
        }
    }
    template->sized_count = template->count;
    template->count =
        int_max(template->count,
                PACKED_AT(template->names, template->style->grid_areas, GridArea, 0).end[template->axis]);
    return true;
}

/* Whether `own` is `name` with the suffix. */
static bool is_named(const Names *names, Name own, Name name, const char *suffix) {
    Slice text = names_text(names, own), wanted = names_text(names, name);
    return slice_equal(slice_head(text, wanted.length), wanted) &&
           slice_is(slice_skip(text, wanted.length), suffix);
}

/* Sets `lines[i]` where line i has the name with the suffix, be it from the template or from an area. */
static bool find_lines(const Template *template, Name name, const char *suffix,
                       bool lines[LIMIT_GRID_TRACKS + 1]) {
    const Names *names = template->names;
    bool found = false;
    memset(lines, 0, (size_t) template->count + 1);
    for (size_t i = 0, line = 0; i < template->entry_count;
         line += template->entries[i++].kind != TRACK_LINE_NAME)
        if (template->entries[i].name && is_named(names, template->entries[i].name, name, suffix))
            found = lines[line] = true;
    for (size_t i = 1; i < PACKED_COUNT(names, template->style->grid_areas, GridArea); i++) {
        GridArea area = PACKED_AT(names, template->style->grid_areas, GridArea, i);
        if (*suffix ? area.name == name && suffix[1] == 's' : is_named(names, name, area.name, "-start"))
            found = lines[area.start[template->axis]] = true;
        if (*suffix ? area.name == name && suffix[1] == 'e' : is_named(names, name, area.name, "-end"))
            found = lines[area.end[template->axis]] = true;
    }
    return found;
}

/* The `count`th line of that name after `line`, or before it if negative. Implicit lines have every name. */
static int step_lines(const Template *template, int line, int count, Name name, const char *suffix) {
    bool lines[LIMIT_GRID_TRACKS + 1];
    if (!name)
        return line + count;
    if (!find_lines(template, name, suffix, lines))
        find_lines(template, name, "", lines);
    for (int step = count > 0 ? 1 : -1; count;) {
        line += step;
        count -= line < 0 || line > template->count || lines[line] ? step : 0;
    }
    return line;
}

static int resolve_line(const Template *template, GridLine line, const char *suffix) {
    if (line.is_span || (!line.name && !line.number))
        return AUTOMATIC;
    return step_lines(template, line.number < 0 ? template->count + 1 : -1, line.number ? line.number : 1,
                      line.name, line.number ? "" : suffix);
}

/* 8.3. An item without a position starts at AUTOMATIC, and its `end` is its span. */
static void resolve_item(const Template *template, const Style *style, GridItem *item) {
    GridLine from = style->grid_start[template->axis], to = style->grid_end[template->axis];
    int start = resolve_line(template, from, "-start"), end = resolve_line(template, to, "-end");
    if (start == AUTOMATIC && end == AUTOMATIC)
        end = int_max(1, from.is_span ? from.number : to.number);
    else if (end == AUTOMATIC)
        end = step_lines(template, start, int_max(1, to.number), to.name, "");
    else if (start == AUTOMATIC)
        start = step_lines(template, end, -int_max(1, from.number), from.name, "");
    item->start[template->axis] = int_min(start, end);
    item->end[template->axis] = int_max(start, end) + (start == end);
}

/* A bit for each cell. Lines run along the `minor` axis, and are added at the end of the arena as needed. */
typedef struct {
    Arena *scratch;
    uint64_t *bits;
    int major, minor, width, words, lines;
} Occupancy;

static bool is_free(const Occupancy *cells, int line, int lines, int position, int span) {
    for (int i = line; i < line + lines && i < cells->lines; i++)
        for (int k = position; k < position + span; k++)
            if (cells->bits[(size_t)i * (size_t)cells->words + (size_t)k / 64] >> k % 64 & 1)
                return false;
    return true;
}

static bool occupy(Occupancy *cells, GridItem *item, int line, int lines, int position, int span) {
    item->start[cells->major] = line;
    item->end[cells->major] = line + lines;
    item->start[cells->minor] = position;
    item->end[cells->minor] = position + span;
    if (line + lines > cells->lines &&
        !ARENA_EXTEND(cells->scratch, uint64_t, (size_t)(line + lines - cells->lines) * (size_t)cells->words))
        return false;
    cells->lines = int_max(cells->lines, line + lines);
    for (int i = line; i < line + lines; i++)
        for (int k = position; k < position + span; k++)
            cells->bits[(size_t)i * (size_t)cells->words + (size_t)k / 64] |= (uint64_t)1 << k % 64;
    return true;
}

static int span_of(const GridItem *item, int axis) {
    return item->end[axis] - (item->start[axis] == AUTOMATIC ? 0 : item->start[axis]);
}

/* 8.5, steps 1 and 2: items that name their line, and first those that name their place on it too. */
static bool place_anchored(const Grid *grid, Occupancy *cells) {
    for (int is_searched = 0; is_searched < 2; is_searched++) {
        for (GridItem *item = grid->items; item < grid->items + grid->count; item++) {
            int line = item->start[cells->major], lines = span_of(item, cells->major),
                span = span_of(item, cells->minor);
            if (line == AUTOMATIC || (item->start[cells->minor] == AUTOMATIC) != is_searched)
                continue;
            int position = is_searched ? 0 : item->start[cells->minor];
            while (is_searched && position + span < cells->words * 64 &&
                   !is_free(cells, line, lines, position, span))
                position++;
            cells->width = int_max(cells->width, position + span);
            if (!occupy(cells, item, line, lines, position, span))
                return false;
        }
    }
    return true;
}

/* 8.5, step 4. Dense packing need not look again where an item of the same shape found no room. */
static bool place_flowing(const Grid *grid, Occupancy *cells) {
    enum { SHAPES = 64 };
    struct {
        uint64_t shape;
        Point at;
    } searches[SHAPES] = {0};
    Point cursor = {0};
    for (GridItem *item = grid->items; item < grid->items + grid->count; item++) {
        int wanted = item->start[cells->minor], lines = span_of(item, cells->major),
            span = span_of(item, cells->minor);
        if (item->start[cells->major] != AUTOMATIC)
            continue;
        uint64_t shape = hash_pair((uint64_t)lines << 32 | (uint32_t)span, (uint32_t)wanted);
        if (grid->style->grid_flow & FLOW_DENSE)
            cursor = searches[shape % SHAPES].shape == shape ? searches[shape % SHAPES].at : (Point){0};
        if (wanted != AUTOMATIC)
            cursor = (Point){wanted, cursor.y + (wanted < cursor.x)};
        while (cursor.x + span > cells->width || !is_free(cells, cursor.y, lines, cursor.x, span))
            cursor = wanted != AUTOMATIC              ? (Point){wanted, cursor.y + 1}
                     : cursor.x + span < cells->width ? (Point){cursor.x + 1, cursor.y}
                                                      : (Point){0, cursor.y + 1};
        searches[shape % SHAPES].shape = shape;
        searches[shape % SHAPES].at = cursor;
        if (!occupy(cells, item, cursor.y, lines, cursor.x, span))
            return false;
    }
    return true;
}

static bool place_automatically(Grid *grid) {
    Arena *scratch = grid->layout->scratch;
    size_t mark = scratch->used;
    int major = !(grid->style->grid_flow & FLOW_COLUMN), minor = !major, width = grid->axes[minor].count,
        added = 0;
    for (const GridItem *item = grid->items; item < grid->items + grid->count; item++) {
        width = int_max(width, item->end[minor]);
        if (item->start[major] != AUTOMATIC && item->start[minor] == AUTOMATIC)
            added = int_min(LIMIT_GRID_TRACKS, added + item->end[minor]);
    }
    Occupancy cells = {scratch, ARENA_EXTEND(scratch, uint64_t, 0), major, minor,
                       width,   (width + added) / 64 + 1,           0};
    bool fits = place_anchored(grid, &cells) && place_flowing(grid, &cells);
    grid->axes[minor].count = cells.width;
    grid->axes[major].count = int_max(grid->axes[major].count, cells.lines);
    arena_rewind(scratch, mark);
    return fits;
}

/* `first` is where the explicit grid starts. */
static bool make_tracks(Grid *grid, const Template *template, int first) {
    GridAxis *axis = &grid->axes[template->axis];
    Name implicit = grid->style->grid_auto_tracks[template->axis];
    int period = int_max(1, (int)PACKED_COUNT(template->names, implicit, Track));
    axis->tracks = ARENA_TAKE(grid->layout->scratch, GridTrack, (size_t)axis->count);
    const Track *next = template->entries;
    for (int i = -first; axis->tracks && i < axis->count - first; i++) {
        Track track =
            PACKED_AT(template->names, implicit, Track,
                      (size_t)(i < 0 ? i % period + period : int_max(0, i - template->sized_count)));
        if (i >= 0 && i < template->sized_count)
            while ((track = *next++).kind == TRACK_LINE_NAME)
                continue;
        axis->tracks[i + first] =
            (GridTrack){.least = track.least,
                        .most = track.most,
                        .fits_content = track.kind == TRACK_FITS,
                        .is_collapsed = template->collapses && i >= template->first_repeated &&
                                        i < template->end_repeated};
    }
    for (const GridItem *item = grid->items;
         axis->tracks && template->collapses && item < grid->items + grid->count; item++)
        for (int i = item->start[template->axis]; i < item->end[template->axis]; i++)
            axis->tracks[i].is_collapsed = false;
    return axis->tracks;
}

/* A subgrid has no implicit tracks. */
static void keep_within_borrowed(Grid *grid, int axis, int first) {
    int count = grid->axes[axis].count = grid->axes[axis].borrowed;
    for (GridItem *item = grid->items; item < grid->items + grid->count; item++) {
        item->start[axis] = int_clamp(item->start[axis] - first, 0, count - 1);
        item->end[axis] = int_clamp(item->end[axis] - first, item->start[axis] + 1, count);
    }
}

bool grid_place_items(Grid *grid) {
    Layout *layout = grid->layout;
    FOR_EACH_CHILD(layout, child, grid->box)
        grid->count += box_is_in_flow(child);
    GridItem *next = grid->items = ARENA_TAKE(layout->scratch, GridItem, grid->count),
             *end = next ? next + grid->count : NULL;
    FOR_EACH_CHILD(layout, child, grid->box)
        if (next && box_is_in_flow(child))
            next++->box = child;
    Template templates[2];
    int first[2] = {0};
    for (int axis = 0; axis < 2; axis++) {
        templates[axis] = (Template){.names = &layout->tree->names, .style = grid->style, .axis = axis};
        if (!grid->items || !read_template(&templates[axis], &grid->axes[axis], layout->scratch))
            return false;
        for (GridItem *item = grid->items; item < end; item++) {
            resolve_item(&templates[axis], box_style(layout, item->box), item);
            first[axis] =
                item->start[axis] == AUTOMATIC ? first[axis] : int_max(first[axis], -item->start[axis]);
        }
        for (GridItem *item = grid->items; item < end; item++) {
            item->end[axis] += item->start[axis] == AUTOMATIC ? 0 : first[axis];
            item->start[axis] += item->start[axis] == AUTOMATIC ? 0 : first[axis];
        }
        grid->axes[axis].count = first[axis] + templates[axis].count;
    }
    if (!place_automatically(grid))
        return false;
    for (int axis = 0; axis < 2; axis++)
        if (grid->axes[axis].borrowed)
            keep_within_borrowed(grid, axis, first[axis]);
    return make_tracks(grid, &templates[0], first[0]) && make_tracks(grid, &templates[1], first[1]);
}
