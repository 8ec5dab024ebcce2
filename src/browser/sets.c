/* Which document set is showing: the built-in one, or one that has appeared under --media. */
#include "browser/browser.h"
#include "browser/search_page.h"

#include <limits.h>
#include <unistd.h>

#define SETTINGS_FILE "placard.conf"

/* Files are copied in bursts, so a change is acted on once they have been quiet for this long. */
enum { QUIET_TIME = 250, SETTINGS_NOTICE_STAYS = 10000, MOST_WATCHED_MEDIA = 16 };

static bool is_set_root(const char *path) {
    FileInfo info;
    return file_info(path, &info) == LOAD_OK && (info.is_folder || slice_ends_with(slice_of(path), ".zip"));
}

/* Failing to open a confined set must not leave the last one open, or the document free. */
static const char *open_confined(Engine *engine, const char *root) {
    const char *cause = set_open(&engine->set, slice_of(root), true);
    if (cause)
        set_refuse_all(&engine->set, slice_of(root));
    return cause;
}

const char *sets_open_for(Engine *engine, Location *location) {
    Location root = {0};
    if (location->scheme == SCHEME_WEB && engine->web) {
        set_open_web(&engine->set, location->path);
        if (engine->set.archive)
            location_from_argument(location, engine->set.root);
        return NULL;
    }
    if (engine->settings.root[0])
        return open_confined(engine, location_from_argument(&root, engine->settings.root) ? root.path : "");
    if (location->scheme == SCHEME_FILE && is_set_root(location->path))
        return open_confined(engine, location->path);
    /* A path may lead into a zip, or through folders that are not there. */
    for (Slice folder = location->scheme == SCHEME_FILE ? slice_of(location->path) : SLICE("");;) {
        folder = path_folder(folder);
        string_set(root.path, sizeof root.path, folder.length ? folder : SLICE("/"));
        if (slice_ends_with(folder, ".zip") && is_set_root(root.path))
            return open_confined(engine, root.path);
        if (!folder.length || is_set_root(root.path))
            return set_open(&engine->set, slice_of(root.path), false);
    }
}

/* Notepad adds ".txt" to a name unless it is told not to. */
static bool find_settings_file(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info) {
    for (Slice names = SLICE(SETTINGS_FILE " " SETTINGS_FILE ".txt");
         set->is_confined && !set_is_server(set) && names.length;)
        if (path_join(path, LIMIT_URL_BYTES, slice_of(set->root), slice_cut_word(&names)) &&
            set_find(set, path, info) == LOAD_OK && !info->is_folder)
            return true;
    return false;
}

void sets_read_settings(Engine *engine, Settings *settings, Arena work, const Diagnostics *diagnostics) {
    char path[LIMIT_URL_BYTES];
    Source source;
    if (find_settings_file(&engine->set, path, &(FileInfo){0}) &&
        source_read(&source, &engine->set, path, &work, &engine->decoder, diagnostics) == LOAD_OK)
        settings_read(settings, &source, SCOPE_SET_FILE, diagnostics);
}

/* Changes when the set has to be entered afresh: it is another stick or zip, or its settings or slides
 * differ. */
static uint64_t version_of_set(const Browser *browser) {
    const DocumentSet *set = &browser->engine->set;
    char path[LIMIT_URL_BYTES];
    FileInfo root = {0}, settings = {0}, playlist = {0};
    uint64_t version = file_info(set->root, &root);
    if (set_is_server(set) || set->url[0])
        return 0;
    /* A folder that was missing at the start may have come since. */
    if (!set->is_confined)
        return is_set_root(browser->sets.start.path);
    if (set->archive || set->refuses_all)
        return hash_mix(version, root.version);
    find_settings_file(set, path, &settings);
    bool has_playlist = path_join(path, sizeof path, slice_of(set->root), SLICE(PLAYLIST_FILE)) &&
                        set_find(set, path, &playlist) == LOAD_OK;
    bool has_index =
        string_set(path, sizeof path, slice_of(set->root)) && set_find_index(set, path, &(FileInfo){0});
    /* Without either, any new file may turn a menu into a slideshow or back. */
    return hash_mix(hash_mix(hash_mix(version, settings.version), playlist.version),
                    has_playlist || has_index ? root.identity : root.version);
}

typedef struct {
    size_t entries, files;
    char first[LIMIT_URL_BYTES]; /* the first folder with something in it, or zip */
    const char *folder;
} Survey;

static bool is_litter(void *found, Slice name) {
    return !(*(bool *)found = !name_is_litter(name));
}

