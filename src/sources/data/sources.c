#include "sources/data/sources.h"

#include "sources/data/calendar.h"
#include "sources/data/csv.h"
#include "sources/data/json.h"
#include "sources/data/news.h"
#include "sources/data/ods.h"
#include "sources/data/xlsx.h"
#include "sources/sets/location.h"

#include <pthread.h>

static Datum *read_workbook(Intake *intake) {
    const char *cause;
    Workbook workbook = {intake, workbook_unzip_part, archive_open_bytes(intake->source.text, &cause),
                         .grid.intake = intake};
    if (!workbook.archive)
        return intake_fail(intake, NULL, "%s", cause);
    if (!xlsx_read(&workbook))
        ods_read(&workbook);
    archive_close(workbook.archive);
    if (workbook.list || intake->scratch.ledger->exhausted)
        return workbook.list;
    if (workbook.has_sheet)
        return intake_fail(intake, NULL, N_("it is empty"));
    if (workbook.sheet_names[0])
        return intake_fail(intake, NULL, "it has no sheet \"%.*s\", but %s",
                           SLICE_ARGUMENTS(slice_head(intake->sheet, 40)), workbook.sheet_names);
    return intake_fail(intake, NULL, N_("it is no workbook that Placard reads; save it as .xlsx or .csv"));
}

static bool is_called(const Intake *intake, Slice type, const char *extensions, const char *type_word) {
    return slice_word_index(path_extension(url_without_query(intake->source.name)), extensions) >= 0 ||
           slice_find_folded(type, slice_of(type_word)) < type.length;
}

static bool is_markup(Slice start) {
    Slice line = slice_cut(&start, '\n');
    return slice_starts_with(line, "<!") || slice_starts_with(line, "<?") ||
           slice_starts_with(line, "<html") ||
           (slice_starts_with(line, "<") && line.length > 1 && ascii_is_letter(line.data[1]) &&
            slice_find(start, SLICE("</")) < start.length) ||
           (slice_starts_with(line, "<") && slice_find(line, SLICE("</")) < line.length);
}

static Datum *read_any(Intake *intake, Slice type) {
    Slice start = slice_trim_start(intake->source.text);
    if (archive_starts(start))
        return read_workbook(intake);
    if (!start.length)
        return intake_fail(intake, NULL, N_("it is empty"));
    if (slice_starts_with(start, "BEGIN:VCALENDAR"))
        return calendar_read(intake);
    if (slice_starts_with(start, "<") && news_is_feed(start))
        return news_read(intake);
    if (is_markup(start))
        return intake_fail(intake, start.data,
                           N_("it is a web page and no data; perhaps it asks to sign in"));
    bool is_table = is_called(intake, type, "csv tsv", "csv");
    if (is_called(intake, type, "json", "json") || (!is_table && strchr("[{", start.data[0])))
        return json_read(intake);
    if (is_called(intake, type, "xlsx xlsm ods xls numbers", "sheet"))
        return intake_fail(
            intake, NULL,
            N_("it is no workbook that Placard reads, or has a password; save it as .xlsx or .csv"));
    if (is_called(intake, type, "ics ical", "calendar") || is_called(intake, type, "rss atom rdf xml", "xml"))
        return intake_fail(intake, start.data, "it starts as neither a calendar nor a feed does");
    return csv_read(intake);
}

Datum *sources_read(Intake *intake, Slice type) {
    /* Jansson and libical keep state of their own, and the search index is built in another thread. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    Datum *value = read_any(intake, type);
    pthread_mutex_unlock(&lock);
    if (intake->memory->ledger->exhausted || intake->scratch.ledger->exhausted)
        return intake_fail(intake, NULL, SOURCE_TOO_LARGE);
    return intake->cause[0] ? NULL : value;
}
