#include "helpers/pictures/output.h"

#include "helpers/pictures/ground.h"

/* Settles how many frames there will be, and how large. */
static void plan(Output *output) {
    DecodeRequest *request = &output->request;
    bool is_whole =
        request->part.width == request->whole.width && request->part.height == request->whole.height;
    if (!is_whole || output->expected_frames < 1 || output->expected_frames > LIMIT_ANIMATION_FRAMES)
        output->expected_frames = 1;
    if (output->expected_frames > 1) {
        size_t most_pixels = request->most_pixels / (size_t)output->expected_frames;
        request->whole = size_within(request->whole, most_pixels);
        /* A side cannot become less than one pixel, so a very thin animation may still not fit. */
        if (frame_words(request->whole) > most_pixels + 2)
            output->expected_frames = 1;
        request->part = (Rect){0, 0, request->whole.width, request->whole.height};
    }
    output->reply.size = (Size){request->part.width, request->part.height};
    output->reply.is_opaque = true;
}

static uint32_t *next_frame(const Output *output) {
    return output->words + (size_t)output->reply.frames * frame_words(output->reply.size);
}

bool output_begin_frame(Output *output, Size source) {
    if (!output->reply.frames)
        plan(output);
    Rect part = output->request.part;
    output->has_rows = false;
    return source.width > 0 && source.height > 0 && output->reply.frames < output->expected_frames &&
           scaler_begin(&output->scaler, source, output->orientation, output->request.whole,
                        (Point){part.x, part.y},
                        (Bitmap){next_frame(output) + 1, part.width, part.height, part.width});
}

bool output_add_row(Output *output, int x, int y, const uint32_t *pixels) {
    output->has_rows = true;
    return scaler_add_row(&output->scaler, y, pixels + output_needed(output).x - x);
}

static void apply_gamma(uint32_t *pixels, size_t count, const uint8_t gamma[256]) {
    bool changes = false;
    for (int level = 0; level < 256; level++)
        changes |= gamma[level] != level;
    for (uint32_t *pixel = pixels; changes && pixel < pixels + count; pixel++)
        *pixel = color_with_alpha(
            color_from_rgb(gamma[*pixel >> 16 & 255], gamma[*pixel >> 8 & 255], gamma[*pixel & 255]),
            color_alpha(*pixel));
}

static bool is_opaque(const uint32_t *pixels, size_t count) {
    uint32_t common_bits = UINT32_MAX;
    for (size_t i = 0; i < count; i++)
        common_bits &= pixels[i];
    return color_alpha(common_bits) == 255;
}

static void premultiply(uint32_t *pixels, size_t count) {
    for (uint32_t *pixel = pixels; pixel < pixels + count; pixel++) {
        unsigned alpha = color_alpha(*pixel);
        uint32_t result = alpha << 24;
        for (int shift = 0; alpha && shift < 24; shift += 8)
            result |= ((*pixel >> shift & 255) * alpha + 127) / 255 << shift;
        *pixel = result;
    }
}

bool output_end_frame(Output *output, int delay) {
    /* Browsers take a delay of next to nothing for a mistake. */
    enum { MISTAKEN_DELAY = 10, USUAL_DELAY = 100 };
    scaler_end(&output->scaler);
    if (!output->has_rows)
        return false;
    output->has_rows = false;
    uint32_t *words = next_frame(output), *pixels = words + 1;
    size_t count = frame_words(output->reply.size) - 1;
    words[0] = (uint32_t)(delay > MISTAKEN_DELAY ? delay : USUAL_DELAY);
    profile_convert(&output->profile, pixels, count);
    apply_gamma(pixels, count, output->request.gamma);
    if (!is_opaque(pixels, count)) {
        output->reply.is_opaque = false;
        if (!output->reply.ground)
            output->reply.ground = ground_for(&output->scaler.upright);
        premultiply(pixels, count);
    }
    return ++output->reply.frames < output->expected_frames;
}

bool output_add_frame(Output *output, const Bitmap *frame, int delay) {
    if (!output_begin_frame(output, (Size){frame->width, frame->height}))
        return false;
    for (int y = output_needed(output).y; output_add_row(output, 0, y, bitmap_at(frame, 0, y));)
        y++;
    return output_end_frame(output, delay);
}

void output_unpremultiply(uint32_t *pixels, size_t count) {
    for (uint32_t *pixel = pixels; pixel < pixels + count; pixel++) {
        unsigned alpha = color_alpha(*pixel);
        if (!alpha || alpha == 255)
            continue;
        uint32_t result = alpha << 24;
        for (int shift = 0; shift < 24; shift += 8)
            result |= (uint32_t)int_min(255, (int)(((*pixel >> shift & 255) * 255 + alpha / 2) / alpha))
                      << shift;
        *pixel = result;
    }
}

void output_swap_red_and_blue(uint32_t *pixels, size_t count) {
    for (uint32_t *pixel = pixels; pixel < pixels + count; pixel++)
        *pixel = (*pixel & 0xFF00FF00) | (*pixel >> 16 & 255) | (*pixel & 255) << 16;
}
