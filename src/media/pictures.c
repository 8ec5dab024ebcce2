#include "media/pictures.h"

#include <stdlib.h>

/* A block of the cache. */
typedef struct {
    DecodeReply head;
    uint32_t words[];
} Cached;

void pictures_open(Pictures *pictures) {
    for (size_t i = 0; i < PICTURE_HELPERS; i++)
        pictures->helpers[i] = (Helper){.program = PICTURE_HELPER, .rules = &pictures->rules};
}

void pictures_close(Pictures *pictures) {
    pictures_release_held(pictures);
    pictures_set_close_up(pictures, (CloseUp){0});
    pictures_forget_failures(pictures);
    for (size_t i = 0; i < PICTURE_HELPERS; i++)
        helper_stop(&pictures->helpers[i]);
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

DecodeRequest pictures_decode_request(const Pictures *pictures, PictureRequest request) {
    DecodeRequest decode = {.whole = request.size,
                            .part = {0, 0, request.size.width, request.size.height},
                            .most_pixels = (uint32_t)most_pixels(pictures),
                            .zoom = request.zoom};
    memcpy(decode.gamma, pictures->gamma, sizeof decode.gamma);
    return decode;
}

Decoded pictures_decode_now(Pictures *pictures, const DocumentSet *set, const Content *content,
                            PictureRequest request) {
    DecodeRequest decode = pictures_decode_request(pictures, request);
    decode_start(&pictures->helpers[0], set, content, &decode);
    return decode_finish(&pictures->helpers[0]);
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
        retries_note(pictures->rules.retries, file_key);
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

void pictures_hold(Pictures *pictures, PictureRequest request, Decoded decoded) {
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
