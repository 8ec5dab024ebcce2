#include "document/formats/data_views.h"

#include "document/formats/extract.h"
#include "sources/data/news.h"
#include "sources/sets/folder_set.h"

/* Declared here, since that format hands its feeds on to this file. */
extern const Format format_xml;

static bool convert_by(const FormatFile *file, const char *view, Markup *markup) {
    char path[LIMIT_URL_BYTES];
    Reader reader = reader_of(&set_of_machine, file->reader.decoder, file->reader.diagnostics);
    *markup = (Markup){
        .syntax = SYNTAX_HTML, .may_be_template = true, .is_view = true, .viewer = &format_table.viewer};
    if (!path_join(path, sizeof path, slice_of(file->share), slice_of(view)) ||
        source_read(&markup->source, &reader, path, file->memory) != LOAD_OK)
        markup->cause = "Placard's folder assets/views is missing";
    markup->source.name = arena_copy(file->memory, slice_of(file->path));
    return !markup->cause;
}

static bool convert_table(const FormatFile *file, Markup *markup) {
    return convert_by(file, "assets/views/table.html", markup);
}

static bool convert_calendar(const FormatFile *file, Markup *markup) {
    return convert_by(file, "assets/views/agenda.html", markup);
}

static bool convert_feed(const FormatFile *file, Markup *markup) {
    return convert_by(file, "assets/views/headlines.html", markup);
}

static bool is_workbook(Sample start) {
    return format_is_office_package(start, "xl/", "spreadsheet");
}

static bool is_calendar(Sample start) {
    return slice_starts_with(start.text, "BEGIN:VCALENDAR");
}

static bool is_feed(Sample start) {
    return slice_starts_with(start.text, "<") && news_is_feed(start.text);
}

const Format format_table = {
    .media_types = "text/csv text/tab-separated-values",
    .extensions = "csv tsv",
    .role = ROLE_REFERENCE,
    .viewer.paging = PAGING_ROWS,
    .convert = convert_table,
};

const Format format_workbook = {
    .media_types = "*spreadsheetml.sheet *opendocument.spreadsheet",
    .extensions = "xlsx xlsm xltx ods ots",
    .recognise = is_workbook,
    .role = ROLE_REFERENCE,
    .viewer.paging = PAGING_ROWS,
    .convert = convert_table,
};

const Format format_calendar = {
    .media_types = "text/calendar",
    .extensions = "ics ical",
    .recognise = is_calendar,
    .role = ROLE_REFERENCE,
    .viewer.paging = PAGING_ROWS,
    .convert = convert_calendar,
};

const Format format_feed = {
    .media_types = "application/rss application/atom",
    .extensions = "rss atom",
    .recognise = is_feed,
    .as_markup = &format_xml,
    .role = ROLE_REFERENCE,
    .viewer.paging = PAGING_ROWS,
    .convert = convert_feed,
};

static bool convert_clock(const FormatFile *file, Markup *markup) {
    bool is_converted = convert_by(file, "assets/views/clock.html", markup);
    markup->viewer = NULL;
    return is_converted;
}

const Format format_clock = {.convert = convert_clock};
