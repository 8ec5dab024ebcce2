#include "kiosk/commands/status.h"

#include "kiosk/commands/privacy.h"
#include "platform/version.h"
#include "sources/net/web_last_good.h"

#include <inttypes.h>
#include <sys/stat.h>
#include <sys/timex.h>
#include <unistd.h>

typedef struct {
    const char *folder;
    uint64_t version;
    int64_t time; /* Unix time in seconds; 0 if it is not known */
} Edition;

static void put_text(Writer *out, const char *key, Slice text) {
    writer_format(out, ",\"%s\":", key);
    writer_put_json_string(out, text);
}

static void put_fault(Writer *out, const char *subject, Slice cause) {
    char buffer[1024];
    Writer text = writer_over(buffer, sizeof buffer);
    writer_put_string(&text, subject);
    writer_put(&text, cause);
    writer_put_string(out, out->buffer[out->length - 1] == '[' ? "" : ",");
    writer_put_json_string(out, writer_text(&text));
}

static void write_faults(const Kiosk *kiosk, Writer *out) {
    const Page *page = kiosk_page(kiosk);
    const Online *online = &kiosk->browser.session.online;
    writer_put_string(out, ",\"faults\":[");
    for (Slice lines = {kiosk->settings.faults.text, kiosk->settings.faults.length}; lines.length;)
        put_fault(out, "", slice_cut(&lines, '\n'));
    for (Slice lines = {kiosk->machine.faults.text, kiosk->machine.faults.length}, line;
         (line = slice_cut(&lines, '\n')).length;)
        if (!fault_list_has(&kiosk->settings.faults, line))
            put_fault(out, "", line);
    const char *heavy = kiosk->engine->players.media.recordings.too_heavy;
    if (heavy[0])
        put_fault(out, heavy, SLICE(": " RECORDING_IS_TOO_HEAVY));
    if (page->fault.is_set)
        put_fault(out, N_("the page cannot be shown: "), slice_of(page->fault.cause));
    else if (page_shortage(page))
        put_fault(out, "the page is cut short: ", SLICE(N_("it needs more --memory")));
    if (online->trouble && online->trouble != page->fault.of_server)
        put_fault(out, "the server: ", slice_of(online->trouble_words.text));
    if (online->cache_fault)
        put_fault(out, "the cache cannot be written: ", slice_of(strerror(online->cache_fault)));
    if (kiosk->has_told_of_crashes)
        put_fault(out, "a page is left out: ", SLICE(N_("Placard stopped three times while showing it")));
    if (kiosk->surroundings.lacks_display && !ui_is_dark(&kiosk->browser.ui))
        put_fault(out, "", SLICE(N_("the display is not connected, or is switched off")));
    if (kiosk->surroundings.fault)
        put_fault(out, "", slice_of(kiosk->surroundings.fault));
    if (kiosk->desk.trouble[0])
        put_fault(out, "", slice_of(kiosk->desk.trouble));
    writer_put_byte(out, ']');
}

static const char *display_state(const Kiosk *kiosk) {
    if (ui_is_dark(&kiosk->browser.ui))
        return "off";
    return kiosk->surroundings.lacks_display ? "none" : "on";
}

static void write_state(const Kiosk *kiosk, Writer *out) {
    const Session *session = &kiosk->browser.session;
    const Settings *settings = &kiosk->system_settings;
    char buffer[ENCODED_URL_BYTES];
    Writer location = writer_over(buffer, sizeof buffer);
    privacy_write_location(session, &location);
    writer_format(out, "{\"name\":\"%s\",\"group\":\"%s\",\"version\":\"" PLACARD_VERSION "\"",
                  settings->engine.name, settings->fleet.group);
    put_text(out, "location", writer_text(&location));
    put_text(out, "title",
             privacy_shows_typing(session) ? SLICE("") : slice_trim(slice_of(kiosk_page(kiosk)->title)));
    put_text(out, "display", slice_of(display_state(kiosk)));
    put_text(out, "screen", slice_word_at(SCREEN_ORDERS, (int)kiosk->orders.screen));
    put_text(out, "alert", slice_of(kiosk->orders.alert));
    writer_format(out, ",\"volume\":%d,\"commands\":%s", kiosk->engine->players.media.volume,
                  settings->fleet.takes_commands ? "true" : "false");
    Size size = {kiosk->browser.stage.display.screen.width, kiosk->browser.stage.display.screen.height};
    writer_format(out, ",\"size\":\"%dx%d\",\"is_out_of_reach\":%s,\"source\":\"%s\"", size.width,
                  size.height, kiosk->is_out_of_reach ? "true" : "false",
                  kiosk_shows_published(kiosk) ? "published"
                  : kiosk->stick.root[0]       ? "stick"
                                               : "home");
    if (settings->machine_dir[0])
        put_text(out, "update", slice_of(kiosk->machine.update));
    write_faults(kiosk, out);
}

