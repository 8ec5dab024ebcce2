/* libmicrohttpd, and what is asked of every request before its route sees it. */
#pragma once

/* Returns NULL, or why it cannot serve. */
const char *server_start(void);
