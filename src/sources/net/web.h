/* Files from servers. Asking for one never waits: the answer is the last good copy, if there is one, and a
 * thread fetches or revalidates it meanwhile. docs/network.md has the rules.
 *
 *   web.c         what is known of each URL
 *   web_state.c   the records that it shares with the thread
 *   web_fetch.c   the thread, and libcurl, which it opens
 *   web_answer.c  what an answer means, and what becomes of the copy
 *   web_room.c    how much of the disk the copies take
 *   camera.c      the frames of a stream
 *   web_cache.c   the copies on disk
 *
 * Within one visit each URL is tried once, so asking again is free and gives the same answer. */
#pragma once

#include "sources/net/web_state.h"

typedef struct {
    Path allowed, ca_file;
    Path credentials;  /* "name:password" for the start URL's server */
    Path cache_folder; /* empty for the user's */
    uint64_t cache_bytes;
    int64_t timeout; /* milliseconds; 0 is none */
    bool trusts_share_links;
} WebOptions;

/* NULL if there is no memory or descriptor for it. */
Web *web_open(const WebOptions *options);

/* Finishes writing the cache first. */
void web_close(Web *web);

/* The URL whose origin may be reached besides the patterns, and which gets the credentials; or an empty
 * slice. */
void web_set_start(Web *web, Slice url, bool trusts_share_links);

/* Whether the copy of the start URL is a zip, whatever that is called. It asks no server. */
bool web_starts_with_zip(Web *web);

/* Gives up what the last visit still waits for. `now` is Unix time in milliseconds. */
void web_begin_visit(Web *web, int64_t now, VisitKind kind);

/* "name:password", which goes with the requests for this URL, and for no other origin. */
void web_set_credentials(Web *web, const char *url, Slice credentials);

/* Follows redirects, and changes `url` to where they lead. */
LoadStatus web_find(Web *web, char url[LIMIT_URL_BYTES], FileInfo *info);

/* These take URLs that web_find has passed. The descriptor is the caller's, and holds the content at its
 * start. */
LoadStatus web_read(Web *web, const char *url, char *buffer, size_t capacity, size_t *length);
int web_open_descriptor(Web *web, const char *url);

void web_labels(Web *web, const char *url, Labels *labels);

/* A page calls this all the while that it shows a camera, which keeps the stream open and opens it again when
 * it has ended. Returns a number that changes with each frame. `now` is the loop's time. */
uint32_t web_follow_camera(Web *web, const char *url, int64_t now);
/* The caller's descriptor of its newest frame, or -1 if it is no camera. */
int web_open_frame(Web *web, const char *url);

/* Whether its last try failed in a way that may pass. */
bool web_is_in_trouble(Web *web, const char *url);

/* Has it written to disk, in the order of these calls. Unless `replaces`, an older copy there stays. */
void web_keep(Web *web, const char *url, bool replaces);

/* Readable when the state has changed, until it is next taken. */
int web_descriptor(const Web *web);
WebState web_take_state(Web *web);

/* Sleeps until then, or for so many milliseconds. False in that case. */
bool web_wait(Web *web, int milliseconds);
