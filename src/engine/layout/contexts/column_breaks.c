#include "engine/layout/contexts/column_breaks.h"

#include "base/sort.h"

typedef struct {
    Layout *layout;
    Breaks breaks;
    Length tallest;
    Length origin; /* of the root whose content is being looked at */
    bool is_in_root;
} Finder;

/* Stretches that merely touch may overlap by a rounded pixel, so this much makes two into one. */
enum { GLUE = 2 * PIXEL };

static void add(Finder *finder, Length top, Length bottom, unsigned kind) {
    bool counts = bottom > top || kind >= STRETCH_FORCED;
    if (counts && ARENA_EXTEND(finder->layout->scratch, Stretch, 1))
        finder->breaks.stretches[finder->breaks.count++] = (Stretch){
            length_add(finder->origin, top), length_add(finder->origin, int_max(top, bottom)), kind};
}

static void keep_together(Finder *finder, Length top, Length bottom) {
    if (length_add(bottom, -top) <= finder->tallest)
        add(finder, top, bottom, STRETCH_WHOLE);
}

static Length bottom_of(Area area) {
    return length_add(area.y, area.height);
}

static int by_top(const void *a, const void *b) {
    const Stretch *first = a, *second = b;
    return first->top != second->top ? (first->top > second->top) - (first->top < second->top)
                                     : (first->bottom > second->bottom) - (first->bottom < second->bottom);
}

/* Puts those from `first` on in order, and makes one of those that overlap. */
static void join(Finder *finder, size_t first) {
    Stretch *all = finder->breaks.stretches;
    size_t kept = first;
    sort_stable(all + first, finder->breaks.count - first, sizeof *all, by_top, finder->layout->scratch);
    for (size_t i = first; i < finder->breaks.count; i++) {
        Stretch *last = kept > first ? &all[kept - 1] : NULL;
        bool overlaps = last && all[i].top + PIXEL < last->bottom;
        if (overlaps && all[i].kind == STRETCH_WHOLE && last->kind == STRETCH_WHOLE)
            last->bottom = int_max(last->bottom, all[i].bottom);
        else if (!overlaps || last->kind != STRETCH_WHOLE || all[i].kind == STRETCH_SPANNER)
            all[kept++] = all[i];
    }
    arena_rewind(finder->layout->scratch,
                 finder->layout->scratch->used - (finder->breaks.count - kept) * sizeof *all);
    finder->breaks.count = kept;
}

static void add_text(Finder *finder, const Box *text) {
    Length line = style_line_height(box_style(finder->layout, text));
    FOR_EACH_FRAGMENT(finder->layout, fragment, text) {
        Length top = length_add(fragment->area.y, -((line - fragment->area.height) / (2 * PIXEL) * PIXEL));
        add(finder, top, length_add(top, line), STRETCH_WHOLE);
    }
}

/* The stretches from `first` on are its lines. */
static void avoid_lone_lines(Finder *finder, const Style *style, size_t first) {
    join(finder, first);
    int count = (int)(finder->breaks.count - first);
    const Stretch *lines = finder->breaks.stretches + first;
    int orphans = int_clamp(style->orphans, 1, count), widows = int_clamp(style->widows, 1, count - orphans);
    if (count < 2)
        return;
    Length up = -finder->origin;
    keep_together(finder, length_add(lines[0].top, up), length_add(lines[orphans - 1].bottom, up));
    keep_together(finder, length_add(lines[count - widows].top, up), length_add(lines[count - 1].bottom, up));
}

static void add_gap(Finder *finder, const Box *before, const Box *after) {
    uint8_t first = box_style(finder->layout, before)->break_after,
            second = box_style(finder->layout, after)->break_before;
    Length top = bottom_of(before->area), bottom = after->area.y;
    if (first == COLUMN_BREAK_FORCED || second == COLUMN_BREAK_FORCED)
        add(finder, top, length_add(bottom, -after->metrics->margin[SIDE_TOP]), STRETCH_FORCED);
    else if (first || second)
        keep_together(finder, length_add(top, -GLUE), length_add(bottom, GLUE));
    else
        add(finder, top, bottom, STRETCH_MARGIN);
}

static bool add_content(Finder *finder, const Box *parent);

static bool is_spanner(const Finder *finder, const Box *box) {
    return !finder->is_in_root && box_spans_columns(finder->layout, box);
}

static void add_block(Finder *finder, const Box *box) {
    const Style *style = box_style(finder->layout, box);
    Length top = box->area.y, bottom = bottom_of(box->area);
    finder->breaks.bottom = int_max(finder->breaks.bottom, length_add(finder->origin, bottom));
    if (is_spanner(finder, box)) {
        add(finder, length_add(top, -box->metrics->margin[SIDE_TOP]),
            length_add(bottom, box->metrics->margin[SIDE_BOTTOM]), STRETCH_SPANNER);
        return;
    }
    if (!box_can_be_sliced(finder->layout, box)) {
        add(finder, top, bottom, STRETCH_WHOLE);
        return;
    }
    if (style->avoids_breaks)
        keep_together(finder, top, bottom);
    /* Its edges stay with its first and last content. */
    if (box->first_child && box_edge(box, SIDE_TOP))
        keep_together(finder, top, length_add(top, box_edge(box, SIDE_TOP) + GLUE));
    if (box->first_child && box_edge(box, SIDE_BOTTOM))
        keep_together(finder, length_add(bottom, -box_edge(box, SIDE_BOTTOM) - GLUE), bottom);
    if (style_has_columns(style))
        return;
    Finder inner = *finder;
    if (box->flags & BOX_IS_ROOT) {
        inner.origin = length_add(finder->origin, length_add(top, box->metrics->content_shift));
        inner.is_in_root = true;
    }
    if (!add_content(&inner, box))
        avoid_lone_lines(&inner, style, finder->breaks.count);
    finder->breaks = inner.breaks;
}

/* Returns whether it has blocks. Recursion is as deep as the box tree. */
static bool add_content(Finder *finder, const Box *parent) {
    const Box *before = NULL;
    bool has_blocks = false;
    FOR_EACH_CHILD(finder->layout, box, parent) {
        if (box->flags & (BOX_ABSOLUTE | BOX_OUTSIDE) || box->kind == BOX_COLUMN ||
            box->kind == BOX_COLUMN_GROUP)
            continue;
        bool is_block = box_is_flow_block(box) && !is_spanner(finder, box);
        if (is_block && before)
            add_gap(finder, before, box);
        if (box->kind == BOX_TEXT)
            add_text(finder, box);
        else if (box_has_metrics(box))
            add_block(finder, box);
        else
            has_blocks |= add_content(finder, box);
        has_blocks |= !(box->flags & BOX_INLINE_LEVEL);
        before = is_block ? box : NULL;
    }
    return has_blocks;
}

Breaks column_breaks_find(Layout *layout, const Box *container, Length tallest) {
    Finder finder = {layout, {.stretches = ARENA_EXTEND(layout->scratch, Stretch, 0)}, .tallest = tallest};
    if (!add_content(&finder, container))
        avoid_lone_lines(&finder, box_style(layout, container), 0);
    join(&finder, 0);
    return finder.breaks;
}
