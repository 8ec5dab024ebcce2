/* What web.c and its thread share. The lock guards all that changes, and is never held over a transfer or a
 * write. */
#pragma once

#include "sources/net/web_cache.h"
#include "sources/sets/share_links.h"

#include <pthread.h>

typedef enum { VISIT_TRUSTS_FRESH, VISIT_REVALIDATES } VisitKind;

typedef struct {
    unsigned pending;
    LoadStatus trouble;  /* a failure of this visit that may pass; else LOAD_OK */
    bool is_unreachable; /* so it was at the last answer, in whatever visit */
    uint64_t received;   /* bytes */
    uint64_t changes;    /* counts the answers that brought something new */
    int cache_fault;     /* an errno, from a failed write of the cache until one succeeds */
    char refused[256];   /* the origin of the last redirect that was not allowed */
} WebState;

typedef struct Web Web;
typedef struct Exchange Exchange;

enum { CREDENTIAL_BYTES = 1024 };

typedef struct {
    char type[128], origin[300];
    size_t size;
    char body[];
} Post;

typedef struct Resource {
    struct Resource *next, *next_in_bucket, *next_to_store;
    uint64_t key;
    uint32_t used_in, tried_in; /* visits */
    bool is_wanted, is_in_transfer, is_to_store;
    bool has_copy, may_be_stored, is_vouched_for;
    LoadStatus failure; /* of the last try */
    char *content;      /* NULL if the copy is in `download`, or is the one on disk */
    Download download;
    Post *post;                /* until it is sent */
    const ShareService *share; /* whose download it is, or whose download leads to it; or NULL */
    bool is_private;           /* its copy goes with the visitor */
    bool follows_cookies;      /* its copy is a page that holds only while they are as they were */
    uint64_t cookies;          /* their hash then */
    char *credentials;         /* that its link gave, or NULL */
    char refused[256];         /* the origin to which it was last redirected in vain */
    uint64_t disk_version;     /* of the file as it was last read or written; 0 if there is none */
    Description description;
    /* The copy of a camera is its newest frame. */
    uint32_t frames;     /* 0 unless it is one */
    bool is_streaming;   /* its transfer goes on after the first frame */
    int64_t followed_at; /* by the steady clock: a page last asked for its next frame */
    int64_t retry_at;    /* by the loop's */
    char url[];
} Resource;

struct Web {
    char allowed[LIMIT_URL_BYTES], credentials[LIMIT_URL_BYTES], ca_file[LIMIT_URL_BYTES],
        folder[LIMIT_URL_BYTES];
    uint64_t cache_bytes;
    int64_t timeout;
    int to_thread, from_thread; /* eventfds */
    pthread_t thread;
    pthread_mutex_t lock;

    bool has_thread, is_closing;
    bool trusts_share_links;
    bool has_visitor;
    bool is_private;  /* the visitor has sent something, if only a cookie */
    uint64_t cookies; /* a hash of them all */
    /* Servers that have asked not to be asked for a while. */
    struct {
        uint64_t origin;
        int64_t from, until;
    } pauses[8];
    bool uses_digest;
    uint32_t visitor, post_count;
    char start[LIMIT_URL_BYTES]; /* an origin */
    char start_url[LIMIT_URL_BYTES];
    uint64_t start_key;
    uint32_t visit, used_count;
    VisitKind visit_kind;
    int64_t now;
    WebState state;
    Exchange *exchanges;
    size_t count, memory;
    Resource *first, **last, *first_to_store, **last_to_store, *buckets[1024];
};

static inline bool web_holds_content(const Resource *resource) {
    return resource->content || resource->download.is_open;
}

/* The caller holds the lock for these. */
Resource *web_look_up(const Web *web, uint64_t key);
bool web_may_reach(const Web *web, const char *url);
void web_drop_content(Web *web, Resource *resource);
void web_drop_post(Resource *resource);
void web_drop_copy(Web *web, Resource *resource);
void web_free_resource(Web *web, Resource *resource);
void web_queue_store(Web *web, Resource *resource);
Resource *web_find_resource(const Web *web, const char *url);
/* NULL if there is no memory. */
Resource *web_add_resource(Web *web, const char *url);
void web_consult_disk(const Web *web, Resource *resource);
/* For as many seconds from the start of this visit. */
void web_pause_server(Web *web, const char *url, int64_t seconds);
bool web_server_is_paused(const Web *web, const char *url);
/* The redirect of this visit that leads to it, or NULL. */
Resource *web_find_redirect_to(const Web *web, const char *url);
/* By the copies that there are. */
bool web_leads_to_zip(Web *web, const char *url);
