/* What becomes of a helper's turn: its edits are made, its requests obeyed, and its question answered. */
#pragma once

#include "shell/scripts/script.h"

void turn_take(Script *script, Slice turn);
