/* All the players: those of documents, and those of the music. They outlast a document that is read again. */
#pragma once

#include "media/playback/player.h"

enum { MOST_PLAYERS = 3 * LIMIT_RECORDINGS + 3 };

typedef struct {
    MediaContext media;
    Player *list; /* NULL until there is one */
    size_t count; /* of the places that have ever been used */
    struct {
        const void *document; /* NULL for one of players_add */
        bool is_unclaimed;
    } owners[MOST_PLAYERS];
    bool has_ending; /* one has ended since the owner last cleared this */
} Players;

/* `players` is zeroed, and must not move afterwards. */
void players_open(Players *players, const DocumentSet *set, JobQueue *jobs, const Diagnostics *log);
void players_close(Players *players);

/* NULL if there is no room. It is the caller's until players_remove. */
Player *players_add(Players *players, const Content *content, uint64_t file_key);
/* `player` may be NULL. */
void players_remove(Players *players, Player *player);
/* One that was up next goes on as any other, from where it is or is about to be. */
void players_promote(Players *players, Player *player);

/* Those of the document that are not claimed again by the next players_learn go. */
void players_unclaim(Players *players, const void *document);
/* They go at once, so that even the same document starts afresh. */
void players_forget(Players *players, const void *document);
/* `key` stands for the element. Sets `is_new` unless the document had it before. NULL if there is no room. */
Player *players_claim(Players *players, const void *document, uint64_t key, const Content *content,
                      uint64_t file_key, bool *is_new);

static inline bool players_are_in_use(const Players *players) {
    return players->list || players->media.recordings.known ||
           players->media.recordings.decoders[0].helper.process;
}
/* Call these two in turn. Between them, owners can size the players whose recordings have become known. */
void players_learn(Players *players);
/* Returns when it is next due, by the loop's clock. */
int64_t players_advance(Players *players, int64_t now);
/* Whether another is ready to follow it at its end. */
bool players_have_follower(const Players *players, const Player *leader);
bool players_want_speaker(const Players *players);
