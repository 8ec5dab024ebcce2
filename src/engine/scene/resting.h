/* Without motion, an endless animation has no end to show. It rests where its content can best be read. */
#pragma once

#include "engine/scene/display_list.h"

void resting_choose(Layout *layout, const DisplayList *list);
