/* A page's pictures. Layout asks for their sizes and painting for their pixels, and neither fetches or
 * decodes anything. What they lack is noted here: the page then measures it, and the view has it decoded. */
#pragma once

#include "document/page/canvases.h"
#include "document/page/files.h"
#include "document/page/pdf_pages.h"
#include "document/page/zones.h"
#include "engine/style/cascade.h"
#include "media/pictures/pictures.h"

/* The screen that a document is laid out for when it is to be a thumbnail. */
enum { THUMBNAIL_PAGE_WIDTH = 640, THUMBNAIL_PAGE_HEIGHT = 400 };

/* A picture that was left unpainted until it has been decoded at this size. */
typedef struct {
    PictureId id;
    Size size;
} PictureMiss;

typedef struct {
    PictureId id;
    int delay;
    int64_t due; /* 0 until the view has timed it */
} Animation;

typedef struct LackingPicture LackingPicture;

typedef struct {
    PageFiles *files;
    Cascade *cascade;
    Pictures *decoded;
    const Grammar *grammar;  /* for drawings */
    Map ids;                 /* from a base and a URL */
    LackingPicture *lacking; /* those that layout has asked for in vain */
    StyleId styles_seen;     /* whose backgrounds have been measured */
    PdfPages pdf;
    ZoneFrames zones;
    CanvasCopy *const *canvases;
    PictureId place_in_host; /* if the document is itself in a zone */
    Pool misses;
    uint32_t first_miss; /* those before it have been dealt with */
    uint16_t round;      /* its view counts this on whenever there are no misses left */
    Map rounds;          /* from a request to one more than the round in which it was last granted */
    Animation animations[LIMIT_ANIMATIONS];
    size_t animation_count;
    bool has_recordings; /* measuring has come upon a <video> or an <audio> */
    bool is_alone;       /* the page is one picture on black */
    Size unmagnified; /* of that, while it is magnified: it is cached at this size, and a close-up adds detail
                       */
    bool has_lost;    /* one turned out to be damaged, so its text needs a place */
} PagePictures;

void page_pictures_reset(PagePictures *pictures, PageFiles *files, Cascade *cascade, Pictures *decoded);

/* The Measurer's and the Painter's functions. */
PictureId page_pictures_size(void *pictures, Slice base, Slice url, NaturalSize *size);
Slice page_pictures_links(void *pictures, PictureId id);
Tiles page_pictures_tiles(void *pictures, PictureId id, Size shown, Rect part);
Picture page_pictures_pixels(void *pictures, PictureId id, Size shown);

/* These read pictures' headers. The first two spare most pages a second layout. */
void page_pictures_measure_elements(PagePictures *pictures, const Reader *reader, uint32_t source_limit);
void page_pictures_measure_backgrounds(PagePictures *pictures);
/* Returns whether any was lacking. */
bool page_pictures_measure_lacking(PagePictures *pictures);
/* For a script: the picture's file, measured now if need be. NULL if there is no room. */
PageFile *page_pictures_file(PagePictures *pictures, Slice base, Slice url);
/* The same for one that has come from its server since. What shows it learns of that with the next rebuild.
 */
PageFile *page_pictures_measure_again(PagePictures *pictures, Slice base, Slice url);

/* Tells what is wrong with the picture even if nothing shows it, and with every background. */
void page_pictures_check(PagePictures *pictures, Slice base, Slice url);
void page_pictures_check_backgrounds(PagePictures *pictures);

PictureRequest page_file_request(const PagePictures *pictures, const PageFile *file, Size shown);

/* Misses for a camera's frame if that is a new one. */
void page_pictures_note_camera(PagePictures *pictures, PictureId id, uint32_t frame);
/* The oldest miss, or NULL. */
const PictureMiss *page_pictures_miss(const PagePictures *pictures);
PictureRequest page_pictures_request(const PagePictures *pictures, PictureMiss miss);
void page_pictures_drop_miss(PagePictures *pictures);
/* Has the oldest miss decoded. False if no helper is free. */
bool page_pictures_decode_miss(PagePictures *pictures, JobUrgency urgency);