static bool survey_entry(void *context, Slice name) {
    Survey *survey = context;
    char path[LIMIT_URL_BYTES];
    if (name_is_litter(name) || !path_join(path, sizeof path, slice_of(survey->folder), name))
        return true;
    bool is_zip = slice_ends_with(name, ".zip"), has_content = is_zip;
    FileType type = name_file_type(name);
    survey->entries++;
    survey->files += file_type_is_document(type) || type == FILE_PICTURE;
    folder_list(path, is_litter, &has_content);
    if (has_content && (!survey->first[0] || names_compare(slice_of(path), slice_of(survey->first)) < 0))
        string_set(survey->first, sizeof survey->first, slice_of(path));
    return true;
}

/* The set under --media: the folder itself if it holds documents, else its first stick. A stick that holds
 * nothing but one folder or one zip stands for that. */
static void find_media_set(const Browser *browser, char root[LIMIT_URL_BYTES]) {
    enum { MOST_WRAPPERS = 4 };
    Location media;
    root[0] = '\0';
    if (!browser->sets.system_settings.media[0] ||
        !location_from_argument(&media, browser->sets.system_settings.media))
        return;
    for (int depth = 0; depth <= MOST_WRAPPERS; depth++) {
        Survey survey = {.folder = media.path};
        folder_list(media.path, survey_entry, &survey);
        if (depth || survey.files)
            memcpy(root, media.path, LIMIT_URL_BYTES);
        char real[PATH_MAX];
        bool is_link = depth && survey.first[0] && readlink(survey.first, real, sizeof real) >= 0;
        if (survey.files || !survey.first[0] || (depth && survey.entries > 1) || is_link)
            return;
        memcpy(media.path, survey.first, sizeof media.path);
    }
}

typedef struct {
    Browser *browser;
    char text[sizeof((Scene){0}.notice)];
} FirstFault;

/* The person with the stick has no terminal, so the first fault in its settings goes on the screen too. */
static void note_settings_fault(void *context, const Diagnostic *diagnostic) {
    FirstFault *fault = context;
    const Diagnostics *diagnostics = &fault->browser->engine->diagnostics;
    diagnostics->listen(diagnostics->context, diagnostic);
    if (fault->text[0])
        return;
    Writer text = writer_over(fault->text, sizeof fault->text);
    writer_put(&text, path_name(diagnostic->file));
    writer_format(&text, diagnostic->line ? ", line %u: " : ": ", diagnostic->line);
    writer_put(&text, diagnostic->cause);
    writer_string(&text);
}

static bool enter_set(Browser *browser) {
    Engine *engine = browser->engine;
    Sets *sets = &browser->sets;
    FirstFault fault = {browser, ""};
    Diagnostics diagnostics = {note_settings_fault, &fault, false};
    /* The page is about to go, so its memory can be borrowed. */
    gestures_cancel(browser);
    browser->page.layout.is_partial = false;
    Ledger ledger = {0};
    Arena work = arena_over(engine->page_memory.base, engine->page_memory.size, "", &ledger);
    search_index_forget(&browser->search);
    engine_use_settings(engine, &sets->system_settings);

    const char *cause = sets->media_root[0] ? set_open(&engine->set, slice_of(sets->media_root), true) : NULL;
    if (cause)
        diagnostics_report(&diagnostics, SEVERITY_WARNING, &(Source){.name = slice_of(sets->media_root)},
                           NULL, "%s", cause);
    browser->home = sets->start;
    bool shows_stick = sets->media_root[0] && !cause;
    if (shows_stick)
        location_from_argument(&browser->home, sets->media_root);
    if (!browser->online.is_swapping)
        engine_reach_web(engine, &browser->home, browser->now + browser->clock_offset);
    if (!shows_stick)
        cause = sets_open_for(engine, &browser->home);

    Settings settings = sets->system_settings;
    sets_read_settings(engine, &settings, work, &diagnostics);
    engine_use_settings(engine, &settings);
    browser->kiosk.playlist.slides.count = 0;
    if (!cause && browser->home.scheme == SCHEME_FILE && !strcmp(browser->home.path, engine->set.root))
        playlist_load(&browser->kiosk.playlist, engine, work, &diagnostics);
    sets->version = version_of_set(browser);
    view_attach(&browser->view, browser->view.screen, 90 * settings.quarter_turns);
    bool is_shown = kiosk_reset(browser);
    if (cause && is_set_root(sets->start.path))
        page_show_failure(&browser->page, &sets->start, cause);
    if (fault.text[0])
        browser_notify(browser, slice_of(fault.text), SETTINGS_NOTICE_STAYS);
    browser->kiosk.was_open = true;
    browser->kiosk.awake_since = browser->now;
    kiosk_update_blanking(browser);
    return is_shown;
}

