/* What becomes of a file's last good copy when a server has answered. Only the fetching thread calls these,
 * and it holds the lock. */
#pragma once

#include "sources/net/web_state.h"

/* The end of a request, after any redirects. */
typedef struct {
    LoadStatus status;
    bool is_unchanged; /* the copy whose validators were sent still holds */
    bool may_be_stored, may_store_redirect;
    bool is_personal;          /* a cookie may have shaped it, so it goes with the visitor */
    bool follows_cookies;      /* and may not be shown again once they have changed */
    int64_t pause;             /* the seconds for which the server wants to be left alone */
    const char *fragment;      /* that the redirects have named */
    bool is_set;               /* it is, or should be, a zip of documents */
    const char *url;           /* where the redirects ended */
    int64_t redirect_lifetime; /* the shortest on the way */
    Description description;
    char *content;     /* from malloc; NULL once it has been taken */
    Download download; /* in its place; closed once it has been taken */
} Answer;

/* Whether only a whole zip will do for it. */
bool web_answer_must_be_zip(Web *web, const Resource *asked);

void web_answer_take(Web *web, Resource *asked, Answer *answer);
/* A camera's first frame is the answer. Returns the resource that has it, or NULL if no more are wanted. */
Resource *web_answer_take_first_frame(Web *web, Resource *asked, Answer *answer);
/* Takes `content`. Nobody is told, since whoever shows it asks. */
void web_answer_take_frame(Web *web, Resource *camera, char *content, size_t size);
/* Tells whoever waits how its try has ended. */
void web_answer_settle(Web *web, Resource *resource, LoadStatus status);

/* Writes the copies that have been validated for. It lets go of the lock meanwhile. */
void web_answer_store_queued(Web *web);
