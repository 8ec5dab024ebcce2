#include "document/page/recording_files.h"

#include "base/language.h"
#include "engine/style/fields.h"
#include "engine/style/sheets/media.h"
#include "sources/sets/path.h"

#include <stdlib.h>

typedef struct {
    Location location;
    FileInfo info;
    LoadStatus status;
    const PageFile *file; /* if all is well */
} Followed;

static Followed follow(const RecordingFinder *finder, NodeId element, Slice url) {
    Slice base = names_text(&finder->rules->tree->names, rules_frame(finder->rules, element)->url);
    Followed found = {0};
    found.status = page_files_follow(finder->files, base, url, &found.location, &found.info);
    const PageFile *file =
        page_files_add(finder->files, found.status == LOAD_NOT_LOCAL ? "" : found.location.path,
                       found.status == LOAD_OK ? &found.info : NULL);
    if (found.status == LOAD_OK && found.info.is_folder)
        found.status = LOAD_NOT_A_FILE;
    found.file = found.status == LOAD_OK ? file : NULL;
    return found;
}

static void report(const RecordingFinder *finder, NodeId element, const char *verb, Slice url,
                   const char *cause) {
    Tree *tree = finder->rules->tree;
    diagnostics_report(finder->rules->diagnostics, SEVERITY_WARNING, &tree->source,
                       tree_position(tree, element), "cannot %s \"%.*s\": %s", verb,
                       SLICE_ARGUMENTS(slice_head(url, 100)), cause);
}

/* "t=90", "t=1:30.5" or "t=npt:90,120". */
static int64_t start_in(const char *fragment) {
    if (strncmp(fragment, "t=", 2) != 0)
        return 0;
    const char *rest = fragment + (strncmp(fragment, "t=npt:", 6) ? 2 : 6);
    double seconds = 0;
    for (char *end;; rest = end + 1) {
        seconds = seconds * 60 + strtod(rest, &end);
        if (*end != ':')
            break;
    }
    double ticks = seconds * TICKS_A_SECOND;
    return ticks > 0 && ticks < (double)LONGEST_RECORDING ? (int64_t)ticks : 0;
}

/* Returns whether that settles it, as one that is still on its way does too. */
static bool try_source(const RecordingFinder *finder, NodeId element, RecordingSource *source) {
    Slice url = slice_trim(tree_attribute(finder->rules->tree, element, NAME_src));
    if (!url.length)
        return false;
    Followed found = follow(finder, element, url);
    if (found.status == LOAD_PENDING)
        return true;
    if (found.status != LOAD_OK)
        report(finder, element, "play", url,
               page_files_describe(finder->files, found.location.path, found.status));
    if (!found.file)
        return false;
    Recording recording =
        recordings_about(finder->recordings, finder->asker, &found.file->content, page_file_key(found.file));
    if (recording.fault)
        report(finder, element, "play", url, recording_fault_text(recording.fault));
    else
        *source = (RecordingSource){found.file, recording, start_in(found.location.fragment)};
    return !recording.fault;
}

RecordingSource recording_files_choose(const RecordingFinder *finder, NodeId element) {
    const Tree *tree = finder->rules->tree;
    RecordingSource source = {0};
    if (tree_attribute(tree, element, NAME_src).data) {
        try_source(finder, element, &source);
        return source;
    }
    for (NodeId child = tree_first_element(tree, element); child; child = tree_next_element(tree, child))
        if (tree_html_tag(tree, child) == NAME_source &&
            media_matches(tree_attribute(tree, child, NAME_media), &finder->rules->device) &&
            try_source(finder, child, &source))
            break;
    return source;
}

/* 2 for the screen's very language, 1 for another variety of it, and 0 for any other. */
static int kinship(Slice language, Slice wanted) {
    if (slice_equal_folded(language, wanted))
        return 2;
    return language.length && slice_equal_folded(language_primary(language), language_primary(wanted));
}

