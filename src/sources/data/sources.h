/* Any data source into its value. What it is follows from its content, and its name only settles doubts. */
#pragma once

#include "sources/data/intake.h"

/* The names that a calendar's or a feed's members have, even when there are none to look at. */
#define SOURCE_MEMBER_NAMES \
    "title location description start end last is_now is_today is_all_day is_private is_free is_long summary link image date iso time weekday day"
/* Those that only some of a table's rows and cells have. */
#define TABLE_MEMBER_NAMES "cells is_struck is_covered span has_several"

#define SOURCE_TOO_LARGE "it holds too much; shorten it, or raise --memory"

/* `type` is the Content-Type that it came with, or empty. NULL after setting the intake's `cause`. */
Datum *sources_read(Intake *intake, Slice type);
