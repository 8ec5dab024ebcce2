/* libmosquitto's callbacks come first, and run on the connection's thread. They hand what they get to the
 * loop, so that no other code meets that thread. Then come connecting and retrying, and last the loop's
 * side. */
#include "kiosk/fleet/mqtt.h"

#include "base/library.h"
#include "platform/clock.h"

#include <errno.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/random.h>
#include <sys/socket.h>
#include <unistd.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(mosquitto_lib_init) X(mosquitto_new) X(mosquitto_destroy) X(mosquitto_int_option) X(mosquitto_threaded_set) \
    X(mosquitto_username_pw_set) X(mosquitto_tls_set) X(mosquitto_will_set) X(mosquitto_connect_bind_v5) \
    X(mosquitto_disconnect) X(mosquitto_loop) X(mosquitto_publish) X(mosquitto_subscribe_v5) X(mosquitto_strerror) \
    X(mosquitto_connack_string) X(mosquitto_reason_string) X(mosquitto_property_add_int32) X(mosquitto_property_free_all) \
    X(mosquitto_connect_callback_set) X(mosquitto_message_callback_set) X(mosquitto_publish_v5_callback_set) \
    X(mosquitto_subscribe_callback_set) X(mosquitto_log_callback_set) X(mosquitto_socket) X(mosquitto_unsubscribe)
/* clang-format on */

#define SYSTEM_CERTIFICATES "/etc/ssl/certs/ca-certificates.crt"

enum { KEEP_ALIVE_SECONDS = 60 };
/* In milliseconds. */
enum { FIRST_PAUSE = 1000, LONGEST_PAUSE = 30000, STEADY_AFTER = 10000, HEARTBEAT = 290000, FAREWELL = 400 };

typedef struct Letter {
    struct Letter *next;
    MqttNews news;
    char bytes[];
} Letter;

struct Mqtt {
    struct {
        FUNCTIONS(LIBRARY_POINTER)
    } api;
    MqttOptions options;
    Watch watch;
    int stop; /* readable once it should */
    atomic_bool is_stopping;
    pthread_t thread;

    /* The thread's own. */
    atomic_int version;
    bool wants_other_version;
    char refusal[200];

    pthread_mutex_t lock;
    struct mosquitto *connected; /* NULL until the broker has accepted it; only the thread changes it */
    Letter *first, **last;
    size_t waiting;
};

static void post(Mqtt *mqtt, MqttNews news) {
    Letter *letter = malloc(sizeof *letter + news.topic.length + news.text.length);
    if (!letter)
        return;
    Writer bytes = writer_over(letter->bytes, news.topic.length + news.text.length);
    writer_put(&bytes, news.topic);
    writer_put(&bytes, news.text);
    letter->next = NULL;
    letter->news = news;
    letter->news.topic.data = letter->bytes;
    letter->news.text.data = letter->bytes + news.topic.length;
    pthread_mutex_lock(&mqtt->lock);
    bool has_room = news.kind != MQTT_MESSAGE || mqtt->waiting++ < mqtt->options.most_waiting;
    if (has_room) {
        *mqtt->last = letter;
        mqtt->last = &letter->next;
    }
    pthread_mutex_unlock(&mqtt->lock);
    if (has_room)
        eventfd_write(mqtt->watch.descriptor, 1);
    else
        free(letter);
}

static void deliver(void *context) {
    Mqtt *mqtt = context;
    eventfd_read(mqtt->watch.descriptor, &(eventfd_t){0});
    pthread_mutex_lock(&mqtt->lock);
    Letter *letter = mqtt->first;
    mqtt->first = NULL;
    mqtt->last = &mqtt->first;
    mqtt->waiting = 0;
    pthread_mutex_unlock(&mqtt->lock);
    for (Letter *next; letter; letter = next) {
        next = letter->next;
        if (!mqtt->is_stopping)
            mqtt->options.listen(mqtt->options.context, &letter->news);
        free(letter);
    }
}

static void set_connected(Mqtt *mqtt, struct mosquitto *client) {
    pthread_mutex_lock(&mqtt->lock);
    mqtt->connected = client;
    pthread_mutex_unlock(&mqtt->lock);
}

