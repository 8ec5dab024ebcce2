#include "sources/sets/source.h"

Reader reader_silenced(const Reader *reader) {
    static const Diagnostics unheard;
    return (Reader){reader->set, reader->decoder, &unheard, reader->language};
}

LoadStatus source_read_bytes(Source *source, const Reader *reader, const char *path, Arena *arena) {
    *source = (Source){.name = arena_copy(arena, slice_of(path)), .text = SLICE("")};
    Writer room = writer_in(arena);
    room.capacity /= 2;
    LoadStatus status = set_read(reader->set, path, writer_room(&room), room.capacity, &room.length);
    if (status != LOAD_OK)
        return status;
    if (room.length == room.capacity)
        ledger_note_exhausted(arena->ledger, "the text of the files");
    source->text = (Slice){arena_take_bytes(arena, room.length), room.length};
    return LOAD_OK;
}

static void decode_by_type(Source *source, const Reader *reader, Slice content_type, Arena *arena) {
    EncodingHints hints = {mime_parameter(content_type, ';', "charset"), reader->language};
    decode_source(reader->decoder, source, hints, arena, reader->diagnostics);
}

void source_decode(Source *source, const Reader *reader, const char *path, Arena *arena) {
    Labels labels = set_labels(reader->set, path);
    decode_by_type(source, reader, slice_of(labels.type), arena);
}

LoadStatus source_read(Source *source, const Reader *reader, const char *path, Arena *arena) {
    LoadStatus status = source_read_bytes(source, reader, path, arena);
    if (status == LOAD_OK)
        source_decode(source, reader, path, arena);
    return status;
}

void source_read_part(Source *source, const Reader *reader, const MimePart *part, const char *name,
                      Arena *arena) {
    *source = (Source){.name = arena_copy(arena, slice_of(name))};
    source->text = arena_copy(arena, part->content);
    decode_by_type(source, reader, part->type, arena);
}

Slice source_read_start(const Reader *reader, const char *path, char *buffer, size_t size) {
    Source source;
    Ledger ledger = {0};
    Arena arena = arena_over(buffer, size, "", &ledger);
    Reader silent = reader_silenced(reader);
    source_read(&source, &silent, path, &arena);
    arena_hand_back(&arena);
    return source.text;
}
