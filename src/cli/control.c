#include "cli/control.h"

#include "browser/commands.h"
#include "cli/cli.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#define SERVICE_SOCKET "/run/placard/placard.socket"

bool control_default_path(Path path) {
    const char *folder = getenv("XDG_RUNTIME_DIR");
    return folder && *folder && path_join(path, sizeof(Path), slice_of(folder), SLICE("placard.socket"));
}

/* -1 on failure, with errno set. */
static int connect_to(const struct sockaddr_un *address, int flags) {
    int connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | flags, 0);
    if (connection < 0 || connect(connection, (const struct sockaddr *)address, sizeof *address) == 0)
        return connection;
    int cause = errno;
    close(connection);
    errno = cause;
    return -1;
}

const char *control_open(Control *control, const char *path) {
    control->listener = -1;
    control->path = path;
    for (int i = 0; i < CONTROL_CLIENTS; i++)
        control->clients[i].socket = -1;
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (!*path)
        return NULL;
    if (!string_set(address.sun_path, sizeof address.sun_path, slice_of(path)))
        return "the socket's path is too long";
    /* Only a socket that nobody answers on is a leftover. */
    struct stat status;
    int other = connect_to(&address, SOCK_NONBLOCK);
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
        control->listener = listener;
    else if (listener >= 0)
        close(listener);
    return cause;
}

static void drop(ControlClient *client) {
    if (client->socket >= 0)
        close(client->socket);
    free(client->reply);
    client->reply = NULL;
    client->socket = -1;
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

void control_close(Control *control) {
    for (int i = 0; i < CONTROL_CLIENTS; i++)
        drop(&control->clients[i]);
    if (control->listener < 0)
        return;
    close(control->listener);
    unlink(control->path);
}

int64_t control_prepare(const Control *control, struct pollfd descriptors[CONTROL_DESCRIPTORS], int64_t now,
                        int64_t deadline) {
    descriptors[CONTROL_CLIENTS] = (struct pollfd){control->listener, POLLIN, 0};
    for (int i = 0; i < CONTROL_CLIENTS; i++) {
        const ControlClient *client = &control->clients[i];
        bool is_due_later =
            client->socket >= 0 && (client->resume_at > now || (!client->reply && has_line(client)));
        descriptors[i] =
            (struct pollfd){is_due_later ? -1 : client->socket, client->reply ? POLLOUT : POLLIN, 0};
        if (is_due_later && client->resume_at < deadline)
            deadline = client->resume_at;
    }
    return deadline;
}

/* When every slot is taken, the client that has been silent longest makes room. */
static void accept_client(Control *control, int64_t now) {
    int connection =
        control->listener >= 0 ? accept4(control->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC) : -1;
    if (connection < 0)
        return;
    ControlClient *slot = control->clients;
    for (ControlClient *client = slot; client < control->clients + CONTROL_CLIENTS && slot->socket >= 0;
         client++)
        if (client->socket < 0 || client->last_heard < slot->last_heard)
            slot = client;
    drop(slot);
    *slot = (ControlClient){.socket = connection, .last_heard = now};
}

static void append_to_stream(void *stream, Slice text) {
    fwrite(text.data, 1, text.length, stream);
}

static void run_line(ControlClient *client, Browser *browser) {
    Slice rest = {client->input, client->input_length}, line = slice_cut(&rest, '\n');
    char buffer[STREAM_BUFFER_BYTES], cause[256], *body = NULL;
    size_t body_length = 0;
    FILE *stream = open_memstream(&body, &body_length);
    if (!stream) {
        drop(client);
        return;
    }
    Writer out = {.buffer = buffer, .capacity = sizeof buffer, .flush = append_to_stream, .context = stream},
           fault = writer_over(cause, sizeof cause);
    CommandContext context = {browser, &out, &fault, false, 0};
    bool succeeded = command_run(&context, line);
    writer_put(&out, writer_text(&fault));
    writer_flush(&out);
    fclose(stream);
    int length =
        asprintf(&client->reply, "%s %zu\n%s", succeeded ? "ok" : "error", body_length, body ? body : "");
    free(body);
    if (length < 0)
        client->reply = NULL;
    client->reply_length = (size_t)length;
    client->reply_sent = 0;
    /* A page from a server gets a moment to come, so that the next command finds it. */
    client->awaits_page = browser->online.is_opening && browser->online.since == browser->now;
    client->resume_at = browser->now + (client->awaits_page ? SERVER_PATIENCE + 500 : context.pause);
    memmove(client->input, rest.data, client->input_length = rest.length);
}

static void serve(ControlClient *client, Browser *browser) {
    if (!client->reply && !has_line(client) && !client->has_ended) {
        ssize_t got = recv(client->socket, client->input + client->input_length,
                           sizeof client->input - 1 - client->input_length, 0);
        if (got > 0)
            client->last_heard = browser->now;
        client->input_length += got > 0 ? (size_t)got : 0;
        client->has_ended = got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR);
        bool is_too_long = client->input_length == sizeof client->input - 1;
        if (client->has_ended && client->input_length && !is_too_long)
            client->input[client->input_length++] = '\n';
    }
    if (!client->reply && has_line(client))
        run_line(client, browser);
    if (client->reply && client->resume_at <= browser->now)
        send_reply(client);
    if (client->has_ended && !client->reply && !has_line(client))
        drop(client);
}

