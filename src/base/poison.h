/* Tells AddressSanitizer which bytes of an arena or a pool nobody may touch, since to it they are all one
 * block. In any other build this costs nothing. */
#pragma once

#include <stddef.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define HAS_POISON
#endif
#endif

#if defined(HAS_POISON) || defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>

/* The gap that follows each record of an arena. */
enum { POISON_GAP = 16 };

static inline void poison(const void *memory, size_t size) {
    /* An overrun starts at the near end, and marking all of a large budget would take gigabytes. */
    enum { FARTHEST = 1 << 16 };
    __asan_poison_memory_region(memory, size < FARTHEST ? size : FARTHEST);
}
static inline void unpoison(const void *memory, size_t size) {
    /* Searching is quick, and leaves untouched memory so. */
    for (const char *at = memory, *end = at + size; at < end;) {
        enum { STRETCH = 1 << 20 };
        size_t length = end - at < STRETCH ? (size_t)(end - at) : STRETCH;
        if (length < STRETCH || __asan_region_is_poisoned((void *)at, length))
            __asan_unpoison_memory_region(at, length);
        at += length;
    }
}

/* Where ASan keeps its marks for `memory`: a byte for every eight. */
static inline char *poison_marks_of(const void *memory) {
    size_t scale, offset;
    __asan_get_shadow_mapping(&scale, &offset);
    return (char *)(((size_t)memory >> scale) + offset); /* NOLINT(performance-no-int-to-ptr) */
}
#else
enum { POISON_GAP = 0 };
#define poison_marks_of(memory) ((char *)(memory))
#define poison(memory, size) ((void)(memory), (void)(size))
#define unpoison(memory, size) ((void)(memory), (void)(size))
#endif
