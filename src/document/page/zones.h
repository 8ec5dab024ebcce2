/* Frames that name a playlist or a folder. To its page, each is one picture. Whoever plays the slides makes a
 * document of each, and that is painted in the picture's place. */
#pragma once

#include "base/limits.h"
#include "base/measure.h"
#include "engine/markup/tree.h"

#define ZONE_PREFIX "placard:zone?"
enum { ZONE_BIT = 1 << 27 };

typedef struct {
    uint64_t key;  /* not of its element's place, which moves as the page's data changes */
    uint32_t file; /* the playlist or folder, among the page's files */
    NodeId owner;
    Size size;
} ZoneFrame;

typedef struct {
    size_t count;
    ZoneFrame list[LIMIT_ZONES];
} ZoneFrames;

/* Writes the markup of what the frame holds. False if there are too many. */
bool zone_frames_add(ZoneFrames *zones, ZoneFrame frame, Writer *out);
/* The picture that the address names, or 0. */
PictureId zone_frames_find(const ZoneFrames *zones, Slice url);

static inline PictureId zone_picture(const ZoneFrames *zones, const ZoneFrame *frame) {
    return ZONE_BIT | (PictureId)(frame - zones->list);
}
