#include "kiosk/fleet/fleet_client.h"

#include "kiosk/commands/commands.h"
#include "kiosk/fleet/discovery.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LONGEST_OUTPUT = 256 << 10, LONGEST_WAIT = 60000, HELPER_POLL = 10 };

static void write_status(void *context, Writer *out) {
    FleetClient *client = context;
    status_write(client->kiosk, out);
}

static void publish_picture(FleetClient *client, int file) {
    off_t size = lseek(file, 0, SEEK_END);
    char *bytes = size > 0 ? mmap(NULL, (size_t)size, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;
    if (bytes == MAP_FAILED)
        return;
    member_publish(&client->member, "screenshot", (Slice){bytes, (size_t)size}, MQTT_ONCE_AT_MOST);
    munmap(bytes, (size_t)size);
}

/* Returns how long the next command is to wait. */
static int64_t run_command(FleetClient *client, Slice line) {
    char cause[256];
    Writer out = writer_over(memory_reserve(LONGEST_OUTPUT), LONGEST_OUTPUT),
           fault = writer_over(cause, sizeof cause);
    CommandContext context = {client->kiosk, &out, &fault, .sender = SENDER_BROKER,
                              .picture = file_in_memory(SLICE(""))};
    bool succeeded = out.buffer && command_run(&context, line);
    if (succeeded)
        publish_picture(client, context.picture);
    member_reply(&client->member, line, succeeded, writer_text(succeeded ? &out : &fault));
    close(context.picture);
    memory_release(out.buffer, LONGEST_OUTPUT);
    return time_earlier(context.pause, LONGEST_WAIT);
}

/* One a turn, so that the screen goes on. */
static void run_next_command(void *context) {
    FleetClient *client = context;
    int64_t now = client->command_timer.loop->now;
    if (!client->command_count)
        return;
    char *line = client->commands[0];
    if (command_must_wait(client->kiosk, slice_of(line), &client->waits_since, now)) {
        timer_set(&client->command_timer, HELPER_POLL);
        return;
    }
    memmove(client->commands, client->commands + 1, --client->command_count * sizeof line);
    timer_set(&client->command_timer, run_command(client, slice_of(line)));
    free(line);
}

static void take_command(void *context, Slice line) {
    FleetClient *client = context;
    Slice rest = line;
    /* An alert waits behind nothing. */
    if (slice_is(slice_cut_word(&rest), "alert")) {
        run_command(client, line);
        return;
    }
    char *copy = client->command_count < LIMIT_WAITING_COMMANDS ? strndup(line.data, line.length) : NULL;
    if (!copy) {
        member_reply(&client->member, line, false, SLICE("too many commands are waiting"));
        return;
    }
    client->commands[client->command_count++] = copy;
    if (!timer_is_set(&client->command_timer))
        timer_set(&client->command_timer, 0);
}

static void take_alert(void *context, const StandingAlert *alert) {
    Kiosk *kiosk = ((FleetClient *)context)->kiosk;
    if (alert->serial <= kiosk->orders.alert_serial)
        return;
    kiosk->orders.alert_serial = alert->serial;
    kiosk_alert(kiosk, slice_of(alert->text));
}

/* Each cause is told once. Whoever sets up a card has no log to read, so what they must mend goes on the
 * screen. */
static void tell_trouble(FleetClient *client, Slice cause, bool needs_mending) {
    Kiosk *kiosk = client->kiosk;
    char trouble[sizeof client->trouble];
    string_set(trouble, sizeof trouble, cause);
    if (!strcmp(trouble, client->trouble))
        return;
    if (client->shows_trouble)
        kiosk_replace_fault(kiosk, "mqtt", client->trouble, "");
    client->shows_trouble = needs_mending && !client->has_connected && kiosk->system_settings.card[0];
    if (client->shows_trouble)
        kiosk_replace_fault(kiosk, "mqtt", "", trouble);
    else if (trouble[0])
        diagnostics_report(&kiosk->engine->diagnostics, SEVERITY_WARNING, &(Source){.name = SLICE("mqtt")},
                           NULL, "%s", trouble);
    memcpy(client->trouble, trouble, sizeof trouble);
}

static void listen(void *context, const MqttNews *news) {
    FleetClient *client = context;
    if (news->kind == MQTT_CONNECTED) {
        tell_trouble(client, SLICE(""), false);
        discovery_announce(&client->member);
    }
    if (news->kind == MQTT_LOST || news->kind == MQTT_REFUSED)
        tell_trouble(client, news->text, news->kind == MQTT_REFUSED);
    client->has_connected |= news->kind == MQTT_TAKEN && news->id == client->member.online_id;
    spool_listen(&client->events.spool, news);
}

void fleet_client_open(FleetClient *client, Kiosk *kiosk, Loop *loop) {
    const Settings *settings = &kiosk->system_settings;
    if (!settings->fleet.broker.host[0])
        return;
    const char *cause = member_open(&client->member, settings, loop,
                                    (MemberOwner){client, write_status, take_command, take_alert, listen});
    if (cause) {
        kiosk_replace_fault(kiosk, "mqtt", "", cause);
        return;
    }
    client->kiosk = kiosk;
    loop_add_timer(loop, &client->command_timer, run_next_command, client);
    events_open(&client->events, kiosk, &client->member);
}

void fleet_client_close(FleetClient *client) {
    if (!client->kiosk)
        return;
    member_close(&client->member);
    events_close(&client->events);
    while (client->command_count)
        free(client->commands[--client->command_count]);
}

void fleet_client_follow(FleetClient *client) {
    if (!client->kiosk)
        return;
    events_follow(&client->events);
    client->kiosk->surroundings.fault = client->events.spool.fault;
    uint64_t fingerprint = status_fingerprint(client->kiosk);
    if (fingerprint != client->fingerprint)
        member_note_change(&client->member);
    client->fingerprint = fingerprint;
}
