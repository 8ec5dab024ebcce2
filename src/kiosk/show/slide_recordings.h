/* Slides that are videos or sounds. Such a slide lasts until its player ends, and the next is ready by then.
 */
#pragma once

#include "document/page/page.h"
#include "kiosk/show/playlist.h"

/* It must not move, since `content` refers to `path`. */
typedef struct {
    char path[LIMIT_URL_BYTES];
    Content content;
    uint64_t key;
} SlideFile;

/* False if it is not there, or not yet. */
bool slide_file_find(SlideFile *file, const DocumentSet *set, const Slide *slide);

bool slide_is_recording(const Slide *slide);
/* `has_no_other` says that the same slide would come next, so it loops where it is. */
void slide_recording_aim(Player *player, const Slide *slide, bool has_no_other);
