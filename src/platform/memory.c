#include "platform/memory.h"

#include <sys/mman.h>
#include <unistd.h>

/* The largest page that a board's kernel uses. */
enum { SYSTEM_PAGE = 1 << 16 };

void *memory_reserve(size_t size) {
    void *memory =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED)
        return NULL;
    /* With huge pages, touching one byte of a pool would take two megabytes. */
    madvise(memory, size, MADV_NOHUGEPAGE);
    return memory;
}

static void advise_whole_pages(char *memory, size_t size, int advice) {
    size_t skipped = (SYSTEM_PAGE - (uintptr_t)memory % SYSTEM_PAGE) % SYSTEM_PAGE;
    if (size >= skipped + SYSTEM_PAGE)
        madvise(memory + skipped, (size - skipped) / SYSTEM_PAGE * SYSTEM_PAGE, advice);
}

/* Under ASan its addresses are never used again, so a late use faults. The marks would pile up: they go. */
static void retire(char *memory, size_t size) {
    (void)mmap(memory, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_FIXED, -1, 0);
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *first = poison_marks_of(memory), *end = poison_marks_of(memory + size);
    first += (page - (uintptr_t)first % page) % page;
    end -= (uintptr_t)end % page;
    if (first < end)
        madvise(first, (size_t)(end - first), MADV_DONTNEED);
}

void memory_release(void *memory, size_t size) {
    if (memory && POISON_GAP)
        retire(memory, size);
    else if (memory)
        munmap(memory, size);
}

void memory_forget(Arena *arena) {
    advise_whole_pages(arena->base, arena->size, MADV_DONTNEED);
    arena_rewind(arena, 0);
}

/* Kernels before 5.14 refuse this, and then fault page by page as ever. */
void memory_prepare(void *memory, size_t size) {
    advise_whole_pages(memory, size, MADV_POPULATE_WRITE);
}
