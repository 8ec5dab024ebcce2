#include "kiosk/show/slide_recordings.h"

#include "document/formats/formats.h"
#include "document/formats/recording.h"
#include "platform/loop.h"

bool slide_file_find(SlideFile *file, const DocumentSet *set, const Slide *slide) {
    FileInfo info;
    if (!string_set(file->path, sizeof file->path, slice_of(slide->path)) ||
        set_find(set, file->path, &info) != LOAD_OK)
        return false;
    file->content = content_of_file(file->path, &info);
    file->key = recording_key(file->path, info.version);
    return true;
}

/* Other files have these two endings too, but those do not become slides. */
bool slide_is_recording(const Slide *slide) {
    Slice path = slice_of(slide->path);
    return format_viewer(format_by_name(path))->plays ||
           slice_word_index(path_extension(path), "ts mod") >= 0;
}

void slide_recording_aim(Player *player, const Slide *slide, bool has_no_other) {
    player->loops = slide->duration || has_no_other;
    player->stop_at = has_no_other ? 0
                                   : time_earlier(slide->duration, LONGEST_RECORDING / TICKS_A_MILLISECOND) *
                                         TICKS_A_MILLISECOND;
}
