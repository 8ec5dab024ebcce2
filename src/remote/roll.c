#include "remote/roll.h"

#include "base/clock.h"
#include "data/json.h"
#include "remote/member.h"
#include "remote/standing_alert.h"
#include "remote/topics.h"

#include <stdlib.h>
#include <unistd.h>

/* Address space, which is touched only as it is used. */
enum { MEMORY_BYTES = 1 << 30, SCRATCH_BYTES = 16 << 20, LARGEST_MESSAGE = 8 << 20, MOST_SCREENS = 1000000 };

static RollEntry *find_screen(Roll *roll, Slice name) {
    RollEntry **place = &roll->buckets[slice_hash(name) % ROLL_BUCKETS];
    while (*place && !slice_equal(slice_of((*place)->name), name))
        place = &(*place)->next_in_bucket;
    if (!*place && roll->count < MOST_SCREENS && (*place = arena_take(&roll->memory, 1, sizeof **place))) {
        **place = (RollEntry){0};
        string_set((*place)->name, NAME_BYTES, name);
        roll->screens[roll->count++] = *place;
    }
    return *place;
}

static const Datum *read_object(Roll *roll, Slice text) {
    Intake intake = {.source = {.text = text},
                     .memory = &roll->memory,
                     .scratch = roll->scratch,
                     .diagnostics = &(Diagnostics){0}};
    const Datum *value = json_read(&intake);
    return value && value->kind == DATUM_OBJECT ? value : NULL;
}

static void take_reply(Roll *roll, RollEntry *screen, Slice text) {
    const Datum *reply = read_object(roll, text),
                *command = reply ? datum_find(reply, SLICE("command")) : NULL;
    if (!command || screen->reply || !slice_equal(datum_text(command), roll->command))
        return;
    roll->unanswered -= screen->is_addressed && screen->is_online;
    screen->reply = reply;
    screen->is_addressed = true;
}

static void take_message(Roll *roll, const MqttNews *news) {
    Slice kind = news->topic, name = topic_cut_name(&kind);
    StandingAlert alert;
    if (slice_is(kind, "alert")) {
        if (standing_alert_read(news->text, &alert))
            roll->alert_serial = time_later(roll->alert_serial, alert.serial);
        return;
    }
    RollEntry *screen = news->text.length && settings_is_name(name) ? find_screen(roll, name) : NULL;
    if (!screen)
        return;
    if (slice_is(kind, "online") && !roll->command.length)
        screen->is_online = slice_is(news->text, "true");
    else if (slice_is(kind, "status"))
        screen->status = read_object(roll, news->text);
    else if (slice_is(kind, "reply") && !news->is_retained)
        take_reply(roll, screen, news->text);
    else if (slice_is(kind, "screenshot") && !news->is_retained)
        screen->picture = arena_copy(&roll->memory, news->text);
}

static void listen(void *context, const MqttNews *news) {
    Roll *roll = context;
    switch (news->kind) {
    case MQTT_CONNECTED: roll->is_connected = true; break;
    case MQTT_LOST:
    case MQTT_REFUSED: string_set(roll->fault, sizeof roll->fault, news->text); break;
    case MQTT_DENIED:
        string_set(roll->fault, sizeof roll->fault, SLICE("the broker's rules do not let this user do that"));
        break;
    case MQTT_TAKEN: roll->awaited_id = news->id == roll->awaited_id ? 0 : roll->awaited_id; break;
    case MQTT_MESSAGE: take_message(roll, news); break;
    case MQTT_HEARTBEAT: break;
    }
}

/* False if it has not come to pass in that time. */
static bool await(Roll *roll, bool (*is_so)(const Roll *roll), int64_t patience) {
    roll->loop.now = clock_read(CLOCK_MONOTONIC);
    timer_set(&roll->timer, patience);
    while (!is_so(roll) && !roll->fault[0] && timer_is_set(&roll->timer)) {
        loop_wait(&roll->loop);
        loop_advance(&roll->loop, roll->loop.now);
    }
    return is_so(roll) && !roll->fault[0];
}

static bool is_connected(const Roll *roll) {
    return roll->is_connected;
}
static bool is_confirmed(const Roll *roll) {
    return !roll->awaited_id;
}
static bool is_answered(const Roll *roll) {
    return !roll->unanswered && !roll->awaited_id;
}
static bool never(const Roll *roll) {
    (void)roll;
    return false;
}

static bool confirm(Roll *roll, int id) {
    roll->awaited_id = id;
    return await(roll, is_confirmed, roll->patience) && id;
}

static const char *fault_of(const Roll *roll) {
    return roll->fault[0] ? roll->fault : "the broker does not answer";
}

static int compare_names(const void *a, const void *b) {
    return names_compare(slice_of((*(RollEntry *const *)a)->name), slice_of((*(RollEntry *const *)b)->name));
}

