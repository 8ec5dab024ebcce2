/* line: name timing? (" #" comment | " caption:" text)?
 *
 * A name may hold spaces, commas, numbers and "#", so where it ends is found by asking the set. */
#include "kiosk/show/playlist_line.h"

#include "base/utf8.h"
#include "document/formats/formats.h"
#include "kiosk/schedule/schedule_parse.h"
#include "sources/sets/share_links.h"
#include "sources/sets/typed_text.h"

#define SEPARATORS " \t,;"

/* As it is after typed_write_plain, or 0 if that is not ASCII. */
static char plain_start(Slice text) {
    char buffer[4] = {0};
    Writer plain = writer_over(buffer, sizeof buffer);
    Slice rest = text;
    if (rest.length)
        utf8_cut(&rest);
    typed_write_plain(slice_between(text.data, rest.data), &plain);
    return (char)(plain.length == 1 ? buffer[0] : 0);
}

static bool starts_with_any(Slice text, const char *characters) {
    char first = plain_start(text);
    return first && strchr(characters, first);
}

static Slice skip_any(Slice text, const char *characters) {
    while (starts_with_any(text, characters))
        utf8_cut(&text);
    return text;
}

static bool try_timing(Slice duration, Slice schedule, PlaylistLine *read, Writer *message) {
    read->duration = 0;
    read->schedule.count = 0;
    message->length = 0;
    return (!duration.length || typed_duration(duration, &read->duration)) &&
           schedule_add(&read->schedule, schedule, message);
}

/* "every third slide", "every other slide", "every 4th" or "every 4 slides". Its words become spaces. */
static int cut_rhythm(char *text, size_t length) {
    Slice all = {text, length}, rest = slice_skip(all, slice_find_folded(all, SLICE("every ")));
    const char *start = slice_cut_word(&rest).data;
    Slice word = slice_cut_word(&rest), after = rest, digits = word;
    while (word.length && strchr(SEPARATORS, word.data[word.length - 1]))
        word.length--;
    while (digits.length && !ascii_is_digit(digits.data[digits.length - 1]))
        digits.length--;
    int every = 2 + slice_word_index(slice_is(word, "other") ? SLICE("second") : word,
                                     "second third fourth fifth sixth seventh eighth ninth tenth");
    bool has_noun = slice_starts_with(slice_cut_word(&after), "slide");
    if ((every < 2 && !slice_to_integer(digits, 2, 1000, &every)) || (!has_noun && !slice_is_blank(rest)))
        return 0;
    memset(text + (start - text), ' ', (size_t)((has_noun ? after : rest).data - start));
    return every;
}

/* timing: duration? schedule?, with a rhythm anywhere */
static bool parse_timing(Slice written, PlaylistLine *read, Writer *message) {
    char buffer[LIMIT_URL_BYTES];
    Writer plain = writer_over(buffer, sizeof buffer);
    typed_write_plain(written, &plain);
    for (size_t i = 0; i < plain.length; i++)
        if (buffer[i] == '"' || buffer[i] == '\t')
            buffer[i] = ' ';
    plain.length = slice_find_byte(writer_text(&plain), '#');
    read->every = cut_rhythm(buffer, plain.length);
    Slice text = skip_any(writer_text(&plain), SEPARATORS);
    /* The shortest duration that leaves a schedule, so that the day of "20,1 June" is no decimal. */
    size_t longest = 0;
    for (size_t length = 1; length <= text.length; length++) {
        int64_t duration;
        Slice head = slice_head(text, length), rest = slice_skip(text, length);
        if ((rest.length && !starts_with_any(rest, SEPARATORS)) || !typed_duration(head, &duration))
            continue;
        longest = length;
        /* In "25 Dec" the number is a day, and in "9 am-5 pm" an hour. */
        bool is_whole_number = slice_to_integer(head, 1, 31, &(int){0}) && slice_starts_with(rest, " ");
        if ((is_whole_number && try_timing(SLICE(""), text, read, message)) ||
            try_timing(head, rest, read, message))
            return true;
    }
    /* Of all that was tried, this is the failure to tell. */
    return try_timing(SLICE(""), text, read, message) ||
           try_timing(slice_head(text, longest), slice_skip(text, longest), read, message);
}

static LoadStatus find_literally(const DocumentSet *set, Slice base, Slice name, PlaylistLine *read) {
    char buffer[ENCODED_URL_BYTES];
    Writer url = writer_over(buffer, sizeof buffer);
    url_write_encoded(name, &url);
    return set_aim(set, base, writer_text(&url), &read->location, &read->info);
}

/* A whole path from the author's machine, as "E:\photos\a.jpg" or "/Volumes/STICK/a.jpg": some end of it is
 * here. */
