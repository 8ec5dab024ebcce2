#include "kiosk/show/set_files.h"

#include "kiosk/schedule/schedule_language.h"
#include "kiosk/settings/settings_file.h"
#include "sources/sets/local_set.h"

static bool find_settings(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info) {
    return set->is_confined && set_can_list(set) &&
           set_find_first(set, slice_of(set->root), SETTINGS_FILES, path, info);
}

void set_files_read_text(const Reader *reader, const char *path, TextReader read, void *context) {
    enum { WORK_BYTES = 4 << 20 };
    Source source = {.name = slice_of(path)};
    Ledger ledger = {0};
    Arena work = arena_over(memory_reserve(WORK_BYTES), WORK_BYTES, "", &ledger);
    LoadStatus status = work.base ? source_read(&source, reader, path, &work) : LOAD_UNREADABLE;
    if (status == LOAD_OK)
        read(context, &source, reader->diagnostics);
    else
        diagnostics_report(reader->diagnostics, SEVERITY_WARNING, &source, NULL, N_("cannot be opened: %s"),
                           load_status_text(status));
    memory_release(work.base, WORK_BYTES);
}

static void take_settings(void *settings, Source *source, const Diagnostics *diagnostics) {
    settings_file_read(settings, source, SCOPE_SET_FILE, diagnostics);
}

static void read_settings(const Reader *reader, Settings *settings) {
    char path[LIMIT_URL_BYTES];
    if (find_settings(reader->set, path, &(FileInfo){0}))
        set_files_read_text(reader, path, take_settings, settings);
}

static void read_both(const Reader *reader, const char *wrapper, Settings *settings) {
    DocumentSet folder = {0};
    read_settings(reader, settings);
    Reader outer = reader_of(&folder, reader->decoder, reader->diagnostics);
    if (wrapper[0] && !local_set_open(&folder, wrapper))
        read_settings(&outer, settings);
    set_close(&folder);
}

/* The file may be in the code page of the language that it names itself, so it is read once for that. */
void set_files_read_settings(Engine *engine, const Diagnostics *diagnostics, const char *wrapper,
                             Settings *settings) {
    Reader reader = engine_reader(engine, diagnostics), silent = reader_silenced(&reader);
    Settings trial = *settings;
    read_both(&silent, wrapper, &trial);
    engine_use_language(engine, trial.engine.language);
    schedule_use_language(slice_of(trial.engine.language));
    read_both(&reader, wrapper, settings);
}

static uint64_t version_of_settings(const DocumentSet *set) {
    char path[LIMIT_URL_BYTES];
    FileInfo info = {0};
    find_settings(set, path, &info);
    return info.version;
}

uint64_t set_files_version(const DocumentSet *set, const char *wrapper) {
    char home[LIMIT_URL_BYTES];
    FileInfo root = {0};
    if (!set->is_confined || !set_can_list(set))
        return 0;
    memcpy(home, set->root, sizeof home);
    uint64_t version = set_find(set, home, &root);
    set_find_index(set, home, &(FileInfo){0});
    version = hash_mix(hash_mix(version, root.identity), slice_hash(slice_of(home)));
    DocumentSet folder = {0};
    if (wrapper[0] && !local_set_open(&folder, wrapper))
        version = hash_mix(version, version_of_settings(&folder));
    set_close(&folder);
    return hash_mix(version, version_of_settings(set));
}
