#include "kiosk/fleet/loan.h"

#include "base/writer.h"
#include "platform/unix_socket.h"

#include <stdio.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

/* A borrower awaits one confirmation at a time, so all its requests have the same id. */
enum { SUBSCRIBES = -1, ONLY_ID = 1 };

/* The message's text follows it. */
typedef struct {
    int kind; /* to the borrower an MqttNewsKind; from it an MqttDelivery, or SUBSCRIBES */
    bool is_retained;
    char topic[128];
} Head;

typedef struct {
    Head head;
    char text[LOAN_MESSAGE_BYTES];
} Packet;

static bool address_beside(const char *control_socket, struct sockaddr_un *address) {
    char path[2 * sizeof address->sun_path];
    snprintf(path, sizeof path, "%s.fleet", control_socket);
    return *control_socket && unix_socket_address(path, address);
}

static bool send_packet(int socket, int kind, bool is_retained, Slice topic, Slice text) {
    Head head;
    memset(&head, 0, sizeof head);
    head.kind = kind;
    head.is_retained = is_retained;
    string_set(head.topic, sizeof head.topic, topic);
    struct iovec parts[] = {{&head, sizeof head}, {(char *)text.data, text.length}};
    return sendmsg(socket, &(struct msghdr){.msg_iov = parts, .msg_iovlen = COUNT_OF(parts)}, MSG_NOSIGNAL) >
           0;
}

/* False once the other side has gone. */
static bool receive_packet(int socket, Packet *packet, Slice *text) {
    ssize_t length = recv(socket, packet, sizeof *packet, 0);
    if (length < (ssize_t)sizeof packet->head)
        return false;
    packet->head.topic[sizeof packet->head.topic - 1] = '\0';
    *text = (Slice){packet->text, (size_t)length - sizeof packet->head};
    return true;
}

static void end_loan(Lender *lender) {
    while (lender->pattern_count)
        mqtt_unsubscribe(lender->mqtt, lender->patterns[--lender->pattern_count]);
    close(lender->borrower.descriptor);
    lender->borrower.descriptor = -1;
    lender->door.descriptor = lender->listener;
}

static void tell_borrower(Lender *lender, const MqttNews *news) {
    if (!send_packet(lender->borrower.descriptor, (int)news->kind, news->is_retained, news->topic,
                     news->text))
        end_loan(lender);
}

static void start_loan(void *context) {
    Lender *lender = context;
    lender->borrower.descriptor = accept4(lender->listener, NULL, NULL, SOCK_CLOEXEC);
    if (lender->borrower.descriptor < 0)
        return;
    lender->door.descriptor = -1;
    /* A borrower that has stopped reading must not stop the screen. */
    setsockopt(lender->borrower.descriptor, SOL_SOCKET, SO_SNDTIMEO, &(struct timeval){1, 0},
               sizeof(struct timeval));
    tell_borrower(lender, &(MqttNews){.kind = MQTT_CONNECTED});
}

static void take_request(void *context) {
    Lender *lender = context;
    Packet packet;
    Slice text;
    if (!receive_packet(lender->borrower.descriptor, &packet, &text) ||
        lender->pattern_count == COUNT_OF(lender->patterns)) {
        end_loan(lender);
        return;
    }
    if (packet.head.kind == SUBSCRIBES) {
        memcpy(lender->patterns[lender->pattern_count++], packet.head.topic, sizeof packet.head.topic);
        lender->awaited_id = mqtt_subscribe(lender->mqtt, packet.head.topic);
    } else {
        lender->awaited_id =
            mqtt_publish(lender->mqtt, packet.head.topic, text, (MqttDelivery)packet.head.kind);
    }
    if (!lender->awaited_id)
        tell_borrower(lender, &(MqttNews){.kind = MQTT_LOST, .text = SLICE("the broker does not answer")});
}

void lender_open(Lender *lender, Mqtt *mqtt, const char *control_socket, Loop *loop) {
    if (!address_beside(control_socket, &lender->address))
        return;
    /* The control socket is ours, so whatever is beside it is a leftover. */
    unlink(lender->address.sun_path);
    int listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    mode_t mask = umask(0177);
    bool is_listening =
        listener >= 0 &&
        bind(listener, (const struct sockaddr *)&lender->address, sizeof lender->address) == 0 &&
        listen(listener, SOMAXCONN) == 0;
    umask(mask);
    if (!is_listening) {
        close(listener);
        return;
    }
    lender->mqtt = mqtt;
    lender->listener = listener;
    loop_add_watch(loop, &lender->door, listener, start_loan, lender);
    loop_add_watch(loop, &lender->borrower, -1, take_request, lender);
}

void lender_close(Lender *lender) {
    if (!lender->mqtt)
        return;
    if (lender->borrower.descriptor >= 0)
        end_loan(lender);
    close(lender->listener);
    unlink(lender->address.sun_path);
}

bool lender_pass_on(Lender *lender, const MqttNews *news) {
    if (!lender->mqtt || lender->borrower.descriptor < 0)
        return false;
    bool is_verdict = news->kind == MQTT_TAKEN || news->kind == MQTT_DENIED;
    if (is_verdict ? news->id != lender->awaited_id : slice_ends_with(news->topic, "/command"))
        return false;
    tell_borrower(lender, news);
    return is_verdict;
}

static void take_news(void *context) {
    Borrower *borrower = context;
    Packet packet;
    MqttNews news = {.kind = MQTT_LOST, .id = ONLY_ID, .text = SLICE("the screen does not answer")};
    if (receive_packet(borrower->watch.descriptor, &packet, &news.text)) {
        news.kind = (MqttNewsKind)packet.head.kind;
        news.is_retained = packet.head.is_retained;
        news.topic = slice_of(packet.head.topic);
    }
    borrower->listen(borrower->context, &news);
}

bool borrower_open(Borrower *borrower, const char *control_socket, const MqttOptions *options, Loop *loop) {
    struct sockaddr_un address;
    if (!address_beside(control_socket, &address))
        return false;
    int connection = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (connect(connection, (const struct sockaddr *)&address, sizeof address) != 0) {
        close(connection);
        return false;
    }
    *borrower = (Borrower){.listen = options->listen, .context = options->context};
    loop_add_watch(loop, &borrower->watch, connection, take_news, borrower);
    return true;
}

int borrower_publish(Borrower *borrower, const char *topic, Slice payload, MqttDelivery delivery) {
    return send_packet(borrower->watch.descriptor, (int)delivery, false, slice_of(topic), payload) ? ONLY_ID
                                                                                                   : 0;
}

int borrower_subscribe(Borrower *borrower, const char *pattern) {
    return send_packet(borrower->watch.descriptor, SUBSCRIBES, false, slice_of(pattern), SLICE("")) ? ONLY_ID
                                                                                                    : 0;
}
