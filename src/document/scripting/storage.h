/* What scripts keep: localStorage, sessionStorage and document.cookie, for each origin.
 *
 * While a visitor is there, the entries as they were before stand aside. Only those ever reach the disk, and
 * they come back when the visitor is forgotten. */
#pragma once

#include "document/scripting/protocol.h"

typedef enum { STORAGE_LOCAL, STORAGE_SESSION, STORAGE_COOKIES } StorageArea;

/* A run of STORE messages, each with its origin as a third text. */
typedef struct {
    char *bytes;
    size_t length;
} StorageEntries;

/* A zeroed one is empty, and is kept in no file. */
typedef struct {
    char path[LIMIT_URL_BYTES];
    bool is_read, is_unsaved, has_visitor;
    StorageEntries entries, before_visitor;
} Storage;

/* Saves it first. */
void storage_close(Storage *storage);

void storage_write(Storage *storage, Slice origin, Writer *out);

/* Obeys STORE. What does not fit takes the room of the origins that have been unchanged the longest. */
void storage_obey(Storage *storage, Slice origin, const Message *message);

/* Returns 0 or an errno. */
int storage_save(Storage *storage);

void storage_note_visitor(Storage *storage);
void storage_forget_visitor(Storage *storage);
