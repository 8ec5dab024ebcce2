#include "page/rota.h"

enum { FIRST_GUESS = 8, MOST_ON_A_SCREEN = 200 };

void rota_begin(Rota *rota, const char *path) {
    uint64_t key = slice_hash(slice_of(path));
    if (key != rota->page_key && (rota->lists[0].key || rota->zones[0].key))
        *rota = (Rota){0};
    rota->page_key = key;
    for (size_t i = 0; i < LIMIT_ZONES; i++) {
        rota->lists[i].tries = 0;
        rota->lists[i].is_fitted = false;
    }
}

ListTurn *rota_list(Rota *rota, uint64_t key, int64_t now) {
    for (ListTurn *turn = rota->lists; turn < rota->lists + LIMIT_ZONES; turn++) {
        if (!turn->key)
            *turn = (ListTurn){key, .count = FIRST_GUESS, .since = now};
        if (turn->key == key)
            return turn;
    }
    return NULL;
}

Zone *rota_zone(Rota *rota, uint64_t key) {
    for (Zone *zone = rota->zones; zone < rota->zones + LIMIT_ZONES; zone++) {
        if (!zone->key)
            *zone = (Zone){key, .index = -1};
        if (zone->key == key)
            return zone;
    }
    return NULL;
}

bool list_turn_on(ListTurn *turn, int64_t now) {
    turn->first = turn->first + turn->count < turn->total ? turn->first + turn->count : 0;
    turn->since = now;
    return turn->first;
}

void list_turn_fit(ListTurn *turn, uint8_t frame) {
    size_t left = turn->total - turn->first;
    turn->frame = frame;
    turn->is_fitted = left;
    if (turn->tries)
        return;
    turn->most_fitting = 0;
    turn->least_overflowing = 1 + (left < MOST_ON_A_SCREEN ? left : MOST_ON_A_SCREEN);
    turn->count =
        turn->count && turn->count < turn->least_overflowing ? turn->count : turn->least_overflowing - 1;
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
static size_t next_guess(const ListTurn *turn) {
    size_t low = turn->most_fitting, high = turn->least_overflowing;
    if (high - low <= 1)
        return low ? low : 1;
    if (turn->tries == 1)
        return turn->count == low ? low + 1 : high - 1;
    return high > 4 * low && low ? 2 * low : (low + high) / 2;
}

bool rota_refit(Rota *rota, const Layout *layout, int page_height) {
    bool has_other = false;
    for (ListTurn *turn = rota->lists; turn < rota->lists + LIMIT_ZONES; turn++) {
        if (!turn->is_fitted || (turn->tries && turn->least_overflowing - turn->most_fitting <= 1))
            continue;
        bool is_too_long =
            (!turn->frame && page_height > layout->viewport.height) || overflows(layout, turn->frame);
        *(is_too_long ? &turn->least_overflowing : &turn->most_fitting) = turn->count;
        turn->tries++;
        size_t guess = next_guess(turn);
        has_other |= guess != turn->count;
        turn->count = guess;
    }
    return has_other;
}
