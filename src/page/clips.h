/* A page's <video> and <audio> elements: which file each plays, and with which player. */
#pragma once

#include "layout/item_cursor.h"
#include "media/players.h"
#include "page/pictures.h"

typedef struct {
    NodeId element;
    Player *player; /* NULL if it has nothing to play */
    bool is_video, has_controls;
    bool had_frame;  /* when the view last looked */
    bool is_in_view; /* by the last page_clips_place */
} PageClip;

typedef struct {
    PagePictures *pictures;
    Players *players;
    Asker *asker;
    NodeId next_node; /* those before it have been looked at */
    size_t count;
    PageClip list[LIMIT_CLIPS];
} PageClips;

#define FOR_EACH_CLIP(clips, clip) \
    for (__typeof__(&(clips)->list[0]) clip = (clips)->list; clip < (clips)->list + (clips)->count; clip++)

/* They are looked for again, and get the same players if they are still there. */
void page_clips_reset(PageClips *clips);
/* Those of a draft are up next, until this is called. */
void page_clips_promote(PageClips *clips);
void page_clips_find(PageClips *clips, const Reader *reader, uint32_t source_limit);

static inline PictureId page_clip_id(const PageClips *clips, const PageClip *clip) {
    return CLIP_BIT | (PictureId)(clip - clips->list);
}
/* The one that an item of the display list is a part of, or NULL. */
PageClip *page_clip_of_item(PageClips *clips, const Layout *layout, const Item *item);

/* The Measurer's and the Painter's functions. */
VideoShape page_clips_shape(void *clips, uint32_t element);
const ClipSight *page_clips_sight(void *clips, PictureId id);

/* Tells the players whether they are among `items`, and at what size. */
void page_clips_place(PageClips *clips, ItemCursor items);
/* The size to ask frames in, for a picture that is shown at `size`. */
Size page_clips_frame_size(Size size);

/* Whether one that a visitor chose is on its way to its end. */
bool page_clips_are_watched(const PageClips *clips);
