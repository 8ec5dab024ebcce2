
#include "fuzz/visit.h"

#include "kiosk/commands/commands.h"
#include "shell/compositor/stage_frame.h"

enum { WIDTH = 96, HEIGHT = 64, MOST_COMMANDS = 24 };

static Kiosk kiosk;
static Loop loop;
static uint32_t screen[WIDTH * HEIGHT], before[WIDTH * HEIGHT];

static void start_over(const Location *page) {
    Session *session = &kiosk.browser.session;
    if (!kiosk.engine) {
        kiosk_start(&kiosk, &rig.engine, &rig.settings, &loop, (Bitmap){screen, WIDTH, HEIGHT, WIDTH}, page);
    }
    kiosk.orders = (Orders){.volume = VOLUME_AS_SET};
    kiosk.has_quit = false;
    session->home = *page;
    callback_run(session->forget);
    blanking_obey(&kiosk.blanking);
}

bool visit(Location page, Slice commands) {
    Stage *stage = &kiosk.browser.stage;
    start_over(&page);
    stage_show(stage);
    uint64_t frames = stage->display.frames;
    for (int count = 0; commands.length && count < MOST_COMMANDS; count++) {
        Slice line = slice_cut(&commands, '\n');
        /* A screenshot would write wherever the input says. */
        if (!slice_starts_with(slice_trim(line), "screenshot"))
            command_run(&(CommandContext){&kiosk, &rig.out, &rig.out, .has_virtual_clock = true}, line);
    }
    return stage->display.frames != frames;
}

void visit_check_screen(void) {
    Stage *stage = &kiosk.browser.stage;
    memcpy(before, screen, sizeof screen);
    stage_invalidate(stage);
    stage_show(stage);
    assert(!memcmp(before, screen, sizeof screen));
}
