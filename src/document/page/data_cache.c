#include "document/page/data_cache.h"

#include "platform/loop.h"
#include "platform/memory.h"
#include "sources/data/calendar.h"
#include "sources/sets/archive.h"

#include <stdlib.h>

/* Each source may need its last good copy too. */
enum { ENTRY_COUNT = 2 * LIMIT_DATA_SOURCES, LARGEST_MEMORY_PAGE = 1 << 16 };

static void free_entry(DataEntry *entry) {
    memory_release(entry->memory, entry->bytes);
    *entry = (DataEntry){0};
}

static void free_unused(DataCache *cache) {
    for (size_t i = 0; cache->entries && i < ENTRY_COUNT; i++)
        if (cache->entries[i].key && cache->entries[i].used_in != cache->page)
            free_entry(&cache->entries[i]);
}

void data_cache_forget_user(DataCache *cache, const void *user) {
    for (size_t i = 0; cache->entries && i < ENTRY_COUNT; i++)
        if (cache->entries[i].user == user)
            cache->entries[i].user = NULL;
}

void data_cache_begin_page(DataCache *cache, const void *user) {
    for (size_t i = 0; cache->entries && i < ENTRY_COUNT; i++)
        if (cache->entries[i].key && !cache->entries[i].user)
            free_entry(&cache->entries[i]);
    data_cache_forget_user(cache, user);
    cache->user = user;
    cache->page++;
}

void data_cache_close(DataCache *cache) {
    cache->page++;
    free_unused(cache);
    memory_release(cache->entries, ENTRY_COUNT * sizeof(DataEntry));
    locale_close(&cache->locale);
}

static size_t room_in(DataCache *cache, uint64_t needed) {
    size_t room = cache->most_bytes;
    for (size_t i = 0; i < ENTRY_COUNT; i++) {
        DataEntry *entry = &cache->entries[i];
        if (entry->key && entry->used_in != cache->page && needed + entry->bytes > cache->most_bytes / 16)
            free_entry(entry);
        room -= entry->bytes < room ? entry->bytes : room;
    }
    return (room / LARGEST_MEMORY_PAGE + 1) * LARGEST_MEMORY_PAGE;
}

static LoadStatus read_text(Intake *intake, const Reader *reader, const char *path) {
    LoadStatus status = source_read_bytes(&intake->source, reader, path, intake->memory);
    if (status != LOAD_OK)
        return status;
    calendar_mend_folds((char *)intake->source.text.data, intake->source.text.length);
    source_decode(&intake->source, reader, path, intake->memory);
    return LOAD_OK;
}

static LoadStatus read_file(Intake *intake, const Reader *reader, const DataRequest *request) {
    char start[4];
    size_t length = 0;
    set_read(reader->set, request->path, start, sizeof start, &length);
    if (!archive_starts((Slice){start, length}))
        return read_text(intake, reader, request->path);
    char *bytes = arena_take_bytes(&intake->scratch, (size_t)request->info.size);
    LoadStatus status =
        bytes ? set_read(reader->set, request->path, bytes, (size_t)request->info.size, &length) : LOAD_OK;
    intake->source.text = bytes ? (Slice){bytes, length} : SLICE("");
    return status;
}

static Datum *read_value(Intake *intake, const Reader *reader, const DataRequest *request) {
    if (!intake->memory->base || !intake->scratch.base)
        return intake_fail(intake, NULL, "there is not enough memory");
    if (request->info.size > LIMIT_DATA_BYTES)
        return intake_fail(intake, NULL, "a source may have only %d bytes", LIMIT_DATA_BYTES);
    LoadStatus status = read_file(intake, reader, request);
    if (status != LOAD_OK)
        return intake_fail(intake, NULL, "%s", load_status_text(status));
    Labels labels = set_labels(reader->set, request->path);
    Datum *value = sources_read(intake, slice_of(labels.type));
    return intake->memory->ledger->exhausted ? intake_fail(intake, NULL, SOURCE_TOO_LARGE) : value;
}

static void fill_entry(DataCache *cache, DataEntry *entry, const Reader *reader, const DataRequest *request) {
    Ledger ledger = {0}, scratch_ledger = {0};
    size_t room = room_in(cache, request->info.size);
    Arena memory = arena_over(memory_reserve(room), room, "data", &ledger);
    Intake intake = {
        .source.name = slice_of(request->path),
        .memory = &memory,
        .scratch = arena_over(memory_reserve(cache->most_bytes), cache->most_bytes, "data", &scratch_ledger),
        .diagnostics = reader->diagnostics,
        .locale = &cache->locale,
        .now = request->now,
        .sheet = request->sheet,
        .days = request->days,
        .wants_cells = request->wants_cells,
        .good_until = NEVER};
    Datum *value = read_value(&intake, reader, request);
    memory_release(intake.scratch.base, cache->most_bytes);
    size_t kept =
        value ? (memory.used + LARGEST_MEMORY_PAGE - 1) / LARGEST_MEMORY_PAGE * LARGEST_MEMORY_PAGE : 0;
    if (memory.base && kept < room)
        memory_release(memory.base + kept, room - kept);
    *entry = (DataEntry){0,     kept ? memory.base : NULL, kept,
                         value, .read_at = request->now,   .good_until = intake.good_until};
    memcpy(entry->cause, intake.cause, sizeof entry->cause);
}

static uint64_t key_of(const DataCache *cache, const DataRequest *request) {
    const char *zone = getenv("TZ");
    const Slice texts[] = {slice_of(request->path), request->sheet, slice_of(cache->locale.language),
                           slice_of(zone ? zone : "")};
    uint64_t key = hash_mix(hash_pair((uint64_t)request->days, request->wants_cells), request->info.version);
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        key = hash_mix(key, slice_hash(texts[i]));
    return key;
}

static DataEntry *find_entry(const DataCache *cache, uint64_t key) {
    for (size_t i = 0; i < ENTRY_COUNT; i++)
        if (cache->entries[i].key == key)
            return &cache->entries[i];
    return NULL;
}

const DataEntry *data_cache_get(DataCache *cache, const Reader *reader, const DataRequest *request) {
    static const DataEntry no_room = {.cause = "too many sources are in use", .good_until = NEVER};
    if (!cache->entries && !(cache->entries = memory_reserve(ENTRY_COUNT * sizeof(DataEntry))))
        return &no_room;
    uint64_t key = key_of(cache, request);
    DataEntry *entry = find_entry(cache, key);
    bool is_read_again = entry && (request->now < entry->read_at || request->now >= entry->good_until);
    if (is_read_again)
        free_entry(entry);
    if (!entry && !(entry = find_entry(cache, 0))) {
        free_unused(cache);
        if (!(entry = find_entry(cache, 0)))
            return &no_room;
    }
    Reader own = is_read_again ? reader_silenced(reader) : *reader;
    own.language = slice_of(cache->locale.language);
    if (!entry->key)
        fill_entry(cache, entry, &own, request);
    entry->key = key;
    entry->used_in = cache->page;
    entry->user = cache->user;
    return entry;
}
