#include "screen/kms_plane.h"

#include "base/library.h"
#include "base/slice.h"

#include <drm_fourcc.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(drmIoctl) X(drmModeGetResources) X(drmModeFreeResources) X(drmModeGetPlaneResources) \
    X(drmModeFreePlaneResources) X(drmModeGetPlane) X(drmModeFreePlane) X(drmModeAddFB2) X(drmModeRmFB) \
    X(drmModeSetPlane) X(drmModeObjectGetProperties) X(drmModeFreeObjectProperties) X(drmModeGetProperty) \
    X(drmModeFreeProperty) X(drmModeObjectSetProperty)
/* clang-format on */

typedef struct {
    uint32_t handle, id;
    uint8_t *memory;
    size_t bytes;
    Size size;
    uint32_t pitches[4], offsets[4];
} PlaneBuffer;

/* Some drivers go on reading a buffer for a moment after the next has been set, so there are three. */
struct KmsPlane {
    struct {
        FUNCTIONS(LIBRARY_POINTER)
    } api;
    int device;
    uint32_t id, crtc, format;
    PlaneBuffer buffers[3];
    size_t turn;
    const char *encoding, *range; /* as last set */
};

static uint32_t crtc_bit(const KmsPlane *plane) {
    drmModeRes *resources = plane->api.drmModeGetResources(plane->device);
    uint32_t bit = 0;
    for (int i = 0; resources && i < resources->count_crtcs; i++)
        bit |= (uint32_t)(resources->crtcs[i] == plane->crtc) << i;
    plane->api.drmModeFreeResources(resources);
    return bit;
}

/* A client that has not asked for universal planes is told of overlays alone. */
static void choose_plane(KmsPlane *plane) {
    drmModePlaneRes *all = plane->api.drmModeGetPlaneResources(plane->device);
    uint32_t bit = crtc_bit(plane);
    for (uint32_t i = 0; all && i < all->count_planes && !plane->id; i++) {
        drmModePlane *own = plane->api.drmModeGetPlane(plane->device, all->planes[i]);
        for (uint32_t k = 0; own && own->possible_crtcs & bit && k < own->count_formats; k++)
            if (own->formats[k] == DRM_FORMAT_YUV420 ||
                (own->formats[k] == DRM_FORMAT_NV12 && !plane->format))
                plane->format = own->formats[k];
        plane->id = plane->format ? all->planes[i] : 0;
        plane->api.drmModeFreePlane(own);
    }
    plane->api.drmModeFreePlaneResources(all);
}

KmsPlane *kms_plane_open(int device, uint32_t crtc) {
    KmsPlane *plane = malloc(sizeof *plane);
    if (!plane)
        return NULL;
    *plane = (KmsPlane){.device = device, .crtc = crtc};
    if (library_open("libdrm.so.2", FUNCTIONS(LIBRARY_NAME), &plane->api))
        choose_plane(plane);
    if (plane->id)
        return plane;
    free(plane);
    return NULL;
}

static void destroy_buffer(const KmsPlane *plane, PlaneBuffer *buffer) {
    if (buffer->memory)
        munmap(buffer->memory, buffer->bytes);
    if (buffer->id)
        plane->api.drmModeRmFB(plane->device, buffer->id);
    if (buffer->handle)
        plane->api.drmIoctl(plane->device, DRM_IOCTL_MODE_DESTROY_DUMB,
                            &(struct drm_mode_destroy_dumb){buffer->handle});
    *buffer = (PlaneBuffer){0};
}

