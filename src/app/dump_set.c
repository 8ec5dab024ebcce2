#include "app/dump_set.h"

#include "app/output.h"
#include "document/formats/formats.h"
#include "document/page/template_inputs.h"
#include "kiosk/show/playlist_line.h"
#include "kiosk/show/set_files.h"
#include "sources/sets/local_set.h"
#include "sources/sets/rtf.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    Reader reader;
    Writer *out;
} Dump;

static void put_text(Writer *out, const char *key, Slice text) {
    writer_format(out, "\"%s\":", key);
    writer_put_json_string(out, text);
}

static void write_schedule(const Schedule *schedule, Writer *out) {
    writer_put_string(out, ",\"rules\":[");
    for (const ScheduleRule *rule = schedule->rules; rule < schedule->rules + schedule->count; rule++)
        writer_format(out, "%s{\"days\":%d,\"hours\":[%d,%d],\"dates\":[%d,%d],\"is_exception\":%s}",
                      rule > schedule->rules ? "," : "", rule->days, rule->hours.start, rule->hours.end,
                      rule->dates.first, rule->dates.last, rule->is_exception ? "true" : "false");
    writer_put_byte(out, ']');
}

static void write_entry(const DocumentSet *set, const PlaylistLine *line, Writer *out) {
    Slice path = slice_of(line->location.path);
    writer_put_byte(out, ',');
    put_text(out, "name",
             line->location.scheme == SCHEME_FILE ? slice_skip(path, strlen(set->root) + 1) : path);
    writer_put_byte(out, ',');
    put_text(out, "fragment", slice_of(line->location.fragment));
    writer_put_byte(out, ',');
    put_text(out, "timing", line->timing);
    writer_put_byte(out, ',');
    put_text(out, "caption", line->caption);
    writer_format(out, ",\"milliseconds\":%" PRId64 ",\"every\":%d", line->duration, line->every);
    write_schedule(&line->schedule, out);
}

static void write_playlist(void *context, Source *source, const Diagnostics *diagnostics) {
    enum { TEXT_BYTES = 4 << 20 };
    const Dump *dump = context;
    (void)diagnostics;
    Writer plain = writer_over(malloc(TEXT_BYTES), TEXT_BYTES);
    if (rtf_is(source->text) && plain.buffer) {
        rtf_write_text(source->text, dump->reader.decoder, &plain);
        source->text = writer_text(&plain);
    }
    const char *separator = "{";
    for (Slice rest = source->text; rest.length; separator = ",{") {
        char buffer[500];
        Writer message = writer_over(buffer, sizeof buffer);
        PlaylistLine line;
        Slice text = slice_cut(&rest, '\n');
        LineKind kind = playlist_line_read(dump->reader.set, source->name, text, &line, &message);
        writer_put_string(dump->out, separator);
        put_text(dump->out, "text", slice_trim(text));
        if (kind == LINE_SLIDE)
            write_entry(dump->reader.set, &line, dump->out);
        writer_put_byte(dump->out, ',');
        put_text(dump->out, "fault", kind == LINE_FAULTY ? writer_text(&message) : SLICE(""));
        writer_put_byte(dump->out, '}');
    }
    free(plain.buffer);
}

static void write_settings(void *context, Source *source, const Diagnostics *diagnostics) {
    const Dump *dump = context;
    (void)diagnostics;
    const char *separator = "";
    for (Slice rest = source->text; rest.length; separator = ",") {
        writer_put_string(dump->out, separator);
        writer_put_json_string(dump->out, slice_trim(slice_cut(&rest, '\n')));
    }
}

static void write_file(Dump *dump, const char *key, const char *names, TextReader write_lines) {
    const DocumentSet *set = dump->reader.set;
    char path[LIMIT_URL_BYTES] = "";
    bool is_there = set_find_first(set, slice_of(set->root), names, path, &(FileInfo){0});
    writer_format(dump->out, "\"%s\":{", key);
    put_text(dump->out, "file", path_name(slice_of(path)));
    writer_put_string(dump->out, ",\"lines\":[");
    if (is_there)
        set_files_read_text(&dump->reader, path, write_lines, dump);
    writer_put_string(dump->out, "]},");
}

/* The files and folders at its top that a playlist may name. */
static void write_showable(const Reader *reader, Writer *out) {
    enum { LIST_BYTES = 32 << 20 };
    Arena memory = arena_over(memory_reserve(LIST_BYTES), LIST_BYTES, "", &(Ledger){0});
    TemplateInputs inputs = {0};
    SetEntry *entries = NULL;
    size_t count = memory.base ? set_list(reader->set, reader->set->root, &memory, &entries) : 0;
    const char *separator = "";
    writer_put_string(out, "\"showable\":[");
    for (size_t i = 0; i < count; i++) {
        char path[LIMIT_URL_BYTES];
        path_join(path, sizeof path, slice_of(reader->set->root), entries[i].name);
        if (entries[i].info.is_folder
                ? set_is_companion(reader->set, path)
                : !format_can_show(format_of_file(reader, path)) || name_is_aside(entries[i].name) ||
                      template_inputs_include(&inputs, reader, path))
            continue;
        writer_put_string(out, separator);
        writer_put_json_string(out, entries[i].name);
        separator = ",";
    }
    writer_put_byte(out, ']');
    template_inputs_forget(&inputs);
    memory_release(memory.base, LIST_BYTES);
}

int run_dump_set(Engine *engine, const char *folder) {
    char buffer[STREAM_BUFFER_BYTES];
    Writer out = writer_to_stdout(buffer);
    Location location;
    const char *cause = location_from_argument(&location, folder)
                            ? local_set_open(&engine->set, location.path)
                            : load_status_text(LOAD_TOO_LONG);
    if (cause)
        return print_error(folder, cause);
    engine_reach_web(engine, &location, 0);
    Dump dump = {engine_reader(engine, &engine->diagnostics), &out};
    set_files_read_settings(engine, &(Diagnostics){0}, "", &(Settings){.engine = engine->options});
    writer_put_byte(&out, '{');
    write_file(&dump, "playlist", PLAYLIST_FILES, write_playlist);
    write_file(&dump, "settings", SETTINGS_FILES, write_settings);
    write_showable(&dump.reader, &out);
    writer_put_string(&out, "}\n");
    writer_flush(&out);
    return EXIT_SUCCESS;
}