/* Nobody can choose among them, so it is the default, the screen's language, or else the first. */
static NodeId choose_track(const Tree *tree, NodeId element, Slice language) {
    NodeId best = 0;
    int best_rank = -1;
    for (NodeId child = tree_first_element(tree, element); child; child = tree_next_element(tree, child)) {
        Slice kind = tree_attribute(tree, child, NAME_kind);
        if (tree_html_tag(tree, child) != NAME_track ||
            (kind.data && slice_word_index(kind, "subtitles captions") < 0))
            continue;
        bool is_default = tree_attribute(tree, child, NAME_default).data;
        int rank = 3 * is_default + kinship(field_attribute(tree, child, "srclang"), language);
        if (rank > best_rank) {
            best = child;
            best_rank = rank;
        }
    }
    return best;
}

typedef struct {
    Slice stem; /* the recording's name, without its extension */
    Slice language;
    char best[256];
    int best_rank;
} Sidecar;

static Slice stem_of(Slice name) {
    size_t extension = path_extension(name).length;
    return slice_head(name, name.length - extension - (extension != 0));
}

/* The "de" of "film.de.srt" beside "film.mp4". Empty for "film.srt". */
static Slice language_of_sidecar(Slice name, Slice recording_stem) {
    return slice_skip(stem_of(name), recording_stem.length + 1);
}

/* The screen's language comes first, then "film.srt", and then the others by their names. */
static bool consider_sidecar(void *context, Slice name) {
    enum { LONGEST_LANGUAGE = 7 };
    Sidecar *sidecar = context;
    Slice stem = stem_of(name);
    bool is_of_recording =
        slice_equal_folded(stem, sidecar->stem) ||
        (path_extension(stem).length <= LONGEST_LANGUAGE && slice_equal_folded(stem_of(stem), sidecar->stem));
    if (!is_of_recording || slice_word_index(path_extension(name), "vtt srt") < 0)
        return true;
    Slice language = language_of_sidecar(name, sidecar->stem);
    int rank = language.length ? 1 + 2 * kinship(language, sidecar->language) : 2;
    if (rank > sidecar->best_rank ||
        (rank == sidecar->best_rank && names_compare(name, slice_of(sidecar->best)) < 0)) {
        string_set(sidecar->best, sizeof sidecar->best, name);
        sidecar->best_rank = rank;
    }
    return true;
}

static bool find_sidecar(const RecordingFinder *finder, Slice recording_path, Followed *found) {
    const DocumentSet *set = finder->files->set;
    Sidecar sidecar = {.stem = stem_of(path_name(recording_path)), .language = finder->language};
    char *path = found->location.path;
    if (!set_can_list(set) || !string_set(path, LIMIT_URL_BYTES, path_folder(recording_path)))
        return false;
    set->operations->list(set, path, consider_sidecar, &sidecar);
    return *sidecar.best &&
           path_join(path, LIMIT_URL_BYTES, path_folder(recording_path), slice_of(sidecar.best)) &&
           page_files_find(finder->files, path, &found->info) == LOAD_OK;
}

void recording_files_load_subtitles(const RecordingFinder *finder, NodeId element, const PageFile *file,
                                    Subtitles *subtitles) {
    NodeId track = choose_track(finder->rules->tree, element, finder->language);
    Slice url = track ? slice_trim(tree_attribute(finder->rules->tree, track, NAME_src)) : SLICE("");
    Followed found = url.length ? follow(finder, track, url) : (Followed){0};
    if (found.status != LOAD_OK && found.status != LOAD_PENDING)
        report(finder, track, "show the subtitles", url, load_status_text(found.status));
    if (!subtitles)
        return;
    Slice recording_path = slice_of(file->content.path);
    Reader reader = *finder->reader;
    if (found.file) {
        reader.language = field_attribute(finder->rules->tree, track, "srclang");
    } else if (!url.length && !file->content.inside.length && find_sidecar(finder, recording_path, &found)) {
        Slice name = path_name(slice_of(found.location.path));
        reader.language = language_of_sidecar(name, stem_of(path_name(recording_path)));
    } else {
        subtitles_close(subtitles);
        return;
    }
    subtitles_load(subtitles, &reader, found.location.path, &found.info);
}