void control_serve(Control *control, Browser *browser) {
    accept_client(control, browser->now);
    for (ControlClient *client = control->clients; client < control->clients + CONTROL_CLIENTS; client++) {
        if (client->awaits_page && !browser->online.is_opening)
            client->resume_at = browser->now;
        if (client->socket >= 0 && client->resume_at <= browser->now)
            serve(client, browser);
    }
}

/* The shell has already split the words, so each argument with anything unusual in it is quoted again. */
static void write_command(char **words, int count, Writer *line) {
    char folder[LIMIT_URL_BYTES];
    writer_put_string(line, words[0]);
    for (int i = 1; i < count; i++) {
        bool needs_quotes = strpbrk(words[i], " \t\"\\") || !strcmp(words[0], "screenshot");
        writer_put_string(line, needs_quotes ? " \"" : " ");
        /* The browser has a working directory of its own. */
        const char *parts[] = {
            !strcmp(words[0], "screenshot") && words[i][0] != '/' && getcwd(folder, sizeof folder) ? folder
                                                                                                   : "",
            "", words[i]};
        if (*parts[0])
            parts[1] = "/";
        for (size_t part = 0; part < COUNT_OF(parts); part++) {
            for (const char *at = parts[part]; *at; at++) {
                if (*at == '"' || *at == '\\')
                    writer_put_byte(line, '\\');
                writer_put_byte(line, (char)(*at == '\n' ? ' ' : *at));
            }
        }
        if (needs_quotes)
            writer_put_byte(line, '"');
    }
    writer_put_byte(line, '\n');
}

int run_ctl(const Settings *settings, char **words, int count) {
    Path path;
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    memcpy(path, settings->socket, sizeof path);
    if (!path[0] && (!control_default_path(path) || access(path, F_OK) != 0))
        string_set(path, sizeof path, SLICE(SERVICE_SOCKET));
    char buffer[LIMIT_COMMAND_BYTES - 1];
    Writer line = writer_over(buffer, sizeof buffer);
    write_command(words, count, &line);
    if (line.overflowed || !string_set(address.sun_path, sizeof address.sun_path, slice_of(path)))
        return print_error("placard", "the command or the socket's path is too long");
    int connection = connect_to(&address, 0);
    if (connection < 0)
        return print_error(path, errno == ENOENT || errno == ECONNREFUSED ? "no Placard is listening there"
                                                                          : strerror(errno));

    FILE *replies = fdopen(connection, "r");
    bool is_sent = send(connection, buffer, line.length, MSG_NOSIGNAL) == (ssize_t)line.length &&
                   shutdown(connection, SHUT_WR) == 0;
    int status = replies && is_sent && fgets(buffer, sizeof buffer, replies)
                     ? EXIT_SUCCESS
                     : print_error(path, "Placard did not answer");
    while (status == EXIT_SUCCESS && strncmp(buffer, "error ", 6) == 0 &&
           fgets(buffer, sizeof buffer, replies))
        status = print_error("placard", buffer);
    for (size_t got; status == EXIT_SUCCESS && (got = fread(buffer, 1, sizeof buffer, replies));)
        fwrite(buffer, 1, got, stdout);
    if (replies)
        fclose(replies);
    return status;
}
