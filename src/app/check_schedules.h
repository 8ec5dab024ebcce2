/* Says back a set's hours and its slides' schedules in plain words, on standard output. */
#pragma once

#include "kiosk/settings/settings.h"
#include "kiosk/show/playlist.h"

void check_schedules(const Settings *settings, const Playlist *playlist, Slice root);
