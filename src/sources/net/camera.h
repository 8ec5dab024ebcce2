/* The frames in a camera's stream, which is of the type multipart/x-mixed-replace. */
#pragma once

#include "base/slice.h"

/* False if it is of another type. Cameras disagree about whose the boundary's dashes are, so it has none. */
bool camera_read_type(Slice content_type, Slice *boundary);
/* Takes all the whole frames from what has come so far, and returns the last; empty if there is none. */
Slice camera_take_newest(Slice *received, Slice boundary);
