#include "helpers/manage/screen.h"

#include "helpers/manage/home.h"
#include "platform/unix_socket.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static Reply read_reply(FILE *replies) {
    char head[32];
    if (!fgets(head, sizeof head, replies) || !strchr(head, ' '))
        return (Reply){0};
    size_t length = strtoul(strchr(head, ' '), NULL, 10);
    char *output = calloc(length + 1, 1);
    return (Reply){head[0] == 'o', {output, output ? fread(output, 1, length, replies) : 0}};
}

Reply screen_ask(const char *prefix, Slice command) {
    enum { PATIENCE_SECONDS = 70 };
    char path[256] = "";
    /* A socket's whole path may be too long for its address. */
    if (home_setting(MANAGE_SOCKET)[0] != '/')
        snprintf(path, sizeof path, "/proc/%d/cwd/", getppid());
    strncat(path, home_setting(MANAGE_SOCKET), sizeof path / 2);
    int connection = unix_socket_connect(path, 0);
    FILE *replies = connection >= 0 ? fdopen(connection, "r") : NULL;
    Reply reply = {0};
    if (replies) {
        setsockopt(connection, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){PATIENCE_SECONDS, 0},
                   sizeof(struct timeval));
        dprintf(connection, "%s%.*s\n", prefix, SLICE_ARGUMENTS(command));
        reply = read_reply(replies);
        fclose(replies);
    }
    if (reply.output.data)
        return reply;
    const char *cause = strdup("the screen does not answer");
    return (Reply){false, {cause, cause ? strlen(cause) : 0}};
}

void reply_free(Reply reply) {
    free((char *)reply.output.data);
}

void screen_tell(const char *prefix, const char *command) {
    reply_free(screen_ask(prefix, slice_of(command)));
}
