#include "media/playback/subtitles.h"

#include "engine/markup/references.h"
#include "platform/loop.h"
#include "platform/memory.h"

#include <math.h>
#include <stdlib.h>

/* Room for the file, its decoded text, the plain words and the list. It is only reserved. */
enum { MEMORY_BYTES = 16 * LIMIT_SUBTITLE_BYTES };
#define ARROW "-->"

/* As 01:02:03,456 or 02:03.456. */
static bool read_time(Slice word, int64_t *time) {
    char digits[24];
    if (!string_set(digits, sizeof digits, word) || !strchr(digits, ':'))
        return false;
    char *comma = strchr(digits, ',');
    if (comma)
        *comma = '.';
    double seconds = 0;
    for (Slice rest = slice_of(digits); rest.length;) {
        Slice field = slice_cut(&rest, ':');
        double number;
        if (!slice_cut_number(&field, &number) || field.length || number < 0)
            return false;
        seconds = 60 * seconds + number;
    }
    *time = llround(fmin(seconds, 1e9) * 1000);
    return true;
}

static bool read_times(Slice line, Subtitle *subtitle) {
    size_t arrow = slice_find(line, SLICE(ARROW));
    Slice after = slice_skip(line, arrow + strlen(ARROW));
    return read_time(slice_trim(slice_head(line, arrow)), &subtitle->start) &&
           read_time(slice_cut_word(&after), &subtitle->end);
}

/* The length of the tag that `text` starts with, as <i>, <00:01.000> or {\an8}; or 0. */
static size_t tag_length(Slice text) {
    enum { LONGEST = 200 };
    text = slice_head(text, LONGEST);
    bool is_tag = text.length > 2 && text.data[0] == '<' &&
                  (ascii_is_alphanumeric(text.data[1]) || text.data[1] == '/');
    size_t end =
        is_tag || slice_starts_with(text, "{\\") ? slice_find_byte(text, is_tag ? '>' : '}') : text.length;
    return end < text.length ? end + 1 : 0;
}

static void write_plain(Slice line, Writer *out) {
    while (line.length) {
        size_t plain = 0;
        while (plain < line.length && !tag_length(slice_skip(line, plain)))
            plain++;
        references_decode(slice_head(line, plain), REFERENCES_IN_TEXT, out);
        line = slice_skip(line, plain);
        line = slice_skip(line, tag_length(line));
    }
    writer_put_byte(out, '\n');
}

static bool has_arrow(Slice line) {
    return slice_find(line, SLICE(ARROW)) < line.length;
}

/* Up to an empty line or, where that is missing, the next one's number or times. */
static Slice read_words(Slice *rest, Arena *memory) {
    Writer words = writer_in(memory);
    for (Slice after = *rest, line; (line = slice_trim(slice_cut(&after, '\n'))).length; *rest = after) {
        bool is_number = slice_to_integer(line, 0, INT32_MAX, &(int){0});
        if (has_arrow(line) || (is_number && has_arrow(slice_head(after, slice_find_byte(after, '\n')))))
            break;
        write_plain(line, &words);
    }
    return writer_keep(&words, memory);
}

static int by_start(const void *a, const void *b) {
    const Subtitle *first = a, *second = b;
    if (first->start != second->start)
        return first->start < second->start ? -1 : 1;
    return (first->text.data > second->text.data) - (first->text.data < second->text.data);
}

static void read_list(Subtitles *subtitles, Source *source, const Diagnostics *diagnostics, Arena *memory) {
    size_t most = source->text.length / strlen("0:0" ARROW "0:0") + 1;
    Subtitle *list = subtitles->list = ARENA_TAKE(memory, Subtitle, most);
    for (Slice rest = source->text; list && rest.length;) {
        Slice line = slice_cut(&rest, '\n');
        if (!has_arrow(line))
            continue;
        if (read_times(line, &list[subtitles->count]))
            list[subtitles->count++].text = read_words(&rest, memory);
        else
            diagnostics_report(diagnostics, SEVERITY_WARNING, source, line.data,
                               "times are written as in 00:01:02,500 --> 00:01:04,000");
    }
    if (!subtitles->count) {
        diagnostics_report(diagnostics, SEVERITY_WARNING, source, NULL,
                           "it has no subtitles in WebVTT or SubRip");
        return;
    }
    qsort(list, subtitles->count, sizeof *list, by_start);
    for (size_t i = 0; i < subtitles->count; i++)
        list[i].latest_end = time_later(list[i].end, i ? list[i - 1].latest_end : 0);
}

void subtitles_load(Subtitles *subtitles, const Reader *reader, const char *path, const FileInfo *info) {
    uint64_t key = hash_mix(slice_hash(slice_of(path)), info->version);
    if (key == subtitles->file_key)
        return;
    subtitles_close(subtitles);
    subtitles->file_key = key;
    Source source = {.name = slice_of(path)};
    if (info->size > LIMIT_SUBTITLE_BYTES) {
        diagnostics_report(reader->diagnostics, SEVERITY_WARNING, &source, NULL,
                           "subtitles may have only %d bytes", LIMIT_SUBTITLE_BYTES);
        return;
    }
    if (!(subtitles->memory = memory_reserve(MEMORY_BYTES)))
        return;
    Arena memory = arena_over(subtitles->memory, MEMORY_BYTES, "", &(Ledger){0});
    LoadStatus status = source_read(&source, reader, path, &memory);
    if (status == LOAD_OK)
        read_list(subtitles, &source, reader->diagnostics, &memory);
    else
        diagnostics_report(reader->diagnostics, SEVERITY_WARNING, &source, NULL, "cannot be opened: %s",
                           load_status_text(status));
}

void subtitles_close(Subtitles *subtitles) {
    memory_release(subtitles->memory, MEMORY_BYTES);
    *subtitles = (Subtitles){0};
}

void subtitles_write(const Subtitles *subtitles, int64_t time, Writer *out) {
    size_t low = 0;
    for (size_t high = subtitles->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (subtitles->list[middle].latest_end <= time)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < subtitles->count && subtitles->list[low].start <= time && !out->overflowed; low++)
        if (time < subtitles->list[low].end)
            writer_put(out, subtitles->list[low].text);
}
