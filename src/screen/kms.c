/* Buffers come first, then choosing a connector and a mode, and then showing a frame. */
#include "screen/kms.h"

#include "base/library.h"
#include "screen/kms_choice.h"
#include "screen/kms_plane.h"
#include "screen/scanout.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(drmIoctl) X(drmSetMaster) X(drmIsMaster) X(drmModeGetResources) X(drmModeFreeResources) X(drmModeGetConnector) \
    X(drmModeFreeConnector) X(drmModeGetEncoder) X(drmModeFreeEncoder) X(drmModeAddFB) X(drmModeRmFB) \
    X(drmModeSetCrtc) X(drmModePageFlip) X(drmModeDirtyFB) X(drmModeGetProperty) X(drmModeFreeProperty) \
    X(drmModeConnectorSetProperty)
/* clang-format on */

typedef struct {
    uint32_t handle, id;
    size_t size;
    SDL_Surface *scanout;
} Buffer;

typedef struct {
    Output output;
    struct {
        FUNCTIONS(LIBRARY_POINTER)
    } api;
    int device;
    const DisplayOptions *options;
    ConnectorRank rank;
    bool has_named_connector;
    uint32_t crtc, power_property;
    drmModeModeInfo mode, fallbacks[KMS_FALLBACKS];
    Buffer buffers[2];
    int front;
    Rect stale;      /* where the back buffer differs from the front */
    KmsPlane *plane; /* while a frame is on it */
    bool is_mode_set, is_flipping, is_off;
} Kms;

static void destroy_buffer(Kms *kms, Buffer *buffer) {
    if (buffer->scanout)
        munmap(buffer->scanout->pixels, buffer->size);
    SDL_FreeSurface(buffer->scanout);
    if (buffer->id)
        kms->api.drmModeRmFB(kms->device, buffer->id);
    if (buffer->handle)
        kms->api.drmIoctl(kms->device, DRM_IOCTL_MODE_DESTROY_DUMB,
                          &(struct drm_mode_destroy_dumb){buffer->handle});
    *buffer = (Buffer){0};
}

static bool create_buffer(Kms *kms, Buffer *buffer, uint8_t bits) {
    static const uint32_t masks[2][3] = {{0xF800, 0x7E0, 0x1F}, {0xFF0000, 0xFF00, 0xFF}};
    struct drm_mode_create_dumb dumb = {
        .width = kms->mode.hdisplay, .height = kms->mode.vdisplay, .bpp = bits};
    if (kms->api.drmIoctl(kms->device, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) != 0)
        return false;
    *buffer = (Buffer){.handle = dumb.handle, .size = (size_t)dumb.size};
    kms->output.is_coarse = bits == 16;
    struct drm_mode_map_dumb map = {.handle = dumb.handle};
    bool is_ready = kms->api.drmModeAddFB(kms->device, dumb.width, dumb.height, bits == 32 ? 24 : 16, bits,
                                          dumb.pitch, dumb.handle, &buffer->id) == 0 &&
                    kms->api.drmIoctl(kms->device, DRM_IOCTL_MODE_MAP_DUMB, &map) == 0;
    void *memory = is_ready ? mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, kms->device,
                                   (off_t)map.offset)
                            : MAP_FAILED;
    if (memory != MAP_FAILED)
        buffer->scanout = scanout_wrap(memory, (Size){(int)dumb.width, (int)dumb.height}, (int)dumb.pitch,
                                       bits, masks[bits == 32]);
    if (!buffer->scanout)
        destroy_buffer(kms, buffer);
    return buffer->scanout;
}

static uint32_t crtc_for(Kms *kms, const drmModeRes *resources, const drmModeConnector *connector) {
    uint32_t crtc = 0;
    for (int i = 0; i < connector->count_encoders; i++) {
        drmModeEncoder *encoder = kms->api.drmModeGetEncoder(kms->device, connector->encoders[i]);
        for (int k = 0; encoder && k < resources->count_crtcs && !crtc; k++)
            if (encoder->possible_crtcs >> k & 1)
                crtc = resources->crtcs[k];
        /* The one that drives it already is surely free for it. */
        if (encoder && encoder->encoder_id == connector->encoder_id && encoder->crtc_id)
            crtc = encoder->crtc_id;
        kms->api.drmModeFreeEncoder(encoder);
    }
    return crtc;
}

