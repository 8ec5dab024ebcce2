/* A script's hold on its page's <video> and <audio> elements. */
#pragma once

#include "document/scripting/mirror.h"

/* What the helper was last told of each. A zeroed one has told it nothing. */
typedef struct {
    uint64_t told[LIMIT_RECORDINGS];
} Playing;

/* Obeys PLAY. With `is_chosen`, it is a visitor who wants it. */
void playing_obey(Playing *playing, Mirror *mirror, const Message *message, bool is_chosen);

/* Writes a PLAYBACK for each whose state has changed, or that has played on for a moment. */
void playing_write_news(Playing *playing, const Mirror *mirror, Writer *out);
