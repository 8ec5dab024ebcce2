#include "kiosk/fleet/registry.h"

#include "kiosk/fleet/member.h"
#include "kiosk/fleet/standing_alert.h"
#include "kiosk/fleet/topics.h"
#include "kiosk/settings/manage_protocol.h"
#include "platform/clock.h"
#include "sources/data/json.h"

#include <stdlib.h>
#include <unistd.h>

/* Address space, which is touched only as it is used. */
enum { MEMORY_BYTES = 1 << 30, SCRATCH_BYTES = 16 << 20, LARGEST_MESSAGE = 8 << 20, MOST_SCREENS = 1000000 };

static RegistryEntry *find_screen(Registry *registry, Slice name) {
    RegistryEntry **place = &registry->buckets[slice_hash(name) % REGISTRY_BUCKETS];
    while (*place && !slice_equal(slice_of((*place)->name), name))
        place = &(*place)->next_in_bucket;
    if (!*place && registry->count < MOST_SCREENS &&
        (*place = arena_take(&registry->memory, 1, sizeof **place))) {
        **place = (RegistryEntry){0};
        string_set((*place)->name, NAME_BYTES, name);
        registry->screens[registry->count++] = *place;
    }
    return *place;
}

static const Datum *read_object(Registry *registry, Slice text) {
    Intake intake = {.source = {.text = text},
                     .memory = &registry->memory,
                     .scratch = registry->scratch,
                     .diagnostics = &(Diagnostics){0}};
    const Datum *value = json_read(&intake);
    return value && value->kind == DATUM_OBJECT ? value : NULL;
}

static void take_reply(Registry *registry, RegistryEntry *screen, Slice text) {
    const Datum *reply = read_object(registry, text),
                *command = reply ? datum_find(reply, SLICE("command")) : NULL;
    if (!command || screen->reply || !slice_equal(datum_text(command), registry->command))
        return;
    registry->unanswered -= screen->is_addressed && screen->is_online;
    screen->reply = reply;
    screen->is_addressed = true;
}

static void take_message(Registry *registry, const MqttNews *news) {
    Slice kind = news->topic, name = topic_cut_name(&kind);
    StandingAlert alert;
    if (slice_is(kind, "alert")) {
        if (standing_alert_read(news->text, &alert))
            registry->alert_serial = time_later(registry->alert_serial, alert.serial);
        return;
    }
    RegistryEntry *screen = news->text.length && settings_is_name(name) ? find_screen(registry, name) : NULL;
    if (!screen)
        return;
    if (slice_is(kind, "online") && !registry->command.length)
        screen->is_online = slice_is(news->text, "true");
    else if (slice_is(kind, "status"))
        screen->status = read_object(registry, news->text);
    else if (slice_is(kind, "reply") && !news->is_retained)
        take_reply(registry, screen, news->text);
    else if (slice_is(kind, "screenshot") && !news->is_retained)
        screen->picture = arena_copy(&registry->memory, news->text);
}

static void listen(void *context, const MqttNews *news) {
    Registry *registry = context;
    switch (news->kind) {
    case MQTT_CONNECTED: registry->is_connected = true; break;
    case MQTT_LOST:
    case MQTT_REFUSED: string_set(registry->fault, sizeof registry->fault, news->text); break;
    case MQTT_DENIED:
        string_set(registry->fault, sizeof registry->fault,
                   SLICE("the broker's rules do not let this user do that"));
        break;
    case MQTT_TAKEN:
        registry->awaited_id = news->id == registry->awaited_id ? 0 : registry->awaited_id;
        break;
    case MQTT_MESSAGE: take_message(registry, news); break;
    case MQTT_HEARTBEAT: break;
    }
}

/* False if it has not come to pass in that time. */
static bool await(Registry *registry, bool (*is_so)(const Registry *registry), int64_t patience) {
    registry->loop.now = clock_read(CLOCK_MONOTONIC);
    timer_set(&registry->timer, patience);
    while (!is_so(registry) && !registry->fault[0] && timer_is_set(&registry->timer)) {
        loop_wait(&registry->loop);
        loop_advance(&registry->loop, registry->loop.now);
    }
    return is_so(registry) && !registry->fault[0];
}

static bool is_connected(const Registry *registry) {
    return registry->is_connected;
}
static bool is_confirmed(const Registry *registry) {
    return !registry->awaited_id;
}
static bool is_answered(const Registry *registry) {
    return !registry->unanswered && !registry->awaited_id;
}
static bool never(const Registry *registry) {
    (void)registry;
    return false;
}

static bool confirm(Registry *registry, int id) {
    registry->awaited_id = id;
    return await(registry, is_confirmed, registry->patience) && id;
}

static bool subscribe(Registry *registry, Topic pattern) {
    return confirm(registry, registry->mqtt ? mqtt_subscribe(registry->mqtt, pattern.text)
                                            : borrower_subscribe(&registry->borrower, pattern.text));
}

static bool publish(Registry *registry, Topic topic, Slice payload, MqttDelivery delivery) {
    return confirm(registry, registry->mqtt
                                 ? mqtt_publish(registry->mqtt, topic.text, payload, delivery)
                                 : borrower_publish(&registry->borrower, topic.text, payload, delivery));
}