static void on_connect(struct mosquitto *client, void *context, int code) {
    Mqtt *mqtt = context;
    Writer refusal = writer_over(mqtt->refusal, sizeof mqtt->refusal);
    if (!code) {
        set_connected(mqtt, client);
        post(mqtt, (MqttNews){.kind = MQTT_CONNECTED});
    } else if (code == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION || code == CONNACK_REFUSED_PROTOCOL_VERSION) {
        mqtt->wants_other_version = true;
    } else {
        writer_format(&refusal, "the broker refused the name, password or certificate (%s)",
                      code < MQTT_RC_UNSPECIFIED ? mqtt->api.mosquitto_connack_string(code)
                                                 : mqtt->api.mosquitto_reason_string(code));
    }
    writer_string(&refusal);
}

static void on_message(struct mosquitto *client, void *context, const struct mosquitto_message *message) {
    (void)client;
    Mqtt *mqtt = context;
    Slice payload =
        slice_head((Slice){message->payload, (size_t)message->payloadlen}, mqtt->options.largest_message);
    post(mqtt, (MqttNews){MQTT_MESSAGE, 0, message->retain, slice_of(message->topic), payload});
}

static void on_publish(struct mosquitto *client, void *context, int id, int code,
                       const mosquitto_property *more) {
    (void)client;
    (void)more;
    post(context, (MqttNews){.kind = code < MQTT_RC_UNSPECIFIED ? MQTT_TAKEN : MQTT_DENIED, .id = id});
}

static void on_subscribe(struct mosquitto *client, void *context, int id, int count, const int *codes) {
    on_publish(client, context, id, count ? codes[0] : 0, NULL);
}

/* Only its log says what was wrong with a certificate. */
static void on_log(struct mosquitto *client, void *context, int level, const char *text) {
    (void)client;
    Mqtt *mqtt = context;
    bool is_about_tls = strstr(text, "certificate") || strstr(text, "verification") || strstr(text, " key");
    if (level == MOSQ_LOG_ERR && is_about_tls && !mqtt->refusal[0])
        string_set(mqtt->refusal, sizeof mqtt->refusal, slice_of(text));
}

/* Without this, OpenSSL would ask for a key's password on the terminal. */
static int give_no_password(char *buffer, int size, int purpose, void *context) {
    (void)purpose;
    (void)context;
    memset(buffer, 0, (size_t)size);
    return 0;
}

static int set_up_tls(Mqtt *mqtt, struct mosquitto *client) {
    const Broker *broker = &mqtt->options.broker;
    const char *trusted = broker->ca_file[0] ? broker->ca_file : SYSTEM_CERTIFICATES;
    const char *certificate = broker->certificate[0] ? broker->certificate : NULL;
    const char *key = broker->key[0] ? broker->key : certificate;
    int result = mqtt->api.mosquitto_tls_set(client, trusted, NULL, certificate, key, give_no_password);
    if (result)
        string_set(mqtt->refusal, sizeof mqtt->refusal,
                   SLICE("ca-file, mqtt-certificate or mqtt-key cannot be read"));
    return result;
}

static int set_up(Mqtt *mqtt, struct mosquitto *client) {
    const MqttOptions *options = &mqtt->options;
    const Broker *broker = &options->broker;
    mqtt->api.mosquitto_threaded_set(client, true);
    mqtt->api.mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION, mqtt->version);
    mqtt->api.mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
    mqtt->api.mosquitto_connect_callback_set(client, on_connect);
    mqtt->api.mosquitto_message_callback_set(client, on_message);
    mqtt->api.mosquitto_publish_v5_callback_set(client, on_publish);
    mqtt->api.mosquitto_subscribe_callback_set(client, on_subscribe);
    mqtt->api.mosquitto_log_callback_set(client, on_log);
    if (broker->user[0])
        mqtt->api.mosquitto_username_pw_set(client, broker->user,
                                            broker->password[0] ? broker->password : NULL);
    if (options->will_topic[0])
        mqtt->api.mosquitto_will_set(client, options->will_topic, (int)strlen("false"), "false", 1, true);
    return broker->uses_tls ? set_up_tls(mqtt, client) : MOSQ_ERR_SUCCESS;
}

