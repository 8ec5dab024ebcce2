#include "document/formats/format.h"

#include "platform/memory.h"

bool format_read_text(const FormatFile *file, Markup *markup) {
    Arena *memory = file->memory;
    if (file->part) {
        source_read_part(&markup->source, &file->reader, file->part, file->path, memory);
        return true;
    }
    if (file->info.size < arena_free_bytes(memory) / 2)
        memory_prepare(memory->base + memory->used, (size_t)file->info.size);
    markup->failure = source_read(&markup->source, &file->reader, file->path, memory);
    return markup->failure == LOAD_OK;
}

Writer format_begin_html(const FormatFile *file) {
    Writer html = writer_in(file->memory);
    html.capacity = html.capacity / 3 * 2;
    return html;
}

void format_end_html(const FormatFile *file, const Writer *html, Markup *markup) {
    Slice text = writer_keep(html, file->memory);
    markup->source = (Source){.name = arena_copy(file->memory, slice_of(file->path)), .text = text};
    markup->syntax = SYNTAX_HTML;
}

/* A part's name follows the fixed fields of its header, and is not packed. */
bool format_is_office_package(Sample start, const char *folder, const char *kind) {
    enum { HEADER_BYTES = 30 };
    const Slice signature = SLICE("PK\3\4"),
                declaration = SLICE("mimetypeapplication/vnd.oasis.opendocument.");
    Slice rest = start.bytes;
    if (!slice_equal(slice_head(rest, signature.length), signature))
        return false;
    for (; rest.length; rest = slice_skip(rest, slice_find(rest, signature))) {
        rest = slice_skip(rest, HEADER_BYTES);
        bool is_declared = slice_equal(slice_head(rest, declaration.length), declaration) &&
                           slice_starts_with(slice_skip(rest, declaration.length), kind);
        if (is_declared || slice_starts_with(rest, folder))
            return true;
    }
    return false;
}
