#include "app/live.h"

#include "app/manager.h"
#include "app/output.h"
#include "app/running.h"
#include "app/sound.h"
#include "app/stop.h"
#include "app/watchdog.h"
#include "document/formats/formats.h"
#include "document/formats/pdf.h"
#include "document/formats/recording.h"
#include "kiosk/commands/control.h"
#include "kiosk/fleet/fleet_client.h"
#include "platform/clock.h"
#include "screen/calibration.h"
#include "screen/screens.h"
#include "shell/compositor/stage_frame.h"

#include <stdlib.h>
#include <sys/timerfd.h>
#include <unistd.h>

typedef struct {
    Running *running;
    Calibration calibration;
    Path socket;
    Control control;
    FleetClient client;
    Manager manager;
    Watchdog watchdog;
    Sound sound;
    Watch signals, inputs, clock_changes;
    Timer asking_timer;                      /* for a screen that must be asked */
    char display_fault[DISPLAY_FAULT_BYTES]; /* that was last told */
} Live;

static void take_input(Live *live, Input input) {
    Screen *screen = live->running->screen;
    Kiosk *kiosk = &live->running->kiosk;
    Rect whole = bitmap_rect(&screen->bitmap);
    live->running->loop.now = clock_read(CLOCK_MONOTONIC);
    kiosk->browser.stage.display.dithers = screen->is_coarse;
    if (input.is_from_panel)
        input.point = calibration_apply(&live->calibration, input.point, (Size){whole.width, whole.height});
    if (input.kind == INPUT_KEY && (input.key == KEY_HEADPHONES || input.key == KEY_NO_HEADPHONES))
        live->sound.has_headphones = input.key == KEY_HEADPHONES;
    if (!screen->bitmap.pixels)
        kiosk->has_quit = true;
    else if (input.kind == INPUT_RESIZE)
        kiosk_resize(kiosk, screen->bitmap);
    else if (input.kind == INPUT_EXPOSE)
        screen->present(screen, &whole, 1);
    else
        kiosk_input(kiosk, &input);
}

/* Returns whether there was any. */
static bool take_inputs(Live *live) {
    Screen *screen = live->running->screen;
    bool had_input = false;
    for (Input input; screen->next_input(screen, &input); had_input = true)
        take_input(live, input);
    if (screen->is_out_of_reach == live->running->kiosk.is_out_of_reach)
        return had_input;
    kiosk_set_reach(&live->running->kiosk, screen->is_out_of_reach);
    return true;
}

static void quit(void *kiosk) {
    ((Kiosk *)kiosk)->has_quit = true;
}

/* While a board starts, a plain framebuffer may stand in for the display, so a fault may go by itself. */
static void follow_display_fault(Live *live) {
    const char *fault = live->running->screen->fault;
    if (!strcmp(fault, live->display_fault))
        return;
    kiosk_replace_fault(&live->running->kiosk, "display", live->display_fault, fault);
    memcpy(live->display_fault, fault, sizeof live->display_fault);
    timer_set(&live->asking_timer, 0);
}

/* A board has no battery clock, so its time jumps when the network tells it. By timerfd_create(2) such a
 * timer becomes readable then, however far off it is. A 32-bit time_t reaches no further than 2038. */
static void await_clock_change(void *context) {
    const Watch *watch = context;
    time_t latest = (time_t)(sizeof(time_t) > 4 ? INT64_C(1) << 33 : INT32_MAX);
    uint64_t expirations;
    (void)!read(watch->descriptor, &expirations, sizeof expirations);
    timerfd_settime(watch->descriptor, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET,
                    &(struct itimerspec){.it_value = {latest, 0}}, NULL);
}

static void open_control(Live *live, const Settings *settings) {
    memcpy(live->socket, settings->socket, sizeof live->socket);
    if (!settings->socket[0])
        control_default_path(settings, live->running->kiosk.desk.settings, live->socket);
    if (live->running->kiosk.desk.settings)
        folder_make(settings->engine.records_folder);
    const char *cause = control_open(&live->control, live->socket, &live->running->kiosk);
    /* The screen matters more than the socket, so it carries on without. */
    if (cause && settings->socket[0])
        print_error(settings->socket, cause);
}

