#include "kiosk/commands/screenshot.h"

#include "media/pictures/save.h"
#include "media/pictures/scale.h"
#include "shell/compositor/stage_frame.h"

#include <stdio.h>

/* Packing them would hold up the screen, so the owner's page gets the pixels as they are, after their size.
 */
static const char *give(const Bitmap *picture, const CommandContext *context) {
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", context->picture);
    if (context->sender == SENDER_BROKER)
        return picture_save_png(picture, path);
    writer_format(context->out, "%d %d\n", picture->width, picture->height);
    for (int y = 0; y < picture->height; y++)
        writer_put(context->out, (Slice){(const char *)bitmap_at(picture, 0, y),
                                         (size_t)picture->width * sizeof(uint32_t)});
    return NULL;
}

/* Four samples for each pixel, however large the screen is. */
static void sample(const Bitmap *whole, const Bitmap *small, int divisor) {
    const uint32_t quarters = 0xFCFCFCFC;
    for (int y = 0; y < small->height; y++) {
        const uint32_t *upper = bitmap_at(whole, 0, y * divisor),
                       *lower = bitmap_at(whole, 0, y * divisor + divisor / 2);
        uint32_t *row = bitmap_at(small, 0, y);
        for (int x = 0, left = 0, right = divisor / 2; x < small->width;
             x++, left += divisor, right += divisor)
            row[x] = (upper[left] & quarters) / 4 + (upper[right] & quarters) / 4 +
                     (lower[left] & quarters) / 4 + (lower[right] & quarters) / 4;
    }
}

static const char *give_modestly(const Bitmap *whole, const CommandContext *context) {
    int longest = context->sender == SENDER_BROKER ? 1280 : 960;
    int divisor = int_min((int_max(whole->width, whole->height) + longest - 1) / longest,
                          int_min(whole->width, whole->height));
    if (divisor == 1)
        return give(whole, context);
    Size size = {whole->width / divisor, whole->height / divisor};
    size_t bytes = (size_t)size.width * (size_t)size.height * sizeof(uint32_t);
    Bitmap small = {memory_reserve(bytes), size.width, size.height, size.width};
    if (!small.pixels)
        return "out of memory";
    if (context->sender == SENDER_BROKER)
        scale_down(whole, &small);
    else
        sample(whole, &small, divisor);
    const char *cause = give(&small, context);
    memory_release(small.pixels, bytes);
    return cause;
}

bool run_screenshot(Call *call) {
    Display *display = &call->stage->display;
    bool is_remote = sender_is_remote(call->context->sender);
    char path[LIMIT_URL_BYTES];
    if (is_remote && call->text.length)
        return call_fail(call, "from afar, screenshot takes no file%s", SLICE(""));
    if (!is_remote && !call->text.length)
        return call_fail(call, "usage: screenshot FILE%s", SLICE(""));
    string_set(path, sizeof path, call->text);
    if (display->is_bypassed)
        view_invalidate(&call->stage->view);
    stage_show(call->stage);
    const char *cause = is_remote ? give_modestly(&display->upright, call->context)
                                  : picture_save_png(&display->screen, path);
    return !cause || call_fail(call, "cannot write the screenshot: %s", slice_of(cause));
}
