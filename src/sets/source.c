#include "sets/source.h"

LoadStatus source_read(Source *source, const Reader *reader, const char *path, Arena *arena) {
    *source = (Source){.name = arena_copy(arena, slice_of(path)), .text = SLICE("")};
    Writer room = writer_in(arena);
    room.capacity /= 2;
    LoadStatus status = set_read(reader->set, path, writer_room(&room), room.capacity, &room.length);
    if (status != LOAD_OK)
        return status;
    if (room.length == room.capacity)
        ledger_note_exhausted(arena->ledger, "the text of the files");
    source->text = (Slice){arena_take_bytes(arena, room.length), room.length};
    Labels labels = set_labels(reader->set, path);
    Slice charset = mime_parameter(slice_of(labels.type), ';', "charset");
    decode_source(reader->decoder, source, charset, arena, reader->diagnostics);
    return LOAD_OK;
}

void source_read_part(Source *source, const Reader *reader, const MimePart *part, const char *name,
                      Arena *arena) {
    *source = (Source){.name = arena_copy(arena, slice_of(name))};
    source->text = arena_copy(arena, part->content);
    decode_source(reader->decoder, source, mime_parameter(part->type, ';', "charset"), arena,
                  reader->diagnostics);
}

Slice source_read_start(const Reader *reader, const char *path, char *buffer, size_t size) {
    Source source;
    Ledger ledger = {0};
    Arena arena = arena_over(buffer, size, "", &ledger);
    source_read(&source, &(Reader){reader->set, reader->decoder, &(Diagnostics){0}}, path, &arena);
    arena_hand_back(&arena);
    return source.text;
}
