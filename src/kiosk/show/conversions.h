/* Slides that are slow to prepare, as office files are, get that done before their turn comes. */
#pragma once

#include "document/page/engine.h"
#include "kiosk/show/playlist.h"

/* Asks for the next few that are not ready yet, from the entry `first` on. */
void conversions_request(Engine *engine, Asker *asker, const Playlist *playlist, int first);
