#include "base/library.h"

#include "base/writer.h"

#include <dlfcn.h>

bool library_open(const char *file, const char *names, void *pointers) {
    void *library = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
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