/* MQTT has no word for the end of what is retained. Mosquitto sends it before it confirms the next
 * subscription, and others get a moment. */
static bool read_retained(Roll *roll) {
    enum { QUIET = 100 };
    const char *const kinds[] = {"online", "status", "alert", "reply", "screenshot"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (!confirm(roll, mqtt_subscribe(roll->mqtt, topic_of("+", kinds[i]).text)))
            return false;
    size_t before;
    do {
        before = roll->count;
        await(roll, never, QUIET);
    } while (roll->count != before);
    return !roll->fault[0];
}

const char *roll_open(Roll *roll, const Settings *settings, int64_t patience) {
    const char *cause = "out of memory";
    roll->patience = patience;
    roll->memory = arena_over(memory_reserve(MEMORY_BYTES), MEMORY_BYTES, "", &roll->ledger);
    roll->scratch = arena_over(memory_reserve(SCRATCH_BYTES), SCRATCH_BYTES, "", &roll->ledger);
    roll->screens = calloc(MOST_SCREENS, sizeof(RollEntry *));
    roll->buckets = calloc(ROLL_BUCKETS, sizeof(RollEntry *));
    if (!roll->memory.base || !roll->scratch.base || !roll->screens || !roll->buckets)
        return cause;
    MqttOptions options = member_options(settings);
    snprintf(options.client_id, sizeof options.client_id, "placard-desk-%d-%d", getpid(),
             (int)(clock_read(CLOCK_REALTIME) % 100000));
    options.largest_message = LARGEST_MESSAGE;
    options.most_waiting = SIZE_MAX;
    options.listen = listen;
    options.context = roll;
    loop_add_timer(&roll->loop, &roll->timer, NULL, NULL);
    if (!(roll->mqtt = mqtt_open(&options, &roll->loop, &cause)))
        return cause;
    if (!await(roll, is_connected, patience) || !read_retained(roll))
        return fault_of(roll);
    qsort(roll->screens, roll->count, sizeof(RollEntry *), compare_names);
    return NULL;
}

void roll_close(Roll *roll) {
    mqtt_close(roll->mqtt);
    free(roll->screens);
    free(roll->buckets);
    memory_release(roll->memory.base, MEMORY_BYTES);
    memory_release(roll->scratch.base, SCRATCH_BYTES);
}

const char *roll_send(Roll *roll, const char *address, Slice command) {
    roll->command = command;
    for (size_t i = 0; i < roll->count; i++) {
        RollEntry *screen = roll->screens[i];
        screen->is_addressed = !strcmp(address, "all") || !strcmp(address, screen->name) ||
                               slice_equal(roll_text(screen, "group"), slice_of(address));
        roll->unanswered += screen->is_addressed && screen->is_online;
    }
    if (!confirm(roll, mqtt_publish(roll->mqtt, topic_of(address, "command").text, command, MQTT_CONFIRMED)))
        return fault_of(roll);
    await(roll, is_answered, roll->patience);
    return roll->fault[0] ? roll->fault : NULL;
}

const char *roll_keep_alert(Roll *roll, const char *address, Slice text) {
    /* Desks' clocks differ, and a board's may be far behind. */
    StandingAlert alert = {.serial = time_later(clock_read(CLOCK_REALTIME), roll->alert_serial + 1)};
    char buffer[2 * sizeof alert];
    Writer payload = writer_over(buffer, sizeof buffer);
    string_set(alert.text, sizeof alert.text, text);
    standing_alert_write(&alert, &payload);
    int id = mqtt_publish(roll->mqtt, topic_of(address, "alert").text, writer_text(&payload), MQTT_RETAINED);
    return confirm(roll, id) ? NULL : fault_of(roll);
}

const char *roll_forget(Roll *roll, const char *name) {
    const Topic topics[] = {topic_of(name, "online"), topic_of(name, "status"), topic_of(name, "alert"),
                            topic_of_discovery(name)};
    for (size_t i = 0; i < COUNT_OF(topics); i++)
        if (!confirm(roll, mqtt_publish(roll->mqtt, topics[i].text, SLICE(""), MQTT_RETAINED)))
            return fault_of(roll);
    return NULL;
}

Slice roll_text(const RollEntry *screen, const char *key) {
    const Datum *value = screen->status ? datum_find(screen->status, slice_of(key)) : NULL;
    return value ? datum_text(value) : SLICE("");
}

const Datum *roll_faults(const RollEntry *screen) {
    const Datum *faults = screen->status ? datum_find(screen->status, SLICE("faults")) : NULL;
    return faults && faults->kind == DATUM_LIST && faults->count ? faults : NULL;
}

bool roll_is_troubled(const RollEntry *screen) {
    return !screen->is_online || !screen->status || roll_faults(screen);
}
