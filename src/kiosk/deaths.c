#include "kiosk/deaths.h"

#include "base/clock.h"
#include "net/web_cache.h"

#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

/* A screen that dies once a month does so on whatever it mostly shows, and that page is not to blame. */
enum { FORGIVEN_AFTER = 6 * 60 * 60 * 1000 };

static Deaths *guarded;

static int open_locked(const Deaths *deaths, int flags) {
    if (flags & O_CREAT)
        folder_make(deaths->folder);
    int file = open(deaths->path, O_RDWR | O_CLOEXEC | O_NOFOLLOW | flags, 0600);
    if (file < 0 || flock(file, LOCK_EX | LOCK_NB) == 0)
        return file;
    close(file);
    return -1;
}

static void write_record(const Deaths *deaths, int file) {
    if (file >= 0)
        (void)!pwrite(file, &deaths->record, sizeof deaths->record, 0);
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
static void catch_crashes(Deaths *deaths) {
    static const int signals[] = {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL};
    static char stack[1 << 16];
    guarded = deaths;
    deaths->process = getpid();
    if (POISON_GAP)
        return;
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        sigaction(signals[i],
                  &(struct sigaction){.sa_handler = note_crash, .sa_flags = (int)SA_RESETHAND | SA_ONSTACK},
                  NULL);
}

/* Its own entry, or else the one that has gone longest without a death. */
static size_t entry_for(const DeathRecord *record, uint64_t page) {
    size_t oldest = 0;
    for (size_t i = 0; i < DEATHS_KEPT; i++) {
        if (record->pages[i].page == page)
            return i;
        if (record->pages[i].last_at < record->pages[oldest].last_at)
            oldest = i;
    }
    return oldest;
}

static void count_last_death(DeathRecord *record) {
    int64_t now = clock_read(CLOCK_BOOTTIME);
    size_t i = entry_for(record, record->showing);
    if (record->pages[i].page != record->showing || record->pages[i].last_at < now - FORGIVEN_AFTER)
        record->pages[i].count = 0;
    record->pages[i].page = record->showing;
    record->pages[i].count += record->pages[i].count < LIMIT_DEATHS;
    record->pages[i].last_at = now;
    record->showing = 0;
}

static void read_record(Deaths *deaths, int file) {
    DeathRecord stored;
    read_boot(deaths->record.boot);
    if (pread(file, &stored, sizeof stored, 0) != sizeof stored ||
        memcmp(stored.boot, deaths->record.boot, sizeof stored.boot) != 0)
        return;
    deaths->record = stored;
    if (!stored.showing)
        return;
    count_last_death(&deaths->record);
    write_record(deaths, file);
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

void deaths_open(Deaths *deaths, const Settings *settings, const Location *start) {
    char name[32];
    *deaths = (Deaths){.file = -1};
    choose_folder(deaths->folder, settings);
    snprintf(name, sizeof name, "deaths-%016" PRIx64, slice_hash(slice_of(start->path)));
    if (!deaths->folder[0] ||
        !path_join(deaths->path, sizeof deaths->path, slice_of(deaths->folder), slice_of(name)))
        return;
    bool writes_each_page = settings->engine.is_kiosk || settings->state_dir[0];
    int file = open_locked(deaths, writes_each_page ? O_CREAT : 0);
    if (file >= 0)
        read_record(deaths, file);
    if (writes_each_page) {
        deaths->file = file;
        return;
    }
    if (file >= 0)
        close(file);
    catch_crashes(deaths);
}

void deaths_close(Deaths *deaths) {
    guarded = NULL;
    deaths->record.showing = 0;
    write_record(deaths, deaths->file);
    if (deaths->file >= 0)
        close(deaths->file);
}

bool deaths_may_show(Deaths *deaths, const DocumentSet *set, const Location *location) {
    DeathRecord *record = &deaths->record;
    char path[LIMIT_URL_BYTES];
    FileInfo info = {0};
    string_set(path, sizeof path, slice_of(location->path));
    if (location_is_document(location))
        set_find(set, path, &info);
    uint64_t page = hash_mix(slice_hash(slice_of(path)), info.version);
    size_t i = entry_for(record, page);
    bool is_deadly = record->pages[i].page == page && record->pages[i].count >= LIMIT_DEATHS;
    uint64_t before = record->showing;
    record->showing = is_deadly ? 0 : page;
    if (record->showing != before)
        write_record(deaths, deaths->file);
    return !is_deadly;
}

bool deaths_may_build(Deaths *deaths, const DocumentSet *set, const Location *location) {
    deaths->page = deaths->record.showing;
    return deaths_may_show(deaths, set, location);
}

void deaths_end_building(Deaths *deaths) {
    deaths->record.showing = deaths->page;
    write_record(deaths, deaths->file);
}
