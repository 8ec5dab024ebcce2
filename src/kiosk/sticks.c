#include "kiosk/sticks.h"

#include "formats/formats.h"

#include <unistd.h>

typedef struct {
    const char *folder;
    size_t entries, files;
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
    if (name_is_litter(name) || !path_join(path, sizeof path, slice_of(survey->folder), name))
        return true;
    bool has_content = slice_ends_with(name, ".zip");
    survey->entries++;
    survey->files += format_can_show(format_by_name(name));
    folder_list(path, look_for_content, &has_content);
    if (has_content && (!survey->first[0] || names_compare(slice_of(path), slice_of(survey->first)) < 0))
        string_set(survey->first, sizeof survey->first, slice_of(path));
    return true;
}

/* A link on a stick could lead anywhere on the machine. */
static bool is_link(const char *path) {
    char first;
    return readlink(path, &first, 1) >= 0;
}

void sticks_find_set(const char *media, char root[LIMIT_URL_BYTES]) {
    enum { MOST_WRAPPERS = 4 };
    root[0] = '\0';
    if (!media[0])
        return;
    Survey survey = {.folder = media};
    folder_list(media, survey_entry, &survey);
    if (survey.files) {
        string_set(root, LIMIT_URL_BYTES, slice_of(media));
        return;
    }
    for (int depth = 0; depth < MOST_WRAPPERS && survey.first[0]; depth++) {
        memcpy(root, survey.first, LIMIT_URL_BYTES);
        survey = (Survey){.folder = root};
        folder_list(root, survey_entry, &survey);
        if (survey.files || survey.entries > 1 || is_link(survey.first))
            return;
    }
}
