#include "kiosk/show/crashes.h"

#include "platform/clock.h"
#include "sources/net/web_cache.h"

#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

/* A screen that dies once a month does so on whatever it mostly shows, and that page is not to blame. */
enum { FORGIVEN_AFTER = 6 * 60 * 60 * 1000 };

static CrashLog *guarded;

static int open_locked(const CrashLog *crashes, int flags) {
    if (flags & O_CREAT)
        folder_make(crashes->folder);
    int file = open(crashes->path, O_RDWR | O_CLOEXEC | O_NOFOLLOW | flags, 0600);
    if (file < 0 || flock(file, LOCK_EX | LOCK_NB) == 0)
        return file;
    close(file);
    return -1;
}

static void write_record(const CrashLog *crashes, int file) {
    if (file >= 0)
        (void)!pwrite(file, &crashes->record, sizeof crashes->record, 0);
}

static void read_boot(char boot[BOOT_ID_BYTES]) {
    size_t length;
    memset(boot, 0, BOOT_ID_BYTES);
    file_read("/proc/sys/kernel/random/boot_id", boot, BOOT_ID_BYTES, &length);
}

/* It makes only system calls. The signal's usual action follows. */
static void note_crash(int signal_number) {
    if (guarded && guarded->process == getpid()) {
        read_boot(guarded->record.boot);
        write_record(guarded, open_locked(guarded, O_CREAT));
    }
    raise(signal_number);
}

/* A sanitizer has handlers of its own, whose reports are wanted. */
static void catch_crashes(CrashLog *crashes) {
    static const int signals[] = {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL};
    static char stack[1 << 16];
    guarded = crashes;
    crashes->process = getpid();
    if (POISON_GAP)
        return;
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        sigaction(signals[i],
                  &(struct sigaction){.sa_handler = note_crash, .sa_flags = (int)SA_RESETHAND | SA_ONSTACK},
                  NULL);
}

/* Its own entry, or else the one that has gone longest without a crash. */
static size_t entry_for(const CrashRecord *record, uint64_t page) {
    size_t oldest = 0;
    for (size_t i = 0; i < CRASHES_KEPT; i++) {
        if (record->pages[i].page == page)
            return i;
        if (record->pages[i].last_at < record->pages[oldest].last_at)
            oldest = i;
    }
    return oldest;
}

static void count_last_crash(CrashRecord *record) {
    int64_t now = clock_read(CLOCK_BOOTTIME);
    size_t i = entry_for(record, record->showing);
    if (record->pages[i].page != record->showing || record->pages[i].last_at < now - FORGIVEN_AFTER)
        record->pages[i].count = 0;
    record->pages[i].page = record->showing;
    record->pages[i].count += record->pages[i].count < LIMIT_CRASHES;
    record->pages[i].last_at = now;
    record->showing = 0;
}

static void read_record(CrashLog *crashes, int file) {
    CrashRecord stored;
    read_boot(crashes->record.boot);
    if (pread(file, &stored, sizeof stored, 0) != sizeof stored ||
        memcmp(stored.boot, crashes->record.boot, sizeof stored.boot) != 0)
        return;
    crashes->record = stored;
    if (!stored.showing)
        return;
    count_last_crash(&crashes->record);
    write_record(crashes, file);
}

/* The service's runtime folder is in memory, so writing each page down wears no card. */
static void choose_folder(Path folder, const Settings *settings) {
    const char *runtime = getenv("RUNTIME_DIRECTORY");
    char cache[LIMIT_URL_BYTES];
    web_cache_choose_folder(cache, settings->engine.web.cache_folder);
    string_set(folder, sizeof(Path), slice_of(runtime && runtime[0] == '/' ? runtime : cache));
    if (settings->state_dir[0])
        memcpy(folder, settings->state_dir, sizeof(Path));
}

void crashes_open(CrashLog *crashes, const Settings *settings, const Location *start) {
    char name[32];
    *crashes = (CrashLog){.file = -1};
    choose_folder(crashes->folder, settings);
    snprintf(name, sizeof name, "deaths-%016" PRIx64, slice_hash(slice_of(start->path)));
    if (!crashes->folder[0] ||
        !path_join(crashes->path, sizeof crashes->path, slice_of(crashes->folder), slice_of(name)))
        return;
    bool writes_each_page = settings->engine.is_kiosk || settings->state_dir[0];
    int file = open_locked(crashes, writes_each_page ? O_CREAT : 0);
    if (file >= 0)
        read_record(crashes, file);
    if (writes_each_page) {
        crashes->file = file;
        return;
    }
    if (file >= 0)
        close(file);
    catch_crashes(crashes);
}

void crashes_close(CrashLog *crashes) {
    guarded = NULL;
    crashes->record.showing = 0;
    write_record(crashes, crashes->file);
    if (crashes->file >= 0)
        close(crashes->file);
}

bool crashes_may_show(CrashLog *crashes, const DocumentSet *set, const Location *location) {
    CrashRecord *record = &crashes->record;
    char path[LIMIT_URL_BYTES];
    FileInfo info = {0};
    string_set(path, sizeof path, slice_of(location->path));
    if (location_is_document(location))
        set_find(set, path, &info);
    uint64_t page = hash_mix(slice_hash(slice_of(path)), info.version);
    size_t i = entry_for(record, page);
    bool is_deadly = record->pages[i].page == page && record->pages[i].count >= LIMIT_CRASHES;
    uint64_t before = record->showing;
    record->showing = is_deadly ? 0 : page;
    if (record->showing != before)
        write_record(crashes, crashes->file);
    return !is_deadly;
}

bool crashes_may_build(CrashLog *crashes, const DocumentSet *set, const Location *location) {
    crashes->page = crashes->record.showing;
    return crashes_may_show(crashes, set, location);
}

void crashes_end_building(CrashLog *crashes) {
    crashes->record.showing = crashes->page;
    write_record(crashes, crashes->file);
}
