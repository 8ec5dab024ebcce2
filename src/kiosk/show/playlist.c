/* Each line of playlist.txt adds slides, and one that names a folder adds its files in order. Without that
 * file, the set is searched for pictures and videos instead. */
#include "kiosk/show/playlist.h"

#include "document/formats/data_views.h"
#include "document/formats/formats.h"
#include "document/formats/pdf.h"
#include "document/formats/pdf_target.h"
#include "document/formats/recording.h"
#include "document/page/lone.h"
#include "document/page/template_inputs.h"
#include "kiosk/show/playlist_line.h"
#include "platform/memory.h"
#include "sources/sets/rtf.h"
#include "sources/sets/set_walk.h"

/* Both are only reserved, and outside the budget. */
enum { PLAYLIST_BYTES = 16 << 20, WORK_BYTES = 32 << 20 };

typedef struct {
    Playlist *playlist;
    const Reader *reader;
    Diagnostics diagnostics; /* the reader's, with remarks */
    Arena work;
    bool is_full;
    TemplateInputs template_inputs;
} Loading;

static void add_slide(Loading *loading, const char *path, Slide slide) {
    Playlist *playlist = loading->playlist;
    Slice copy = arena_copy(&playlist->memory, (Slice){path, strlen(path) + 1});
    const Format *format = format_by_name(slice_of(path));
    Pool *pool = format && format->role == ROLE_MUSIC ? &playlist->tunes : &playlist->slides;
    Slide *added = copy.length ? POOL_ADD(pool, Slide) : NULL;
    loading->is_full |= !added;
    if (!added)
        return;
    *added = slide;
    added->path = copy.data;
    playlist->version = hash_mix(playlist->version, slice_hash(copy));
    playlist->has_slow_slides |= format_viewer(format)->is_slow_to_prepare;
    playlist->has_schedules |= slide.schedule != NULL;
}

static bool enter_folder(void *context, const char *path) {
    const Loading *loading = context;
    if (set_is_companion(loading->reader->set, path))
        return false;
    if (loading->playlist->note_folder)
        loading->playlist->note_folder(loading->playlist->context, path);
    return true;
}

static void begin_walk(Loading *loading, SetWalk *walk, const char *folder) {
    set_walk_begin(walk, loading->reader->set, folder, loading->work);
    walk->may_enter = enter_folder;
    walk->context = loading;
    enter_folder(loading, folder);
}

static void report_left_out(const Loading *loading, const char *path, const Format *format) {
    if (format->kind == KIND_UNSHOWABLE && !name_is_aside(path_name(slice_of(path))))
        diagnostics_report(&loading->diagnostics, SEVERITY_REMARK, &(Source){.name = slice_of(path)}, NULL,
                           N_("it cannot be shown; %s"), format->advice);
}

/* Returns whether it held anything to show. */
static bool add_files(Loading *loading, SetWalk *walk, Slide slide) {
    bool has_any = false;
    while (set_walk_next(walk)) {
        const Format *format = format_of_file(loading->reader, walk->path);
        report_left_out(loading, walk->path, format);
        if (!format_can_show(format) || name_is_aside(path_name(slice_of(walk->path))) ||
            template_inputs_include(&loading->template_inputs, loading->reader, walk->path))
            continue;
        add_slide(loading, walk->path, slide);
        has_any = true;
    }
    return has_any;
}

static const Schedule *keep_schedule(Loading *loading, const Schedule *schedule) {
    Schedule *kept = schedule->count ? ARENA_TAKE(&loading->playlist->memory, Schedule, 1) : NULL;
    if (kept)
        *kept = *schedule;
    return kept;
}

