/* A page's <video> and <audio> elements: which file each plays, and with which player. */
#pragma once

#include "document/page/pictures.h"
#include "engine/scene/item_cursor.h"
#include "media/playback/players.h"

typedef struct {
    NodeId element;
    Player *player; /* NULL if it has nothing to play */
    bool is_video, has_controls;
    bool had_frame;  /* when the view last looked */
    bool is_in_view; /* by the last page_recordings_place */
} PageRecording;

typedef struct {
    PagePictures *pictures;
    Players *players;
    Asker *asker;
    NodeId next_node; /* those before it have been looked at */
    size_t count;
    PageRecording list[LIMIT_RECORDINGS];
} PageRecordings;

#define FOR_EACH_RECORDING(recordings, recording) \
    for (__typeof__(&(recordings)->list[0]) recording = (recordings)->list; \
         recording < (recordings)->list + (recordings)->count; recording++)

/* They are looked for again, and get the same players if they are still there. */
void page_recordings_reset(PageRecordings *recordings);
/* Those of a draft are up next, until this is called. */
void page_recordings_promote(PageRecordings *recordings);
void page_recordings_find(PageRecordings *recordings, const Reader *reader, uint32_t source_limit);

static inline PictureId page_recording_id(const PageRecordings *recordings, const PageRecording *recording) {
    return RECORDING_BIT | (PictureId)(recording - recordings->list);
}
/* The one that an item of the display list is a part of, or NULL. */
PageRecording *page_recording_of_item(PageRecordings *recordings, const Layout *layout, const Item *item);

/* The Measurer's and the Painter's functions. */
VideoShape page_recordings_shape(void *recordings, uint32_t element);
const Presentation *page_recordings_presentation(void *recordings, PictureId id);

/* Tells the players whether they are among `items`, and at what size. On a wall, `window` is the part of the
 * page that is on this screen. */
void page_recordings_place(PageRecordings *recordings, ItemCursor items, Rect window);
/* The size to ask frames in, for a picture that is shown at `size`. */
Size page_recordings_frame_size(Size size);

/* Whether one that a visitor chose is on its way to its end. */
bool page_recordings_are_watched(const PageRecordings *recordings);
/* In milliseconds, until those that play to an end have got there. */
int64_t page_recordings_time_left(const PageRecordings *recordings);
