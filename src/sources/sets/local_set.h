/* Opening the set that lies at a path on this machine. */
#pragma once

#include "sources/sets/set.h"

/* Whether a set can start there: it is a folder or a zip. */
bool local_set_is_root(const char *path);

/* A confined set. Returns NULL, or the cause of the failure. The set then has nothing in it, so that neither
 * the last one stays open nor a document goes free. */
const char *local_set_open(DocumentSet *set, const char *root);

/* The set that a location from the command line implies: the folder or zip that it names or leads into, or
 * else the document's own folder, which confines nothing. */
const char *local_set_open_around(DocumentSet *set, const Location *location);
/* For a path from the command line: "guide.pdf#page=3" has a fragment, unless a file has that very name. */
void local_set_split_fragment(Location *location);
