/* Events on their way to the broker. Each is a line of a file until the broker has confirmed it, so after a
 * lost connection or a restart some may come twice. */
#pragma once

#include "kiosk/fleet/member.h"

typedef struct {
    Member *member;
    int file;          /* -1 if no events are wanted */
    size_t size, sent; /* `sent` is confirmed */
    size_t batch_end;
    int awaited_id;    /* the last of the batch that is under way; or 0 */
    bool is_denied;    /* on this connection */
    const char *fault; /* NULL, or why events are being lost */
} Spool;

void spool_open(Spool *spool, Member *member);
void spool_close(Spool *spool);

/* `line` ends in its only line feed. When the file is full, it is dropped. */
void spool_add(Spool *spool, Slice line);
void spool_listen(Spool *spool, const MqttNews *news);
