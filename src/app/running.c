#include "app/running.h"

#include "app/output.h"
#include "kiosk/commands/commands.h"
#include "platform/clock.h"
#include "shell/compositor/stage_frame.h"
#include "sources/sets/share_links.h"

/* A backlight that has been dimmed gets all its light back, for an alert or for the next set. */
static void follow_brightness(Running *running, bool has_alert) {
    int wanted = running->kiosk.blanking.brightness;
    if (has_alert || !wanted)
        wanted = running->brightness ? 100 : 0;
    if (running->screen->set_brightness && wanted != running->brightness)
        running->screen->set_brightness(running->screen, wanted);
    running->brightness = wanted;
}

/* The display goes off after the black frame, so that no old picture flashes up when it comes back. */
static void present(void *context, const Rect *rects, int count) {
    Running *running = context;
    Screen *screen = running->screen;
    const Ui *ui = &running->kiosk.browser.ui;
    bool switches = screen->set_power && ui_is_dark(ui) != running->is_off;
    running->is_off = ui_is_dark(ui);
    screen->degrees = ui->stage->display.degrees;
    follow_brightness(running, ui->alert.text.length);
    if (switches && !running->is_off)
        screen->set_power(screen, true);
    screen->present(screen, rects, count);
    if (switches && running->is_off)
        screen->set_power(screen, false);
}

static bool show_frame(void *context, const VideoFrame *frame, Rect place) {
    Screen *screen = context;
    return screen->show_frame(screen, frame, place);
}

static void run_binding(void *context, const char *line) {
    Running *running = context;
    char buffer[256];
    Writer fault = writer_over(buffer, sizeof buffer);
    CommandContext command = {&running->kiosk, &(Writer){0}, &fault, running->has_virtual_clock,
                              .sender = SENDER_KEY};
    if (!command_run(&command, slice_of(line)))
        print_error("key", writer_string(&fault));
}

Running *running_open(Engine *engine, const Settings *settings, Screen *screen, const char *argument,
                      int64_t now) {
    Location start;
    char demo[LIMIT_URL_BYTES];
    path_join(demo, sizeof demo, slice_of(engine->share),
              slice_of(settings->card[0] || settings->manage.port || settings->manage.follow[0]
                           ? WELCOME_FOLDER
                           : "assets/demo"));
    Running *running = NULL;
    if (location_from_argument(&start, argument ? argument : demo))
        running = memory_reserve(sizeof *running);
    if (!running) {
        print_error(argument ? argument : "placard", load_status_text(LOAD_TOO_LONG));
        screen->close(screen);
        return NULL;
    }
    share_link_resolve(&start);
    int64_t unix_time = settings->clock ? settings->clock : clock_read(CLOCK_REALTIME);
    running->screen = screen;
    running->loop = (Loop){.now = now, .clock_offset = unix_time - now};
    Stage *stage = &running->kiosk.browser.stage;
    stage->present = present;
    stage->present_context = running;
    stage->bypass = (Bypass){.show_frame = screen->show_frame ? show_frame : NULL, .context = screen};
    stage->display.dithers = screen->is_coarse;
    running->has_virtual_clock = settings->script[0];
    running->kiosk.run_binding = run_binding;
    running->kiosk.owner = running;
    running->kiosk.is_out_of_reach = screen->is_out_of_reach;
    if (!kiosk_start(&running->kiosk, engine, settings, &running->loop, screen->bitmap, &start)) {
        print_error("placard", "not enough memory");
        screen->close(screen);
        memory_release(running, sizeof *running);
        return NULL;
    }
    stage_show(stage);
    return running;
}

void running_close(Running *running) {
    kiosk_close(&running->kiosk);
    running->screen->close(running->screen);
    memory_release(running, sizeof *running);
}

bool running_is_broken(const Running *running) {
    const Fault *fault = &kiosk_page(&running->kiosk)->fault;
    return fault->is_set && !load_status_is_outage(fault->of_server);
}
