/* Search over a whole set, ignoring case and accents.
 *
 * The index holds each document's title and its distinct words with their counts, which is small enough
 * to scan for every query. A thread of the lowest priority builds it, from the first time that it is
 * wanted, so it delays neither the first screen nor a touch. Documents can be searched as they arrive. */
#pragma once

#include "document/page/engine.h"
#include "shell/search/shown.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    const char *path;
    Slice title;
    Slice text; /* only where it cannot be had from the file at once, as of a PDF or a template; else NULL
                   data */
    HiddenText hidden;
    uint64_t version; /* of the file, for which that holds */
    Slice words;      /* each is a space, its folded letters, and a byte below the space for its count */
} IndexedDocument;

typedef struct {
    Engine *engine;
    ShownReader reader;             /* the thread's */
    int64_t started_at, good_until; /* Unix time; templates change with it */
    HelperRules rules;
    Retries retries;
    bool is_running; /* the thread has been started and not yet joined */
    bool is_started;
    pthread_t thread;
    Ledger ledger;
    Arena memory;
    Pool documents;
    atomic_uint ready_count;
    atomic_bool is_finished, is_incomplete, should_stop;
} SearchIndex;

typedef struct {
    const IndexedDocument *document;
    int score;
} SearchHit;

/* Does nothing if it has been started, and still holds. Documents are styled as `page` would be. */
void search_index_start(SearchIndex *index, const Page *page);
void search_index_wait(SearchIndex *index);
/* Stops the thread and drops the index. */
void search_index_forget(SearchIndex *index);

/* The best documents that have every word of the query, best first. Returns how many match in all. */
size_t search_index_query(SearchIndex *index, Slice query, SearchHit hits[LIMIT_SEARCH_RESULTS]);

/* The part of `text` where the query's words first stand together, at the start of a word; or an empty slice.
 */
Slice search_find(Slice text, Slice query);
