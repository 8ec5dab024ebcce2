/* File names as people mean them: which are litter, which are the same, which come first. */
#pragma once

#include "base/slice.h"

#define SETTINGS_FILES "placard.conf placard.conf.txt"
#define PLAYLIST_FILES \
    "playlist.txt playlist.txt.txt playlist.csv playlist.csv.txt playlist.rtf playlist.txt.rtf playlist.m3u playlist.m3u8"

bool name_is_font(Slice path);
/* Hidden files, and what Windows and macOS leave on a stick. The image's updates and a stick's key are no
 * documents either. */
bool name_is_litter(Slice name);
/* A readme or a licence, which comes along with other files and is not meant to be shown for its own sake. */
bool name_is_aside(Slice name);
/* Whether `folder` is where Word or a browser put the pictures of the saved `page`. */
bool name_is_companion(Slice folder, Slice page);
/* The same but for letter case and Unicode normal form. */
bool names_are_alike(Slice a, Slice b);
/* Is the same for names that are alike. */
uint64_t name_loose_hash(Slice name);
/* Natural order: "2" comes before "10", and case and accents do not count. */
int names_compare(Slice a, Slice b);

enum { FOLD_CAPACITY = 20 };
typedef enum { FOLD_CASE, FOLD_CASE_AND_ACCENTS } Fold;
/* The characters that `character` is compared as. Returns how many there are. */
size_t character_fold(uint32_t character, Fold fold, int32_t folded[FOLD_CAPACITY]);
/* For a zone, which may have one such as "side-playlist.txt". */
bool name_is_playlist(Slice name);
