/* A playlist's office files are converted before their turn comes. */
#pragma once

#include "kiosk/playlist.h"
#include "media/pdfs.h"

/* Wishes for the next few that are not converted yet, from the entry `first` on. */
void conversions_wish(Pdfs *pdfs, const Playlist *playlist, int first);
