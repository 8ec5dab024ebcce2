/* One request for a picture, from its file to its reply. */
#pragma once

#include "media/pictures/picture_protocol.h"

/* `words` is the output, which is zeroed. */
DecodeReply picture_decode(int descriptor, const DecodeRequest *request, uint32_t *words);
