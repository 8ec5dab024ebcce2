/* When the sound device is open: from the first sound until a while after the last. */
#pragma once

#include "kiosk/show/kiosk.h"
#include "screen/screen.h"
#include "screen/speaker.h"

typedef struct {
    Kiosk *kiosk;
    const Screen *screen;
    bool has_headphones;
    uint64_t choice;  /* a hash of what the device was last chosen by */
    Speaker *speaker; /* NULL while it is closed */
    Timer timer;
    int64_t closes_at, retries_at;
    uint64_t last_message; /* its hash, so that it is said once */
} Sound;

/* `sound` is zeroed, and must not move afterwards. */
void sound_start(Sound *sound, Kiosk *kiosk, const Screen *screen);
/* Call after each frame. Opening a device takes a moment, which so delays no picture. */
void sound_follow(Sound *sound);
void sound_close(Sound *sound);
