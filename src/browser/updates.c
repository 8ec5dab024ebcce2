#include "browser/updates.h"

#include "page/zones.h"

void updates_start(Updates *updates, Navigation *navigation) {
    updates->navigation = navigation;
    loop_add_timer(navigation->stage->view.loop, &updates->timer, NULL, NULL);
}

static void fill_again(const Updates *updates) {
    Page *page = updates->navigation->page;
    page->is_quiet = true;
    navigation_reload(updates->navigation);
    page->is_quiet = false;
}

/* Returns whether any has come to its end. A zone that shows the same file again must start it afresh. */
static bool follow_clips(Page *page) {
    bool has_ending = false;
    for (Zone *zone = page->rota.zones; zone < page->rota.zones + LIMIT_ZONES; zone++) {
        Player *player = zones_player(page, zone);
        if (!player)
            continue;
        player->loops = zone->duration || zone->is_alone;
        if (!player->has_ended)
            continue;
        has_ending = zone->has_ended = true;
        player->key++;
    }
    return has_ending;
}

/* Of the zone that turns next. */
static void look_ahead(Stage *stage) {
    Page *page = stage->view.page;
    const Zone *soonest = NULL;
    for (const Zone *zone = page->rota.zones; zone < page->rota.zones + LIMIT_ZONES; zone++)
        if (zone->owner && zone->next[0] &&
            (!soonest || zone->since + zone->duration < soonest->since + soonest->duration))
            soonest = zone;
    if (soonest)
        arrivals_look_ahead(&stage->arrivals, soonest->next, soonest->size, soonest->fills);
}

void updates_follow(Updates *updates) {
    enum { CLOCK_SLACK = 3, SET_BACK = 1000 };
    Stage *stage = updates->navigation->stage;
    Page *page = stage->view.page;
    int64_t now = loop_unix_time(stage->view.loop);
    timer_stop(&updates->timer);
    if (!page->data.is_filled || stage->view.wanted.is_blank || gestures_are_under_way(&stage->gestures))
        return;
    if (follow_clips(page) || now >= page->data.due || now < page->engine->now - SET_BACK) {
        fill_again(updates);
        follow_clips(page);
    }
    if (updates->looked_ahead_at != page->engine->now)
        look_ahead(stage);
    updates->looked_ahead_at = page->engine->now;
    /* The two clocks are read a moment apart, and waking too soon would mean waking twice. */
    timer_set_by_clock(&updates->timer, page->data.due == NEVER
                                            ? NEVER
                                            : page->data.due + (stage->waits_for_pictures ? 0 : CLOCK_SLACK));
}

bool updates_turn(Updates *updates, bool wraps) {
    Page *page = updates->navigation->page;
    bool has_turned = false;
    for (ListTurn *turn = page->rota.lists; page->data.is_filled && turn < page->rota.lists + LIMIT_ZONES;
         turn++) {
        if (!turn->key || (!wraps && turn->first + turn->count >= turn->total))
            continue;
        list_turn_on(turn, loop_unix_time(updates->timer.loop));
        has_turned = true;
    }
    if (has_turned)
        fill_again(updates);
    return has_turned;
}
