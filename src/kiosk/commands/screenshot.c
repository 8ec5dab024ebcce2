#include "kiosk/commands/screenshot.h"

#include "media/pictures/save.h"
#include "media/pictures/scale.h"
#include "shell/compositor/stage_frame.h"

#include <stdio.h>

static const char *save_modestly(const Bitmap *whole, int descriptor) {
    enum { LONGEST_SIDE = 1280 };
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    int divisor = (int_max(whole->width, whole->height) + LONGEST_SIDE - 1) / LONGEST_SIDE;
    if (divisor == 1)
        return picture_save_png(whole, path);
    Size size = {int_max(1, whole->width / divisor), int_max(1, whole->height / divisor)};
    size_t bytes = (size_t)size.width * (size_t)size.height * sizeof(uint32_t);
    Bitmap small = {memory_reserve(bytes), size.width, size.height, size.width};
    if (!small.pixels)
        return "out of memory";
    scale_down(whole, &small);
    const char *cause = picture_save_png(&small, path);
    memory_release(small.pixels, bytes);
    return cause;
}

bool run_screenshot(Call *call) {
    Display *display = &call->stage->display;
    bool is_for_broker = call->context->sender == SENDER_BROKER;
    char path[LIMIT_URL_BYTES];
    if (is_for_broker && call->text.length)
        return call_fail(call, "through the broker, screenshot takes no file%s", SLICE(""));
    if (!is_for_broker && !call->text.length)
        return call_fail(call, "usage: screenshot FILE%s", SLICE(""));
    string_set(path, sizeof path, call->text);
    if (display->is_bypassed)
        view_invalidate(&call->stage->view);
    stage_show(call->stage);
    const char *cause = is_for_broker ? save_modestly(&display->upright, call->context->picture)
                                      : picture_save_png(&display->screen, path);
    return !cause || call_fail(call, "cannot write the screenshot: %s", slice_of(cause));
}
