/* `dump set`: a set's playlist and settings as one JSON object, for a program that is to change them. */
#pragma once

#include "document/page/engine.h"

int run_dump_set(Engine *engine, const char *folder);
