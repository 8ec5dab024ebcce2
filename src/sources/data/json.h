/* JSON, through Jansson, which opens on first use. Only the main thread may call this. */
#pragma once

#include "sources/data/intake.h"

Datum *json_read(Intake *intake);
