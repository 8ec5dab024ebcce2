#include "kiosk/commands/control.h"

#include "kiosk/commands/commands.h"
#include "kiosk/settings/manage_protocol.h"
#include "platform/unix_socket.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

/* How often a reply that waits for a page from a server looks whether that has come, in milliseconds. */
enum { PAGE_POLL = 20 };

bool control_default_path(const Settings *settings, bool is_needed, Path path) {
    const char *folder = getenv("XDG_RUNTIME_DIR");
    if ((!folder || !*folder) && is_needed)
        folder = settings->engine.records_folder;
    return folder && *folder && path_join(path, sizeof(Path), slice_of(folder), SLICE("placard.socket"));
}

static void drop(ControlClient *client) {
    if (client->socket >= 0)
        close(client->socket);
    free(client->reply);
    client->reply = NULL;
    client->socket = client->watch.descriptor = -1;
    timer_stop(&client->timer);
}

static bool has_line(const ControlClient *client) {
    return memchr(client->input, '\n', client->input_length);
}

static void send_reply(ControlClient *client) {
    ssize_t sent = send(client->socket, client->reply + client->reply_sent,
                        client->reply_length - client->reply_sent, MSG_NOSIGNAL);
    if (sent < 0 && errno != EAGAIN && errno != EINTR)
        drop(client);
    if (sent <= 0 || (client->reply_sent += (size_t)sent) < client->reply_length)
        return;
    free(client->reply);
    client->reply = NULL;
}

static void append_to_stream(void *stream, Slice text) {
    fwrite(text.data, 1, text.length, stream);
}

static Sender cut_sender(Slice *line) {
    if (!slice_starts_with(*line, FROM_OWNERS_PAGE))
        return SENDER_OPERATOR;
    *line = slice_skip(*line, strlen(FROM_OWNERS_PAGE));
    return SENDER_OWNERS_PAGE;
}

static void run_line(ControlClient *client, int64_t now) {
    const Online *online = &client->kiosk->browser.session.online;
    Slice rest = {client->input, client->input_length}, line = slice_cut(&rest, '\n');
    char buffer[1 << 14], cause[256], *body = NULL;
    size_t body_length = 0;
    FILE *stream = open_memstream(&body, &body_length);
    if (!stream) {
        drop(client);
        return;
    }
    Writer out = {.buffer = buffer, .capacity = sizeof buffer, .flush = append_to_stream, .context = stream},
           fault = writer_over(cause, sizeof cause);
    Sender sender = cut_sender(&line);
    CommandContext context = {client->kiosk, &out, &fault, .sender = sender};
    bool succeeded = command_run(&context, line);
    writer_put(&out, writer_text(&fault));
    writer_flush(&out);
    fclose(stream);
    char head[32];
    size_t head_length =
        (size_t)snprintf(head, sizeof head, "%s %zu\n", succeeded ? "ok" : "error", body_length);
    client->reply_length = head_length + body_length;
    client->reply = realloc(body, client->reply_length);
    if (client->reply) {
        memmove(client->reply + head_length, client->reply, body_length);
        memcpy(client->reply, head, head_length);
    } else {
        free(body);
    }
    client->reply_sent = 0;
    /* A page from a server gets a moment to come, so that the next command finds it. */
    client->awaits_page = online_is_opening(online) && online->since == now;
    client->resume_at = now + (client->awaits_page ? SERVER_PATIENCE + 500 : context.pause);
    memmove(client->input, rest.data, client->input_length = rest.length);
}

static void receive(ControlClient *client, int64_t now) {
    ssize_t got = recv(client->socket, client->input + client->input_length,
                       sizeof client->input - 1 - client->input_length, 0);
    if (got > 0) {
        client->last_heard = now;
        client->input_length += (size_t)got;
    }
    client->has_ended = got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR);
    bool is_too_long = client->input_length == sizeof client->input - 1;
    if (client->has_ended && client->input_length && !is_too_long)
        client->input[client->input_length++] = '\n';
}

