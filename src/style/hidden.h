/* The text that a document's styles keep from being seen. */
#pragma once

#include "markup/hidden_text.h"
#include "style/cascade.h"

/* What a tap on a <summary> brings out counts as seen. */
HiddenText hidden_text_find(Cascade *cascade, Arena *memory);