static const char *fault_of(const Registry *registry) {
    return registry->fault[0] ? registry->fault : "the broker does not answer";
}

static int compare_names(const void *a, const void *b) {
    return names_compare(slice_of((*(RegistryEntry *const *)a)->name),
                         slice_of((*(RegistryEntry *const *)b)->name));
}

/* MQTT has no word for the end of what is retained. Mosquitto sends it before it confirms the next
 * subscription, and others get a moment. */
static bool read_retained(Registry *registry) {
    enum { QUIET = 100 };
    const char *const kinds[] = {"online", "status", "alert", "reply", "screenshot"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (!subscribe(registry, topic_of("+", kinds[i])))
            return false;
    size_t before;
    do {
        before = registry->count;
        await(registry, never, QUIET);
    } while (registry->count != before);
    return !registry->fault[0];
}

const char *registry_open(Registry *registry, const Settings *settings, int64_t patience) {
    const char *cause = "out of memory";
    registry->patience = patience;
    registry->memory = arena_over(memory_reserve(MEMORY_BYTES), MEMORY_BYTES, "", &registry->ledger);
    registry->scratch = arena_over(memory_reserve(SCRATCH_BYTES), SCRATCH_BYTES, "", &registry->ledger);
    registry->screens = calloc(MOST_SCREENS, sizeof(RegistryEntry *));
    registry->buckets = calloc(REGISTRY_BUCKETS, sizeof(RegistryEntry *));
    if (!registry->memory.base || !registry->scratch.base || !registry->screens || !registry->buckets)
        return cause;
    MqttOptions options = member_options(settings);
    snprintf(options.client_id, sizeof options.client_id, "placard-desk-%d-%d", getpid(),
             (int)(clock_read(CLOCK_REALTIME) % 100000));
    options.largest_message = LARGEST_MESSAGE;
    options.most_waiting = SIZE_MAX;
    options.listen = listen;
    options.context = registry;
    loop_add_timer(&registry->loop, &registry->timer, NULL, NULL);
    const char *screen = getenv(MANAGE_SOCKET);
    bool borrows = screen && borrower_open(&registry->borrower, screen, &options, &registry->loop);
    if (!borrows && !(registry->mqtt = mqtt_open(&options, &registry->loop, &cause)))
        return cause;
    if (!await(registry, is_connected, patience) || !read_retained(registry))
        return fault_of(registry);
    qsort(registry->screens, registry->count, sizeof(RegistryEntry *), compare_names);
    return NULL;
}

void registry_close(Registry *registry) {
    mqtt_close(registry->mqtt);
    free(registry->screens);
    free(registry->buckets);
    memory_release(registry->memory.base, MEMORY_BYTES);
    memory_release(registry->scratch.base, SCRATCH_BYTES);
}

const char *registry_send(Registry *registry, const char *address, Slice command) {
    registry->command = command;
    for (size_t i = 0; i < registry->count; i++) {
        RegistryEntry *screen = registry->screens[i];
        screen->is_addressed = !strcmp(address, "all") || !strcmp(address, screen->name) ||
                               slice_equal(registry_text(screen, "group"), slice_of(address));
        registry->unanswered += screen->is_addressed && screen->is_online;
    }
    if (!publish(registry, topic_of(address, "command"), command, MQTT_CONFIRMED))
        return fault_of(registry);
    await(registry, is_answered, registry->patience);
    return registry->fault[0] ? registry->fault : NULL;
}

const char *registry_keep_alert(Registry *registry, const char *address, Slice text) {
    /* Desks' clocks differ, and a board's may be far behind. */
    StandingAlert alert = {.serial = time_later(clock_read(CLOCK_REALTIME), registry->alert_serial + 1)};
    char buffer[2 * sizeof alert];
    Writer payload = writer_over(buffer, sizeof buffer);
    string_set(alert.text, sizeof alert.text, text);
    standing_alert_write(&alert, &payload);
    return publish(registry, topic_of(address, "alert"), writer_text(&payload), MQTT_RETAINED)
               ? NULL
               : fault_of(registry);
}

const char *registry_forget(Registry *registry, const char *name) {
    const Topic topics[] = {topic_of(name, "online"), topic_of(name, "status"), topic_of(name, "alert"),
                            topic_of_discovery(name)};
    for (size_t i = 0; i < COUNT_OF(topics); i++)
        if (!publish(registry, topics[i], SLICE(""), MQTT_RETAINED))
            return fault_of(registry);
    return NULL;
}

Slice registry_text(const RegistryEntry *screen, const char *key) {
    const Datum *value = screen->status ? datum_find(screen->status, slice_of(key)) : NULL;
    return value ? datum_text(value) : SLICE("");
}

const Datum *registry_faults(const RegistryEntry *screen) {
    const Datum *faults = screen->status ? datum_find(screen->status, SLICE("faults")) : NULL;
    return faults && faults->kind == DATUM_LIST && faults->count ? faults : NULL;
}

bool registry_is_troubled(const RegistryEntry *screen) {
    return !screen->is_online || !screen->status || registry_faults(screen);
}
