/* A running browser: under a script with a virtual clock, or on a screen with the event loop. */
#include "base/clock.h"
#include "browser/commands.h"
#include "cli/cli.h"
#include "cli/control.h"
#include "cli/watchdog.h"
#include "screen/calibration.h"
#include "screen/screen.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/signalfd.h>
#include <time.h>
#include <unistd.h>

typedef struct {
    Screen *screen;
    Browser browser;
    Control control;
    Watchdog watchdog;
    Calibration calibration;
    bool is_off;
} Session;

/* The display goes off after the black frame, so that no old picture flashes up when it comes back. */
static void present(void *context, const Rect *rects, int count) {
    Session *session = context;
    Screen *screen = session->screen;
    bool is_blank = session->browser.view.shown.is_blank,
         switches = screen->set_power && is_blank != session->is_off;
    session->is_off = is_blank;
    screen->degrees = session->browser.view.degrees;
    if (switches && !is_blank)
        screen->set_power(screen, true);
    screen->present(screen, rects, count);
    if (switches && is_blank)
        screen->set_power(screen, false);
}

static void close_session(Session *session) {
    browser_close(&session->browser);
    session->screen->close(session->screen);
    memory_release(session, sizeof *session);
}

/* Takes the screen over. NULL after reporting why not. */
static Session *open_session(Engine *engine, Screen *screen, const char *argument, int64_t now) {
    Location start;
    char demo[LIMIT_URL_BYTES];
    path_join(demo, sizeof demo, slice_of(engine->share), SLICE("assets/demo"));
    Session *session =
        location_from_argument(&start, argument ? argument : demo) ? memory_reserve(sizeof *session) : NULL;
    if (!session) {
        print_error(argument ? argument : "placard", load_status_text(LOAD_TOO_LONG));
        screen->close(screen);
        return NULL;
    }
    Browser *browser = &session->browser;
    browser->engine = engine;
    browser->now = now;
    browser->clock_offset =
        (engine->settings.clock ? engine->settings.clock : clock_read(CLOCK_REALTIME)) - now;
    browser->present = present;
    browser->present_context = session;
    browser->page.defers_decoding = !engine->settings.script[0];
    browser->view.dithers = screen->is_coarse;
    session->screen = screen;
    browser_start(browser, screen->bitmap, &start);
    browser_show(browser);
    return session;
}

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
static int open_script(Engine *engine) {
    const char *path = engine->settings.script;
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

/* A page that waits for its server has not failed yet. */
static bool is_broken(const Page *page) {
    return page->fault.is_set && !load_status_is_outage(page->failure);
}

int run_script(Engine *engine, const char *argument) {
    const char *cause = NULL;
    LineReader reader = {.descriptor = open_script(engine)};
    if (reader.descriptor < 0)
        return EXIT_FAILURE;
    Screen *screen =
        screen_open_headless(engine->settings.size.width ? engine->settings.size : DEFAULT_SIZE, &cause);
    Session *session = screen ? open_session(engine, screen, argument, 0) : NULL;
    if (!session)
        return cause ? print_error("placard", cause) : EXIT_FAILURE;

    online_wait(&session->browser, false);
    browser_show(&session->browser);
    bool has_failed = is_broken(&session->browser.page);
    char buffer[STREAM_BUFFER_BYTES], fault_text[256];
    Writer out = writer_to_stdout(buffer);
    Slice line;
    for (unsigned number = 1; !session->browser.has_quit && next_line(&reader, &line); number++) {
        Writer fault = writer_over(fault_text, sizeof fault_text);
        if (reader.is_too_long)
            writer_format(&fault, "the line is longer than %d bytes", LIMIT_COMMAND_BYTES);
        else
            command_run(&(CommandContext){&session->browser, &out, &fault, true, 0},
                        slice_starts_with(line, "\xEF\xBB\xBF") ? slice_skip(line, 3) : line);
        writer_flush(&out);
        if (fault.length)
            print_diagnostic(NULL, &(Diagnostic){.severity = SEVERITY_ERROR,
                                                 .file = slice_of(engine->settings.script),
                                                 .cause = writer_text(&fault),
                                                 .line = number,
                                                 .column = 1});
        has_failed |= fault.length > 0;
    }
    has_failed |= session->browser.page.failure != LOAD_OK;
    close(reader.descriptor);
    close_session(session);
    return has_failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* Returns whether there was any. */
static bool take_inputs(Session *session) {
    Screen *screen = session->screen;
    bool had_input = false;
    for (Input input; screen->next_input(screen, &input); had_input = true) {
        session->browser.now = clock_read(CLOCK_MONOTONIC);
        session->browser.view.dithers = screen->is_coarse;
        Rect whole = bitmap_rect(&screen->bitmap);
        if (input.is_from_panel)
            input.point =
                calibration_apply(&session->calibration, input.point, (Size){whole.width, whole.height});
        if (input.kind == INPUT_RESIZE && screen->bitmap.pixels)
            browser_resize(&session->browser, screen->bitmap);
        else if (input.kind == INPUT_EXPOSE)
            screen->present(screen, &whole, 1);
        else
            browser_input(&session->browser, &input);
        session->browser.has_quit |= !screen->bitmap.pixels;
    }
    return had_input;
}

/* The one place where the process sleeps. */
static void wait_for_work(Session *session, int signals) {
    enum { SIGNALS, SCREEN, CHANGES, MOUNTS, PICTURES, WEB, CONTROL };
    Web *web = session->browser.engine->web;
    const Worker *worker = &session->browser.engine->pictures.worker;
    Browser *browser = &session->browser;
    Watcher *watcher = &browser->sets.watcher;
    struct pollfd descriptors[CONTROL + CONTROL_DESCRIPTORS] = {
        {signals, POLLIN, 0},
        {session->screen->descriptor, POLLIN, 0},
        {watcher->changes, POLLIN, 0},
        {watcher->mounts, POLLPRI, 0},
        {worker->is_busy ? worker->descriptor : -1, POLLIN, 0},
        {web ? web_descriptor(web) : -1, POLLIN, 0}};
    int64_t deadline = control_prepare(&session->control, descriptors + CONTROL, browser->now,
                                       browser_next_deadline(browser)),
            now = clock_read(CLOCK_MONOTONIC);
    if (session->watchdog.due < deadline)
        deadline = session->watchdog.due;
    if (session->screen->descriptor < 0 && deadline > now + SCREEN_ASKING_INTERVAL)
        deadline = now + SCREEN_ASKING_INTERVAL;
    poll(descriptors, COUNT_OF(descriptors),
         deadline == NEVER            ? -1
         : deadline <= now            ? 0
         : deadline - now > INT32_MAX ? INT32_MAX
                                      : (int)(deadline - now));
    browser->now = clock_read(CLOCK_MONOTONIC);
    browser->has_quit |= descriptors[SIGNALS].revents != 0;
    if ((descriptors[CHANGES].revents && watcher_take(watcher)) || descriptors[MOUNTS].revents)
        sets_note_change(browser);
    if (descriptors[WEB].revents)
        browser_set_timer(browser, TIMER_NETWORK, 0);
}

static void open_control(Session *session, Settings *settings) {
    bool is_asked_for = settings->socket[0];
    if (!is_asked_for)
        control_default_path(settings->socket);
    const char *cause = control_open(&session->control, settings->socket);
    /* The screen matters more than the socket, so it carries on without. */
    if (cause && is_asked_for)
        print_error(settings->socket, cause);
}

static void read_calibration(Session *session, Engine *engine) {
    Source source;
    session->calibration = CALIBRATION_NONE;
    if (access(engine->settings.calibration, F_OK) == 0 &&
        engine_read_file(engine, engine->settings.calibration, &source))
        calibration_read(&session->calibration, &source, &engine->diagnostics);
}

int run_screen(Engine *engine, const char *argument) {
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    sigprocmask(SIG_BLOCK, &stops, NULL);
    Screen *screen = screen_open(engine->settings.screen_output, engine->settings.size, &engine->diagnostics);
    Session *session = screen ? open_session(engine, screen, argument, clock_read(CLOCK_MONOTONIC)) : NULL;
    if (!session)
        return EXIT_FAILURE;
    Browser *browser = &session->browser;
    int signals = signalfd(-1, &stops, SFD_CLOEXEC),
        status = is_broken(&browser->page) ? EXIT_FAILURE : EXIT_SUCCESS;
    open_control(session, &browser->sets.system_settings);
    read_calibration(session, engine);
    watchdog_start(&session->watchdog, clock_read(CLOCK_MONOTONIC));
    while (!browser->has_quit) {
        /* Presenting may read events from the display's connection, so look for input again before sleeping.
         */
        if (!take_inputs(session))
            wait_for_work(session, signals);
        if (browser->has_quit)
            break;
        if (!engine->settings.clock)
            browser->clock_offset = clock_read(CLOCK_REALTIME) - browser->now;
        watchdog_feed(&session->watchdog, browser->now);
        browser_advance(browser, browser->now);
        control_serve(&session->control, browser);
        browser_show(browser);
    }
    close(signals);
    control_close(&session->control);
    close_session(session);
    return status;
}
