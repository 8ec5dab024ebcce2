/* All the players: the page's, the next slide's, and those of the music. They outlast a page that is loaded
 * again.
 */
#pragma once

#include "media/player.h"

enum { MOST_PLAYERS = 2 * LIMIT_CLIPS + 3 };

typedef struct {
    Cinema cinema;
    Player *list; /* NULL until there is one */
    size_t count; /* of the places that have ever been used */
    enum { OWNER_OTHER, OWNER_PAGE, OWNER_LAST_PAGE } owners[MOST_PLAYERS];
    Player *next_slide;
    bool has_ending; /* one has ended since the owner last cleared this */
} Players;

/* `players` is zeroed, and must not move afterwards. */
void players_open(Players *players, const DocumentSet *set, HelperRules *rules, const Diagnostics *log);
void players_close(Players *players);
/* After a fork: leaves everything to the parent. */
void players_disown(Players *players);

/* NULL if there is no room. It is the caller's until players_remove. */
Player *players_add(Players *players, const Content *content, uint64_t file_key);
/* `player` may be NULL. */
void players_remove(Players *players, Player *player);
/* One that was up next goes on as any other, from where it is or is about to be. */
void players_promote(Players *players, Player *player);

/* Those of the page's that are not claimed again by the next players_learn go. */
void players_begin_page(Players *players);
/* They go at once, so that even the same page starts afresh. */
void players_forget_page(Players *players);
/* `key` stands for the element. Sets `is_new` unless the page had it before. NULL if there is no room. */
Player *players_claim(Players *players, uint64_t key, const Content *content, uint64_t file_key,
                      bool *is_new);

/* The player that a page with this file will claim. With NULL, there is none. */
Player *players_set_next_slide(Players *players, const Content *content, uint64_t file_key);

static inline bool players_are_in_use(const Players *players) {
    return players->list || players->cinema.clips.known || players->cinema.clips.reels[0].helper.process;
}
/* Call these two in turn. Between them, owners can size the players whose clips have become known. */
void players_learn(Players *players);
/* Returns when it is next due, by the loop's clock. */
int64_t players_advance(Players *players, int64_t now);
bool players_want_speaker(const Players *players);