/* This waits, and so tries each of the host's addresses, which the call that does not wait would not. */
static int connect_to_broker(Mqtt *mqtt, struct mosquitto *client) {
    const Broker *broker = &mqtt->options.broker;
    mosquitto_property *misses = NULL;
    if (mqtt->version == MQTT_PROTOCOL_V5)
        mqtt->api.mosquitto_property_add_int32(&misses, MQTT_PROP_MAXIMUM_PACKET_SIZE,
                                               mqtt->options.largest_message);
    int result = mqtt->api.mosquitto_connect_bind_v5(client, broker->host, broker->port, KEEP_ALIVE_SECONDS,
                                                     NULL, misses);
    int cause = errno;
    mqtt->api.mosquitto_property_free_all(&misses);
    errno = cause;
    return result;
}

/* The library sleeps until its socket stirs, something is to be sent, or a keep-alive is due. */
static int converse(Mqtt *mqtt, struct mosquitto *client) {
    int result = MOSQ_ERR_SUCCESS;
    for (int64_t beat_at = clock_read(CLOCK_MONOTONIC); !result && (mqtt->connected || !mqtt->is_stopping);) {
        result = mqtt->api.mosquitto_loop(client, mqtt->connected ? HEARTBEAT : FAREWELL / 2, 1);
        if (result || clock_read(CLOCK_MONOTONIC) < beat_at + HEARTBEAT)
            continue;
        beat_at = clock_read(CLOCK_MONOTONIC);
        post(mqtt, (MqttNews){.kind = MQTT_HEARTBEAT});
    }
    return result;
}

/* Later releases of the library take an older broker's refusal for a malformed packet. */
static void choose_next_version(Mqtt *mqtt, int result) {
    bool is_misread =
        !mqtt->connected && (result == MOSQ_ERR_MALFORMED_PACKET || result == MOSQ_ERR_PROTOCOL);
    if (mqtt->wants_other_version || is_misread)
        mqtt->version = mqtt->version == MQTT_PROTOCOL_V5 ? MQTT_PROTOCOL_V311 : MQTT_PROTOCOL_V5;
    mqtt->wants_other_version = false;
}

/* Returns when the connection has ended, or could not be made. True if there was one. */
static bool try_once(Mqtt *mqtt) {
    struct mosquitto *client = mqtt->api.mosquitto_new(mqtt->options.client_id, true, mqtt);
    mqtt->refusal[0] = '\0';
    int result = client ? set_up(mqtt, client) : MOSQ_ERR_NOMEM;
    if (!result)
        result = connect_to_broker(mqtt, client);
    if (!result)
        result = converse(mqtt, client);
    bool was_connected = mqtt->connected, is_refused = mqtt->refusal[0];
    const char *cause = is_refused ? mqtt->refusal : mqtt->api.mosquitto_strerror(result);
    choose_next_version(mqtt, result);
    set_connected(mqtt, NULL);
    post(mqtt, (MqttNews){.kind = is_refused ? MQTT_REFUSED : MQTT_LOST, .text = slice_of(cause)});
    mqtt->api.mosquitto_destroy(client);
    return was_connected;
}

/* Each pause is random, so that a thousand screens do not all come back in the same instant. */
static void *keep_connected(void *context) {
    Mqtt *mqtt = context;
    /* OpenSSL may write to a socket that has been closed, which must give an error and no signal. */
    sigset_t broken_pipe;
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &broken_pipe, NULL);
    for (int pause = FIRST_PAUSE; !mqtt->is_stopping;
         pause = pause < LONGEST_PAUSE / 2 ? 2 * pause : LONGEST_PAUSE) {
        int64_t started_at = clock_read(CLOCK_MONOTONIC);
        if (try_once(mqtt) && clock_read(CLOCK_MONOTONIC) - started_at > STEADY_AFTER)
            pause = FIRST_PAUSE;
        uint16_t chance = (uint16_t)getpid();
        (void)!getrandom(&chance, sizeof chance, GRND_NONBLOCK);
        poll(&(struct pollfd){mqtt->stop, POLLIN, 0}, 1, pause / 2 + chance % pause);
    }
    return NULL;
}

