#include "shell/browser/history.h"

void history_push(History *history, const Location *location) {
    if (history->count)
        history->current++;
    if (history->current == LIMIT_HISTORY) {
        history->first = (history->first + 1) % LIMIT_HISTORY;
        history->current--;
    }
    history->count = history->current + 1;
    *history_current(history) = (HistoryEntry){.location = *location};
}

void history_forget(History *history) {
    history->first = history->count = history->current = 0;
    history->visited_count = 0;
}

bool history_has_visited(const History *history, const char *path) {
    uint64_t key = slice_hash_folded(slice_of(path));
    for (size_t i = 0; i < history->visited_count && i < LIMIT_VISITED; i++)
        if (history->visited[i] == key)
            return true;
    return false;
}

void history_note_visit(History *history, const char *path) {
    if (!history_has_visited(history, path))
        history->visited[history->visited_count++ % LIMIT_VISITED] = slice_hash_folded(slice_of(path));
}
