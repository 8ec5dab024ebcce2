/* File names as people mean them: which are litter, which are the same, which come first. */
#pragma once

#include "base/slice.h"

bool name_is_font(Slice path);
/* Hidden files, and what Windows and macOS leave on a stick. */
bool name_is_litter(Slice name);
/* The same but for letter case and Unicode normal form. */
bool names_are_alike(Slice a, Slice b);
/* Natural order: "2" comes before "10", and case and accents do not count. */
int names_compare(Slice a, Slice b);

enum { FOLD_CAPACITY = 20 };
typedef enum { FOLD_CASE, FOLD_CASE_AND_ACCENTS } Fold;
/* The characters that `character` is compared as. Returns how many there are. */
size_t character_fold(uint32_t character, Fold fold, int32_t folded[FOLD_CAPACITY]);
