#include "document/formats/multipart.h"

#include "document/formats/markup.h"

#define NO_MEMORY "there is not enough memory; raise --memory"

/* An editor may have saved the whole file in UTF-16, or with lone carriage returns. NULL if there is no room.
 */
static char *undo_editing(char *bytes, size_t *size, Arena *memory) {
    Slice file = {bytes, *size};
    bool is_big_endian = slice_starts_with(file, "\xFE\xFF");
    if (is_big_endian || slice_starts_with(file, "\xFF\xFE")) {
        if (!(bytes = arena_take_bytes(memory, 2 * file.length)))
            return NULL;
        Writer out = writer_over(bytes, 2 * file.length);
        writer_put_utf16(&out, slice_skip(file, 2), is_big_endian);
        *size = out.length;
    }
    for (size_t i = memchr(bytes, '\n', *size) ? *size : 0; i < *size; i++)
        if (bytes[i] == '\r')
            bytes[i] = '\n';
    return bytes;
}

/* The first that is HTML, or else the first that may be a document. NULL if there is none. */
static const MimePart *find_main_part(const FormatFile *file, const Pool *parts) {
    const MimePart *other = NULL;
    for (uint32_t i = 0; i < parts->count; i++) {
        const MimePart *part = POOL_AT(parts, MimePart, i);
        const Format *format = file->identify(part->type, part->location);
        if (format == &format_html)
            return part;
        if (!other && (!format || (format->kind == KIND_DOCUMENT && format != &format_multipart)))
            other = part;
    }
    return other;
}

static bool split(const FormatFile *file, Markup *markup) {
    Arena *memory = file->memory;
    size_t size = (size_t)file->info.size;
    markup->cause = NO_MEMORY;
    if (file->info.size >= arena_free_bytes(memory))
        return false;
    char *bytes = arena_take_bytes(memory, size);
    markup->failure = set_read(file->reader.set, file->path, bytes, size, &size);
    if (markup->failure || !(bytes = undo_editing(bytes, &size, memory)))
        return false;
    markup->parts = pool_carve(memory, arena_share(memory, 4), sizeof(MimePart), "the parts of the file");
    Labels labels = set_labels(file->reader.set, file->path);
    Slice type = slice_of(labels.type);
    /* A file's own headers name the boundary, unless a server's did. */
    markup->cause =
        mime_split(slice_starts_with(type, "multipart/") ? type : SLICE(""), bytes, size, &markup->parts);
    return !markup->cause;
}

static bool convert(const FormatFile *file, Markup *markup) {
    if (!split(file, markup))
        return false;
    FormatFile inner = *file;
    inner.part = find_main_part(file, &markup->parts);
    if (!inner.part) {
        markup->cause = "none of its parts is a document";
        return false;
    }
    markup->main_part = (uint32_t)(inner.part - POOL_AT(&markup->parts, MimePart, 0));
    const Format *format = file->identify(inner.part->type, inner.part->location);
    return (format ? format : &format_html)->convert(&inner, markup);
}

/* Only the file's start may have been read, so a missing last boundary is no fault here. */
static Extract extract(const FormatFile *file) {
    enum { FIRST_PARTS = 8 };
    Markup whole = {0};
    Pool parts = pool_carve(file->memory, FIRST_PARTS * sizeof(MimePart), sizeof(MimePart), "");
    format_read_text(file, &whole);
    mime_split(SLICE(""), (char *)whole.source.text.data, whole.source.text.length, &parts);
    const MimePart *main = find_main_part(file, &parts);
    if (!main)
        return (Extract){.title = SLICE(""), .text = SLICE("")};
    MimePart start = *main;
    start.content = slice_head(start.content, arena_free_bytes(file->memory) / 3);
    FormatFile inner = *file;
    inner.part = &start;
    return format_html.extract(&inner);
}

const Format format_multipart = {
    .media_types = "multipart/ message/rfc822 application/x-mimearchive",
    .extensions = "mht mhtml",
    .convert = convert,
    .extract = extract,
};