/* Says what the client waits for next. */
static void wait_for_more(ControlClient *client, int64_t now) {
    client->watch.descriptor = -1;
    if (client->resume_at > now) {
        timer_set(&client->timer, client->awaits_page ? PAGE_POLL : client->resume_at - now);
    } else if (!client->reply && has_line(client)) {
        /* One line a turn, so that it holds up neither the screen nor another client. */
        timer_set(&client->timer, 0);
    } else {
        client->watch.descriptor = client->socket;
        client->watch.events = client->reply ? POLLOUT : POLLIN;
    }
}

static bool must_wait(ControlClient *client, int64_t now) {
    Slice lines = {client->input, client->input_length}, line = slice_cut(&lines, '\n');
    cut_sender(&line);
    return command_must_wait(client->kiosk, line, &client->waits_since, now);
}

static void serve(void *context) {
    enum { PICTURE_POLL = 10 };
    ControlClient *client = context;
    int64_t now = client->timer.loop->now;
    if (!client->reply && !has_line(client) && !client->has_ended)
        receive(client, now);
    if (!client->reply && has_line(client) && must_wait(client, now))
        client->resume_at = now + PICTURE_POLL;
    else if (!client->reply && has_line(client))
        run_line(client, now);
    if (client->awaits_page && !online_is_opening(&client->kiosk->browser.session.online))
        client->resume_at = now;
    if (client->reply && client->resume_at <= now)
        send_reply(client);
    if (client->has_ended && !client->reply && !has_line(client))
        drop(client);
    if (client->socket >= 0)
        wait_for_more(client, now);
}

/* When every slot is taken, the client that has been silent longest makes room. */
static void accept_client(void *context) {
    Control *control = context;
    int connection = accept4(control->listener.descriptor, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (connection < 0)
        return;
    ControlClient *slot = control->clients;
    for (ControlClient *client = slot; client < control->clients + CONTROL_CLIENTS && slot->socket >= 0;
         client++)
        if (client->socket < 0 || client->last_heard < slot->last_heard)
            slot = client;
    drop(slot);
    *slot = (ControlClient){slot->kiosk, slot->watch, slot->timer, connection,
                            .last_heard = slot->timer.loop->now};
    serve(slot);
}

const char *control_open(Control *control, const char *path, Kiosk *kiosk) {
    Loop *loop = kiosk->browser.stage.views.loop;
    loop_add_watch(loop, &control->listener, -1, accept_client, control);
    control->path = path;
    for (ControlClient *client = control->clients; client < control->clients + CONTROL_CLIENTS; client++) {
        client->kiosk = kiosk;
        client->socket = -1;
        loop_add_watch(loop, &client->watch, -1, serve, client);
        loop_add_timer(loop, &client->timer, serve, client);
    }
    struct sockaddr_un address;
    if (!*path)
        return NULL;
    if (!unix_socket_address(path, &address))
        return "the socket's path is too long";
    /* Only a socket that nobody answers on is a leftover. */
    struct stat status;
    int other = unix_socket_connect(path, SOCK_NONBLOCK);
    if (other >= 0)
        close(other);
    else if (errno == ECONNREFUSED && lstat(path, &status) == 0 && S_ISSOCK(status.st_mode))
        unlink(path);

    int listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    mode_t mask = umask(0177);
    bool is_listening = listener >= 0 &&
                        bind(listener, (const struct sockaddr *)&address, sizeof address) == 0 &&
                        listen(listener, CONTROL_CLIENTS) == 0;
    const char *cause = is_listening ? NULL : strerror(errno);
    umask(mask);
    if (is_listening)
        control->listener.descriptor = listener;
    else if (listener >= 0)
        close(listener);
    return cause;
}

void control_close(Control *control) {
    for (int i = 0; i < CONTROL_CLIENTS; i++)
        drop(&control->clients[i]);
    if (control->listener.descriptor < 0)
        return;
    close(control->listener.descriptor);
    unlink(control->path);
}
