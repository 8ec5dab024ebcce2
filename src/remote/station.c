#include "remote/station.h"

#include "remote/commands.h"
#include "remote/discovery.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LONGEST_OUTPUT = 256 << 10, LONGEST_WAIT = 60000, HELPER_POLL = 10 };

static void write_status(void *context, Writer *out) {
    Station *station = context;
    status_write(station->kiosk, &station->surroundings, out);
}

static void publish_picture(Station *station, int file) {
    off_t size = lseek(file, 0, SEEK_END);
    char *bytes = size > 0 ? mmap(NULL, (size_t)size, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;
    if (bytes == MAP_FAILED)
        return;
    member_publish(&station->member, "screenshot", (Slice){bytes, (size_t)size}, MQTT_ONCE_AT_MOST);
    munmap(bytes, (size_t)size);
}

/* Returns how long the next command is to wait. */
static int64_t run_command(Station *station, Slice line) {
    char cause[256];
    Writer out = writer_over(memory_reserve(LONGEST_OUTPUT), LONGEST_OUTPUT),
           fault = writer_over(cause, sizeof cause);
    CommandContext context = {station->kiosk, &out, &fault, .sender = SENDER_BROKER,
                              .picture = file_in_memory(SLICE(""))};
    bool succeeded = out.buffer && command_run(&context, line);
    if (succeeded)
        publish_picture(station, context.picture);
    member_reply(&station->member, line, succeeded, writer_text(succeeded ? &out : &fault));
    close(context.picture);
    memory_release(out.buffer, LONGEST_OUTPUT);
    return time_earlier(context.pause, LONGEST_WAIT);
}

/* One a turn, so that the screen goes on. */
static void run_next_command(void *context) {
    Station *station = context;
    int64_t now = station->command_timer.loop->now;
    if (!station->command_count)
        return;
    char *line = station->commands[0];
    if (command_must_wait(station->kiosk, slice_of(line), &station->waits_since, now)) {
        timer_set(&station->command_timer, HELPER_POLL);
        return;
    }
    memmove(station->commands, station->commands + 1, --station->command_count * sizeof line);
    timer_set(&station->command_timer, run_command(station, slice_of(line)));
    free(line);
}

static void take_command(void *context, Slice line) {
    Station *station = context;
    Slice rest = line;
    /* An alert waits behind nothing. */
    if (slice_is(slice_cut_word(&rest), "alert")) {
        run_command(station, line);
        return;
    }
    char *copy = station->command_count < LIMIT_WAITING_COMMANDS ? strndup(line.data, line.length) : NULL;
    if (!copy) {
        member_reply(&station->member, line, false, SLICE("too many commands are waiting"));
        return;
    }
    station->commands[station->command_count++] = copy;
    if (!timer_is_set(&station->command_timer))
        timer_set(&station->command_timer, 0);
}

static void take_alert(void *context, const StandingAlert *alert) {
    Kiosk *kiosk = ((Station *)context)->kiosk;
    if (alert->serial <= kiosk->orders.alert_serial)
        return;
    kiosk->orders.alert_serial = alert->serial;
    kiosk_alert(kiosk, slice_of(alert->text));
}

/* Each cause is told once. Whoever sets up a card has no log to read, so what they must mend goes on the
 * screen. */
static void tell_trouble(Station *station, Slice cause, bool needs_mending) {
    Kiosk *kiosk = station->kiosk;
    char trouble[sizeof station->trouble];
    string_set(trouble, sizeof trouble, cause);
    if (!strcmp(trouble, station->trouble))
        return;
    if (station->shows_trouble)
        kiosk_replace_fault(kiosk, "mqtt", station->trouble, "");
    station->shows_trouble = needs_mending && !station->has_connected && kiosk->system_settings.card[0];
    if (station->shows_trouble)
        kiosk_replace_fault(kiosk, "mqtt", "", trouble);
    else if (trouble[0])
        diagnostics_report(&kiosk->engine->diagnostics, SEVERITY_WARNING, &(Source){.name = SLICE("mqtt")},
                           NULL, "%s", trouble);
    memcpy(station->trouble, trouble, sizeof trouble);
}

static void listen(void *context, const MqttNews *news) {
    Station *station = context;
    if (news->kind == MQTT_CONNECTED) {
        tell_trouble(station, SLICE(""), false);
        discovery_announce(&station->member);
    }
    if (news->kind == MQTT_LOST || news->kind == MQTT_REFUSED)
        tell_trouble(station, news->text, news->kind == MQTT_REFUSED);
    station->has_connected |= news->kind == MQTT_TAKEN && news->id == station->member.online_id;
    spool_listen(&station->events.spool, news);
}

void station_open(Station *station, Kiosk *kiosk, Loop *loop) {
    const Settings *settings = &kiosk->system_settings;
    if (!settings->fleet.broker.host[0])
        return;
    const char *cause = member_open(&station->member, settings, loop,
                                    (MemberOwner){station, write_status, take_command, take_alert, listen});
    if (cause) {
        kiosk_replace_fault(kiosk, "mqtt", "", cause);
        return;
    }
    station->kiosk = kiosk;
    station->surroundings.started_at = loop->now;
    loop_add_timer(loop, &station->command_timer, run_next_command, station);
    events_open(&station->events, kiosk, &station->member);
}

void station_close(Station *station) {
    if (!station->kiosk)
        return;
    member_close(&station->member);
    events_close(&station->events);
    while (station->command_count)
        free(station->commands[--station->command_count]);
}

void station_follow(Station *station, bool lacks_display) {
    if (!station->kiosk)
        return;
    events_follow(&station->events);
    station->surroundings.lacks_display = lacks_display;
    station->surroundings.fault = station->events.spool.fault;
    uint64_t fingerprint = status_fingerprint(station->kiosk, &station->surroundings);
    if (fingerprint != station->fingerprint)
        member_note_change(&station->member);
    station->fingerprint = fingerprint;
}
