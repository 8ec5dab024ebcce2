/* Sockets that are named by a path. Both functions set errno when they fail. */
#pragma once

#include <stdbool.h>
#include <sys/socket.h>
#include <sys/un.h>

bool unix_socket_address(const char *path, struct sockaddr_un *address);
/* -1 on failure. */
int unix_socket_connect(const char *path, int flags);
