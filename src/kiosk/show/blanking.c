#include "kiosk/show/blanking.h"

#include "shell/ui/ui.h"

enum { AFTER_HOURS_WAKE_TIME = 60000, WATCHER_PATIENCE = 1000 };

/* When it goes dark unless somebody comes. */
static int64_t dark_from(const Blanking *blanking, bool is_open) {
    int64_t idle_blank = blanking->settings->idle_blank;
    int64_t for_idleness = idle_blank ? blanking->awake_since + idle_blank : NEVER;
    if (is_open)
        return for_idleness;
    return time_earlier(for_idleness, blanking->visited_until);
}

/* Returns when it next changes. The backlight follows with the next frame. */
static int64_t follow_brightness(Blanking *blanking) {
    const Brightness *given = &blanking->settings->brightness;
    int64_t now = loop_unix_time(blanking->timer.loop);
    int wanted = blanking->orders->brightness ? blanking->orders->brightness : brightness_at(given, now);
    blanking->ui->stage->display.is_invalid |= wanted != blanking->brightness;
    blanking->brightness = wanted;
    return brightness_next_change(given, now);
}

static void update(void *context) {
    Blanking *blanking = context;
    const Schedule *hours = &blanking->settings->hours;
    const Loop *loop = blanking->timer.loop;
    bool is_open = schedule_includes(hours, loop_unix_time(loop));
    /* Opening time wakes the screen as a touch would. */
    if (is_open && !blanking->was_open)
        blanking->awake_since = loop->now;
    blanking->was_open = is_open;
    int64_t dark = time_later(dark_from(blanking, is_open), blanking->lit_until);
    if (page_recordings_are_watched(&blanking->ui->stage->view.page->recordings))
        dark = time_later(dark, loop->now + WATCHER_PATIENCE);
    if (blanking->orders->screen == SCREEN_ON)
        dark = NEVER;
    bool is_blank = dark <= loop->now || orders_hold_screen(blanking->orders);
    blanking->ui->alert.text = slice_of(blanking->orders->alert);
    timer_set_by_clock(&blanking->timer, time_earlier(schedule_next_change(hours, loop_unix_time(loop)),
                                                      follow_brightness(blanking)));
    if (!is_blank)
        blanking->timer.due = time_earlier(blanking->timer.due, dark);
    if (is_blank == blanking->ui->stage->views.is_blank)
        return;
    blanking->ui->stage->views.is_blank = is_blank;
    callback_run(blanking->on_change);
}

void blanking_start(Blanking *blanking, Ui *ui, const Settings *settings, const Orders *orders,
                    Callback on_change) {
    *blanking = (Blanking){.ui = ui, .settings = settings, .orders = orders, .on_change = on_change};
    loop_add_timer(ui->stage->views.loop, &blanking->timer, update, blanking);
}

void blanking_obey(Blanking *blanking) {
    blanking->awake_since = blanking->timer.loop->now;
    update(blanking);
}

void blanking_follow_orders(Blanking *blanking) {
    update(blanking);
}

void blanking_wake(Blanking *blanking) {
    blanking->awake_since = blanking->timer.loop->now;
    blanking->visited_until = blanking->awake_since + AFTER_HOURS_WAKE_TIME;
    update(blanking);
}

void blanking_reset(Blanking *blanking, int64_t lit_for) {
    blanking->lit_until = blanking->timer.loop->now + lit_for;
    blanking->awake_since = blanking->visited_until = blanking->timer.loop->now;
    update(blanking);
}
