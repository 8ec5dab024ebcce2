/* Tables as text, with commas, semicolons, tabs or bars between their cells. */
#pragma once

#include "sources/data/intake.h"

Datum *csv_read(Intake *intake);
