/* A zip file as a document set. */
#pragma once

#include "sources/sets/set.h"

/* `opened` has its roots and version. Returns NULL, or the cause of the failure. */
const char *zip_set_open(DocumentSet *opened);

/* The operations of any set whose handle is an Archive. */
LoadStatus zip_set_info(const DocumentSet *set, const char *path, FileInfo *info);
LoadStatus zip_set_read(const DocumentSet *set, const char *path, char *buffer, size_t capacity,
                        size_t *length);
LoadStatus zip_set_list(const DocumentSet *set, const char *path, NameVisitor visit, void *context);
FileSpan zip_set_open_span(const DocumentSet *set, const char *path);
void zip_set_rename(DocumentSet *set);
void zip_set_close(DocumentSet *set);
