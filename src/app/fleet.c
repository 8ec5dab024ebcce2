#include "app/fleet.h"

#include "app/ctl.h"
#include "app/fleet_table.h"
#include "app/output.h"
#include "kiosk/commands/commands.h"
#include "platform/replace.h"
#include "sources/data/mustache.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

typedef enum { STATUS, SEND, REPORT, FORGET } Action;
#define ACTIONS "status send report forget"

const char *fleet_check_usage(const Settings *settings, char **words, int count) {
    if (!settings->fleet.broker.host[0])
        return "fleet needs --mqtt URL";
    switch (slice_word_index(slice_of(words[0]), ACTIONS)) {
    case STATUS: return count == 1 ? NULL : "fleet status takes nothing more";
    case SEND:
        if (count >= 3 && (!strcmp(words[1], "all") || settings_is_name(slice_of(words[1]))))
            return NULL;
        return "fleet send takes a name, a group or all, and a command";
    case REPORT: return count == 2 ? NULL : "fleet report takes a folder";
    case FORGET:
        return count == 2 && settings_is_name(slice_of(words[1])) ? NULL : "fleet forget takes a name";
    default: return FLEET_USAGE;
    }
}

static int print_status(Registry *registry, bool is_json, Writer *out) {
    const Datum *rows = fleet_rows(registry);
    if (!rows)
        return print_error("fleet", "there are too many screens to list");
    if (is_json)
        fleet_write_json(registry, out);
    else if (registry->count)
        fleet_write_table(rows, out);
    else
        writer_put_string(out, "No screen has reported to this broker.\n");
    return rows->count && datum_is_true(datum_find(rows->first, SLICE("is_troubled"))) ? EXIT_FAILURE
                                                                                       : EXIT_SUCCESS;
}

static bool has_succeeded(const RegistryEntry *screen) {
    const Datum *ok = screen->reply ? datum_find(screen->reply, SLICE("ok")) : NULL;
    return ok && ok->kind == DATUM_TRUE;
}

static void write_answer(const RegistryEntry *screen, Writer *out) {
    const Datum *output = screen->reply ? datum_find(screen->reply, SLICE("output")) : NULL;
    const char *verdict = has_succeeded(screen) ? "ok" : "failed";
    if (!screen->reply)
        verdict = screen->is_online ? "no answer" : "no answer (offline)";
    writer_format(out, "%s: %s\n", screen->name, verdict);
    for (Slice lines = output ? datum_text(output) : SLICE(""); lines.length;) {
        writer_put_string(out, "    ");
        fleet_write_printable(slice_cut(&lines, '\n'), out);
        writer_put_byte(out, '\n');
    }
}

/* Screens themselves refuse one that is empty or too long. Sets `is_kept` unless it is such, or no alert. */
static const char *keep_if_alert(Registry *registry, const char *address, Slice line, bool *is_kept) {
    char buffer[LIMIT_COMMAND_BYTES];
    Writer writer = writer_over(buffer, sizeof buffer);
    bool is_alert = slice_is(slice_cut_word(&line), "alert") && command_parse_text(slice_trim(line), &writer);
    Slice text = writer_text(&writer);
    *is_kept = is_alert && !slice_is_blank(text) && text.length <= LIMIT_ALERT_BYTES;
    return *is_kept ? registry_keep_alert(registry, address, slice_is(text, "off") ? SLICE("") : text) : NULL;
}

