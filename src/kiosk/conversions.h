/* Slides that are slow to prepare, as office files are, get that done before their turn comes. */
#pragma once

#include "kiosk/playlist.h"
#include "page/engine.h"

/* Asks for the next few that are not ready yet, from the entry `first` on. */
void conversions_wish(Engine *engine, Asker *asker, const Playlist *playlist, int first);
