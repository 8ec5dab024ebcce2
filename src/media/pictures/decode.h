/* Having a picture decoded by a helper. */
#pragma once

#include "media/jobs/helper.h"
#include "media/pictures/picture_protocol.h"
#include "sources/sets/content.h"

#define PICTURE_HELPER "placard-pictures"

typedef struct {
    DecodeReply head;    /* it has been checked, and fits the output */
    HelperOutput output; /* for whoever ends up with it to release */
} Decoded;

static inline size_t decoded_bytes(const DecodeReply *head) {
    return (size_t)head->frames * frame_words(head->size) * sizeof(uint32_t);
}

/* Only while the helper is not busy. It does not wait. */
void decode_start(Helper *helper, const DocumentSet *set, const Content *content,
                  const DecodeRequest *request);
/* Waits for it. */
Decoded decode_finish(Helper *helper);

/* Completes "the picture " and "it ". */
void decode_write_fault(DecodeFault fault, HelperRules *rules, Writer *out);
