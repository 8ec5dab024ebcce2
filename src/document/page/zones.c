#include "document/page/zones.h"

bool zone_frames_add(ZoneFrames *zones, ZoneFrame frame, Writer *out) {
    if (zones->count == LIMIT_ZONES)
        return false;
    for (size_t i = 0; i < zones->count; i++)
        if (zones->list[i].key == frame.key)
            frame.key = hash_mix(frame.key, 1);
    writer_format(out,
                  "<!DOCTYPE html><body style='margin: 0'>"
                  "<img src='" ZONE_PREFIX "%zu' style='display: block; width: 100vw; height: 100vh'>",
                  zones->count);
    zones->list[zones->count++] = frame;
    return true;
}

PictureId zone_frames_find(const ZoneFrames *zones, Slice url) {
    int index;
    bool is_zone = zones->count && slice_starts_with(url, ZONE_PREFIX) &&
                   slice_to_integer(slice_skip(url, strlen(ZONE_PREFIX)), 0, (int)zones->count - 1, &index);
    return is_zone ? zone_picture(zones, &zones->list[index]) : 0;
}
