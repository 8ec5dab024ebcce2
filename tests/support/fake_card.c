/* Stands in for libdrm: a card with a display of 320 by 192 and one overlay plane, of the format in
 * $PLANE_FORMAT. The device is a plain file, which holds the buffers. What the plane is asked to show goes to
 * the file $PLANE_LOG, a line each time. With $PLANE_REFUSES, it then fails. With $POOL_MEGABYTES the display
 * is a 4K television, and buffers share so much memory. */
#include <dlfcn.h>
#include <drm_fourcc.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

/* NOLINTBEGIN(misc-unused-parameters): libdrm decides the signatures */

enum { BUFFER_BYTES = 1 << 25, MOST_BUFFERS = 64, ENCODING = 1, RANGE = 2 };

static uint32_t only_id = 7, made;
static uint64_t choices[3], sizes[MOST_BUFFERS];
static struct { uint32_t pitches[4], offsets[4]; } buffers[MOST_BUFFERS];

/* The program's own scope has these functions before libdrm's. */
void *dlopen(const char *file, int mode) {
    void *(*real)(const char *, int) = dlsym(RTLD_NEXT, "dlopen");
    return real(file && !strcmp(file, "libdrm.so.2") ? NULL : file, mode);
}

int drmIoctl(int fd, unsigned long request, void *arg) {
    struct drm_mode_create_dumb *dumb = arg;
    struct drm_mode_map_dumb *map = arg;
    if (request == DRM_IOCTL_MODE_MAP_DUMB)
        map->offset = (uint64_t)map->handle * BUFFER_BYTES;
    if (request == DRM_IOCTL_MODE_DESTROY_DUMB)
        sizes[((struct drm_mode_destroy_dumb *)arg)->handle] = 0;
    if (request != DRM_IOCTL_MODE_CREATE_DUMB)
        return 0;
    dumb->handle = 1 + made++ % (MOST_BUFFERS - 1);
    dumb->pitch = dumb->width * dumb->bpp / 8;
    dumb->size = (uint64_t)dumb->pitch * dumb->height;
    const char *pool = getenv("POOL_MEGABYTES");
    uint64_t used = dumb->size;
    for (int i = 0; i < MOST_BUFFERS; i++)
        used += sizes[i];
    if (pool && used > strtoull(pool, NULL, 10) << 20) {
        errno = ENOMEM;
        return -1;
    }
    sizes[dumb->handle] = dumb->size;
    return ftruncate(fd, (off_t)MOST_BUFFERS * BUFFER_BYTES);
}

drmModeResPtr drmModeGetResources(int fd) {
    static drmModeRes own = {
        .count_crtcs = 1, .crtcs = &only_id, .count_connectors = 1, .connectors = &only_id};
    return &own;
}

drmModeConnectorPtr drmModeGetConnector(int fd, uint32_t connectorId) {
    static drmModeModeInfo mode = {.hdisplay = 320, .vdisplay = 192};
    static drmModeConnector own = {.connection = DRM_MODE_CONNECTED,
                                   .count_modes = 1,
                                   .modes = &mode,
                                   .count_encoders = 1,
                                   .encoders = &only_id};
    static drmModeModeInfo television[] = {{.hdisplay = 3840, .vdisplay = 2160},
                                           {.hdisplay = 1920, .vdisplay = 1080},
                                           {.hdisplay = 1280, .vdisplay = 720}};
    if (getenv("POOL_MEGABYTES")) {
        own.modes = television;
        own.count_modes = 3;
    }
    return &own;
}

drmModeEncoderPtr drmModeGetEncoder(int fd, uint32_t encoder_id) {
    static drmModeEncoder own = {.possible_crtcs = 1};
    return &own;
}

drmModePlaneResPtr drmModeGetPlaneResources(int fd) {
    static drmModePlaneRes own = {1, &only_id};
    return &own;
}

drmModePlanePtr drmModeGetPlane(int fd, uint32_t plane_id) {
    static uint32_t format;
    static drmModePlane own = {.count_formats = 1, .formats = &format, .possible_crtcs = 1};
    const char *name = getenv("PLANE_FORMAT");
    format = name ? fourcc_code(name[0], name[1], name[2], name[3]) : 0;
    return &own;
}

drmModeObjectPropertiesPtr drmModeObjectGetProperties(int fd, uint32_t object_id, uint32_t object_type) {
    static uint32_t ids[] = {ENCODING, RANGE};
    static drmModeObjectProperties own = {.count_props = 2, .props = ids};
    return &own;
}

