#include "data/workbook.h"

Slice workbook_unzip_part(Workbook *workbook, Slice path) {
    Arena *scratch = &workbook->intake->scratch;
    FileInfo info;
    size_t length = 0;
    if (archive_info(workbook->archive, path, &info) != LOAD_OK)
        return SLICE("");
    char *buffer =
        arena_take_bytes(scratch, info.size < scratch->size ? (size_t)info.size : scratch->size + 1);
    if (buffer && archive_read(workbook->archive, path, buffer, (size_t)info.size, &length) != LOAD_OK)
        intake_fail(workbook->intake, NULL, "it is damaged; save it again");
    return buffer ? (Slice){buffer, length} : SLICE("");
}

bool workbook_takes_sheet(Workbook *workbook, Slice name, bool is_hidden) {
    Slice wanted = workbook->intake->sheet;
    if (workbook->has_sheet)
        return false;
    workbook->has_sheet = wanted.length ? slice_equal_folded(slice_trim(name), wanted) : !is_hidden;
    Writer names = writer_over(workbook->sheet_names, sizeof workbook->sheet_names);
    names.length = strlen(workbook->sheet_names);
    writer_format(&names, "%s\"%.*s\"", names.length ? ", " : "", SLICE_ARGUMENTS(slice_head(name, 40)));
    writer_string(&names);
    return workbook->has_sheet;
}
