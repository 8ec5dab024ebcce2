#include "platform/catalogue.h"

#include "base/language.h"
#include "base/limits.h"
#include "base/writer.h"
#include "platform/share.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { LONGEST_FILE = 1 << 20, SHORTEST_ENTRY = 16 };

static int open_file(Slice language) {
    char path[LIMIT_URL_BYTES], code[4] = "";
    Slice primary = language_primary(language);
    for (size_t i = 0; i < primary.length && primary.length < sizeof code && ascii_is_letter(primary.data[i]);
         i++)
        code[i] = ascii_lower(primary.data[i]);
    snprintf(path, sizeof path, "%s/assets/words/%s.po", share_folder(), code);
    return strcmp(code, "en") ? open(path, O_RDONLY | O_CLOEXEC) : -1;
}

bool catalogue_exists(Slice language) {
    int file = open_file(language);
    return file >= 0 && close(file) == 0;
}

/* Appends what is between the line's quotes to `string`, which ends at `*end`. That never overtakes the line.
 */
static void add_string(Slice line, Slice *string, char **end) {
    line = slice_skip(slice_head(line, slice_find_last_byte(line, '"')), slice_find_byte(line, '"') + 1);
    for (size_t i = 0; i < line.length; i++) {
        bool is_escape = line.data[i] == '\\' && i + 1 < line.length;
        i += is_escape;
        *(*end)++ = (char)(is_escape && line.data[i] == 'n' ? '\n' : line.data[i]);
        string->length++;
    }
}

static void parse(Catalogue *catalogue, Slice text) {
    char *end = catalogue->text;
    Slice unused, *string = &unused;
    Translation *last = catalogue->translations;
    for (size_t most = text.length / SHORTEST_ENTRY; text.length && catalogue->count < most;) {
        Slice line = slice_trim(slice_cut(&text, '\n'));
        int form = 0;
        if (slice_starts_with(line, "msgid_plural")) {
            string = &last->english_plural;
        } else if (slice_starts_with(line, "msgid")) {
            last = &catalogue->translations[catalogue->count++];
            string = &last->english;
        } else if (slice_starts_with(line, "msgstr")) {
            slice_to_integer(slice_head(slice_skip(line, strlen("msgstr[")), 1), 0, MOST_PLURAL_FORMS - 1,
                             &form);
            string = &last->forms[form];
        } else if (!slice_starts_with(line, "\"")) {
            continue;
        }
        if (line.data[0] != '"' || string == &unused)
            *string = (Slice){end, 0};
        add_string(line, string, &end);
    }
    Slice header = catalogue->translations[0].forms[0];
    catalogue->plural_rule = slice_skip(header, slice_find(header, SLICE("plural=")) + strlen("plural="));
}

static void load(Catalogue *catalogue) {
    int file = open_file(slice_of(catalogue->language));
    if (file < 0)
        return;
    catalogue->text = malloc(LONGEST_FILE);
    ssize_t length = catalogue->text ? read(file, catalogue->text, LONGEST_FILE) : 0;
    close(file);
    if (length > 0 &&
        (catalogue->translations = calloc((size_t)length / SHORTEST_ENTRY + 1, sizeof(Translation))))
        parse(catalogue, (Slice){catalogue->text, (size_t)length});
}

const Catalogue *catalogue_of(Slice language) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static Catalogue english = {.language = "en-GB"}, *all = &english;
    language = slice_head(language, sizeof english.language - 1);
    pthread_mutex_lock(&lock);
    Catalogue *found = all;
    while (found && !slice_is(language, found->language))
        found = found->next;
    if (!found && (found = calloc(1, sizeof *found))) {
        string_set(found->language, sizeof found->language, language);
        load(found);
        found->next = all;
        all = found;
    }
    pthread_mutex_unlock(&lock);
    return found ? found : &english;
}

Slice catalogue_find(const Catalogue *catalogue, Slice english) {
    for (size_t i = 0; english.length && i < catalogue->count; i++)
        if (slice_equal(catalogue->translations[i].english, english) &&
            catalogue->translations[i].forms[0].length)
            return catalogue->translations[i].forms[0];
    return english;
}
