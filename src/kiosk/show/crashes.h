/* Remembers which page was showing when Placard died, so that a restart does not run into it for ever.
 *
 * A crash is always noted. To be killed leaves no time for that, so a kiosk writes each page down beforehand,
 * and strikes it out when it quits. The notes hold until the page changes or the machine restarts. */
#pragma once

#include "kiosk/settings/settings.h"

enum { CRASHES_KEPT = 16, BOOT_ID_BYTES = 40 };

typedef struct {
    uint64_t showing; /* 0 after an orderly end */
    char boot[BOOT_ID_BYTES];
    struct {
        uint64_t page;
        int64_t count, last_at;
    } pages[CRASHES_KEPT];
} CrashRecord;

typedef struct {
    Path folder, path;
    int file; /* locked, and open only while each page is written down; else -1 */
    pid_t process;
    CrashRecord record;
    uint64_t page; /* that shows, while another document is being built */
} CrashLog;

/* `crashes` must not move afterwards. `start` tells this screen's notes from another's in the same folder. */
void crashes_open(CrashLog *crashes, const Settings *settings, const Location *start);
void crashes_close(CrashLog *crashes);

/* Call before a page is loaded. False if it has killed too often, and must be left out. */
bool crashes_may_show(CrashLog *crashes, const DocumentSet *set, const Location *location);

/* Around the building of any other document, which is then the one to blame. */
bool crashes_may_build(CrashLog *crashes, const DocumentSet *set, const Location *location);
void crashes_end_building(CrashLog *crashes);
