#include "sources/sets/names.h"

#include "base/unicode.h"
#include "base/utf8.h"
#include "sources/sets/path.h"

bool name_is_font(Slice path) {
    return slice_word_index(path_extension(path), "ttf otf ttc woff woff2") >= 0;
}

bool name_is_litter(Slice name) {
    return slice_starts_with(name, ".") || slice_starts_with(name, "~$") || slice_ends_with(name, ".raucb") ||
           slice_starts_with(name, "placard-key.") || slice_is(name, "System Volume Information") ||
           slice_word_index(
               name,
               "__MACOSX $RECYCLE.BIN RECYCLER lost+found LOST.DIR FOUND.000 Thumbs.db desktop.ini autorun.inf") >=
               0;
}

bool name_is_aside(Slice name) {
    static const char *const starts[] = {"readme",   "read me",  "read_me", "read-me", "_readme",
                                         "liesmich", "lisezmoi", "leeme",   "leesmij"};
    Slice stem = slice_head(name, slice_find_last_byte(name, '.'));
    if (stem.length < name.length && slice_word_index(path_extension(name), "txt md rtf html htm") < 0)
        return false;
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (slice_starts_with(stem, starts[i]))
            return true;
    return !slice_starts_with(path_extension(name), "htm") &&
           slice_word_index(stem, "license licence copying copyright credits") >= 0;
}

bool name_is_companion(Slice folder, Slice page) {
    /* By the language of Office, and on a Mac. */
    static const char endings[] =
        "_files .files .fld _file -Dateien _fichiers _archivos _arquivos _ficheiros _bestanden -filer _pliki "
        "_soubory _elemei _tiedostot _dosyalar _datoteke _fajlovi _failid _fails _bylos _fitxers _fitxategiak";
    Slice stem = slice_head(page, slice_find_last_byte(page, '.'));
    return slice_word_index(path_extension(page), "htm html") >= 0 && folder.length > stem.length &&
           slice_equal_folded(slice_head(folder, stem.length), stem) &&
           slice_word_index(slice_skip(folder, stem.length), endings) >= 0;
}

size_t character_fold(uint32_t character, Fold fold, int32_t folded[FOLD_CAPACITY]) {
    /* Letters with a stroke have no decomposition, but people look for them under the plain letter. */
    static const int32_t stroked[][2] = {
        {0xF8, 'o'}, {0x142, 'l'}, {0x111, 'd'}, {0x131, 'i'}, {0x2019, '\''}};
    folded[0] = (uint8_t)ascii_lower((char)character);
    if (character < 0x80)
        return 1;
    int options = UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD |
                  (fold == FOLD_CASE ? 0 : UTF8PROC_COMPAT | UTF8PROC_STRIPMARK | UTF8PROC_IGNORE);
    size_t count = unicode_decompose(character, (utf8proc_option_t)options, folded, FOLD_CAPACITY);
    for (size_t i = 0; fold == FOLD_CASE_AND_ACCENTS && count == 1 && i < COUNT_OF(stroked); i++)
        if (folded[0] == stroked[i][0])
            folded[0] = stroked[i][1];
    return count;
}

typedef struct {
    Slice rest;
    Fold fold;
    int32_t pending[FOLD_CAPACITY];
    size_t next, count;
} Folder;

/* 0 at the end. */
static int32_t next_folded(Folder *folder) {
    while (folder->next == folder->count) {
        if (!folder->rest.length)
            return 0;
        folder->count = character_fold(utf8_cut(&folder->rest), folder->fold, folder->pending);
        folder->next = 0;
    }
    return folder->pending[folder->next++];
}

bool names_are_alike(Slice a, Slice b) {
    Folder first = {.rest = a, .fold = FOLD_CASE}, second = {.rest = b, .fold = FOLD_CASE};
    for (int32_t character; (character = next_folded(&first)) == next_folded(&second);)
        if (!character)
            return true;
    return false;
}

uint64_t name_loose_hash(Slice name) {
    Folder folder = {.rest = name, .fold = FOLD_CASE};
    uint64_t hash = 0;
    for (int32_t character; (character = next_folded(&folder));)
        hash = hash_pair(hash, (uint64_t)character);
    return hash;
}

/* Without leading zeros. */
static Slice cut_digits(Slice *rest) {
    size_t zeros = 0, length = 0;
    for (; length < rest->length && ascii_is_digit(rest->data[length]); length++)
        zeros += zeros == length && rest->data[length] == '0';
    Slice digits = slice_skip(slice_head(*rest, length), zeros);
    *rest = slice_skip(*rest, length);
    return digits;
}

static bool is_at_number(const Folder *folder) {
    return folder->next == folder->count && folder->rest.length && ascii_is_digit(folder->rest.data[0]);
}

int names_compare(Slice a, Slice b) {
    Folder first = {.rest = a, .fold = FOLD_CASE_AND_ACCENTS},
           second = {.rest = b, .fold = FOLD_CASE_AND_ACCENTS};
    for (;;) {
        if (is_at_number(&first) && is_at_number(&second)) {
            Slice left = cut_digits(&first.rest), right = cut_digits(&second.rest);
            if (left.length != right.length)
                return left.length < right.length ? -1 : 1;
            int order = memcmp(left.data, right.data, left.length);
            if (order)
                return order;
        }
        int32_t left = next_folded(&first), right = next_folded(&second);
        if (left != right || !left)
            return left - right;
    }
}

bool name_is_playlist(Slice name) {
    return slice_word_index(name, PLAYLIST_FILES) >= 0 || slice_ends_with(name, "playlist.txt");
}
