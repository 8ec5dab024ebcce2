#include "sources/sets/path.h"

Slice path_folder(Slice path) {
    size_t slash = slice_find_last_byte(path, '/');
    return slice_head(path, slash < path.length ? slash : 0);
}

Slice path_name(Slice path) {
    size_t slash = slice_find_last_byte(path, '/');
    return slash < path.length ? slice_skip(path, slash + 1) : path;
}

Slice path_extension(Slice path) {
    Slice name = path_name(path);
    return slice_skip(name, slice_find_last_byte(name, '.') + 1);
}

bool path_is_within(Slice path, Slice folder) {
    if (slice_ends_with(folder, "/"))
        folder.length--;
    return slice_equal(slice_head(path, folder.length), folder) &&
           (path.length == folder.length || path.data[folder.length] == '/');
}

bool path_join(char *buffer, size_t capacity, Slice folder, Slice name) {
    Writer writer = writer_over(buffer, capacity);
    writer_put(&writer, folder);
    if (!slice_ends_with(folder, "/"))
        writer_put_byte(&writer, '/');
    writer_put(&writer, name);
    writer_string(&writer);
    return !writer.overflowed;
}