drmModePropertyPtr drmModeGetProperty(int fd, uint32_t propertyId) {
    static struct drm_mode_property_enum encodings[] = {{601, "ITU-R BT.601 YCbCr"},
                                                        {709, "ITU-R BT.709 YCbCr"}};
    static struct drm_mode_property_enum ranges[] = {{219, "YCbCr limited range"}, {255, "YCbCr full range"}};
    static drmModePropertyRes own[] = {
        [ENCODING] = {.prop_id = ENCODING, .name = "COLOR_ENCODING", .count_enums = 2, .enums = encodings},
        [RANGE] = {.prop_id = RANGE, .name = "COLOR_RANGE", .count_enums = 2, .enums = ranges}};
    return &own[propertyId];
}

int drmModeObjectSetProperty(int fd, uint32_t object_id, uint32_t object_type, uint32_t property_id,
                             uint64_t value) {
    choices[property_id] = value;
    return 0;
}

int drmModeAddFB(int fd, uint32_t width, uint32_t height, uint8_t depth, uint8_t bpp, uint32_t pitch,
                 uint32_t bo_handle, uint32_t *buf_id) {
    *buf_id = bo_handle;
    return 0;
}

int drmModeAddFB2(int fd, uint32_t width, uint32_t height, uint32_t pixel_format,
                  const uint32_t bo_handles[4], const uint32_t pitches[4], const uint32_t offsets[4],
                  uint32_t *buf_id, uint32_t flags) {
    *buf_id = bo_handles[0];
    memcpy(buffers[*buf_id].pitches, pitches, sizeof buffers->pitches);
    memcpy(buffers[*buf_id].offsets, offsets, sizeof buffers->offsets);
    return 0;
}

/* Of the last pixel. */
static int sample(int device, uint32_t id, int part, uint32_t width, uint32_t height) {
    int is_interleaved = part && !buffers[id].offsets[2], plane = is_interleaved ? 1 : part;
    uint32_t x = part ? (width - 1) / 2 : width - 1, y = part ? (height - 1) / 2 : height - 1;
    uint32_t offset =
        buffers[id].offsets[plane] + y * buffers[id].pitches[plane] + (is_interleaved ? 2 * x + part - 1 : x);
    uint8_t byte = 0;
    return pread(device, &byte, 1, (off_t)id * BUFFER_BYTES + offset) == 1 ? byte : -1;
}

int drmModeSetPlane(int fd, uint32_t plane_id, uint32_t crtc_id, uint32_t fb_id, uint32_t flags,
                    int32_t crtc_x, int32_t crtc_y, uint32_t crtc_w, uint32_t crtc_h, uint32_t src_x,
                    uint32_t src_y, uint32_t src_w, uint32_t src_h) {
    const char *path = getenv("PLANE_LOG");
    FILE *log = path ? fopen(path, "a") : NULL;
    if (!log)
        return -1;
    if (fb_id)
        fprintf(log, "%d %d %u %u %d %d", crtc_x, crtc_y, crtc_w, crtc_h, (int)choices[ENCODING],
                (int)choices[RANGE]);
    for (int part = 0; fb_id && part < 3; part++)
        fprintf(log, " %d", sample(fd, fb_id, part, src_w >> 16, src_h >> 16));
    fputc('\n', log);
    fclose(log);
    return getenv("PLANE_REFUSES") ? -1 : 0;
}

/* NOLINTEND(misc-unused-parameters) */

static int answer_0(void) {
    return 0;
}
static int answer_1(void) {
    return 1;
}

/* These need only be there, whatever their arguments. With no page flips, each frame sets the mode. */
#define ANSWERS(name, value) int name##_stub(void) __asm__(#name) __attribute__((alias("answer_" #value)));
/* clang-format off */
ANSWERS(drmIsMaster, 1) ANSWERS(drmModePageFlip, 1) ANSWERS(drmSetMaster, 0) ANSWERS(drmModeSetCrtc, 0)
ANSWERS(drmModeDirtyFB, 0) ANSWERS(drmModeRmFB, 0) ANSWERS(drmModeConnectorSetProperty, 0)
ANSWERS(drmModeFreeResources, 0) ANSWERS(drmModeFreeConnector, 0) ANSWERS(drmModeFreeEncoder, 0)
ANSWERS(drmModeFreeProperty, 0) ANSWERS(drmModeFreePlane, 0) ANSWERS(drmModeFreePlaneResources, 0)
ANSWERS(drmModeFreeObjectProperties, 0)
    /* clang-format on */
