/* What takes turns within one page: the parts of a long list, and the slides of a zone. It outlasts filling
 * the page again. Times are Unix time, in milliseconds. */
#pragma once

#include "layout/box.h"
#include "sets/location.h"

/* The part of a list that shows. Without a stated count, the page is built until it is known how many fit. */
typedef struct {
    uint64_t key;
    size_t first, count, total;
    int64_t since;
    uint8_t frame;
    bool is_fitted;
    size_t most_fitting, least_overflowing; /* as far as this is known */
    unsigned tries;
} ListTurn;

typedef struct {
    uint64_t key;
    NodeId owner;
    int index, page, page_count; /* -1 before the first slide; the last two are of a PDF */
    int64_t since;
    int64_t duration;         /* 0 for a clip that lasts its own length */
    bool is_alone, has_ended; /* no other slide is due; its clip is over, or it cannot be shown */
    bool fills, is_clip;
    int slide_count;
    char caption[256];
    Path next; /* the slide after it, or empty */
    Size size;
} Zone;

/* A zeroed one is empty. */
typedef struct {
    uint64_t page_key;
    ListTurn lists[LIMIT_ZONES];
    Zone zones[LIMIT_ZONES];
} Rota;

/* Call before the page at `path` is loaded, and not between the builds that fit its lists. */
void rota_begin(Rota *rota, const char *path);
/* NULL if there are too many. */
ListTurn *rota_list(Rota *rota, uint64_t key, int64_t now);
Zone *rota_zone(Rota *rota, uint64_t key);

/* Moves on to the next part. Returns false if that was the last, and it starts again. */
bool list_turn_on(ListTurn *turn, int64_t now);
/* Sets its `count` for this build. */
void list_turn_fit(ListTurn *turn, uint8_t frame);
/* Call after layout. Returns whether the page must be built again, with other counts. */
bool rota_refit(Rota *rota, const Layout *layout, int page_height);
