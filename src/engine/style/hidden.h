/* The text that a document's styles keep from being seen. */
#pragma once

#include "engine/markup/hidden_text.h"
#include "engine/style/cascade.h"

/* What a tap on a <summary> brings out counts as seen. */
HiddenText hidden_text_find(Cascade *cascade, Arena *memory);
