#include "platform/unix_socket.h"

#include "base/writer.h"

#include <errno.h>
#include <unistd.h>

bool unix_socket_address(const char *path, struct sockaddr_un *address) {
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    errno = ENAMETOOLONG;
    return string_set(address->sun_path, sizeof address->sun_path, slice_of(path));
}

int unix_socket_connect(const char *path, int flags) {
    struct sockaddr_un address;
    if (!unix_socket_address(path, &address))
        return -1;
    int connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | flags, 0);
    if (connection < 0 || connect(connection, (const struct sockaddr *)&address, sizeof address) == 0)
        return connection;
    int cause = errno;
    close(connection);
    errno = cause;
    return -1;
}