/* False after writing why it gives no slide. A folder that has an index page is that one slide. */
static bool add_line(Loading *loading, PlaylistLine *line, Writer *message) {
    char *path = line->location.path;
    Slice name = slice_head(path_name(slice_of(path)), 100);
    Slide slide = {.duration = line->duration,
                   .page = format_stated_part(slice_of(line->location.fragment)),
                   .schedule = keep_schedule(loading, &line->schedule),
                   .caption = arena_copy(&loading->playlist->memory, line->caption)};
    Playlist *playlist = loading->playlist;
    if (line->every && playlist->interlude_count == LIMIT_INTERLUDES) {
        writer_format(message, "only %d lines may come round between the others", LIMIT_INTERLUDES);
        return false;
    }
    if (line->every) {
        playlist->every[playlist->interlude_count++] = line->every;
        slide.interlude = playlist->interlude_count;
    }
    if (line->location.scheme == SCHEME_WEB || line->is_gap) {
        add_slide(loading, path, slide);
        return true;
    }
    if (line->info.is_folder && !set_find_index(loading->reader->set, path, &line->info)) {
        SetWalk walk;
        begin_walk(loading, &walk, path);
        if (add_files(loading, &walk, slide))
            return true;
        writer_format(message, N_("the folder \"%.*s\" has nothing to show"), SLICE_ARGUMENTS(name));
        return false;
    }
    const Format *format = format_of_file(loading->reader, path);
    if (format_can_show(format) || format->kind == KIND_SHEET) {
        add_slide(loading, path, slide);
        return true;
    }
    if (playlist->keeps_gaps)
        add_slide(loading, path, slide);
    writer_format(message, N_("cannot open \"%.*s\": %s"), SLICE_ARGUMENTS(name),
                  load_status_text(LOAD_UNSHOWABLE));
    if (format->advice)
        writer_format(message, "; %s", format->advice);
    return false;
}

static void read_lines(Loading *loading, Source *source) {
    Spellings spellings;
    DocumentSet set = *loading->reader->set;
    spellings_open(&spellings, arena_carve(&loading->work, arena_share(&loading->work, 25), ""));
    set.spellings = &spellings;
    bool is_first = true;
    int64_t announced = 0;
    for (Slice rest = source->text; rest.length && !loading->is_full;) {
        char buffer[500];
        Writer message = writer_over(buffer, sizeof buffer);
        PlaylistLine line;
        Slice text = slice_cut(&rest, '\n');
        LineKind kind = playlist_line_read(&set, source->name, text, &line, &message);
        bool is_header = kind == LINE_FAULTY && is_first && playlist_line_is_header(text);
        is_first &= kind == LINE_NOTHING;
        playlist_line_announces(text, &announced);
        if (kind == LINE_NOTHING || is_header)
            continue;
        /* What a player says of a recording is its length, and no wish. */
        if (kind == LINE_SLIDE && !line.duration &&
            !format_viewer(format_by_name(slice_of(line.location.path)))->plays)
            line.duration = announced;
        announced = 0;
        if (kind == LINE_FAULTY && line.is_gap && loading->playlist->keeps_gaps)
            add_line(loading, &line, &message);
        if (kind == LINE_SLIDE && !add_line(loading, &line, &message)) {
            kind = LINE_FAULTY;
            line.fault_at = text.data;
        }
        if (message.length)
            diagnostics_report(&loading->diagnostics,
                               kind == LINE_FAULTY ? SEVERITY_WARNING : SEVERITY_REMARK, source,
                               line.fault_at, "%.*s", SLICE_ARGUMENTS(slice_trim(writer_text(&message))));
        if (loading->is_full)
            diagnostics_report(&loading->diagnostics, SEVERITY_WARNING, source, text.data,
                               "a playlist may have only %d entries", LIMIT_PLAYLIST_ENTRIES);
    }
}

/* With nothing to play behind, sounds take turns on the screen. */
static void show_lone_tunes(Playlist *playlist) {
    if (playlist->slides.count)
        return;
    playlist->slides = playlist->tunes;
    playlist->tunes = (Pool){0};
}

static void read_file(Loading *loading, const char *path) {
    Source source;
    LoadStatus status = source_read(&source, loading->reader, path, &loading->work);
    if (status != LOAD_OK) {
        diagnostics_report(&loading->diagnostics, SEVERITY_WARNING, &source, NULL, N_("cannot be opened: %s"),
                           load_status_text(status));
        return;
    }
    loading->playlist->version = slice_hash(source.text);
    if (rtf_is(source.text)) {
        Writer text = writer_in(&loading->work);
        rtf_write_text(source.text, loading->reader->decoder, &text);
        source.text = writer_keep(&text, &loading->work);
    }
    read_lines(loading, &source);
    show_lone_tunes(loading->playlist);
}

