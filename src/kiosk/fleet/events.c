#include "kiosk/fleet/events.h"

#include "document/forms/records.h"
#include "kiosk/commands/privacy.h"

#include <inttypes.h>
#include <time.h>

static bool is_wanted(const Events *events, unsigned kind) {
    return events->kiosk->system_settings.fleet.events & kind;
}

static void begin_event(Events *events, const char *type, Writer *out) {
    char stamp[32], buffer[ENCODED_URL_BYTES];
    time_t now = (time_t)(loop_unix_time(events->kiosk->browser.stage.views.loop) / 1000);
    strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &(struct tm){0}));
    writer_format(out,
                  "{\"type\":\"%s\",\"id\":\"%" PRIx64 "-%" PRIu64 "\",\"time\":\"%s\",\"location\":", type,
                  events->run, ++events->count, stamp);
    Writer location = writer_over(buffer, sizeof buffer);
    privacy_write_location(&events->kiosk->browser.session, &location);
    writer_put_json_string(out, writer_text(&location));
}

static void end_event(Events *events, Writer *out) {
    writer_put_string(out, "}\n");
    if (out->overflowed)
        events->spool.fault = "a recorded row was too long to be published";
    else
        spool_add(&events->spool, writer_text(out));
}

static void note_page(Events *events, const char *type) {
    char buffer[LIMIT_EVENT_BYTES];
    Writer out = writer_over(buffer, sizeof buffer);
    begin_event(events, type, &out);
    end_event(events, &out);
}

/* As pairs, since boxes that are ticked together share a name. */
static void note_row(void *context, Slice name, const FormEntry *entries) {
    char buffer[LIMIT_EVENT_BYTES];
    Writer out = writer_over(buffer, sizeof buffer);
    begin_event(context, "record", &out);
    writer_put_string(&out, ",\"form\":");
    writer_put_json_string(&out, name);
    writer_put_string(&out, ",\"fields\":[");
    const char *opening = "[";
    for (const FormEntry *entry = entries; entry; entry = entry->next) {
        if (!records_take(entry))
            continue;
        writer_put_string(&out, opening);
        writer_put_json_string(&out, entry->name);
        writer_put_byte(&out, ',');
        writer_put_json_string(&out, entry->value);
        writer_put_byte(&out, ']');
        opening = ",[";
    }
    writer_put_byte(&out, ']');
    end_event(context, &out);
}

void events_open(Events *events, Kiosk *kiosk, Member *member) {
    Session *session = &kiosk->browser.session;
    *events = (Events){.kiosk = kiosk,
                       .run = (uint64_t)loop_unix_time(kiosk->browser.stage.views.loop),
                       .last_slide_at = NEVER};
    spool_open(&events->spool, member);
    session->listener = events;
    session->note_row = is_wanted(events, EVENTS_OF_RECORDS) ? note_row : NULL;
}

void events_close(Events *events) {
    spool_close(&events->spool);
}

/* Nothing counts as shown that a dark screen, an error page or the slide before it stands in for. */
static bool is_on_screen(const Kiosk *kiosk) {
    const Browser *browser = &kiosk->browser;
    return !browser->stage.display.shows_blank && !browser_page(browser)->fault.is_set &&
           !timer_is_set(&browser->stage.hold_timer) && !online_is_opening(&browser->session.online) &&
           !(kiosk->slides.is_playing && kiosk->slides.is_awaited);
}

void events_follow(Events *events) {
    const Kiosk *kiosk = events->kiosk;
    const Page *page = kiosk_page(kiosk);
    const Slides *slides = &kiosk->slides;
    if (!is_on_screen(kiosk))
        return;
    /* A reload, a jump within the page and each letter of a search are no further visit. */
    uint64_t place = slice_hash(slice_of(page->location.path));
    bool is_new_slide = slides->is_playing && slides->show.sequencer.step.entry >= 0 &&
                        slides->show.sequencer.since != events->last_slide_at;
    bool is_new_page = place != events->last_place;
    if (is_new_slide && is_wanted(events, EVENTS_OF_SLIDES))
        note_page(events, "slide");
    else if (!is_new_slide && is_new_page && is_wanted(events, EVENTS_OF_VISITS))
        note_page(events, "visit");
    events->last_place = place;
    events->last_slide_at = slides->show.sequencer.since;
}
