/* Folders with all that is in them. Those that return an int give 0 or an errno. */
#pragma once

#include "sources/sets/path.h"

#include <sys/stat.h>

/* `name` counts from the folder that is walked. A result other than 0 ends the walk, and is its result. */
typedef int (*TreeVisitor)(void *context, const char *name, const struct stat *status);
/* Visits its files, in the order of their names. A folder that is missing has none. */
int tree_walk(const char *folder, TreeVisitor visit, void *context);
/* Changes with any file's name or content. `count` may be NULL. */
uint64_t tree_version(const char *folder, size_t *count);

/* A file or a folder. */
int tree_remove(const char *path);
/* Gives `path` as `folder`/`name`, and makes the folders on its way. */
int tree_make_way(const char *folder, const char *name, Path path);
/* Gives the file `name` of one folder a second name in the other. */
int tree_link(const char *from, const char *to, const char *name);
/* A new, empty folder or a file in work/. The second returns a descriptor, or -1. */
int tree_make_work(Path path);
int tree_open_work(Path path);
/* A small file of our own. It is read as a string, which is empty if there is none. */
int tree_store(const char *path, Slice text);
Slice tree_recall(const char *path, char *buffer, size_t capacity);
