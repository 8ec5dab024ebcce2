/* OpenDocument spreadsheets, whose cells hold the text that they show. */
#pragma once

#include "sources/data/workbook.h"

void ods_read(Workbook *workbook);