/* A sum, since folders list in any order. */
static void add_file(Edition *edition, const char *path) {
    struct stat file;
    if (stat(path, &file) != 0)
        return;
    edition->version += hash_mix(slice_hash(path_name(slice_of(path))),
                                 hash_pair((uint64_t)file.st_size, (uint64_t)file.st_mtime));
    edition->time = time_later(edition->time, file.st_mtime);
}

static bool add_entry(void *context, Slice name) {
    Edition *edition = context;
    char path[LIMIT_URL_BYTES];
    if (!name_is_litter(name) && path_join(path, sizeof path, slice_of(edition->folder), name))
        add_file(edition, path);
    return true;
}

static Edition edition_of(const Kiosk *kiosk) {
    const Engine *engine = kiosk->engine;
    const Page *page = kiosk_page(kiosk);
    const char *home = kiosk->browser.session.home.path;
    Edition edition = {.folder = home};
    if (engine->set.url[0] || url_is_web(slice_of(home))) {
        bool has_page = page->location.scheme == SCHEME_WEB && page->files.records.count;
        edition.version =
            engine->set.url[0] || !has_page ? engine->set.version : page_file(&page->files, 1)->version;
        edition.time = engine->web
                           ? web_confirmed_at(engine->web, engine->set.url[0] ? engine->set.url : home) / 1000
                           : 0;
    } else if (folder_list(home, add_entry, &edition) != LOAD_OK) {
        add_file(&edition, home);
    }
    return edition;
}

/* The word at that place in a small file of the kernel's. False if it is no number. */
static bool read_number(const char *path, int index, double *number) {
    char buffer[128] = "";
    size_t length;
    if (file_read(path, buffer, sizeof buffer - 1, &length) != LOAD_OK)
        return false;
    Slice word = slice_word_at(buffer, index);
    return slice_cut_number(&word, number);
}

static void write_measurements(const Kiosk *kiosk, Writer *out) {
    const Loop *loop = kiosk->browser.stage.views.loop;
    int64_t now = loop_unix_time(loop) / 1000;
    Edition edition = edition_of(kiosk);
    double pages = 0, millidegrees;
    read_number("/proc/self/statm", 1, &pages);
    writer_format(out, ",\"content_version\":\"%08" PRIx64 "\",\"content_age\":", edition.version >> 32);
    writer_format(out, edition.time ? "%" PRId64 : "null", time_later(0, now - edition.time));
    writer_format(out, ",\"time\":%" PRId64 ",\"uptime\":%" PRId64 ",\"memory\":%.0f,\"temperature\":", now,
                  (loop->now - kiosk->surroundings.started_at) / 1000, pages * getpagesize());
    if (read_number("/sys/class/thermal/thermal_zone0/temp", 0, &millidegrees))
        writer_format(out, "%.0f", millidegrees / 1000);
    else
        writer_put_string(out, "null");
    /* The kernel has this from whichever client keeps the time, and lets it grow between their answers. */
    struct ntptimeval clock = {0};
    int state = ntp_gettime(&clock);
    writer_format(out, state < 0 || state == TIME_ERROR ? ",\"clock_error\":null" : ",\"clock_error\":%.3f",
                  (double)clock.maxerror / 1e6);
}

void status_write(const Kiosk *kiosk, Writer *out) {
    write_state(kiosk, out);
    write_measurements(kiosk, out);
    writer_put_byte(out, '}');
}

uint64_t status_fingerprint(const Kiosk *kiosk) {
    const PageFiles *files = &kiosk_page(kiosk)->files;
    char buffer[1 << 15];
    Writer state = writer_over(buffer, sizeof buffer);
    write_state(kiosk, &state);
    uint64_t versions =
        hash_pair(kiosk->engine->set.version, files->records.count ? page_file(files, 1)->version : 0);
    return hash_mix(slice_hash(writer_text(&state)), versions);
}
