/* OpenDocument spreadsheets, whose cells hold the text that they show. */
#pragma once

#include "data/workbook.h"

void ods_read(Workbook *workbook);