static void use_connector(Kms *kms, const drmModeRes *resources, const drmModeConnector *connector,
                          Writer *fault) {
    if (connector->connector_id != kms->output.connector || !kms->crtc) {
        /* The display that it leaves would keep a picture that is no longer drawn. */
        if (kms->crtc)
            kms->api.drmModeSetCrtc(kms->device, kms->crtc, 0, 0, 0, NULL, 0, NULL);
        kms->output.connector = connector->connector_id;
        kms->crtc = crtc_for(kms, resources, connector);
    }
    kms->mode = *kms_choose_mode(connector, kms->options->mode, fault);
    kms_list_fallbacks(connector, kms->fallbacks);
    uint32_t type = connector->connector_type;
    bool carries_sound = type == DRM_MODE_CONNECTOR_HDMIA || type == DRM_MODE_CONNECTOR_DisplayPort;
    kms->output.sound_port = carries_sound ? (int)connector->connector_type_id : 0;
    for (int i = 0; i < connector->count_props; i++) {
        drmModePropertyRes *property = kms->api.drmModeGetProperty(kms->device, connector->props[i]);
        if (property && !strcmp(property->name, "DPMS"))
            kms->power_property = property->prop_id;
        kms->api.drmModeFreeProperty(property);
    }
}

/* Picks the best connector, if any will do. Returns how many the card has. */
static int choose_connector(Kms *kms) {
    drmModeRes *resources = kms->api.drmModeGetResources(kms->device);
    drmModeConnector *best = NULL;
    int count = resources ? resources->count_connectors : 0;
    Writer fault = writer_over(kms->output.fault, sizeof kms->output.fault);
    writer_format(&fault, "there is no connector %s, only", kms->options->connector);
    kms->rank = RANK_NONE;
    for (int i = 0; i < count; i++) {
        drmModeConnector *connector = kms->api.drmModeGetConnector(kms->device, resources->connectors[i]);
        if (!connector)
            continue;
        writer_put_string(&fault, i ? ", " : " ");
        kms_write_connector_name(connector, &fault);
        kms->has_named_connector |= kms_connector_is_called(connector, kms->options->connector);
        ConnectorRank rank = kms_rank_connector(connector, kms->options, kms->output.connector);
        kms->api.drmModeFreeConnector(rank > kms->rank ? best : connector);
        if (rank > kms->rank) {
            kms->rank = rank;
            best = connector;
        }
    }
    if (kms->has_named_connector || !kms->options->connector[0])
        fault.length = 0;
    if (best && kms->rank != RANK_LAST_USED)
        use_connector(kms, resources, best, &fault);
    writer_string(&fault);
    kms->output.is_unplugged = kms->rank == RANK_NONE || kms->rank == RANK_LAST_USED;
    kms->output.is_unsure = kms->rank < RANK_CONNECTED;
    kms->api.drmModeFreeConnector(best);
    kms->api.drmModeFreeResources(resources);
    return count;
}

/* The only events asked for are the ends of flips, so they need no decoding. */
static void finish_flip(Kms *kms) {
    enum { LONGEST_FRAME = 100 };
    char events[256];
    if (kms->is_flipping && poll(&(struct pollfd){kms->device, POLLIN, 0}, 1, LONGEST_FRAME) > 0)
        (void)!read(kms->device, events, sizeof events);
    kms->is_flipping = false;
}

/* Both have the same depth, or the picture would flicker between two. */
static bool create_buffers(Kms *kms, uint8_t bits) {
    for (int i = 0; i < 2; i++)
        destroy_buffer(kms, &kms->buffers[i]);
    errno = 0;
    return create_buffer(kms, &kms->buffers[0], bits) && create_buffer(kms, &kms->buffers[1], bits);
}

/* Nearly every driver takes 32 bits, and some small panels only 16. A smaller mode looks better than fewer
 * bits. */
static bool create_buffers_that_fit(Kms *kms) {
    bool is_ready = create_buffers(kms, 32);
    for (size_t i = 0; !is_ready && errno == ENOMEM && i < KMS_FALLBACKS; i++) {
        const drmModeModeInfo *smaller = &kms->fallbacks[i];
        if (!smaller->hdisplay || smaller->hdisplay >= kms->mode.hdisplay)
            continue;
        kms->mode = *smaller;
        string_set(kms->output.fault, sizeof kms->output.fault,
                   SLICE(N_("the display has too little memory, so a smaller mode is used")));
        is_ready = create_buffers(kms, 32);
    }
    return is_ready || create_buffers(kms, 16);
}

/* Makes ready for the connector and mode that were chosen. */
static bool fit_buffers(Kms *kms) {
    Output *output = &kms->output;
    Size size = {kms->mode.hdisplay, kms->mode.vdisplay};
    kms->is_mode_set = false;
    if (!kms->crtc)
        return false;
    if (size.width == output->size.width && size.height == output->size.height)
        return true;
    output->size = create_buffers_that_fit(kms) ? (Size){kms->mode.hdisplay, kms->mode.vdisplay} : (Size){0};
    return output->size.width;
}

static bool reconnect(Output *output) {
    Kms *kms = (Kms *)output;
    finish_flip(kms);
    kms_plane_close(kms->plane);
    kms->plane = NULL;
    choose_connector(kms);
    return fit_buffers(kms);
}