/* Whether the folder has pictures or videos, and no document but a readme, sounds and those that have pages.
 */
static bool is_slideshow(Loading *loading, const char *folder) {
    SetWalk walk;
    bool has_picture = false;
    for (begin_walk(loading, &walk, folder); set_walk_next(&walk);) {
        const Format *format = format_by_name(slice_of(walk.path));
        /* Its name does not say whether it is a video, or whether that can be played. */
        if (!format || format->viewer.plays) {
            format = format_of_file(loading->reader, walk.path);
            has_picture |= format->viewer.plays && format->role == ROLE_SLIDE;
            continue;
        }
        if (format_is(format, KIND_DOCUMENT) && format->role == ROLE_PAGE &&
            !name_is_aside(path_name(slice_of(walk.path))))
            return false;
        has_picture |= format->role == ROLE_SLIDE;
    }
    return has_picture;
}

static void gather_pictures(Loading *loading, const char *root) {
    SetWalk walk;
    for (begin_walk(loading, &walk, root); set_walk_next(&walk);) {
        const Format *format = format_of_file(loading->reader, walk.path);
        report_left_out(loading, walk.path, format);
        if (format->role == ROLE_SLIDE || format->role == ROLE_MUSIC ||
            (format->role == ROLE_DECK && !name_is_aside(path_name(slice_of(walk.path)))))
            add_slide(loading, walk.path, (Slide){0});
    }
    if (loading->is_full)
        diagnostics_report(&loading->diagnostics, SEVERITY_WARNING, &(Source){.name = slice_of(root)}, NULL,
                           "the slideshow has only the first %d pictures", playlist_count(loading->playlist));
}

/* A folder that has an index page is that one slide, and what lies beside it is that page's. */
static bool enter_unless_page(void *context, const char *path) {
    Loading *loading = context;
    char index[LIMIT_URL_BYTES];
    string_set(index, sizeof index, slice_of(path));
    if (!set_find_index(loading->reader->set, index, &(FileInfo){0}))
        return enter_folder(context, path);
    add_slide(loading, index, (Slide){0});
    return false;
}

static void gather_everything(Loading *loading, const char *folder) {
    SetWalk walk;
    begin_walk(loading, &walk, folder);
    walk.may_enter = enter_unless_page;
    add_files(loading, &walk, (Slide){0});
    show_lone_tunes(loading->playlist);
}

/* Whether all that it has to show is one PDF or office file. */
static bool holds_one_deck(Loading *loading, const char *folder) {
    SetWalk walk;
    int count = 0;
    for (begin_walk(loading, &walk, folder); count < 2 && set_walk_next(&walk);) {
        const Format *format = format_of_file(loading->reader, walk.path);
        if (format_can_show(format) && !name_is_aside(path_name(slice_of(walk.path))))
            count += format->role == ROLE_DECK ? 1 : 2;
    }
    return count == 1;
}

static void note_lone_document(Loading *loading) {
    char path[LIMIT_URL_BYTES];
    FileInfo info;
    SetWalk walk;
    if (!lone_document_find(loading->reader, path, &info))
        return;
    loading->playlist->has_lone_document = true;
    loading->playlist->version = hash_mix(slice_hash(slice_of(path)), info.version);
    for (begin_walk(loading, &walk, loading->reader->set->root); set_walk_next(&walk);)
        report_left_out(loading, walk.path, format_of_file(loading->reader, walk.path));
}

