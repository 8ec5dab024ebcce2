#include "media/jobs/output.h"

#include "platform/memory.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

/* The seals keep the helper from taking pages away under a reader. */
int helper_share_output(HelperOutput *output, size_t size) {
    int file = memfd_create("placard-output", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    void *bytes = MAP_FAILED;
    if (file >= 0 && ftruncate(file, (off_t)size) == 0 &&
        fcntl(file, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL) == 0)
        bytes = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (bytes != MAP_FAILED) {
        *output = (HelperOutput){bytes, size};
        return file;
    }
    if (file >= 0)
        close(file);
    return -1;
}

void helper_release_output(HelperOutput *output) {
    if (output->bytes)
        munmap(output->bytes, output->size);
    *output = (HelperOutput){0};
}

void helper_move_output(const HelperOutput *output, void *target, size_t size) {
    enum { STEP = 512 << 10 };
    for (size_t done = 0; done < size; done += STEP) {
        char *source = (char *)output->bytes + done;
        size_t count = size - done < STEP ? size - done : STEP;
        memory_prepare((char *)target + done, count);
        memcpy((char *)target + done, source, count);
        madvise(source, count, MADV_REMOVE);
    }
}
