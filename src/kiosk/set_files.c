#include "kiosk/set_files.h"

#include "kiosk/playlist.h"

/* Notepad adds ".txt" to a name unless it is told not to. */
static bool find_settings(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info) {
    return set->is_confined && set_can_list(set) &&
           set_find_first(set, slice_of(set->root), "placard.conf placard.conf.txt", path, info);
}

void set_files_read_settings(const Reader *reader, Settings *settings, Arena work) {
    char path[LIMIT_URL_BYTES];
    Source source;
    if (find_settings(reader->set, path, &(FileInfo){0}) &&
        source_read(&source, reader, path, &work) == LOAD_OK)
        settings_read(settings, &source, SCOPE_SET_FILE, reader->diagnostics);
}

uint64_t set_files_version(const DocumentSet *set) {
    char path[LIMIT_URL_BYTES];
    FileInfo root = {0}, settings = {0}, playlist = {0};
    if (!set->is_confined || !set_can_list(set))
        return 0;
    memcpy(path, set->root, sizeof path);
    LoadStatus status = set_find(set, path, &root);
    bool has_index = set_find_index(set, path, &(FileInfo){0});
    bool has_playlist = set_find_first(set, slice_of(set->root), PLAYLIST_FILE, path, &playlist);
    find_settings(set, path, &settings);
    /* Without either, any new file may turn a menu into a slideshow or back. */
    uint64_t files = has_playlist || has_index ? root.identity : root.version;
    return hash_mix(hash_mix(hash_mix(status, settings.version), playlist.version), files);
}