static bool begin_loading(Loading *loading, Ledger *ledger) {
    Playlist *playlist = loading->playlist;
    playlist->memory =
        arena_over(memory_reserve(PLAYLIST_BYTES), PLAYLIST_BYTES, "the playlist", &playlist->ledger);
    loading->work = arena_over(memory_reserve(WORK_BYTES), WORK_BYTES, "", ledger);
    if (!playlist->memory.base || !loading->work.base)
        return false;
    playlist->slides =
        pool_carve(&playlist->memory, LIMIT_PLAYLIST_ENTRIES * sizeof(Slide), sizeof(Slide), "the playlist");
    playlist->tunes =
        pool_carve(&playlist->memory, LIMIT_PLAYLIST_ENTRIES * sizeof(Slide), sizeof(Slide), "the playlist");
    return true;
}

static void end_loading(Loading *loading) {
    template_inputs_forget(&loading->template_inputs);
    memory_release(loading->work.base, WORK_BYTES);
}

void playlist_load(Playlist *playlist, const Reader *reader) {
    const DocumentSet *set = reader->set;
    char path[LIMIT_URL_BYTES];
    FileInfo info;
    Ledger ledger = {0};
    Loading loading = {playlist, reader,
                       .diagnostics = {reader->diagnostics->listen, reader->diagnostics->context, true}};
    playlist_close(playlist);
    memcpy(path, set->root, sizeof path);
    bool has_file = set_find_first(set, slice_of(set->root), PLAYLIST_FILES, path, &info);
    if (!has_file && set_find_index(set, path, &info))
        return;
    if (begin_loading(&loading, &ledger)) {
        if (has_file)
            read_file(&loading, path);
        else if (playlist->is_for_sign)
            gather_everything(&loading, set->root);
        else if (is_slideshow(&loading, set->root))
            gather_pictures(&loading, set->root);
        else
            note_lone_document(&loading);
    }
    end_loading(&loading);
}

static void gather_zone(Loading *loading, const char *folder) {
    if (loading->playlist->is_for_sign)
        gather_everything(loading, folder);
    else if (is_slideshow(loading, folder) || holds_one_deck(loading, folder))
        gather_pictures(loading, folder);
}

void playlist_load_zone(Playlist *playlist, const Reader *reader, const char *path) {
    char file[LIMIT_URL_BYTES];
    Ledger ledger = {0};
    Loading loading = {playlist, reader, .diagnostics = *reader->diagnostics};
    FileInfo info;
    playlist_close(playlist);
    string_set(file, sizeof file, slice_of(path));
    bool is_document = set_find(reader->set, file, &info) == LOAD_OK && !info.is_folder;
    bool is_file = name_is_playlist(path_name(slice_of(path))) ||
                   set_find_first(reader->set, slice_of(path), PLAYLIST_FILES, file, &(FileInfo){0});
    if (begin_loading(&loading, &ledger)) {
        if (is_file)
            read_file(&loading, file);
        else if (is_document)
            add_slide(&loading, path, (Slide){0});
        else if (!set_find_index(reader->set, file, &(FileInfo){0}))
            gather_zone(&loading, path);
    }
    end_loading(&loading);
}

void playlist_adopt(Playlist *playlist, const char *path) {
    uint64_t version = playlist->version;
    Loading loading = {.playlist = playlist};
    if (playlist->memory.base || begin_loading(&loading, &(Ledger){0}))
        add_slide(&loading, path, (Slide){0});
    end_loading(&loading);
    show_lone_tunes(playlist);
    playlist->version = version;
}

void playlist_close(Playlist *playlist) {
    memory_release(playlist->memory.base, PLAYLIST_BYTES);
    *playlist = (Playlist){.note_folder = playlist->note_folder,
                           .context = playlist->context,
                           .is_for_sign = playlist->is_for_sign,
                           .keeps_gaps = playlist->keeps_gaps};
}

void playlist_shuffle(Playlist *playlist, int first, int end, uint64_t seed) {
    for (int last = end - 1; last > first; last--) {
        seed = hash_mix(seed, (uint64_t)last);
        Slide *chosen = playlist_slide(playlist, first + (int)(seed % (uint64_t)(last - first + 1)));
        Slide moved = *chosen;
        *chosen = *playlist_slide(playlist, last);
        *playlist_slide(playlist, last) = moved;
    }
}
