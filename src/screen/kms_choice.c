#include "screen/kms_choice.h"

#include <stdlib.h>

/* In the order of DRM_MODE_CONNECTOR_*. */
#define CONNECTOR_TYPES \
    "Unknown VGA DVI-I DVI-D DVI-A Composite SVIDEO LVDS Component DIN DP HDMI-A HDMI-B TV eDP Virtual DSI DPI Writeback SPI USB"

static const Size full_hd = {1920, 1080};

void kms_write_connector_name(const drmModeConnector *connector, Writer *out) {
    writer_put(out, slice_word_at(CONNECTOR_TYPES, (int)connector->connector_type));
    writer_format(out, "-%u", connector->connector_type_id);
}

bool kms_connector_is_called(const drmModeConnector *connector, const char *name) {
    char buffer[CONNECTOR_NAME_BYTES];
    Writer own = writer_over(buffer, sizeof buffer);
    kms_write_connector_name(connector, &own);
    size_t length = strlen(name);
    return length && slice_starts_with(writer_text(&own), name) &&
           (own.length == length || buffer[length] == '-');
}

static const drmModeModeInfo *mode_of_type(const drmModeConnector *connector, uint32_t type) {
    for (int i = 0; i < connector->count_modes; i++)
        if (connector->modes[i].type & type)
            return &connector->modes[i];
    return NULL;
}

ConnectorRank kms_rank_connector(const drmModeConnector *connector, const DisplayOptions *options,
                                 uint32_t last_used) {
    bool is_there = connector->connection != DRM_MODE_DISCONNECTED && connector->count_modes;
    if (is_there && kms_connector_is_called(connector, options->connector))
        return RANK_NAMED;
    if (!is_there)
        return connector->connector_id == last_used ? RANK_LAST_USED : RANK_NONE;
    if (connector->connection != DRM_MODE_CONNECTED)
        return RANK_UNSURE;
    return mode_of_type(connector, DRM_MODE_TYPE_USERDEF) ? RANK_FORCED : RANK_CONNECTED;
}

/* Less is better. */
static int distance_of(const drmModeModeInfo *mode, int refresh) {
    enum { USUAL_REFRESH = 60 };
    bool is_interlaced = mode->flags & DRM_MODE_FLAG_INTERLACE;
    return abs((int)mode->vrefresh - (refresh ? refresh : USUAL_REFRESH)) +
           (is_interlaced ? USUAL_REFRESH : 0);
}

static const drmModeModeInfo *find_mode(const drmModeConnector *connector, DisplayMode wanted) {
    const drmModeModeInfo *best = NULL;
    for (const drmModeModeInfo *mode = connector->modes; mode < connector->modes + connector->count_modes;
         mode++) {
        bool fits = mode->hdisplay == wanted.size.width && mode->vdisplay == wanted.size.height;
        if (fits && (!best || distance_of(mode, wanted.refresh) < distance_of(best, wanted.refresh)))
            best = mode;
    }
    return best;
}

/* The kernel sorts them by size. */
static void write_sizes(const drmModeConnector *connector, Writer *out) {
    enum { MOST_LISTED = 12 };
    for (int i = 0, listed = 0; i < connector->count_modes && listed < MOST_LISTED; i++) {
        const drmModeModeInfo *mode = &connector->modes[i];
        if (!i || mode->hdisplay != mode[-1].hdisplay || mode->vdisplay != mode[-1].vdisplay)
            writer_format(out, "%s %ux%u", listed++ ? "," : "", mode->hdisplay, mode->vdisplay);
    }
}

const drmModeModeInfo *kms_choose_mode(const drmModeConnector *connector, DisplayMode wanted, Writer *fault) {
    const drmModeModeInfo *mode = find_mode(connector, wanted);
    if (!mode && wanted.size.width && !fault->length) {
        writer_format(fault, "the display has no mode %dx%d; among its modes are", wanted.size.width,
                      wanted.size.height);
        write_sizes(connector, fault);
    }
    if (!mode)
        mode = mode_of_type(connector, DRM_MODE_TYPE_USERDEF);
    if (mode)
        return mode;
    mode = mode_of_type(connector, DRM_MODE_TYPE_PREFERRED);
    mode = mode ? mode : connector->modes;
    /* A board cannot fill a 4K television in time, and from across a room few see the difference. */
    const drmModeModeInfo *lighter = find_mode(connector, (DisplayMode){full_hd, 0});
    return lighter && mode->hdisplay >= 2 * full_hd.width && mode->vdisplay >= 2 * full_hd.height ? lighter
                                                                                                  : mode;
}

void kms_list_fallbacks(const drmModeConnector *connector, drmModeModeInfo fallbacks[KMS_FALLBACKS]) {
    const Size sizes[KMS_FALLBACKS] = {full_hd, {1280, 720}};
    for (size_t i = 0; i < KMS_FALLBACKS; i++) {
        const drmModeModeInfo *mode = find_mode(connector, (DisplayMode){sizes[i], 0});
        fallbacks[i] = mode ? *mode : (drmModeModeInfo){0};
    }
}
