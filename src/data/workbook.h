/* Workbooks, which are zips of XML. Cells give the text that they show, and hidden ones are left out. */
#pragma once

#include "data/rows.h"
#include "sets/archive.h"

typedef struct Workbook Workbook;

struct Workbook {
    Intake *intake;
    /* Empty if it has none. */
    Slice (*part)(Workbook *workbook, Slice path);
    Archive *archive;
    Rows rows;
    bool has_sheet;
    char sheet_names[120]; /* of those passed over, for a message */
};

/* A `part` that reads the archive, into the scratch memory. */
Slice workbook_unzip_part(Workbook *workbook, Slice path);
/* Call for each sheet in turn. It is the one that the link names, or else the first that is not hidden. */
bool workbook_takes_sheet(Workbook *workbook, Slice name, bool is_hidden);