static int send(Registry *registry, const char *address, char **words, int count, Writer *out) {
    char buffer[LIMIT_COMMAND_BYTES];
    Writer line = writer_over(buffer, sizeof buffer);
    ctl_write_command(words, count, &line);
    if (line.overflowed)
        return print_error("fleet", "the command is too long");
    bool is_kept;
    Slice command = slice_trim(writer_text(&line));
    const char *cause = keep_if_alert(registry, address, command, &is_kept);
    if (!cause)
        cause = registry_send(registry, address, command);
    if (cause)
        return print_error("fleet", cause);
    size_t addressed = 0, answered = 0, succeeded = 0;
    for (size_t i = 0; i < registry->count; i++) {
        const RegistryEntry *screen = registry->screens[i];
        if (!screen->is_addressed)
            continue;
        write_answer(screen, out);
        addressed++;
        answered += screen->reply != NULL;
        succeeded += has_succeeded(screen);
    }
    if (!addressed)
        return print_error(address, "no screen or group of that name has reported to this broker");
    writer_format(out, "%zu of %zu answered\n", answered, addressed);
    if (is_kept && answered < addressed)
        writer_put_string(out, "The others get it from the broker when they are back.\n");
    return succeeded == addressed ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* A screen may be showing the report, so it never sees half a file. */
static bool store(const char *folder, const char *name, const char *extension, Slice bytes) {
    char path[LIMIT_URL_BYTES], draft[LIMIT_URL_BYTES];
    snprintf(path, sizeof path, "%s/%s.%s", folder, name, extension);
    snprintf(draft, sizeof draft, "%s/.unfinished", folder);
    int fault = file_replace(path, draft, 0644, bytes);
    if (fault)
        print_error(path, strerror(fault));
    return !fault;
}

static Datum *report_values(Registry *registry) {
    Arena *memory = &registry->memory;
    Datum *values = datum_add(memory, NULL, SLICE(""), DATUM_OBJECT), *rows = fleet_rows(registry);
    if (!rows)
        return NULL;
    char stamp[32];
    time_t now = time(NULL);
    int64_t troubled = 0;
    for (size_t i = 0; i < registry->count; i++)
        troubled += registry_is_troubled(registry->screens[i]);
    strftime(stamp, sizeof stamp, "%Y-%m-%d %H:%M", localtime_r(&now, &(struct tm){0}));
    datum_add_text(memory, values, SLICE("time"), arena_copy(memory, slice_of(stamp)));
    datum_add_number(memory, values, SLICE("count"), (int64_t)registry->count);
    datum_add_number(memory, values, SLICE("troubled"), troubled);
    Datum *screens = datum_add(memory, values, SLICE("screens"), DATUM_LIST);
    if (screens)
        *screens = *rows;
    return values;
}

static int report(Engine *engine, Registry *registry, const char *folder) {
    char path[LIMIT_URL_BYTES];
    Source template;
    path_join(path, sizeof path, slice_of(engine->share), SLICE("assets/pages/fleet.html"));
    const char *cause = registry_send(registry, "all", SLICE("screenshot"));
    if (cause)
        return print_error("fleet", cause);
    folder_make(folder);
    for (size_t i = 0; i < registry->count; i++)
        if (registry->screens[i]->picture.length &&
            !store(folder, registry->screens[i]->name, "png", registry->screens[i]->picture))
            return EXIT_FAILURE;
    Datum *values = report_values(registry);
    Writer page = writer_in(&registry->scratch);
    if (!values || !engine_read_file(engine, path, &template) ||
        !mustache_fill(&(Mustache){.diagnostics = &engine->diagnostics}, &template, values, &page) ||
        page.overflowed)
        return print_error("fleet", "the report cannot be made for so many screens");
    return store(folder, "index", "html", writer_text(&page)) ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int act(Engine *engine, const Settings *settings, Registry *registry, char **words, int count) {
    char buffer[STREAM_BUFFER_BYTES];
    Writer out = writer_to_stdout(buffer);
    const char *cause;
    int status = EXIT_SUCCESS;
    switch ((Action)slice_word_index(slice_of(words[0]), ACTIONS)) {
    case STATUS: status = print_status(registry, settings->json, &out); break;
    case SEND: status = send(registry, words[1], words + 2, count - 2, &out); break;
    case REPORT: status = report(engine, registry, words[1]); break;
    case FORGET:
        if ((cause = registry_forget(registry, words[1])))
            status = print_error("fleet", cause);
        break;
    }
    writer_flush(&out);
    return status;
}

int run_fleet(Engine *engine, const Settings *settings, char **words, int count) {
    enum { USUAL_PATIENCE = 6000 };
    int64_t timeout = settings->engine.web.timeout;
    Registry registry = {0};
    const char *cause = registry_open(
        &registry, settings, settings_has_flag(settings, "timeout") && timeout ? timeout : USUAL_PATIENCE);
    int status = cause ? print_error(settings->fleet.broker.host, cause)
                       : act(engine, settings, &registry, words, count);
    registry_close(&registry);
    return status;
}