bool sets_start(Browser *browser, const Location *start) {
    Sets *sets = &browser->sets;
    sets->system_settings = browser->engine->settings;
    sets->start = *start;
    watcher_open(&sets->watcher);
    if (sets->system_settings.media[0])
        watcher_hear_mounts(&sets->watcher);
    find_media_set(browser, sets->media_root);
    return enter_set(browser);
}

/* A visitor stays on the same page, if the new set has it. */
bool sets_take_download(Browser *browser) {
    const DocumentSet *set = &browser->engine->set;
    char url[LIMIT_URL_BYTES];
    FileInfo info;
    memcpy(url, set->url, sizeof url);
    if (!url[0] || web_find(set->web, url, &info) != LOAD_OK || info.version == set->download_version)
        return false;
    Location location = browser->page.location;
    Point scroll = browser->view.wanted.scroll;
    bool was_untouched = browser->kiosk.is_untouched;
    browser->online.is_swapping = true;
    enter_set(browser);
    if (location.scheme == SCHEME_FILE && !browser->kiosk.playlist.slides.count &&
        page_locate(&browser->page, &location) == LOAD_OK) {
        if (!location_is_same_document(&location, &browser->page.location))
            navigation_arrive(browser, &location, HISTORY_ADDS);
        browser_finish_layout(browser);
        view_scroll_to(&browser->view, scroll);
        if (!was_untouched)
            kiosk_note_activity(browser);
    }
    browser->online.is_swapping = false;
    browser->online.wanted = browser->page.location;
    return true;
}

void sets_note_change(Browser *browser) {
    browser_set_timer(browser, TIMER_FILES, QUIET_TIME);
}

void sets_examine(Browser *browser) {
    Sets *sets = &browser->sets;
    char root[LIMIT_URL_BYTES];
    find_media_set(browser, root);
    if (strcmp(root, sets->media_root) != 0 || version_of_set(browser) != sets->version) {
        memcpy(sets->media_root, root, sizeof root);
        enter_set(browser);
        return;
    }
    sets_watch_page(browser);
    if (!location_is_search(&browser->page.location))
        search_index_forget(&browser->search);
    if (browser->page.location.scheme == SCHEME_WEB || !page_is_stale(&browser->page))
        return;
    Location location = browser->page.location;
    if (page_locate(&browser->page, &location) == LOAD_OK &&
        location_is_same_document(&location, &browser->page.location))
        navigation_reload(browser);
    else
        kiosk_reset(browser);
}

typedef struct {
    Watcher *watcher;
    const char *folder;
    size_t count;
} MediaWatch;

static bool watch_entry(void *context, Slice name) {
    MediaWatch *watch = context;
    char path[LIMIT_URL_BYTES];
    if (path_join(path, sizeof path, slice_of(watch->folder), name))
        watcher_add(watch->watcher, path);
    return ++watch->count < MOST_WATCHED_MEDIA;
}

/* Watches the folder of `path`, or the nearest above it that exists. */
static void watch_folder_of(Watcher *watcher, Slice path) {
    char folder[LIMIT_URL_BYTES];
    FileInfo info = {0};
    while (path.length && !info.is_folder) {
        path = path_folder(path);
        string_set(folder, sizeof folder, path.length ? path : SLICE("/"));
        if (file_info(folder, &info) == LOAD_OK && info.is_folder)
            watcher_add(watcher, folder);
    }
}

void sets_watch_page(Browser *browser) {
    const Page *page = &browser->page;
    const DocumentSet *set = &browser->engine->set;
    Watcher *watcher = &browser->sets.watcher;
    Location media;
    watcher_begin(watcher);
    if (browser->sets.system_settings.media[0] &&
        location_from_argument(&media, browser->sets.system_settings.media)) {
        watch_folder_of(watcher, slice_of(media.path));
        watcher_add(watcher, media.path);
        folder_list(media.path, watch_entry, &(MediaWatch){watcher, media.path, 0});
    }
    if (set->is_confined && !set_is_server(set) && !set->url[0])
        watch_folder_of(watcher, slice_of(set->root));
    watcher_add(watcher, set->root);
    watcher_add(watcher, page->location.path);
    Slice previous = SLICE("");
    for (uint32_t i = 0; i < page->files.count && !set->archive; i++) {
        Slice path = slice_of(POOL_AT(&page->files, PageFile, i)->path);
        if (slice_starts_with(path, "/") && !slice_equal(path_folder(path), previous) &&
            (!set->is_confined || path_is_within(path, slice_of(set->root))))
            watch_folder_of(watcher, path);
        previous = path_folder(path);
    }
    watcher_end(watcher);
}
