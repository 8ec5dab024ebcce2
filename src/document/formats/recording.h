/* Video and sound. A file becomes a page with one <video> or <audio>, which the helper then plays. */
#pragma once

#include "document/formats/format.h"

extern const Format format_video, format_sound;
