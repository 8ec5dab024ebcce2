#include "app/script.h"

#include "app/output.h"
#include "app/running.h"
#include "kiosk/commands/commands.h"
#include "screen/headless.h"
#include "shell/compositor/stage_frame.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* Lines are run as they arrive, so that another program can drive the script through a pipe. */
typedef struct {
    int descriptor;
    char buffer[LIMIT_COMMAND_BYTES];
    size_t start, end;
    bool is_too_long;
} LineReader;

static bool next_line(LineReader *reader, Slice *line) {
    for (reader->is_too_long = false;;) {
        Slice held = {reader->buffer + reader->start, reader->end - reader->start};
        *line = slice_head(held, slice_find_byte(held, '\n'));
        if (line->length < held.length) {
            reader->start += line->length + 1;
            return true;
        }
        reader->is_too_long |= held.length == sizeof reader->buffer;
        reader->start = 0;
        reader->end = held.length % sizeof reader->buffer;
        *line = (Slice){memmove(reader->buffer, held.data, reader->end), reader->end};
        ssize_t got =
            read(reader->descriptor, reader->buffer + reader->end, sizeof reader->buffer - reader->end);
        if (got > 0)
            reader->end += (size_t)got;
        else if (got == 0 || errno != EINTR)
            return (reader->start = reader->end) > 0 || reader->is_too_long;
    }
}

/* A script in a file may be in any encoding. Returns a descriptor that reads it as UTF-8, or -1. */
static int open_script(Engine *engine, const char *path) {
    FileInfo info = {0};
    Source source;
    if (!strcmp(path, "-"))
        return dup(STDIN_FILENO);
    if (file_info(path, &info) == LOAD_NOT_A_FILE || info.size > LIMIT_DECODED_SCRIPT_BYTES)
        return open(path, O_RDONLY | O_CLOEXEC);
    size_t mark = engine->lasting.used;
    int copy = engine_read_file(engine, path, &source) ? file_in_memory(source.text) : -1;
    arena_rewind(&engine->lasting, mark);
    return copy;
}

/* Returns whether every command succeeded. */
static bool run_lines(Kiosk *kiosk, LineReader *reader, const char *name) {
    char buffer[STREAM_BUFFER_BYTES], fault_text[256];
    Writer out = writer_to_stdout(buffer);
    bool has_succeeded = true;
    Slice line;
    for (unsigned number = 1; !kiosk->has_quit && next_line(reader, &line); number++) {
        Writer fault = writer_over(fault_text, sizeof fault_text);
        if (slice_starts_with(line, "\xEF\xBB\xBF"))
            line = slice_skip(line, 3);
        if (reader->is_too_long)
            writer_format(&fault, "the line is longer than %d bytes", LIMIT_COMMAND_BYTES);
        else
            command_run(&(CommandContext){kiosk, &out, &fault, .has_virtual_clock = true}, line);
        writer_flush(&out);
        if (!fault.length)
            continue;
        print_diagnostic(NULL, &(Diagnostic){.severity = SEVERITY_ERROR,
                                             .file = slice_of(name),
                                             .cause = writer_text(&fault),
                                             .line = number,
                                             .column = 1});
        has_succeeded = false;
    }
    return has_succeeded;
}

int run_script(Engine *engine, const Settings *settings, const char *argument) {
    const char *cause = NULL;
    LineReader reader = {.descriptor = open_script(engine, settings->script)};
    if (reader.descriptor < 0)
        return EXIT_FAILURE;
    Screen *screen = screen_open_headless(settings->size.width ? settings->size : DEFAULT_SIZE, &cause);
    if (!screen)
        return print_error("placard", cause);
    Running *running = running_open(engine, settings, screen, argument, 0);
    if (!running)
        return EXIT_FAILURE;

    Browser *browser = &running->kiosk.browser;
    online_wait(&browser->session.online, UNTIL_COMPLETE);
    stage_show(&browser->stage);
    bool has_failed = running_is_broken(running);
    has_failed |= !run_lines(&running->kiosk, &reader, settings->script);
    has_failed |= browser_page(browser)->fault.of_server != LOAD_OK;
    close(reader.descriptor);
    running_close(running);
    return has_failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
