/* Decoded pictures, cached at the size that they are shown, and the files that could not be decoded. */
#pragma once

#include "base/bitmap.h"
#include "base/cache.h"
#include "media/jobs/jobs.h"
#include "media/pictures/decode.h"
#include "platform/loop.h"
#include "platform/thread_pool.h"

typedef struct {
    uint64_t file_key;
    DecodeFault fault;
    bool is_reported;
} PictureFailure;

/* A part of a magnified picture, sharper than the cache could hold all of it. */
typedef struct {
    uint64_t file_key; /* 0 without one */
    Size whole;
    Rect part;
    Decoded decoded;
} CloseUp;

typedef struct {
    Cache cache;
    const uint8_t *gamma;
    const DocumentSet *set;
    JobQueue *jobs;
    bool has_warmed_up; /* for drawings */
    /* Outside the cache, for a frame whose pictures would push each other out of it. */
    struct {
        uint64_t key;
        Decoded decoded;
    } held[LIMIT_HELD_PICTURES];
    size_t held_count;
    CloseUp close_up;
    PictureFailure *failures; /* the latest LIMIT_FAILED_PICTURES */
    size_t failure_count;
} Pictures;

typedef struct Icon Icon;

typedef struct {
    Bitmap bitmap; /* without pixels while there are none */
    bool is_opaque;
    int delay;               /* milliseconds until the next frame; 0 if there is none */
    Color ground;            /* to paint behind it, or 0 */
    const CloseUp *close_up; /* to paint in place of a part of it, or NULL */
    const Icon *icon;        /* to paint in the colour of the text, or NULL */
    bool is_pixelated;       /* when it is stretched */
} Picture;

/* One picture at one size. */
typedef struct {
    uint64_t key, file_key;
    Size size;
    float zoom; /* see DecodeRequest */
} PictureRequest;

/* A picture to decode. */
typedef struct {
    PictureRequest request;
    const Content *content;
    Rect close_up; /* if not empty, only this part, as the close-up */
    bool is_drawing;
    bool is_light;    /* several such may be decoded at once */
    bool should_hold; /* beside the cache, until pictures_release_held */
    bool is_camera;   /* so a damaged frame is passed over */
} PictureOrder;

/* The owner sets the first four fields of `pictures`, and leaves the rest zero. */
void pictures_close(Pictures *pictures);

/* `file_key` stands for the file's content. The size may be less than `shown`: a picture is never
 * enlarged past `largest`, and a huge one is reduced to fit the cache. */
PictureRequest pictures_request(const Pictures *pictures, uint64_t file_key, Size largest, Size shown,
                                float zoom);
/* False if no helper is free. The job has the request's key, and stores the picture or else its failure. */
bool pictures_decode(Pictures *pictures, JobUrgency urgency, PictureOrder order);
/* Their library takes as long to load as the first page does, so it is given an empty one meanwhile. */
void pictures_warm_up_for_drawings(Pictures *pictures);

/* `frame` counts on through an animation's repeats. The result holds until the next pictures_store. */
bool pictures_find(Pictures *pictures, PictureRequest request, uint32_t frame, Picture *picture);
/* Takes `decoded` over. A failure is remembered for the file, at every size. */
void pictures_store(Pictures *pictures, PictureRequest request, Decoded decoded);
void pictures_release_held(Pictures *pictures);
/* Takes it over, in place of the one before. */
void pictures_set_close_up(Pictures *pictures, CloseUp close_up);

/* NULL unless the file has failed. */
PictureFailure *pictures_failure(const Pictures *pictures, uint64_t file_key);
void pictures_retry(Pictures *pictures, uint64_t file_key);
/* For a new set: a stick that was pulled in mid-picture may be sound. */
void pictures_forget_failures(Pictures *pictures);
