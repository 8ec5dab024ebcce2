#include "kiosk/fleet/member.h"

#include "kiosk/fleet/topics.h"

#include <stdlib.h>

enum { STATUS_INTERVAL = 1000 };

int member_publish(Member *member, const char *kind, Slice payload, MqttDelivery delivery) {
    return mqtt_publish(member->mqtt, topic_of(member->settings->engine.name, kind).text, payload, delivery);
}

static void send_status(void *context) {
    Member *member = context;
    char buffer[1 << 16];
    Writer out = writer_over(buffer, sizeof buffer);
    member->owner.write_status(member->owner.context, &out);
    member_publish(member, "status", writer_text(&out), MQTT_RETAINED);
    member->status_at = member->status_timer.loop->now;
    timer_stop(&member->status_timer);
}

void member_note_change(Member *member) {
    if (!timer_is_set(&member->status_timer))
        timer_set(&member->status_timer,
                  time_later(0, member->status_at + STATUS_INTERVAL - member->status_timer.loop->now));
}

void member_reply(Member *member, Slice command, bool succeeded, Slice output) {
    /* No byte takes more than six in JSON. */
    size_t capacity = 6 * (command.length + output.length) + 64;
    Writer out = writer_over(malloc(capacity), capacity);
    if (!out.buffer)
        return;
    writer_put_string(&out, "{\"command\":");
    writer_put_json_string(&out, command);
    writer_format(&out, ",\"ok\":%s,\"output\":", succeeded ? "true" : "false");
    writer_put_json_string(&out, output);
    writer_put_byte(&out, '}');
    member_publish(member, "reply", writer_text(&out), MQTT_ONCE_AT_MOST);
    free(out.buffer);
}

static void pass_alert(void *context) {
    Member *member = context;
    if (member->owner.take_alert)
        member->owner.take_alert(member->owner.context, &member->alert);
}

/* Those that were retained come one after the other, and an outdated one must not flash up. */
static void take_alert(Member *member, const MqttNews *news) {
    enum { FOR_THE_OTHERS = 300 };
    StandingAlert alert;
    if (!member->settings->fleet.takes_commands || !standing_alert_read(news->text, &alert) ||
        alert.serial <= member->alert.serial)
        return;
    member->alert = alert;
    timer_set(&member->alert_timer, news->is_retained ? FOR_THE_OTHERS : NEVER);
    if (!news->is_retained)
        pass_alert(member);
}

/* A retained command would be run again at every start, for ever. */
static void take_command(Member *member, const MqttNews *news) {
    Slice line = slice_trim(news->text);
    if (news->is_retained || !line.length || news->text.length > LIMIT_COMMAND_BYTES)
        return;
    if (!member->settings->fleet.takes_commands)
        member_reply(member, line, false, SLICE("this screen takes no commands without --mqtt-commands"));
    else if (slice_find_byte(line, '\n') < line.length || slice_find_byte(line, '\0') < line.length)
        member_reply(member, line, false, SLICE("a command is one line of text"));
    else
        member->owner.take_command(member->owner.context, line);
}

/* Whoever sees it online can count on its status, and on being heard. */
static void greet(Member *member) {
    const Settings *settings = member->settings;
    const char *const names[] = {settings->engine.name, settings->fleet.group, "all"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (!names[i][0])
            continue;
        mqtt_subscribe(member->mqtt, topic_of(names[i], "command").text);
        mqtt_subscribe(member->mqtt, topic_of(names[i], "alert").text);
    }
    send_status(member);
    member->online_id = member_publish(member, "online", SLICE("true"), MQTT_RETAINED);
}

/* While its connection is lent, it also hears what is meant for others. */
static void take_message(Member *member, const MqttNews *news) {
    const Settings *settings = member->settings;
    Slice kind = news->topic, name = topic_cut_name(&kind);
    if (!slice_is(name, "all") && !slice_equal(name, slice_of(settings->engine.name)) &&
        !slice_equal(name, slice_of(settings->fleet.group)))
        return;
    if (slice_is(kind, "alert"))
        take_alert(member, news);
    else if (slice_is(kind, "command"))
        take_command(member, news);
}

static void listen(void *context, const MqttNews *news) {
    Member *member = context;
    if (lender_pass_on(&member->lender, news))
        return;
    if (news->kind == MQTT_MESSAGE) {
        take_message(member, news);
        return;
    }
    if (news->kind == MQTT_CONNECTED)
        greet(member);
    if (news->kind == MQTT_HEARTBEAT)
        member_note_change(member);
    if (news->kind == MQTT_DENIED && news->id == member->online_id)
        member->owner.listen(
            member->owner.context,
            &(MqttNews){.kind = MQTT_REFUSED,
                        .text =
                            SLICE("the broker's rules do not let this user speak under this screen's name")});
    member->owner.listen(member->owner.context, news);
}

MqttOptions member_options(const Settings *settings) {
    MqttOptions options = {.broker = settings->fleet.broker};
    memcpy(options.broker.ca_file, settings->engine.web.ca_file, sizeof(Path));
    return options;
}

const char *member_open(Member *member, const Settings *settings, Loop *loop, MemberOwner owner) {
    const char *cause, *name = settings->engine.name;
    *member = (Member){.owner = owner, .settings = settings};
    if (!name[0])
        return "a screen that reports to a broker needs a name";
    loop_add_timer(loop, &member->status_timer, send_status, member);
    loop_add_timer(loop, &member->alert_timer, pass_alert, member);
    MqttOptions options = member_options(settings);
    snprintf(options.client_id, sizeof options.client_id, "placard-%s", name);
    memcpy(options.will_topic, topic_of(name, "online").text, sizeof options.will_topic);
    options.largest_message = settings->manage.port ? LOAN_MESSAGE_BYTES : 2 * LIMIT_COMMAND_BYTES;
    options.most_waiting = settings->manage.port ? LOAN_MESSAGES : LIMIT_WAITING_COMMANDS;
    options.listen = listen;
    options.context = member;
    member->mqtt = mqtt_open(&options, loop, &cause);
    return member->mqtt ? NULL : cause;
}

void member_close(Member *member) {
    lender_close(&member->lender);
    mqtt_close(member->mqtt);
}
