#include "app/ctl.h"

#include "app/output.h"
#include "kiosk/commands/control.h"
#include "platform/unix_socket.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#define SERVICE_SOCKET "/run/placard/placard.socket"

static void write_escaped(const char *text, Writer *line) {
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            writer_put_byte(line, '\\');
        writer_put_byte(line, (char)(*text == '\n' ? ' ' : *text));
    }
}

void ctl_write_command(char **words, int count, Writer *line) {
    bool takes_file = !strcmp(words[0], "screenshot");
    writer_put_string(line, words[0]);
    for (int i = 1; i < count; i++) {
        char folder[LIMIT_URL_BYTES];
        const char *quote = takes_file || strpbrk(words[i], " \t\"\\") ? "\"" : "";
        writer_format(line, " %s", quote);
        /* The browser has a working directory of its own. */
        if (takes_file && words[i][0] != '/' && getcwd(folder, sizeof folder)) {
            write_escaped(folder, line);
            writer_put_byte(line, '/');
        }
        write_escaped(words[i], line);
        writer_put_string(line, quote);
    }
    writer_put_byte(line, '\n');
}

int run_ctl(const Settings *settings, char **words, int count) {
    Path path;
    memcpy(path, settings->socket, sizeof path);
    if (!path[0] && (!control_default_path(settings, true, path) || access(path, F_OK) != 0))
        string_set(path, sizeof path, SLICE(SERVICE_SOCKET));
    char buffer[LIMIT_COMMAND_BYTES - 1];
    Writer line = writer_over(buffer, sizeof buffer);
    ctl_write_command(words, count, &line);
    if (line.overflowed)
        return print_error("placard", "the command is too long");
    int connection = unix_socket_connect(path, 0);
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
