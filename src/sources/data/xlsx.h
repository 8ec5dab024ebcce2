/* Excel's workbooks (ECMA-376), whose cells hold a value and the code of its format. */
#pragma once

#include "sources/data/workbook.h"

/* False if it is no such workbook. */
bool xlsx_read(Workbook *workbook);
