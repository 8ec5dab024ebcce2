/* A set that holds one PDF or office file, and nothing else to show, opens with that. */
#pragma once

#include "sources/sets/source.h"

/* `path` is left alone without one. */
bool lone_document_find(const Reader *reader, char path[LIMIT_URL_BYTES], FileInfo *info);
