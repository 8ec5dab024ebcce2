#include "kiosk/commands/owner_commands.h"

#include "kiosk/settings/manage_protocol.h"
#include "shell/compositor/stage_frame.h"

#include <signal.h>
#include <stdio.h>

#define NOT_STORED "done, but a restart would undo it, since --state-dir cannot be written: %s"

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

bool run_brightness(Call *call) {
    Kiosk *kiosk = call->kiosk;
    int percent = 0;
    if (!call->text.length) {
        writer_format(call->context->out, "%d\n",
                      kiosk->blanking.brightness ? kiosk->blanking.brightness : 100);
        return true;
    }
    call->text.length -= slice_ends_with(call->text, "%");
    if (!slice_is(call->text, "auto") && !slice_to_integer(call->text, 1, 100, &percent))
        return call_fail(call, "usage: brightness [1-100|auto]%s", SLICE(""));
    kiosk->orders.brightness = percent;
    blanking_follow_orders(&kiosk->blanking);
    return true;
}

static bool set_value(Call *call, Slice name, Slice value) {
    Kiosk *kiosk = call->kiosk;
    if (!orders_set_value(&kiosk->orders, name, value))
        return call_fail(call, "there is no room for the value \"%s\"", name);
    for (Page *page = kiosk->engine->pages; page; page = page->next)
        if (page->data.uses_values)
            page->data.due = 0;
    /* The screen does not wait for the disk. */
    stage_show(call->stage);
    int fault = orders_store_values(&kiosk->orders, &kiosk->system_settings);
    return !fault || call_fail(call, NOT_STORED, slice_of(strerror(fault)));
}

bool run_set(Call *call) {
    Slice name = slice_cut_word(&call->text);
    return name.length ? set_value(call, name, slice_trim(call->text))
                       : call_fail(call, "usage: set NAME VALUE%s", SLICE(""));
}

bool run_add(Call *call) {
    Slice name = slice_cut_word(&call->text), old = orders_value(&call->kiosk->orders, name);
    double number = 0, more;
    char sum[32];
    call->text = slice_trim(call->text);
    if (!slice_cut_number(&call->text, &more) || call->text.length)
        return call_fail(call, "usage: add NAME NUMBER%s", SLICE(""));
    if (old.length && (!slice_cut_number(&old, &number) || old.length))
        return call_fail(call, "the value \"%s\" is no number", name);
    snprintf(sum, sizeof sum, "%.15g", number + more);
    writer_format(call->context->out, "%s\n", sum);
    return set_value(call, name, slice_of(sum));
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
    return !fault || call_fail(call, NOT_STORED, slice_of(strerror(fault)));
}

bool run_pattern(Call *call) {
    int order = call->text.length ? slice_word_index(call->text, "off on") : 1;
    if (order < 0)
        return call_fail(call, "usage: pattern [on|off]%s", SLICE(""));
    call->kiosk->browser.ui.pattern.is_wanted = order;
    return true;
}

bool run_notice(Call *call) {
    notice_report(&call->kiosk->browser.ui.notice, call->text, 2 * (int64_t)MINUTE);
    return true;
}

/* Unlike a reload, it changes the page only if there is a newer one. */
bool run_refresh(Call *call) {
    online_check(&call->session->online);
    if (call->kiosk->desk.process)
        kill(call->kiosk->desk.process, MANAGE_LOOKS);
    timer_set(&call->kiosk->content_watcher.quiet, 0);
    return true;
}
