#include "document/scripting/storage.h"

#include "base/utf8.h"
#include "platform/replace.h"
#include "sources/sets/files.h"
#include "sources/sets/path.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

/* After this line, each entry is a line of its area and three lengths, and then the origin, the key and the
 * value with nothing between them. */
#define FILE_START "placard-storage 1\n"

enum { KEY, VALUE, ORIGIN, ENTRY_OVERHEAD = 64, MOST_BYTES = 4 * LIMIT_STORAGE_BYTES };

static Slice bytes_of(const StorageEntries *entries) {
    return (Slice){entries->bytes ? entries->bytes : "", entries->length};
}

static void cut_out(StorageEntries *entries, size_t start, size_t end) {
    memmove(entries->bytes + start, entries->bytes + end, entries->length - end);
    entries->length -= end - start;
}

static void append(StorageEntries *entries, const Message *entry) {
    size_t most =
        entry->texts[KEY].length + entry->texts[VALUE].length + entry->texts[ORIGIN].length + ENTRY_OVERHEAD;
    char *grown = realloc(entries->bytes, entries->length + most);
    if (!grown)
        return;
    Writer out = writer_over(grown + entries->length, most);
    message_write(&out, entry);
    *entries = (StorageEntries){grown, entries->length + out.length};
}

/* With NULL `key`, all of the origin's. */
static void drop(StorageEntries *entries, Slice origin, double area, const Slice *key) {
    Message entry;
    for (size_t at = 0; at < entries->length;) {
        Slice rest = slice_skip(bytes_of(entries), at);
        if (!message_cut(&rest, &entry))
            return;
        bool is_named = !key || (entry.numbers[0] == area && slice_equal(entry.texts[KEY], *key));
        if (is_named && slice_equal(entry.texts[ORIGIN], origin))
            cut_out(entries, at, entries->length - rest.length);
        else
            at = entries->length - rest.length;
    }
}

static bool cut_entry(Slice *rest, Message *entry) {
    static const int order[] = {ORIGIN, KEY, VALUE};
    Slice line = slice_cut(rest, '\n');
    int area, length;
    if (!slice_to_integer(slice_cut_word(&line), 0, STORAGE_COOKIES, &area))
        return false;
    *entry = (Message){MESSAGE_STORE, .numbers = {area}};
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        if (!slice_to_integer(slice_cut_word(&line), 0, INT32_MAX, &length) || (size_t)length > rest->length)
            return false;
        Slice text = entry->texts[order[i]] = slice_head(*rest, (size_t)length);
        *rest = slice_skip(*rest, text.length);
        if (utf8_valid_length(text) < text.length)
            return false;
    }
    return true;
}

static void read_file(Storage *storage) {
    char *content = storage->is_read || !storage->path[0] ? NULL : malloc(2 * (size_t)MOST_BYTES);
    Slice rest = {content, 0};
    storage->is_read = true;
    if (content && file_read(storage->path, content, 2 * (size_t)MOST_BYTES, &rest.length) == LOAD_OK &&
        slice_starts_with(rest, FILE_START)) {
        rest = slice_skip(rest, strlen(FILE_START));
        for (Message entry; cut_entry(&rest, &entry);)
            append(&storage->entries, &entry);
    }
    free(content);
}

/* The copy is made only now, so that a visitor costs nothing where no script stores anything. */
static void set_aside(Storage *storage) {
    const StorageEntries *entries = &storage->entries;
    char *copy = storage->has_visitor && !storage->before_visitor.bytes ? malloc(entries->length + 1) : NULL;
    if (copy)
        storage->before_visitor =
            (StorageEntries){memcpy(copy, bytes_of(entries).data, entries->length), entries->length};
}

void storage_write(Storage *storage, Slice origin, Writer *out) {
    read_file(storage);
    Message entry;
    for (Slice rest = bytes_of(&storage->entries); message_cut(&rest, &entry);)
        if (slice_equal(entry.texts[ORIGIN], origin))
            message_write(out, &entry);
}

void storage_obey(Storage *storage, Slice origin, const Message *message) {
    StorageEntries *entries = &storage->entries;
    Message entry = {MESSAGE_STORE,
                     {message_index(message, 0, STORAGE_COOKIES)},
                     .texts = {message->texts[KEY], message->texts[VALUE], origin}};
    set_aside(storage);
    if (storage->has_visitor && !storage->before_visitor.bytes)
        return;
    drop(entries, origin, entry.numbers[0], &entry.texts[KEY]);
    if (message->numbers[1] == 0)
        append(entries, &entry);
    for (Slice rest;
         entries->length > MOST_BYTES && (rest = bytes_of(entries), message_cut(&rest, &entry));) {
        char oldest[LIMIT_URL_BYTES];
        string_set(oldest, sizeof oldest, entry.texts[ORIGIN]);
        cut_out(entries, 0, entries->length - rest.length);
        drop(entries, slice_of(oldest), 0, NULL);
    }
    storage->is_unsaved |= !storage->has_visitor && message->numbers[0] != STORAGE_SESSION;
}

int storage_save(Storage *storage) {
    if (!storage->is_unsaved || !storage->path[0])
        return 0;
    Slice rest = bytes_of(storage->before_visitor.bytes ? &storage->before_visitor : &storage->entries);
    size_t most = 2 * rest.length + sizeof FILE_START;
    Writer out = writer_over(malloc(most), most);
    if (!out.buffer)
        return ENOMEM;
    writer_put_string(&out, FILE_START);
    for (Message entry; message_cut(&rest, &entry);) {
        const Slice *texts = entry.texts;
        if (entry.numbers[0] == STORAGE_SESSION)
            continue;
        writer_format(&out, "%d %zu %zu %zu\n", (int)entry.numbers[0], texts[ORIGIN].length,
                      texts[KEY].length, texts[VALUE].length);
        writer_put(&out, texts[ORIGIN]);
        writer_put(&out, texts[KEY]);
        writer_put(&out, texts[VALUE]);
    }
    char draft[sizeof storage->path + sizeof ".new"];
    snprintf(draft, sizeof draft, "%s.new", storage->path);
    char folder[LIMIT_URL_BYTES];
    string_set(folder, sizeof folder, path_folder(slice_of(storage->path)));
    folder_make(folder);
    int fault = file_replace(storage->path, draft, 0600, writer_text(&out));
    free(out.buffer);
    storage->is_unsaved = fault;
    return fault;
}

void storage_note_visitor(Storage *storage) {
    storage->has_visitor = true;
}

void storage_forget_visitor(Storage *storage) {
    storage->has_visitor = false;
    if (!storage->before_visitor.bytes)
        return;
    free(storage->entries.bytes);
    storage->entries = storage->before_visitor;
    storage->before_visitor = (StorageEntries){0};
}

void storage_close(Storage *storage) {
    storage_save(storage);
    storage_forget_visitor(storage);
    free(storage->entries.bytes);
    storage->entries = (StorageEntries){0};
}
