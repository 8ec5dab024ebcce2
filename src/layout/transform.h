/* Translations and scales (CSS Transforms 1 and 2), applied to boxes that are already in place. Text is set
 * again at the new size, so it stays sharp. A mirrored box keeps its place and is not turned round. */
#pragma once

#include "layout/box.h"

void transform_apply(Layout *layout);