static Calibration read_calibration(Engine *engine, const char *path) {
    Source source;
    Calibration calibration = CALIBRATION_NONE;
    if (access(path, F_OK) == 0 && engine_read_file(engine, path, &source))
        calibration_read(&calibration, &source, &engine->diagnostics);
    return calibration;
}

static void run_loop(Live *live, bool follows_real_clock) {
    Loop *loop = &live->running->loop;
    Kiosk *kiosk = &live->running->kiosk;
    while (!kiosk->has_quit) {
        /* Presenting may read events from the display's connection, so look for input again before sleeping.
         */
        bool had_input = take_inputs(live);
        timer_set(&live->asking_timer, live->running->screen->must_be_asked ? SCREEN_ASKING_INTERVAL : NEVER);
        follow_display_fault(live);
        kiosk->surroundings.lacks_display = live->running->screen->lacks_display;
        fleet_client_follow(&live->client);
        if (had_input)
            loop_poll(loop);
        else
            loop_wait(loop);
        if (kiosk->has_quit)
            break;
        if (follows_real_clock)
            loop_set_clock(loop, clock_read(CLOCK_REALTIME) - clock_read(CLOCK_MONOTONIC));
        loop_advance(loop, loop->now);
        stage_show(&kiosk->browser.stage);
        sound_follow(&live->sound);
    }
}

/* A helper can be at the file while the screen is being opened. */
static void start_reading(Engine *engine, const char *argument) {
    Location start;
    FileInfo info;
    const Format *format = argument ? format_by_name(slice_of(argument)) : NULL;
    const Viewer *viewer = format_viewer(format);
    if (!viewer->prepare || viewer->is_slow_to_prepare || !location_from_argument(&start, argument) ||
        file_info(start.path, &info) != LOAD_OK)
        return;
    FormatFile file = engine_file(engine, format, start.path, &info);
    viewer->prepare(&file);
    jobs_start_waiting(&engine->jobs);
}

int run_live(Engine *engine, const Settings *settings, const char *argument) {
    int stopped = stop_catch_signals();
    engine->jobs.waits = false;
    engine->players.media.awaits_speaker = true;
    start_reading(engine, argument);
    Screen *screen = screen_open(&settings->display, settings->size, &engine->diagnostics);
    if (!screen)
        return EXIT_FAILURE;
    Running *running = running_open(engine, settings, screen, argument, clock_read(CLOCK_MONOTONIC));
    if (!running)
        return EXIT_FAILURE;
    int status = running_is_broken(running) ? EXIT_FAILURE : EXIT_SUCCESS;

    Loop *loop = &running->loop;
    Live live = {.running = running, .calibration = read_calibration(engine, settings->calibration)};
    loop->now = clock_read(CLOCK_MONOTONIC);
    loop_add_watch(loop, &live.signals, stopped, quit, &running->kiosk);
    loop_add_watch(loop, &live.inputs, screen->descriptor, NULL, NULL);
    loop_add_watch(loop, &live.clock_changes, timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK),
                   await_clock_change, &live.clock_changes);
    await_clock_change(&live.clock_changes);
    /* It may have been set while the first page was loading. */
    if (!settings->clock)
        loop_set_clock(loop, clock_read(CLOCK_REALTIME) - loop->now);
    loop_add_timer(loop, &live.asking_timer, NULL, NULL);
    open_control(&live, settings);
    manager_start(&live.manager, &running->kiosk, live.control.listener.descriptor >= 0 ? live.socket : NULL);
    watchdog_start(&live.watchdog, loop);
    sound_start(&live.sound, &running->kiosk, screen);
    fleet_client_open(&live.client, &running->kiosk, loop);
    if (running->kiosk.desk.is_listening && live.client.member.mqtt)
        lender_open(&live.client.member.lender, live.client.member.mqtt, live.socket, loop);
    run_loop(&live, !settings->clock);

    manager_close(&live.manager);
    fleet_client_close(&live.client);
    sound_close(&live.sound);
    close(live.clock_changes.descriptor);
    control_close(&live.control);
    running_close(running);
    return status;
}