static void release(Mqtt *mqtt) {
    close(mqtt->watch.descriptor);
    close(mqtt->stop);
    free(mqtt);
}

Mqtt *mqtt_open(const MqttOptions *options, Loop *loop, const char **cause) {
    Mqtt *mqtt = malloc(sizeof *mqtt);
    *cause = "out of memory or descriptors";
    if (!mqtt)
        return NULL;
    *mqtt = (Mqtt){.options = *options,
                   .watch = {.descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)},
                   .stop = eventfd(0, EFD_CLOEXEC),
                   .version = MQTT_PROTOCOL_V5,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .last = &mqtt->first};
    bool has_library = library_open("libmosquitto.so.1", FUNCTIONS(LIBRARY_NAME), &mqtt->api);
    if (!has_library)
        *cause = "MQTT needs the package libmosquitto1";
    if (!has_library || mqtt->watch.descriptor < 0 || mqtt->stop < 0) {
        release(mqtt);
        return NULL;
    }
    mqtt->api.mosquitto_lib_init();
    loop_add_watch(loop, &mqtt->watch, mqtt->watch.descriptor, deliver, mqtt);
    if (pthread_create(&mqtt->thread, NULL, keep_connected, mqtt) != 0)
        mqtt->is_stopping = true;
    return mqtt;
}

static void end_at_once(int status, void *unused) {
    (void)unused;
    fflush(NULL);
    _exit(status);
}

void mqtt_close(Mqtt *mqtt) {
    if (!mqtt || atomic_exchange(&mqtt->is_stopping, true))
        return;
    pthread_mutex_lock(&mqtt->lock);
    /* A broker sends no will for a client that takes its leave, so one that has a will only hangs up. */
    if (mqtt->connected && mqtt->options.will_topic[0])
        shutdown(mqtt->api.mosquitto_socket(mqtt->connected), SHUT_RDWR);
    else if (mqtt->connected)
        mqtt->api.mosquitto_disconnect(mqtt->connected);
    pthread_mutex_unlock(&mqtt->lock);
    eventfd_write(mqtt->stop, 1);
    int64_t end = clock_read(CLOCK_REALTIME) + FAREWELL;
    struct timespec deadline = {(time_t)(end / 1000), (long)(end % 1000) * 1000000};
    /* A thread that is stuck keeps its memory until the process ends, and OpenSSL must not clean up under it.
     */
    if (pthread_timedjoin_np(mqtt->thread, NULL, &deadline) != 0) {
        on_exit(end_at_once, NULL);
        return;
    }
    deliver(mqtt);
    release(mqtt);
}

int mqtt_publish(Mqtt *mqtt, const char *topic, Slice payload, MqttDelivery delivery) {
    int id = 0;
    pthread_mutex_lock(&mqtt->lock);
    if (mqtt->connected &&
        mqtt->api.mosquitto_publish(mqtt->connected, &id, topic, (int)payload.length, payload.data,
                                    delivery != MQTT_ONCE_AT_MOST, delivery == MQTT_RETAINED))
        id = 0;
    pthread_mutex_unlock(&mqtt->lock);
    return id;
}

int mqtt_subscribe(Mqtt *mqtt, const char *pattern) {
    /* Else a message is marked as retained only if it was there before the subscription. */
    int id = 0, options = mqtt->version == MQTT_PROTOCOL_V5 ? MQTT_SUB_OPT_RETAIN_AS_PUBLISHED : 0;
    pthread_mutex_lock(&mqtt->lock);
    if (mqtt->connected && mqtt->api.mosquitto_subscribe_v5(mqtt->connected, &id, pattern, 0, options, NULL))
        id = 0;
    pthread_mutex_unlock(&mqtt->lock);
    return id;
}

void mqtt_unsubscribe(Mqtt *mqtt, const char *pattern) {
    pthread_mutex_lock(&mqtt->lock);
    if (mqtt->connected)
        mqtt->api.mosquitto_unsubscribe(mqtt->connected, NULL, pattern);
    pthread_mutex_unlock(&mqtt->lock);
}
