#include "kiosk/commands/owner_commands.h"

/* A key's change lasts for the visit, as one at the recording's own controls does. */
bool run_volume(Call *call) {
    enum { STEP = 10 };
    MediaContext *media = &call_page(call)->engine->players.media;
    int volume = media->volume, direction = slice_word_index(call->text, "down up");
    if (!call->text.length) {
        writer_format(call->context->out, "%d\n", volume);
        return true;
    }
    if (direction >= 0)
        volume += direction ? STEP : -STEP;
    else if (!slice_to_integer(call->text, 0, 100, &volume))
        return call_fail(call, "usage: volume [0-100|up|down]%s", SLICE(""));
    media->volume = int_clamp(volume, 0, media->most_volume);
    if (call->context->sender != SENDER_KEY)
        call->kiosk->orders.volume = media->volume;
    return true;
}

bool run_screen(Call *call) {
    int order = slice_word_index(call->text, SCREEN_ORDERS);
    if (order < 0)
        return call_fail(call, "usage: screen on|off|auto%s", SLICE(""));
    call->kiosk->orders.screen = (ScreenOrder)order;
    blanking_obey(&call->kiosk->blanking);
    return true;
}

bool run_alert(Call *call) {
    Kiosk *kiosk = call->kiosk;
    if (slice_is_blank(call->text))
        return call_fail(call, "usage: alert TEXT|off%s", SLICE(""));
    if (call->text.length > LIMIT_ALERT_BYTES) {
        writer_format(call->context->fault, "an alert may have at most %d bytes", LIMIT_ALERT_BYTES);
        return false;
    }
    int fault = kiosk_alert(kiosk, slice_is(call->text, "off") ? SLICE("") : call->text);
    return !fault ||
           call_fail(call, "done, but a restart would undo it, since --state-dir cannot be written: %s",
                     slice_of(strerror(fault)));
}

bool run_notice(Call *call) {
    notice_report(&call->kiosk->browser.ui.notice, call->text, 2 * (int64_t)MINUTE);
    return true;
}

/* Unlike a reload, it changes the page only if there is a newer one. */
bool run_refresh(Call *call) {
    online_check(&call->session->online);
    timer_set(&call->kiosk->content_watcher.quiet, 0);
    return true;
}
