#include "base/library.h"

#include "base/writer.h"

#include <dlfcn.h>

static void *open_first(Slice files) {
    void *library = NULL;
    for (Slice file; !library && (file = slice_cut_word(&files)).length;) {
        char name[64];
        string_set(name, sizeof name, file);
        library = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
    }
    return library;
}

bool library_open(const char *files, const char *names, void *pointers) {
    void *library = open_first(slice_of(files));
    size_t filled = 0;
    for (Slice rest = slice_of(names), name; library && (name = slice_cut_word(&rest)).length;
         filled += sizeof library) {
        char buffer[64];
        Writer writer = writer_over(buffer, sizeof buffer);
        writer_put(&writer, name);
        void *function = dlsym(library, writer_string(&writer));
        if (!function) {
            memset(pointers, 0, filled);
            return false;
        }
        memcpy((char *)pointers + filled, &function, sizeof function);
    }
    return library;
}