static LoadStatus find_by_end(const DocumentSet *set, Slice base, Slice path, PlaylistLine *read) {
    for (size_t i = 0; i + 1 < path.length; i++)
        if (strchr("/\\:", path.data[i]) &&
            find_literally(set, base, slice_skip(path, i + 1), read) == LOAD_OK)
            return LOAD_OK;
    return LOAD_MISSING;
}

static LoadStatus find_file(const DocumentSet *set, Slice base, Slice name, PlaylistLine *read) {
    char buffer[LIMIT_URL_BYTES];
    Writer plain = writer_over(buffer, sizeof buffer);
    typed_write_plain(name, &plain);
    if (url_is_web(name)) {
        LoadStatus status = set_aim(set, base, name, &read->location, &read->info);
        share_link_resolve(&read->location);
        return status;
    }
    LoadStatus status = find_literally(set, base, name, read);
    if (status == LOAD_MISSING && !slice_equal(writer_text(&plain), name))
        status = find_literally(set, base, writer_text(&plain), read);
    bool has_drive = name.length > 2 && ascii_is_letter(name.data[0]) && name.data[1] == ':';
    if (status == LOAD_MISSING && (has_drive || starts_with_any(name, "/\\")))
        status = find_by_end(set, base, name, read);
    if (status == LOAD_MISSING && slice_starts_with(name, "file:")) {
        plain.length = 0;
        url_write_decoded(name, &plain);
        status = find_by_end(set, base, writer_text(&plain), read);
    }
    /* It may be written as a link would be, with "%20" or a fragment. */
    bool is_one_word = slice_find(name, SLICE(" #")) == name.length && !starts_with_any(name, "#?");
    if (status == LOAD_MISSING && is_one_word &&
        set_aim(set, base, name, &read->location, &read->info) == LOAD_OK)
        return LOAD_OK;
    return status;
}

/* Gives the line's next possible end of a name, from the longest to the shortest. False when there is none.
 */
static bool shorten(Slice line, size_t *length) {
    while ((*length)-- > 1) {
        bool is_end = *length == line.length || (!utf8_is_continuation(line.data[*length]) &&
                                                 starts_with_any(slice_skip(line, *length), SEPARATORS));
        if (is_end && !strchr(SEPARATORS, line.data[*length - 1]))
            return true;
    }
    return false;
}

/* The shortest start that ends in an extension which is known, or in a fragment after that; or else the whole
 * line. */
static Slice likeliest_name(Slice line) {
    Slice name = line;
    for (size_t length = line.length + 1; shorten(line, &length);)
        if (format_by_name(slice_head(line, length)) ||
            format_by_name(slice_head(line, slice_find_last_byte(slice_head(line, length), '#'))))
            name = slice_head(line, length);
    return name;
}

/* An address has no spaces, but a spreadsheet may have put a comma and a time after it. */
static Slice address_in(Slice line, PlaylistLine *read) {
    Slice rest = line, address = slice_cut_word(&rest), named = likeliest_name(line);
    if (named.length < line.length)
        return named;
    for (size_t length = 0; length < address.length; length++) {
        char unread[8];
        Writer message = writer_over(unread, sizeof unread);
        if (strchr(",;", address.data[length]) && parse_timing(slice_skip(line, length), read, &message))
            return slice_head(line, length);
    }
    return address;
}

static LoadStatus find_name(const DocumentSet *set, Slice base, Slice line, Slice *name, PlaylistLine *read) {
    enum { MOST_TRIES = 12 };
    *name = url_is_web(line) ? address_in(line, read) : likeliest_name(line);
    LoadStatus status = find_file(set, base, *name, read);
    size_t length = line.length + 1;
    for (int tries = 0; status == LOAD_MISSING && tries < MOST_TRIES && shorten(line, &length);) {
        char unread[8];
        Writer message = writer_over(unread, sizeof unread);
        if (length == name->length || !parse_timing(slice_skip(line, length), read, &message))
            continue;
        tries++;
        if (find_file(set, base, slice_head(line, length), read) == LOAD_OK) {
            *name = slice_head(line, length);
            return LOAD_OK;
        }
    }
    return status;
}

/* Takes what lies between the quotes at the start of `rest`. False if it is not quoted. */
static bool cut_quoted(Slice *rest, Slice *name) {
    char quote[2] = {plain_start(*rest)};
    if (quote[0] != '"' && quote[0] != '\'')
        return false;
    Slice inside = *rest;
    utf8_cut(&inside);
    for (Slice after = inside; after.length;) {
        const char *end = after.data;
        bool is_quote = starts_with_any(after, quote);
        utf8_cut(&after);
        if (!is_quote || (after.length && !starts_with_any(after, SEPARATORS)))
            continue;
        *name = slice_between(inside.data, end);
        *rest = after;
        return true;
    }
    return false;
}

