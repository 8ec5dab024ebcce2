#include "sources/data/workbook.h"

#include "sources/sets/path.h"

typedef struct {
    Slice wanted;
    Writer *found;
} NameSearch;

static bool compare_name(void *context, Slice name) {
    const NameSearch *search = context;
    if (!slice_equal_folded(name, search->wanted))
        return true;
    writer_repeat(search->found, '/', search->found->length > 0);
    writer_put(search->found, name);
    return false;
}

/* Writes the path as the archive spells it. */
static bool find_part(const Archive *archive, Slice path, Writer *found, FileInfo *info) {
    while (path.length) {
        size_t before = found->length;
        archive_list(archive, writer_text(found), compare_name, &(NameSearch){slice_cut(&path, '/'), found});
        if (found->length == before)
            return false;
    }
    return archive_info(archive, writer_text(found), info) == LOAD_OK && !info->is_folder;
}

static Slice as_utf8(Slice part, Arena *memory) {
    bool is_big_endian = slice_starts_with(part, "\xFE\xFF");
    if (!is_big_endian && !slice_starts_with(part, "\xFF\xFE"))
        return part;
    Writer text = writer_in(memory);
    writer_put_utf16(&text, slice_skip(part, 2), is_big_endian);
    return writer_keep(&text, memory);
}

Slice workbook_unzip_part(Workbook *workbook, Slice path) {
    Arena *scratch = &workbook->intake->scratch;
    Path spelling;
    Writer found = writer_over(spelling, sizeof spelling);
    FileInfo info;
    size_t length = 0;
    if (!find_part(workbook->archive, path, &found, &info))
        return SLICE("");
    char *buffer =
        arena_take_bytes(scratch, info.size < scratch->size ? (size_t)info.size : scratch->size + 1);
    if (buffer &&
        archive_read(workbook->archive, writer_text(&found), buffer, (size_t)info.size, &length) != LOAD_OK)
        intake_fail(workbook->intake, NULL, N_("it is damaged; save it again"));
    return buffer ? as_utf8((Slice){buffer, length}, scratch) : SLICE("");
}

bool workbook_wants_sheet(Workbook *workbook, Slice name, bool is_hidden) {
    Slice wanted = workbook->intake->sheet;
    Writer names = writer_over(workbook->sheet_names, sizeof workbook->sheet_names);
    names.length = strlen(workbook->sheet_names);
    if (!is_hidden)
        writer_format(&names, "%s\"%.*s\"", names.length ? ", " : "", SLICE_ARGUMENTS(slice_head(name, 40)));
    writer_string(&names);
    bool is_wanted = !is_hidden;
    if (!rows_are_of_every_sheet(workbook->intake))
        is_wanted =
            !workbook->list && (wanted.length ? slice_equal_folded(slice_trim(name), wanted) : !is_hidden);
    workbook->has_sheet |= is_wanted;
    return is_wanted && !workbook->intake->cause[0];
}

void workbook_end_sheet(Workbook *workbook, Slice name) {
    Intake *intake = workbook->intake;
    const Line *lines = grid_take_lines(&workbook->grid);
    if (lines)
        workbook->list = rows_add_sheet(intake, workbook->list, lines, arena_copy(intake->memory, name));
}

Slice workbook_report_formula(Workbook *workbook, Slice sheet_name) {
    Intake *intake = workbook->intake;
    if (!workbook->has_told_of_formula)
        diagnostics_report(
            intake->diagnostics, SEVERITY_WARNING, &intake->source, NULL,
            "a formula on the sheet \"%.*s\" has no stored value, and shows as \"?\"; open the file in a "
            "spreadsheet program and save it",
            SLICE_ARGUMENTS(slice_head(sheet_name, 40)));
    workbook->has_told_of_formula = true;
    return SLICE("?");
}
