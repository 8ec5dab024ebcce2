/* Excel's workbooks (ECMA-376), whose cells hold a value and the code of its format. */
#pragma once

#include "data/workbook.h"

/* `index` is the part xl/workbook.xml. */
void xlsx_read(Workbook *workbook, Slice index);
