/* Search over a whole set, ignoring case and accents.
 *
 * The index holds each document's title and its distinct words with their counts, which is small enough
 * to scan for every query. A thread of the lowest priority builds it, from the first time that it is
 * wanted, so it delays neither the first screen nor a touch. Documents can be searched as they arrive. */
#pragma once

#include "page/engine.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    const char *path;
    Slice title;
    Slice text;  /* only of a PDF, whose helper no excerpt should wait for */
    Slice words; /* each is a space, its folded letters, and a byte below the space for its count */
} IndexedDocument;

typedef struct {
    Engine *engine;
    DocumentSet set; /* as it was at the start; the thread opens one of its own */
    HelperRules rules;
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

/* Does nothing if it has been started. */
void search_index_start(SearchIndex *index, Engine *engine);
void search_index_wait(SearchIndex *index);
/* Stops the thread and drops the index. */
void search_index_forget(SearchIndex *index);

/* The best documents that have every word of the query, best first. Returns how many match in all. */
size_t search_index_query(SearchIndex *index, Slice query, SearchHit hits[LIMIT_SEARCH_RESULTS]);

/* The part of `text` where the query's words first stand together, at the start of a word; or an empty slice.
 */
Slice search_find(Slice text, Slice query);