/* The chroma follows the luma in one buffer. `size` is even. */
static bool create_buffer(const KmsPlane *plane, PlaneBuffer *buffer, Size size) {
    enum { ALIGNMENT = 128 };
    uint32_t width = (uint32_t)size.width, height = (uint32_t)size.height;
    struct drm_mode_create_dumb dumb = {
        .width = (width + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT, .height = height * 3 / 2, .bpp = 8};
    destroy_buffer(plane, buffer);
    if (plane->api.drmIoctl(plane->device, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) != 0)
        return false;
    uint32_t luma = dumb.pitch * height, handles[4] = {dumb.handle, dumb.handle};
    *buffer = (PlaneBuffer){.handle = dumb.handle,
                            .bytes = (size_t)dumb.size,
                            .pitches = {dumb.pitch, dumb.pitch},
                            .offsets = {0, luma}};
    if (plane->format == DRM_FORMAT_YUV420) {
        handles[2] = dumb.handle;
        buffer->pitches[1] = buffer->pitches[2] = dumb.pitch / 2;
        buffer->offsets[2] = luma + luma / 4;
    }
    struct drm_mode_map_dumb map = {.handle = dumb.handle};
    if (plane->api.drmModeAddFB2(plane->device, width, height, plane->format, handles, buffer->pitches,
                                 buffer->offsets, &buffer->id, 0) != 0 ||
        plane->api.drmIoctl(plane->device, DRM_IOCTL_MODE_MAP_DUMB, &map) != 0)
        return false;
    void *memory =
        mmap(NULL, buffer->bytes, PROT_READ | PROT_WRITE, MAP_SHARED, plane->device, (off_t)map.offset);
    if (memory == MAP_FAILED)
        return false;
    buffer->memory = memory;
    buffer->size = size;
    return true;
}

static const uint8_t *row_of(const VideoFrame *frame, int part, Point corner, int y) {
    int shift = part > 0;
    return frame->data.planes[part] + (ptrdiff_t)((corner.y >> shift) + y) * frame->data.strides[part] +
           (corner.x >> shift);
}

static uint8_t *row_in(const PlaneBuffer *buffer, int part, int y) {
    return buffer->memory + buffer->offsets[part] + (size_t)y * buffer->pitches[part];
}

static void interleave(uint8_t *restrict out, const uint8_t *us, const uint8_t *vs, size_t count) {
    for (size_t i = 0; i < count; i++) {
        out[2 * i] = us[i];
        out[2 * i + 1] = vs[i];
    }
}

/* As much as the buffer holds, from `corner` on. */
static void copy_frame(const PlaneBuffer *buffer, const VideoFrame *frame, Point corner) {
    size_t width = (size_t)buffer->size.width;
    for (int y = 0; y < buffer->size.height; y++)
        memcpy(row_in(buffer, 0, y), row_of(frame, 0, corner, y), width);
    for (int y = 0; y < buffer->size.height / 2; y++) {
        const uint8_t *us = row_of(frame, 1, corner, y), *vs = row_of(frame, 2, corner, y);
        if (!buffer->offsets[2]) {
            interleave(row_in(buffer, 1, y), us, vs, width / 2);
            continue;
        }
        memcpy(row_in(buffer, 1, y), us, width / 2);
        memcpy(row_in(buffer, 2, y), vs, width / 2);
    }
}

static bool set_choice(const KmsPlane *plane, const char *name, const char *choice) {
    drmModeObjectProperties *all =
        plane->api.drmModeObjectGetProperties(plane->device, plane->id, DRM_MODE_OBJECT_PLANE);
    bool is_set = false;
    for (uint32_t i = 0; all && i < all->count_props; i++) {
        drmModePropertyRes *property = plane->api.drmModeGetProperty(plane->device, all->props[i]);
        for (int k = 0; property && !strcmp(property->name, name) && k < property->count_enums; k++)
            if (!strcmp(property->enums[k].name, choice))
                is_set =
                    plane->api.drmModeObjectSetProperty(plane->device, plane->id, DRM_MODE_OBJECT_PLANE,
                                                        property->prop_id, property->enums[k].value) == 0;
        plane->api.drmModeFreeProperty(property);
    }
    plane->api.drmModeFreeObjectProperties(all);
    return is_set;
}

/* The names are the kernel's, in drm_color_mgmt.c. A plane without them would have to guess the colours. */
static bool set_colors(KmsPlane *plane, const VideoFrame *frame) {
    const char *encoding = frame->matrix == MATRIX_BT709 ? "ITU-R BT.709 YCbCr" : "ITU-R BT.601 YCbCr";
    const char *range = frame->has_full_range ? "YCbCr full range" : "YCbCr limited range";
    if (encoding != plane->encoding)
        plane->encoding = set_choice(plane, "COLOR_ENCODING", encoding) ? encoding : NULL;
    if (range != plane->range)
        plane->range = set_choice(plane, "COLOR_RANGE", range) ? range : NULL;
    return plane->encoding && plane->range;
}

bool kms_plane_show(KmsPlane *plane, const VideoFrame *frame, Rect place, Size screen) {
    Rect seen = rect_intersection(place, (Rect){0, 0, screen.width, screen.height});
    Size size = {seen.width / 2 * 2, seen.height / 2 * 2};
    PlaneBuffer *buffer = &plane->buffers[plane->turn++ % COUNT_OF(plane->buffers)];
    bool fits = buffer->size.width == size.width && buffer->size.height == size.height;
    if (!size.width || !size.height || !set_colors(plane, frame) ||
        (!fits && !create_buffer(plane, buffer, size)))
        return false;
    copy_frame(buffer, frame, (Point){(seen.x - place.x) / 2 * 2, (seen.y - place.y) / 2 * 2});
    uint32_t width = (uint32_t)size.width, height = (uint32_t)size.height;
    return plane->api.drmModeSetPlane(plane->device, plane->id, plane->crtc, buffer->id, 0, seen.x, seen.y,
                                      width, height, 0, 0, width << 16, height << 16) == 0;
}

void kms_plane_close(KmsPlane *plane) {
    if (!plane)
        return;
    plane->api.drmModeSetPlane(plane->device, plane->id, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    for (size_t i = 0; i < COUNT_OF(plane->buffers); i++)
        destroy_buffer(plane, &plane->buffers[i]);
    free(plane);
}
