/* Tables, calendars and feeds by themselves. Each becomes a template of assets/views/, which the page then
 * fills. */
#pragma once

#include "document/formats/format.h"

extern const Format format_table, format_workbook, format_calendar, format_feed;
/* No file is one: it is what a sign shows while nothing is due. */
extern const Format format_clock;
