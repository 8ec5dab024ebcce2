#include "media/pictures/pictures.h"

#include <stdlib.h>

/* A block of the cache. */
typedef struct {
    DecodeReply head;
    uint32_t words[];
} Cached;

void pictures_close(Pictures *pictures) {
    pictures_release_held(pictures);
    pictures_set_close_up(pictures, (CloseUp){0});
    pictures_forget_failures(pictures);
}

static size_t most_pixels(const Pictures *pictures) {
    return cache_largest_block(&pictures->cache) / 2 / sizeof(uint32_t);
}

PictureRequest pictures_request(const Pictures *pictures, uint64_t file_key, Size largest, Size shown,
                                float zoom) {
    Size size =
        size_within((Size){int_min(largest.width, shown.width), int_min(largest.height, shown.height)},
                    most_pixels(pictures));
    uint64_t key = hash_mix(hash_mix(file_key, (uint64_t)(zoom * 1000)),
                            (uint64_t)size.width << 32 | (uint32_t)size.height);
    return (PictureRequest){key, file_key, size, zoom * (float)size.width / (float)shown.width};
}

static Picture frame_of(const DecodeReply *head, uint32_t *words, uint32_t frame) {
    enum { SHORTEST_DELAY = 10 };
    uint32_t frames = (uint32_t)head->frames;
    bool is_over = frames == 1 || (head->plays && frame + 1 >= frames * (uint64_t)head->plays);
    words += (is_over ? frames - 1 : frame % frames) * frame_words(head->size);
    return (Picture){.bitmap = {words + 1, head->size.width, head->size.height, head->size.width},
                     .is_opaque = head->is_opaque,
                     .delay = is_over ? 0 : int_max(SHORTEST_DELAY, (int)words[0]),
                     .ground = head->ground};
}

bool pictures_find(Pictures *pictures, PictureRequest request, uint32_t frame, Picture *picture) {
    for (size_t i = 0; i < pictures->held_count; i++) {
        const Decoded *held = &pictures->held[i].decoded;
        if (pictures->held[i].key != request.key)
            continue;
        *picture = frame_of(&held->head, held->output.bytes, frame);
        return true;
    }
    Cached *cached = cache_find(&pictures->cache, request.key);
    *picture = cached ? frame_of(&cached->head, cached->words, frame) : (Picture){0};
    return cached;
}

static void note_failure(Pictures *pictures, uint64_t file_key, DecodeFault fault) {
    if (fault == DECODE_CRASHED || fault == DECODE_CROWDED_OUT || fault == DECODE_TOO_SLOW)
        retries_note(pictures->jobs->rules->retries, file_key);
    if (!pictures->failures)
        pictures->failures = calloc(LIMIT_FAILED_PICTURES, sizeof *pictures->failures);
    if (pictures->failures)
        pictures->failures[pictures->failure_count++ % LIMIT_FAILED_PICTURES] =
            (PictureFailure){file_key, fault, false};
}

PictureFailure *pictures_failure(const Pictures *pictures, uint64_t file_key) {
    for (size_t i = 0; i < pictures->failure_count && i < LIMIT_FAILED_PICTURES; i++)
        if (pictures->failures[i].file_key == file_key)
            return &pictures->failures[i];
    return NULL;
}

void pictures_retry(Pictures *pictures, uint64_t file_key) {
    for (PictureFailure *failure; (failure = pictures_failure(pictures, file_key));)
        failure->file_key = 0;
}

void pictures_forget_failures(Pictures *pictures) {
    free(pictures->failures);
    pictures->failures = NULL;
    pictures->failure_count = 0;
}

/* Only a camera's picture is stored again. A block keeps its size. */
static Cached *block_for(Pictures *pictures, uint64_t key, size_t bytes) {
    Cached *cached = cache_find(&pictures->cache, key);
    if (cached)
        return decoded_bytes(&cached->head) == bytes ? cached : NULL;
    return cache_add(&pictures->cache, key, sizeof(Cached) + bytes);
}

void pictures_store(Pictures *pictures, PictureRequest request, Decoded decoded) {
    size_t bytes = decoded_bytes(&decoded.head);
    Cached *cached = decoded.head.fault ? NULL : block_for(pictures, request.key, bytes);
    if (cached) {
        cached->head = decoded.head;
        helper_move_output(&decoded.output, cached->words, bytes);
    } else {
        note_failure(pictures, request.file_key, decoded.head.fault ? decoded.head.fault : DECODE_DAMAGED);
    }
    helper_release_output(&decoded.output);
}

static void hold(Pictures *pictures, PictureRequest request, Decoded decoded) {
    if (decoded.head.fault || pictures->held_count == COUNT_OF(pictures->held)) {
        pictures_store(pictures, request, decoded);
        return;
    }
    pictures->held[pictures->held_count].key = request.key;
    pictures->held[pictures->held_count++].decoded = decoded;
}

void pictures_release_held(Pictures *pictures) {
    while (pictures->held_count)
        helper_release_output(&pictures->held[--pictures->held_count].decoded.output);
}

void pictures_set_close_up(Pictures *pictures, CloseUp close_up) {
    helper_release_output(&pictures->close_up.decoded.output);
    pictures->close_up = close_up;
}

static bool start_decoding(Job *job) {
    const Pictures *pictures = job->order.service;
    const PictureOrder *order = job->order.details;
    Size size = order->request.size;
    DecodeRequest request = {.whole = size,
                             .part = {0, 0, size.width, size.height},
                             .most_pixels = (uint32_t)most_pixels(pictures),
                             .zoom = order->request.zoom};
    if (!rect_is_empty(order->close_up)) {
        request.part = order->close_up;
        request.most_pixels = 0;
    }
    memcpy(request.gamma, pictures->gamma, sizeof request.gamma);
    decode_start(job->helper, pictures->set, order->content, &request);
    return true;
}

static bool finish_decoding(Job *job) {
    Pictures *pictures = job->order.service;
    const PictureOrder *order = job->order.details;
    PictureRequest request = order->request;
    Decoded decoded = decode_finish(job->helper);
    if (!rect_is_empty(order->close_up))
        pictures_set_close_up(pictures, (CloseUp){request.file_key, request.size, order->close_up, decoded});
    else if (order->should_hold)
        hold(pictures, request, decoded);
    else if (!order->is_camera || decoded.head.fault != DECODE_DAMAGED)
        pictures_store(pictures, request, decoded);
    return true;
}

bool pictures_decode(Pictures *pictures, JobUrgency urgency, PictureOrder order) {
    static const JobKind decoding = {PICTURE_HELPER, THREAD_POOL_MOST_CORES, .start = start_decoding,
                                     .finish = finish_decoding};
    /* What a script sees must not depend on which of them comes first. */
    int company = order.is_light && !pictures->jobs->waits ? thread_pool_count_cores() - 1 : 0;
    return jobs_start_now(pictures->jobs, urgency,
                          (JobOrder){&decoding, pictures, order.request.key, &order, sizeof order, company,
                                     .swells_helper = order.is_drawing});
}

void pictures_warm_up_for_drawings(Pictures *pictures) {
    Slice empty = SLICE("<svg xmlns='http://www.w3.org/2000/svg' width='1' height='1'/>");
    if (pictures->has_warmed_up || pictures->jobs->waits)
        return;
    pictures->has_warmed_up = true;
    pictures_decode(
        pictures, JOB_AHEAD,
        (PictureOrder){pictures_request(pictures, slice_hash(empty), (Size){1, 1}, (Size){1, 1}, 1),
                       .content = &(Content){.path = "", .size = empty.length, .inside = empty},
                       .is_drawing = true});
}
