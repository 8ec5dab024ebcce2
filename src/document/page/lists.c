#include "document/page/lists.h"

enum { FIRST_GUESS = 8, MOST_ON_A_SCREEN = 200 };

static int count_rows(const void *list) {
    return ((const TurningList *)list)->total;
}

static int count_shown(const void *list, int first) {
    (void)first;
    return int_max(1, ((const TurningList *)list)->count);
}

static int64_t duration_of(const void *list, Step step) {
    (void)step;
    return ((const TurningList *)list)->duration;
}

void lists_begin(TurningLists *lists, const char *path) {
    uint64_t key = slice_hash(slice_of(path));
    if (key != lists->page_key)
        lists->count = 0;
    lists->page_key = key;
    FOR_EACH_LIST(lists, list) {
        list->tries = 0;
        list->is_fitted = false;
    }
}

TurningList *lists_find(TurningLists *lists, uint64_t key, const Bookmarks *bookmarks, int64_t now) {
    static const Programme rows = {count_rows, .count_shown = count_shown, .duration = duration_of};
    FOR_EACH_LIST(lists, list)
        if (list->key == key)
            return list;
    if (lists->count == LIMIT_ZONES)
        return NULL;
    TurningList *list = &lists->list[lists->count++];
    *list = (TurningList){key, sequencer_of(&rows, list), .count = FIRST_GUESS, .has_bookmark = bookmarks};
    if (!bookmarks || !bookmarks_resume(bookmarks, key, &list->sequencer, now))
        sequencer_go(&list->sequencer, (Step){.part = 1}, now);
    return list;
}

bool lists_turn(TurningLists *lists, bool wraps, int64_t now) {
    bool has_turned = false;
    FOR_EACH_LIST(lists, list) {
        Step next = sequencer_peek(&list->sequencer, 1, now);
        if (next.entry < !wraps)
            continue;
        sequencer_go(&list->sequencer, next, now);
        has_turned = true;
    }
    return has_turned;
}

void list_fit(TurningList *list, uint8_t frame) {
    int left = list->total - list_first_row(list);
    list->frame = frame;
    list->is_fitted = left;
    if (list->tries)
        return;
    list->most_fitting = 0;
    list->least_overflowing = 1 + (left < MOST_ON_A_SCREEN ? left : MOST_ON_A_SCREEN);
    list->count =
        list->count && list->count < list->least_overflowing ? list->count : list->least_overflowing - 1;
}

static int size_of_part(const TurningList *list, int part) {
    return list->part_sizes[int_min(part, list->part_count - 1)];
}

void list_keep_step(TurningList *list, uint8_t frame, uint64_t rows, int limit, int64_t gone, int64_t now) {
    if (!limit && list->total && rows != list->surveyed_for) {
        list->surveyed_for = rows;
        list->is_surveying = true;
        list->part_count = list->sequencer.step.entry = 0;
    }
    list->is_fitted = false;
    if (list->is_surveying) {
        list_fit(list, frame);
        return;
    }
    int parts = 0;
    for (int row = 0; row < list->total; parts++)
        row += limit ? limit : size_of_part(list, parts);
    int part = parts ? (int)(gone / list->duration % parts) : 0, first = 0;
    for (int before = 0; before < part; before++)
        first += limit ? limit : size_of_part(list, before);
    list->count = limit || !parts ? limit : size_of_part(list, part);
    sequencer_go(&list->sequencer, (Step){first, 1, 0}, now - gone % list->duration);
}

/* Call when a part has been fitted. */
static void survey_on(TurningList *list) {
    list->part_sizes[list->part_count++] = (uint8_t)list->count;
    list->sequencer.step.entry += list->count;
    list->is_surveying = list->sequencer.step.entry < list->total && list->part_count < LIMIT_LIST_PARTS;
    list->tries = 0;
}

/* Whether a block of that document reaches below a box that cuts it off. */
static bool overflows(const Layout *layout, uint8_t frame) {
    for (BoxId id = 1; id < layout->boxes.count; id++) {
        const Box *box = layout_box(layout, id), *parent = layout_box(layout, box->parent);
        if (parent && box_has_metrics(box) && parent->flags & (BOX_CLIPS | BOX_IS_FRAME) &&
            tree_node(layout->tree, box->node)->frame == frame &&
            box->area.y + box->area.height > parent->area.y + parent->area.height + PIXEL)
            return true;
    }
    return false;
}

/* The last count is usually right again, so its neighbour is tried first. */
static int next_guess(const TurningList *list) {
    int low = list->most_fitting, high = list->least_overflowing;
    if (high - low <= 1)
        return low ? low : 1;
    if (list->tries == 1)
        return list->count == low ? low + 1 : high - 1;
    return high > 4 * low && low ? 2 * low : (low + high) / 2;
}

bool lists_refit(TurningLists *lists, const Layout *layout, int page_height) {
    bool has_other = false;
    FOR_EACH_LIST(lists, list) {
        if (!list->is_fitted || (list->tries && list->least_overflowing - list->most_fitting <= 1))
            continue;
        bool is_too_long =
            (!list->frame && page_height > layout->viewport.height) || overflows(layout, list->frame);
        *(is_too_long ? &list->least_overflowing : &list->most_fitting) = list->count;
        list->tries++;
        int guess = next_guess(list);
        has_other |= guess != list->count;
        list->count = guess;
    }
    bool is_settled = !has_other;
    FOR_EACH_LIST(lists, list) {
        if (!is_settled || !list->is_surveying || !list->is_fitted)
            continue;
        survey_on(list);
        has_other = true;
    }
    return has_other;
}
