/* A screen lends its connection to the `placard fleet` that its owner's page runs. That one cannot open its
 * own: it has the screen's user, and a broker set up as the manual says throws one of the two off.
 *
 * The two speak over a socket beside the control socket, one borrower at a time. */
#pragma once

#include "kiosk/fleet/mqtt.h"

#include <sys/un.h>

/* The most that the screen's connection must take in: of one message, and of those that wait. */
enum { LOAN_MESSAGE_BYTES = 1 << 16, LOAN_MESSAGES = 30000 };

typedef struct {
    Mqtt *mqtt; /* NULL unless it lends */
    struct sockaddr_un address;
    int listener;
    Watch door, borrower;
    int awaited_id;
    char patterns[8][128]; /* what the borrower has subscribed to */
    size_t pattern_count;
} Lender;

/* `lender` is zeroed, and must not move afterwards. */
void lender_open(Lender *lender, Mqtt *mqtt, const char *control_socket, Loop *loop);
void lender_close(Lender *lender);
/* Is told of all news. True if that was for the borrower alone. */
bool lender_pass_on(Lender *lender, const MqttNews *news);

typedef struct {
    Watch watch;
    void (*listen)(void *context, const MqttNews *news);
    void *context;
} Borrower;

/* False if no screen lends there. Otherwise `options` is told what it would be of a connection of its own. */
bool borrower_open(Borrower *borrower, const char *control_socket, const MqttOptions *options, Loop *loop);
/* As mqtt_publish and mqtt_subscribe. Each must be confirmed before the next. */
int borrower_publish(Borrower *borrower, const char *topic, Slice payload, MqttDelivery delivery);
int borrower_subscribe(Borrower *borrower, const char *pattern);
