#include "kiosk/show/sticks.h"

#include "document/formats/formats.h"

#include <unistd.h>

typedef struct {
    const char *folder;
    size_t entries, showable, files; /* without litter, settings and a readme */
    bool has_asides, has_settings;
    char first[LIMIT_URL_BYTES]; /* the first folder with something in it, or zip */
} Survey;

static bool look_for_content(void *context, Slice name) {
    bool *has_content = context;
    *has_content = !name_is_litter(name);
    return !*has_content;
}

static bool survey_entry(void *context, Slice name) {
    Survey *survey = context;
    char path[LIMIT_URL_BYTES];
    bool is_settings = slice_word_index(name, SETTINGS_FILES) >= 0;
    survey->has_settings |= is_settings;
    survey->has_asides |= name_is_aside(name);
    if (name_is_litter(name) || is_settings || name_is_aside(name) ||
        !path_join(path, sizeof path, slice_of(survey->folder), name))
        return true;
    bool has_content = slice_ends_with(name, ".zip");
    LoadStatus status = folder_list(path, look_for_content, &has_content);
    survey->entries++;
    survey->showable += format_can_show(format_by_name(name));
    survey->files += status == LOAD_MISSING;
    /* A stick that cannot be read is taken all the same, so that the screen says so. */
    has_content |= status == LOAD_FORBIDDEN;
    if (has_content && (!survey->first[0] || names_compare(slice_of(path), slice_of(survey->first)) < 0))
        string_set(survey->first, sizeof survey->first, slice_of(path));
    return true;
}

static Survey survey_folder(const char *folder) {
    Survey survey = {.folder = folder};
    folder_list(folder, survey_entry, &survey);
    return survey;
}

/* A link on a stick could lead anywhere on the machine. */
static bool holds_only_first(const Survey *survey) {
    char start;
    return survey->entries == 1 && survey->first[0] && readlink(survey->first, &start, 1) < 0;
}

bool sticks_find_lone_zip(const char *folder, Stick *stick) {
    Survey survey = survey_folder(folder);
    if (!holds_only_first(&survey) || !survey.files)
        return false;
    memmove(stick->wrapper, folder, strlen(folder) + 1);
    memcpy(stick->root, survey.first, sizeof stick->root);
    return true;
}

static void unwrap(Stick *stick) {
    enum { MOST_WRAPPERS = 3 };
    for (int depth = 0; depth < MOST_WRAPPERS && stick->root[0]; depth++) {
        if (sticks_find_lone_zip(stick->root, stick))
            break;
        Survey survey = survey_folder(stick->root);
        if (!holds_only_first(&survey) || survey.has_settings || survey.has_asides)
            break;
        memcpy(stick->root, survey.first, sizeof stick->root);
    }
}

Stick sticks_find_set(const char *media) {
    Stick stick = {0};
    if (!media[0] || sticks_find_lone_zip(media, &stick))
        return stick;
    Survey survey = survey_folder(media);
    bool is_set_itself = survey.showable || (!survey.first[0] && (survey.files || survey.has_asides));
    string_set(stick.root, sizeof stick.root, slice_of(is_set_itself ? media : survey.first));
    if (!is_set_itself)
        unwrap(&stick);
    return stick;
}

Stick sticks_find_in(const char *folder) {
    Stick stick = {0};
    if (survey_folder(folder).entries)
        string_set(stick.root, sizeof stick.root, slice_of(folder));
    unwrap(&stick);
    return stick;
}
