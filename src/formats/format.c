#include "formats/format.h"

#include "base/memory.h"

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
