#include "screen/fbdev.h"

#include "screen/scanout.h"

#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct {
    Output output;
    int device;
    char *memory;
    size_t memory_size;
    SDL_Surface *scanout;
} Framebuffer;

static void show(Output *output, const Bitmap *source, const Rect *rects, int count) {
    for (int i = 0; i < count; i++)
        scanout_copy(((Framebuffer *)output)->scanout, source, rects[i]);
}

static void set_power(Output *output, bool on) {
    ioctl(((Framebuffer *)output)->device, FBIOBLANK, on ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN);
}

static void close_output(Output *output) {
    Framebuffer *self = (Framebuffer *)output;
    SDL_FreeSurface(self->scanout);
    if (self->memory != MAP_FAILED)
        munmap(self->memory, self->memory_size);
    if (self->device >= 0)
        close(self->device);
    free(self);
}

static uint32_t mask_of(struct fb_bitfield field) {
    return field.length <= 8 && field.offset <= 24 ? ((1u << field.length) - 1) << field.offset : 0;
}

/* Returns NULL, or the cause of the failure. */
static const char *attach(Framebuffer *self, OutputNeed need) {
    struct fb_fix_screeninfo fixed;
    struct fb_var_screeninfo mode;
    if (self->device < 0)
        return output_failure();
    if (ioctl(self->device, FBIOGET_VSCREENINFO, &mode) != 0 ||
        ioctl(self->device, FBIOGET_FSCREENINFO, &fixed) != 0)
        return "it is not a framebuffer";
    /* A DRM driver's own framebuffer exists whether or not a display is connected. */
    if (need == OUTPUT_WITH_DISPLAY && memmem(fixed.id, sizeof fixed.id, "drm", 3))
        return "it may have no display";
    /* Until the console has drawn something, the mode may not have been set. */
    struct fb_var_screeninfo forced = mode;
    forced.activate = FB_ACTIVATE_NOW | FB_ACTIVATE_FORCE;
    ioctl(self->device, FBIOPUT_VSCREENINFO, &forced);

    size_t start =
        (size_t)mode.yoffset * fixed.line_length + (size_t)mode.xoffset * (mode.bits_per_pixel / 8);
    self->memory_size = fixed.smem_len;
    if (start + (size_t)mode.yres * fixed.line_length > self->memory_size + (size_t)mode.xoffset * 4)
        return "its memory is smaller than its mode";
    self->memory = mmap(NULL, self->memory_size, PROT_READ | PROT_WRITE, MAP_SHARED, self->device, 0);
    if (self->memory == MAP_FAILED)
        return output_failure();
    self->output.size = (Size){(int)mode.xres, (int)mode.yres};
    const uint32_t masks[] = {mask_of(mode.red), mask_of(mode.green), mask_of(mode.blue)};
    self->scanout = scanout_wrap(self->memory + start, self->output.size, (int)fixed.line_length,
                                 (int)mode.bits_per_pixel, masks);
    self->output.is_coarse = mode.bits_per_pixel == 16;
    return self->scanout ? NULL : "its pixels are not 16, 24 or 32-bit true colour";
}

Output *output_open_fbdev(const char *device, const DisplayOptions *options, OutputNeed need,
                          const char **cause) {
    Framebuffer *self = malloc(sizeof *self);
    *cause = "out of memory";
    if (!self)
        return NULL;
    *self = (Framebuffer){{.show = show, .set_power = set_power, .close = close_output},
                          .device = open(device, O_RDWR | O_CLOEXEC),
                          .memory = MAP_FAILED};
    if (options->mode.size.width || options->connector[0])
        string_set(self->output.fault, sizeof self->output.fault,
                   SLICE("mode and connector need KMS, but this display has only a framebuffer"));
    if (!(*cause = attach(self, need)))
        return &self->output;
    close_output(&self->output);
    return NULL;
}
