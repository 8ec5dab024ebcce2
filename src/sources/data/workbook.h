/* Workbooks, which are zips of XML. Cells give the text that they show, and hidden ones are left out. */
#pragma once

#include "sources/data/rows.h"
#include "sources/sets/archive.h"

typedef struct Workbook Workbook;

struct Workbook {
    Intake *intake;
    /* Empty if it has none. */
    Slice (*part)(Workbook *workbook, Slice path);
    Archive *archive;
    CellGrid grid;
    Datum *list;           /* NULL until a sheet has had a cell */
    bool has_sheet;        /* one that was wanted, even if it was empty */
    char sheet_names[120]; /* of those passed over, for a message */
    bool has_told_of_formula;
};

/* A `part` that reads the archive, into the scratch memory. Names match in any letter case (ECMA-376, part 2,
 * 9.1.1.1). */
Slice workbook_unzip_part(Workbook *workbook, Slice path);
/* Call for each sheet in turn. It wants the one that the link names, or else the first that is neither hidden
 * nor empty, or every such one. */
bool workbook_wants_sheet(Workbook *workbook, Slice name, bool is_hidden);
/* Makes rows of what is in the grid. */
void workbook_end_sheet(Workbook *workbook, Slice name);
/* What shows for a formula whose value nobody has worked out, as when a program wrote the file. */
Slice workbook_report_formula(Workbook *workbook, Slice sheet_name);
