/* One turn of the compositor: bring each document up to the present, paint, and then see what the helpers
 * have brought. That is repeated until nothing is new. A screen then sleeps in its loop. A script sleeps in
 * the job queue, since its clock must not move meanwhile. */
#pragma once

#include "shell/compositor/stage.h"

void stage_show(Stage *stage);
