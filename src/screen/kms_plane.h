/* An overlay plane of a KMS card, which takes frames of video as they are, in YUV. */
#pragma once

#include "media/playback/frame.h"

typedef struct KmsPlane KmsPlane;

/* NULL if the card has none for that CRTC. */
KmsPlane *kms_plane_open(int device, uint32_t crtc);
/* `place` is of the frame's size, and is cut to `screen`. False if the driver refuses. */
bool kms_plane_show(KmsPlane *plane, const VideoFrame *frame, Rect place, Size screen);
/* Takes it off the display. `plane` may be NULL. */
void kms_plane_close(KmsPlane *plane);
