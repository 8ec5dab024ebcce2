#include "kiosk/show/unlisted.h"

#include "kiosk/show/playlist.h"
#include "platform/memory.h"
#include "sources/sets/set_walk.h"

enum { MEMORY_BYTES = 32 << 20 };
enum { SLIDE_IS_NOT_DUE = 1, SLIDE_IS_DUE };

/* One line that is due is enough, in any playlist. */
static void add_slides(Unlisted *unlisted, const Pool *slides) {
    int64_t now = unlisted->engine->now;
    for (uint32_t i = 0; i < slides->count; i++) {
        const Slide *slide = POOL_AT(slides, Slide, i);
        uint64_t key = slice_hash(slice_of(slide->path));
        if (map_get(&unlisted->slides, key) != SLIDE_IS_DUE)
            map_put(&unlisted->slides, key, slide_is_due(slide, now) ? SLIDE_IS_DUE : SLIDE_IS_NOT_DUE);
        if (slide->schedule)
            unlisted->known_until =
                time_earlier(unlisted->known_until, schedule_next_change(slide->schedule, now));
    }
}

static void read_playlists(Unlisted *unlisted, const Reader *reader) {
    SetWalk walk;
    Playlist playlist = {0};
    Arena listings = arena_carve(&unlisted->memory, arena_share(&unlisted->memory, 75), "");
    for (set_walk_begin(&walk, reader->set, reader->set->root, listings); set_walk_next(&walk);) {
        if (!name_is_playlist(path_name(slice_of(walk.path))))
            continue;
        playlist_load_zone(&playlist, reader, walk.path);
        add_slides(unlisted, &playlist.slides);
        add_slides(unlisted, &playlist.tunes);
    }
    playlist_close(&playlist);
    memory_forget(&listings);
}

/* Not every folder is watched, so what is known gets old. */
static void renew(Unlisted *unlisted, const Reader *reader) {
    int64_t now = unlisted->engine->now;
    if (now >= unlisted->known_from && now < unlisted->known_until)
        return;
    unlisted_forget(unlisted);
    unlisted->known_from = now;
    unlisted->known_until = now + MINUTE;
    unlisted->memory = arena_over(memory_reserve(MEMORY_BYTES), MEMORY_BYTES, "", &unlisted->ledger);
    unlisted->slides.arena = &unlisted->memory;
    if (unlisted->memory.base && reader->set->is_confined)
        read_playlists(unlisted, reader);
}

static bool leaves_out(void *context, const char *path) {
    Unlisted *unlisted = context;
    Reader reader = engine_reader(unlisted->engine, &(Diagnostics){0});
    renew(unlisted, &reader);
    return map_get(&unlisted->slides, slice_hash(slice_of(path))) == SLIDE_IS_NOT_DUE ||
           template_inputs_include(&unlisted->template_inputs, &reader, path);
}

Listing unlisted_listing(Unlisted *unlisted) {
    return (Listing){leaves_out, unlisted};
}

void unlisted_forget(Unlisted *unlisted) {
    template_inputs_forget(&unlisted->template_inputs);
    memory_release(unlisted->memory.base, MEMORY_BYTES);
    *unlisted = (Unlisted){.engine = unlisted->engine};
}
