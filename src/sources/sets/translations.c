#include "sources/sets/translations.h"

#include "base/language.h"

#include <stdio.h>
#include <stdlib.h>

/* "de" or "pt-BR". */
static bool is_tag(Slice name) {
    return (name.length == 2 || (name.length == 5 && strchr("-_", name.data[2]))) &&
           language_is_known(slice_head(name, 2));
}

Slice translation_tag_of_file(Slice path) {
    Slice name = path_name(path), stem = slice_head(name, slice_find_last_byte(name, '.'));
    Slice tag = slice_skip(stem, slice_find_last_byte(stem, '.') + 1);
    return is_tag(tag) && slice_word_index(path_extension(name), "js json css") < 0 ? tag : SLICE("");
}

static void add(Translations *translations, Slice tag) {
    size_t place = 0;
    while (place < translations->count && !slice_is(tag, translations->tags[place]))
        place++;
    if (place == translations->count && place < LIMIT_LANGUAGES)
        string_set(translations->tags[translations->count++], sizeof *translations->tags, tag);
}

static int by_tag(const void *first, const void *second) {
    return strcasecmp(first, second);
}

/* The path with `tag`, which may be empty, in place of any that its name has. */
static void write_tagged(Slice path, Slice tag, char out[LIMIT_URL_BYTES]) {
    Slice own = translation_tag_of_file(path), extension = path_extension(path);
    Slice stem = slice_head(path, path.length - extension.length - 1 - (own.length ? own.length + 1 : 0));
    snprintf(out, LIMIT_URL_BYTES, "%.*s%s%.*s.%.*s", SLICE_ARGUMENTS(stem), tag.length ? "." : "",
             SLICE_ARGUMENTS(tag), SLICE_ARGUMENTS(extension));
}

typedef struct {
    Translations *translations;
    const DocumentSet *set;
    bool has_unmarked, is_sure;
} Survey;

static bool note_entry(void *context, Slice name) {
    Survey *survey = context;
    char path[LIMIT_URL_BYTES], other[LIMIT_URL_BYTES];
    FileInfo info;
    Slice tag = is_tag(name) ? name : translation_tag_of_file(name);
    if (!tag.length || !path_join(path, sizeof path, slice_of(survey->set->root), name) ||
        set_find(survey->set, path, &info) != LOAD_OK || info.is_folder != is_tag(name))
        return true;
    add(survey->translations, tag);
    /* Offices have folders of these names. */
    survey->is_sure |= slice_word_index(tag, "hr id is it no") < 0;
    if (info.is_folder) {
        memcpy(other, survey->set->root, sizeof other);
        survey->has_unmarked |=
            set_find_index(survey->set, path, &info) && set_find_index(survey->set, other, &info);
    } else {
        write_tagged(slice_of(path), SLICE(""), other);
        survey->has_unmarked |= set_find(survey->set, other, &info) == LOAD_OK;
        survey->is_sure = true;
    }
    return true;
}

const char *translations_tag_for(const Translations *translations, Slice language) {
    const char *found = NULL;
    for (size_t i = 0; i < translations->count; i++)
        if (slice_is(language, translations->tags[i]) ||
            (!found && slice_equal_folded(language_primary(language),
                                          language_primary(slice_of(translations->tags[i])))))
            found = translations->tags[i];
    return found;
}

void translations_find(Translations *translations, const DocumentSet *set, Slice language) {
    *translations = (Translations){0};
    Survey survey = {translations, set, false, false};
    if (set->is_confined && set_can_list(set))
        set->operations->list(set, set->root, note_entry, &survey);
    Slice unmarked = translations_tag_for(translations, language) ? SLICE("en") : language_primary(language);
    if (survey.has_unmarked && !translations_tag_for(translations, unmarked)) {
        string_set(translations->unmarked, sizeof translations->unmarked, unmarked);
        add(translations, unmarked);
    }
    if (translations->count < 2 || !survey.is_sure)
        translations->count = 0;
    qsort(translations->tags, translations->count, sizeof *translations->tags, by_tag);
}

bool translations_have_folder(const DocumentSet *set, const char *path) {
    Slice inside = slice_skip(slice_of(path), strlen(set->root) + 1);
    return is_tag(slice_cut(&inside, '/'));
}

static bool take_if_there(const DocumentSet *set, char candidate[LIMIT_URL_BYTES],
                          char path[LIMIT_URL_BYTES]) {
    return set_find(set, candidate, &(FileInfo){0}) == LOAD_OK && memcpy(path, candidate, LIMIT_URL_BYTES);
}

bool translations_move(const Translations *translations, const DocumentSet *set, char path[LIMIT_URL_BYTES],
                       Slice language, bool is_choice) {
    char candidate[2 * LIMIT_URL_BYTES];
    const char *tag = translations_tag_for(translations, language);
    Slice whole = slice_of(path), root = slice_of(set->root);
    bool is_tagged = translation_tag_of_file(whole).length;
    if (!tag || !path_is_within(whole, root) || (is_tagged && !is_choice))
        return false;
    Slice mark = strcmp(tag, translations->unmarked) ? slice_of(tag) : SLICE("");
    write_tagged(whole, mark, candidate);
    if (path_extension(whole).length && (is_tagged || mark.length) && take_if_there(set, candidate, path))
        return true;
    Slice inside = slice_skip(whole, root.length + 1), rest = inside;
    inside = is_tag(slice_cut(&rest, '/')) ? rest : inside;
    snprintf(candidate, sizeof candidate, "%s%s%.*s%s%.*s", set->root, mark.length ? "/" : "",
             SLICE_ARGUMENTS(mark), inside.length ? "/" : "", SLICE_ARGUMENTS(inside));
    candidate[LIMIT_URL_BYTES - 1] = '\0';
    return is_choice && take_if_there(set, candidate, path);
}
