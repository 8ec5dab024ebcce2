#include "media/jobs/retries.h"

#include "base/limits.h"
#include "platform/loop.h"

#include <stdlib.h>

enum { FIRST_WAIT = 30000, GROWTH = 4, LONGEST_WAIT = 6 * 3600 * 1000 };

struct Retry {
    uint64_t file_key;
    enum { RETRY_IS_OVER, RETRY_IS_NEW, RETRY_WAITS } state;
    int64_t wait, due;
};

static Retry *end_of(const Retries *retries) {
    return retries->list + (retries->count < LIMIT_RETRIED_FILES ? retries->count : LIMIT_RETRIED_FILES);
}

void retries_note(Retries *retries, uint64_t file_key) {
    if (!retries || (!retries->list && !(retries->list = calloc(LIMIT_RETRIED_FILES, sizeof(Retry)))))
        return;
    Retry *retry = retries->list;
    while (retry < end_of(retries) && retry->file_key != file_key)
        retry++;
    if (retry == end_of(retries)) {
        retry = &retries->list[retries->count++ % LIMIT_RETRIED_FILES];
        *retry = (Retry){.file_key = file_key};
    }
    if (retry->state == RETRY_IS_OVER)
        retry->state = RETRY_IS_NEW;
    retries->has_new = true;
}

static void start_waiting(Retry *retry, int64_t now) {
    bool has_long_been_well = now > retry->due + LONGEST_WAIT;
    retry->wait =
        retry->wait && !has_long_been_well ? time_earlier(LONGEST_WAIT, GROWTH * retry->wait) : FIRST_WAIT;
    retry->due = now + retry->wait;
    retry->state = RETRY_WAITS;
}

uint64_t retries_take_due(Retries *retries, int64_t now) {
    if (!retries->has_new && now < retries->next_due)
        return 0;
    int64_t next_due = NEVER;
    for (Retry *retry = retries->list; retry && retry < end_of(retries); retry++) {
        if (retry->state == RETRY_IS_NEW)
            start_waiting(retry, now);
        if (retry->state != RETRY_WAITS)
            continue;
        if (retry->due <= now) {
            retry->state = RETRY_IS_OVER;
            return retry->file_key;
        }
        next_due = time_earlier(next_due, retry->due);
    }
    retries->next_due = next_due;
    retries->has_new = false;
    return 0;
}

void retries_forget(Retries *retries) {
    free(retries->list);
    *retries = (Retries){0};
}
