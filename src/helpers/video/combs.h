/* An interlaced frame's odd rows are from another moment than its even ones, so what moves looks combed. */
#pragma once

#include <libavutil/frame.h>
#include <stdbool.h>

/* Where an odd row stands out from both its neighbours, it becomes their mean. The rest keeps its detail.
 * False if there is no memory. */
bool combs_remove(AVFrame *frame);
