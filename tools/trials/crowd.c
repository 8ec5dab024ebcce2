/* Screens without pages, which speak to the broker through Placard's own module: crowd URL CA-FILE FIRST
 * COUNT The screen NAME is screen-N, and its password NAME@secret. */
#include "kiosk/fleet/discovery.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    Settings settings;
    Loop loop;
    Member member;
    char alert[LIMIT_ALERT_BYTES];
} Extra;

/* About as long as a real screen's. */
static void write_status(void *context, Writer *out) {
    const Extra *extra = context;
    writer_format(out, "{\"name\":\"%s\",\"group\":\"\",\"version\":\"crowd\",\"faults\":[],\"location\":\"",
                  extra->settings.engine.name);
    writer_repeat(out, 'x', 250);
    writer_put_string(out, "\",\"alert\":");
    writer_put_json_string(out, slice_of(extra->alert));
    writer_put_byte(out, '}');
}

static void take_command(void *context, Slice line) {
    Extra *extra = context;
    Slice rest = line;
    bool is_alert = slice_is(slice_cut_word(&rest), "alert");
    if (is_alert) {
        string_set(extra->alert, sizeof extra->alert,
                   slice_is(slice_trim(rest), "off") ? SLICE("") : slice_trim(rest));
        member_note_change(&extra->member);
    }
    member_reply(&extra->member, line, true, SLICE(""));
}

static void listen(void *context, const MqttNews *news) {
    if (news->kind == MQTT_CONNECTED)
        discovery_announce(&((Extra *)context)->member);
}

static void *live(void *context) {
    Extra *extra = context;
    for (;;) {
        loop_wait(&extra->loop);
        loop_advance(&extra->loop, extra->loop.now);
    }
    return NULL;
}

static bool start(Extra *extra, char **argv, long number) {
    Settings *settings = &extra->settings;
    Broker *broker = &settings->fleet.broker;
    settings_init(settings);
    settings->fleet.takes_commands = true;
    snprintf(settings->engine.name, NAME_BYTES, "screen-%ld", number);
    string_set(settings->engine.web.ca_file, sizeof(Path), slice_of(argv[2]));
    if (!broker_read_url(broker, slice_of(argv[1])))
        return false;
    snprintf(broker->user, sizeof broker->user, "%s", settings->engine.name);
    snprintf(broker->password, sizeof broker->password, "%s@secret", settings->engine.name);
    return !member_open(&extra->member, settings, &extra->loop,
                        (MemberOwner){extra, write_status, take_command, NULL, listen}) &&
           pthread_create(&(pthread_t){0}, NULL, live, extra) == 0;
}

int main(int argc, char **argv) {
    /* libmosquitto waits with select(), and each takes five descriptors. */
    static Extra extras[180];
    long first = argc == 5 ? strtol(argv[3], NULL, 10) : 0, count = argc == 5 ? strtol(argv[4], NULL, 10) : 0;
    if (count < 1 || count > (long)COUNT_OF(extras))
        return EXIT_FAILURE;
    for (long i = 0; i < count; i++)
        if (!start(&extras[i], argv, first + i))
            return EXIT_FAILURE;
    return pause();
}
