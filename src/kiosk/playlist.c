#include "kiosk/playlist.h"

#include "formats/formats.h"
#include "sets/set_walk.h"

static bool add_slide(Playlist *playlist, const char *path, Slide slide) {
    Slice copy = arena_copy(&playlist->memory, (Slice){path, strlen(path) + 1});
    Slide *added = copy.length ? POOL_ADD(&playlist->slides, Slide) : NULL;
    slide.path = copy.data;
    if (added)
        *added = slide;
    return added;
}

static bool is_separator(char c) {
    return ascii_is_space(c) || c == ',' || c == ';';
}

static Slice trim_separators(Slice text) {
    while (text.length && is_separator(text.data[0]))
        text = slice_skip(text, 1);
    return text;
}

/* A name may hold spaces, so it runs to its closing quote or to the first separator after its extension. */
static Slice cut_name(Slice *line) {
    if (slice_starts_with(*line, "\"")) {
        *line = slice_skip(*line, 1);
        return slice_cut(line, '"');
    }
    size_t length = 0;
    while (length < line->length &&
           !(is_separator(line->data[length]) && format_by_name(slice_head(*line, length))))
        length++;
    Slice name = slice_head(*line, length);
    *line = slice_skip(*line, length);
    return name;
}

/* timing: duration? schedule. The longest start that is a duration and leaves a schedule is taken. */
static bool parse_timing(Slice text, Slide *slide) {
    text = trim_separators(text);
    for (size_t length = text.length; length > 0; length--)
        if ((length == text.length || is_separator(text.data[length])) &&
            duration_parse(slice_head(text, length), &slide->duration) &&
            schedule_parse(slice_skip(text, length), &slide->schedule))
            return true;
    slide->duration = 0;
    return schedule_parse(text, &slide->schedule);
}

static void read_lines(Playlist *playlist, Engine *engine, Source *source, const Diagnostics *diagnostics) {
    for (Slice rest = source->text; rest.length;) {
        Slice line = slice_trim(slice_head(slice_cut(&rest, '\n'), LIMIT_URL_BYTES));
        if (!trim_separators(line).length || line.data[0] == '#')
            continue;
        const char *start = line.data;
        Slice name = cut_name(&line);
        Slide slide = {0};
        Location location;
        LoadStatus status = set_follow(&engine->set, source->name, name, &location, &(FileInfo){0});
        if (status == LOAD_OK && format_is(format_by_name(name), KIND_UNSHOWABLE))
            status = LOAD_UNSHOWABLE;
        if (status != LOAD_OK) {
            diagnostics_report(diagnostics, SEVERITY_WARNING, source, start, "cannot open \"%.*s\": %s",
                               SLICE_ARGUMENTS(name), load_status_text(status));
        } else if (!parse_timing(slice_head(line, slice_find(line, SLICE(" #"))), &slide)) {
            diagnostics_report(diagnostics, SEVERITY_WARNING, source, trim_separators(line).data,
                               "expected seconds, days and hours, as in \"20 Mon-Fri 09:00-17:00\"");
        } else if (!add_slide(playlist, location.path, slide)) {
            diagnostics_report(diagnostics, SEVERITY_WARNING, source, start,
                               "a playlist may have only %d entries", LIMIT_PLAYLIST_ENTRIES);
            return;
        }
    }
}

static void gather_pictures(Playlist *playlist, Engine *engine, Arena work, const Diagnostics *diagnostics) {
    SetWalk walk;
    bool is_full = false;
    set_walk_begin(&walk, &engine->set, engine->set.root, work);
    while (set_walk_next(&walk)) {
        const Format *format = format_by_name(slice_of(walk.path));
        if (format_is(format, KIND_PICTURE))
            is_full |= !add_slide(playlist, walk.path, (Slide){0});
        if (!format_is(format, KIND_DOCUMENT))
            continue;
        pool_truncate(&playlist->slides, 0);
        return;
    }
    if (is_full)
        diagnostics_report(diagnostics, SEVERITY_WARNING, &(Source){.name = slice_of(engine->set.root)}, NULL,
                           "the slideshow has only the first %u pictures", playlist->slides.count);
}

void playlist_load(Playlist *playlist, Engine *engine, Arena work, const Diagnostics *diagnostics) {
    enum { TYPICAL_PATH = 160 };
    size_t slide_bytes = LIMIT_PLAYLIST_ENTRIES * sizeof(Slide);
    if (!playlist->memory.base)
        playlist->memory = arena_carve(
            &engine->lasting, slide_bytes + (size_t)LIMIT_PLAYLIST_ENTRIES * TYPICAL_PATH, "the playlist");
    playlist->memory =
        arena_over(playlist->memory.base, playlist->memory.size, "the playlist", &playlist->ledger);
    playlist->slides = pool_carve(&playlist->memory, slide_bytes, sizeof(Slide), "the playlist");
    char path[LIMIT_URL_BYTES];
    FileInfo info;
    Source source;
    Reader reader = engine_reader(engine, diagnostics);
    path_join(path, sizeof path, slice_of(engine->set.root), SLICE(PLAYLIST_FILE));
    if (set_find(&engine->set, path, &info) == LOAD_OK &&
        source_read(&source, &reader, path, &work) == LOAD_OK)
        read_lines(playlist, engine, &source, diagnostics);
    else if (string_set(path, sizeof path, slice_of(engine->set.root)) &&
             !set_find_index(&engine->set, path, &info))
        gather_pictures(playlist, engine, work, diagnostics);
}

int playlist_next(const Playlist *playlist, int index, int direction, int64_t time) {
    int count = (int)playlist->slides.count, minute = count ? schedule_minute_at(time) : 0;
    for (int tried = 0; tried < count; tried++) {
        index = (index + direction + 2 * count) % count;
        if (schedule_includes(&playlist_slide(playlist, index)->schedule, minute))
            return index;
    }
    return -1;
}
