/* What the fuzz harnesses share. $HARNESS names the one to run, in a working directory whose folder "set"
 * tools/fuzz/run.py has filled with documents. */
#pragma once

#include "kiosk/show/kiosk.h"

#include <assert.h>

typedef struct {
    Settings settings;
    Engine engine;
    Page *page;
    Location folder;
    Writer out; /* for messages and results; emptied for each input */
} Rig;

extern Rig rig;

void rig_register(const char *name, void (*harness)(Slice input));

#define HARNESS(name) \
    static void fuzz_##name(Slice input); \
    __attribute__((constructor)) static void register_##name(void) { \
        rig_register(#name, fuzz_##name); \
    } \
    static void fuzz_##name(Slice input)

/* Of a file in the set. */
Location rig_locate(const char *name);
Location rig_save(const char *name, Slice content);
/* `start` and `input` as the loader hands them on, but in a block of their own, so that ASan sees a read past
 * its end. It resets the page, and holds until the next call. */
Source rig_decode(const char *name, Slice start, Slice input);
