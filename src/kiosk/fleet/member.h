/* A screen's side of the fleet's topics: being online, its status, and commands with their replies. It knows
 * nothing of pages. */
#pragma once

#include "kiosk/fleet/loan.h"
#include "kiosk/fleet/standing_alert.h"
#include "kiosk/settings/settings.h"

typedef struct {
    void *context;
    void (*write_status)(void *context, Writer *out);
    /* A command has come that may be run. It is answered with member_reply, at once or later. */
    void (*take_command)(void *context, Slice line);
    /* May be NULL. Is told of the latest, perhaps again and again. */
    void (*take_alert)(void *context, const StandingAlert *alert);
    /* Is told of all news but messages. */
    void (*listen)(void *context, const MqttNews *news);
} MemberOwner;

typedef struct {
    MemberOwner owner;
    const Settings *settings;
    Mqtt *mqtt;
    Lender lender; /* for the owner's page */
    StandingAlert alert;
    Timer status_timer, alert_timer;
    int64_t status_at; /* when it was last sent */
    int online_id;
} Member;

/* Returns NULL, or the cause of the failure. `member` must not move afterwards. */
const char *member_open(Member *member, const Settings *settings, Loop *loop, MemberOwner owner);
void member_close(Member *member);

/* The status is sent soon, but no more than once a second. */
void member_note_change(Member *member);
void member_reply(Member *member, Slice command, bool succeeded, Slice output);
/* As mqtt_publish, to one of its own topics. */
int member_publish(Member *member, const char *kind, Slice payload, MqttDelivery delivery);

/* How to reach the broker, for a screen or for the desk. */
MqttOptions member_options(const Settings *settings);
