/* Which of a card's connectors to drive, and in which mode. */
#pragma once

#include "base/writer.h"
#include "platform/display.h"

#include <xf86drmMode.h>

/* How good a connector is. Of equals, the first is taken. */
typedef enum {
    RANK_NONE,
    RANK_UNSURE,    /* composite and VGA cannot tell whether a display is there */
    RANK_LAST_USED, /* a television that is switched off may say that it is gone */
    RANK_CONNECTED,
    RANK_FORCED, /* by video= */
    RANK_NAMED
} ConnectorRank;

/* As the kernel calls it, as in HDMI-A-1. */
void kms_write_connector_name(const drmModeConnector *connector, Writer *out);
/* Whether `name` is that, or its start up to a hyphen. */
bool kms_connector_is_called(const drmModeConnector *connector, const char *name);
/* `last_used` is a connector's id, or 0. */
ConnectorRank kms_rank_connector(const drmModeConnector *connector, const DisplayOptions *options,
                                 uint32_t last_used);

/* The connector has modes. If `wanted` is none of them, `fault` is told. */
const drmModeModeInfo *kms_choose_mode(const drmModeConnector *connector, DisplayMode wanted, Writer *fault);

enum { KMS_FALLBACKS = 2 };
/* Common modes, the largest first, for when memory is short. One that the display lacks is zeroed. */
void kms_list_fallbacks(const drmModeConnector *connector, drmModeModeInfo fallbacks[KMS_FALLBACKS]);