static bool is_comment(const DocumentSet *set, Slice base, Slice line, PlaylistLine *read) {
    bool may_be_name = line.length > 1 && ascii_is_digit(line.data[1]);
    return line.data[0] == '#' &&
           !(may_be_name && find_literally(set, base, likeliest_name(line), read) == LOAD_OK);
}

/* Takes it from the end of the line. A spreadsheet may have put its cell in quotes. */
static Slice cut_caption(Slice *line) {
    size_t at = slice_find_folded(*line, SLICE("caption:"));
    if (!at || at == line->length || !strchr(SEPARATORS "\"\xA0", line->data[at - 1]))
        return SLICE("");
    Slice before = slice_head(*line, at), text = slice_trim(slice_skip(*line, at + strlen("caption:")));
    /* It is part of a comment. */
    if (slice_find(before, SLICE(" # ")) < at)
        return SLICE("");
    while (slice_ends_with(text, ",") || slice_ends_with(text, ";"))
        text.length--;
    bool is_own_cell = slice_ends_with(before, "\""),
         is_one_cell = before.data[0] == '"' && slice_find_last_byte(before, '"') == 0;
    if ((is_own_cell || is_one_cell) && slice_ends_with(text, "\""))
        text.length--;
    *line = slice_skip(slice_head(before, at - is_own_cell), is_one_cell);
    while (line->length && strchr(SEPARATORS, line->data[line->length - 1]))
        line->length--;
    return text;
}

/* With no file to go by, a name ends with its quotes or its ending. */
static void read_gap(Slice base, Slice line, PlaylistLine *read) {
    char buffer[500];
    Writer unread = writer_over(buffer, sizeof buffer);
    Slice name, rest = line;
    if (!cut_quoted(&rest, &name)) {
        size_t end = slice_find_byte(line, '.');
        while (end < line.length && !strchr(SEPARATORS, line.data[end]))
            end++;
        name = slice_head(line, end);
        rest = slice_skip(line, end);
    }
    read->location = location_of_file(SLICE(""));
    path_join(read->location.path, sizeof read->location.path, path_folder(base), path_name(name));
    read->is_gap = path_extension(name).length && parse_timing(rest, read, &unread);
    read->fault_at = line.data;
}

LineKind playlist_line_read(const DocumentSet *set, Slice base, Slice line, PlaylistLine *read,
                            Writer *message) {
    line = slice_trim(skip_any(slice_head(line, LIMIT_URL_BYTES), SEPARATORS));
    if (!skip_any(line, SEPARATORS "\"").length || slice_starts_with(line, "sep=") ||
        slice_starts_with(line, "\"#") || is_comment(set, base, line, read))
        return LINE_NOTHING;
    read->is_gap = false;
    read->caption = cut_caption(&line);
    Slice name, rest = line;
    LoadStatus status = cut_quoted(&rest, &name) ? find_file(set, base, name, read) : LOAD_MISSING;
    /* A spreadsheet puts a whole line in quotes if that was typed into one cell and has a comma. */
    bool is_one_cell = rest.data != line.data && !skip_any(rest, SEPARATORS).length;
    if (rest.data == line.data || (status == LOAD_MISSING && is_one_cell)) {
        Slice whole = is_one_cell ? name : line;
        status = find_name(set, base, whole, &name, read);
        rest = slice_skip(whole, name.length);
    }
    read->fault_at = line.data;
    if (status != LOAD_OK) {
        writer_format(message, N_("cannot open \"%.*s\": %s"), SLICE_ARGUMENTS(slice_head(name, 100)),
                      load_status_text(status));
        read_gap(base, line, read);
        return LINE_FAULTY;
    }
    read->timing = slice_trim(skip_any(rest, SEPARATORS));
    read->fault_at = skip_any(rest, SEPARATORS).data;
    return parse_timing(rest, read, message) ? LINE_SLIDE : LINE_FAULTY;
}

bool playlist_line_is_header(Slice line) {
    bool has_cells = false;
    for (size_t i = 0; i < line.length; i++) {
        if (ascii_is_digit(line.data[i]) || line.data[i] == '.')
            return false;
        has_cells |= strchr(",;\t", line.data[i]) != NULL;
    }
    Slice first = slice_cut_word(&line);
    return has_cells || slice_word_index(first, "file filename name slide page playlist") >= 0;
}

void playlist_line_announces(Slice line, int64_t *duration) {
    line = slice_trim(line);
    if (slice_is(slice_cut(&line, ':'), "#EXTINF") &&
        !typed_duration(slice_trim(slice_cut(&line, ',')), duration))
        *duration = 0;
}