static void show_in_place(Kms *kms, const Bitmap *source, const Rect *rects, int count) {
    const Buffer *front = &kms->buffers[kms->front];
    drmModeClip clips[32];
    uint32_t used = 0;
    for (const Rect *rect = rects; rect < rects + count; rect++) {
        scanout_copy(front->scanout, source, *rect);
        kms->stale = rect_union(kms->stale, *rect);
        clips[used++] = (drmModeClip){(uint16_t)rect->x, (uint16_t)rect->y, (uint16_t)rect_right(*rect),
                                      (uint16_t)rect_bottom(*rect)};
        if (used < COUNT_OF(clips) && rect + 1 < rects + count)
            continue;
        /* Drivers that scan the memory itself refuse this, and do not need it. */
        kms->api.drmModeDirtyFB(kms->device, front->id, clips, used);
        used = 0;
    }
}

static void show(Output *output, const Bitmap *source, const Rect *rects, int count) {
    Kms *kms = (Kms *)output;
    if (!kms->crtc || !output->size.width || kms->is_off)
        return;
    Rect bounds = {0};
    int64_t pixels = 0;
    for (int i = 0; i < count; i++) {
        bounds = rect_union(bounds, rects[i]);
        pixels += (int64_t)rects[i].width * rects[i].height;
    }
    finish_flip(kms);
    if (kms->is_mode_set && pixels < (int64_t)output->size.width * output->size.height / 4) {
        show_in_place(kms, source, rects, count);
        return;
    }
    if (!kms->is_mode_set)
        bounds = bitmap_rect(source);
    const Buffer *back = &kms->buffers[!kms->front];
    scanout_copy(back->scanout, source, rect_union(kms->stale, bounds));
    kms->is_flipping = kms->is_mode_set && kms->api.drmModePageFlip(kms->device, kms->crtc, back->id,
                                                                    DRM_MODE_PAGE_FLIP_EVENT, NULL) == 0;
    if (!kms->is_flipping)
        kms->is_mode_set = kms->api.drmModeSetCrtc(kms->device, kms->crtc, back->id, 0, 0,
                                                   &kms->output.connector, 1, &kms->mode) == 0;
    kms->front = !kms->front;
    kms->stale = bounds;
}

static bool show_frame(Output *output, const VideoFrame *frame, Rect place) {
    Kms *kms = (Kms *)output;
    finish_flip(kms);
    if (!frame) {
        kms_plane_close(kms->plane);
        kms->plane = NULL;
        return false;
    }
    if (!kms->plane && kms->is_mode_set)
        kms->plane = kms_plane_open(kms->device, kms->crtc);
    return kms->plane && kms_plane_show(kms->plane, frame, place, output->size);
}

/* Setting the mode at the next frame is what turns the display on again. */
static void set_power(Output *output, bool on) {
    Kms *kms = (Kms *)output;
    finish_flip(kms);
    if (!on && kms->crtc && kms->power_property)
        kms->api.drmModeConnectorSetProperty(kms->device, kms->output.connector, kms->power_property,
                                             DRM_MODE_DPMS_OFF);
    kms->is_mode_set &= on;
    kms->is_off = !on;
}

/* When the card is closed, the kernel puts its console back by itself. */
static void close_output(Output *output) {
    Kms *kms = (Kms *)output;
    kms_plane_close(kms->plane);
    for (int i = 0; i < 2; i++)
        destroy_buffer(kms, &kms->buffers[i]);
    if (kms->device >= 0)
        close(kms->device);
    free(kms);
}

static const char *attach(Kms *kms, OutputNeed need) {
    if (kms->device < 0)
        return output_failure();
    if (!library_open("libdrm.so.2", FUNCTIONS(LIBRARY_NAME), &kms->api))
        return "libdrm is not installed";
    if (!choose_connector(kms))
        return "it has no connectors";
    if (!kms->api.drmIsMaster(kms->device) && kms->api.drmSetMaster(kms->device) != 0)
        return "another program is using the display";
    if (need == OUTPUT_WITH_CONNECTOR && !kms->has_named_connector)
        return "it has no such connector";
    if (need == OUTPUT_WITH_DISPLAY && (!kms->crtc || kms->rank < RANK_CONNECTED))
        return "no display is connected";
    return !kms->crtc || fit_buffers(kms) ? NULL : "it gives no memory to draw in";
}

Output *output_open_kms(const char *device, const DisplayOptions *options, OutputNeed need,
                        const char **cause) {
    Kms *kms = malloc(sizeof *kms);
    *cause = "out of memory";
    if (!kms)
        return NULL;
    *kms = (Kms){.output = {.show = show,
                            .show_frame = show_frame,
                            .set_power = set_power,
                            .reconnect = reconnect,
                            .close = close_output},
                 .options = options,
                 .device = open(device, O_RDWR | O_CLOEXEC | O_NONBLOCK)};
    if (!(*cause = attach(kms, need)))
        return &kms->output;
    close_output(&kms->output);
    return NULL;
}
