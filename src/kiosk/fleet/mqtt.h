/* A connection to a broker that is kept up, through libmosquitto, which is opened on first use. A thread does
 * all the waiting, for names, the network and TLS, and what happens comes back as news in the owner's loop.
 *
 * Each connection starts afresh, so at MQTT_CONNECTED the owner subscribes, and says again whatever it has to
 * say. */
#pragma once

#include "platform/loop.h"
#include "sources/net/broker.h"

typedef enum {
    MQTT_CONNECTED,
    MQTT_LOST,    /* `text` says why. It will try again. */
    MQTT_REFUSED, /* the same, for a cause that somebody has to mend */
    MQTT_MESSAGE,
    MQTT_TAKEN,    /* the broker has the message or subscription `id` */
    MQTT_DENIED,   /* its rules forbid that one */
    MQTT_HEARTBEAT /* now and then, along with a keep-alive */
} MqttNewsKind;

typedef struct {
    MqttNewsKind kind;
    int id;
    bool is_retained;
    Slice topic, text;
} MqttNews;

typedef struct {
    Broker broker;
    char client_id[128];
    char will_topic[128];     /* gets "false", retained, when the connection ends; or empty */
    uint32_t largest_message; /* the broker is asked to drop larger ones */
    size_t most_waiting;      /* messages that have come; further ones are dropped */
    void (*listen)(void *context, const MqttNews *news);
    void *context;
} MqttOptions;

typedef struct Mqtt Mqtt;

/* NULL after setting `cause`. */
Mqtt *mqtt_open(const MqttOptions *options, Loop *loop, const char **cause);
/* Takes a moment at most, whatever the broker does. The loop must not run afterwards. `mqtt` may be NULL. */
void mqtt_close(Mqtt *mqtt);

typedef enum { MQTT_ONCE_AT_MOST, MQTT_CONFIRMED, MQTT_RETAINED } MqttDelivery;

/* These two only queue it. They return its id, or 0 while there is no connection. */
int mqtt_publish(Mqtt *mqtt, const char *topic, Slice payload, MqttDelivery delivery);
int mqtt_subscribe(Mqtt *mqtt, const char *pattern);
void mqtt_unsubscribe(Mqtt *mqtt, const char *pattern);
