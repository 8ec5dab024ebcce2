#include "data/ods.h"

#include "base/limits.h"
#include "base/map.h"
#include "data/xml.h"

typedef struct {
    Workbook *workbook;
    Map hidden_styles;
    uint64_t style;
    int sheet_depth,
        aside_depth; /* 0 outside the sheet that is taken, and outside a cell's comment or drawing */
    size_t columns, column, end; /* `end` is after the last cell that has text */
    int row_repeats, cell_repeats;
    bool is_in_paragraph;
    Writer text;
    bool is_hidden[LIMIT_DATA_COLUMNS + 1];
    Slice cells[LIMIT_DATA_COLUMNS + 1];
} Sheet;

static bool is_hidden(const Token *tag) {
    Slice visibility = xml_attribute(tag, "visibility");
    return visibility.data && !slice_is(visibility, "visible");
}

static bool is_cell(const Token *tag) {
    return xml_is(tag, "table-cell") || xml_is(tag, "covered-table-cell");
}

static void start_outside(Sheet *sheet, const Token *tag, int depth) {
    if (xml_is(tag, "style"))
        sheet->style = slice_hash(xml_attribute(tag, "name"));
    if (xml_is(tag, "table-properties") && slice_is(xml_attribute(tag, "display"), "false"))
        map_put(&sheet->hidden_styles, sheet->style, 1);
    if (xml_is(tag, "table") &&
        workbook_takes_sheet(sheet->workbook,
                             xml_decoded_attribute(tag, "name", &sheet->workbook->intake->scratch),
                             map_get(&sheet->hidden_styles, slice_hash(xml_attribute(tag, "style-name")))))
        sheet->sheet_depth = depth;
}

static void start_in_paragraph(Sheet *sheet, const Token *tag) {
    enum { MOST_SPACES = 100 };
    if (xml_is(tag, "s"))
        writer_repeat(&sheet->text, ' ', (size_t)xml_number(tag, "c", 1) % MOST_SPACES);
    if (xml_is(tag, "tab") || xml_is(tag, "line-break"))
        writer_put_byte(&sheet->text, xml_is(tag, "tab") ? '\t' : '\n');
}

static void on_start(Xml *xml, const Token *tag) {
    Sheet *sheet = xml->context;
    if (!sheet->sheet_depth) {
        start_outside(sheet, tag, xml->depth);
    } else if (sheet->aside_depth) {
        return;
    } else if (xml_is(tag, "annotation") || xml_is(tag, "shapes") || slice_starts_with(tag->text, "draw:")) {
        sheet->aside_depth = xml->depth;
    } else if (sheet->is_in_paragraph) {
        start_in_paragraph(sheet, tag);
    } else if (xml_is(tag, "table-column")) {
        for (int left = xml_number(tag, "number-columns-repeated", 1);
             left && sheet->columns < LIMIT_DATA_COLUMNS; left--)
            sheet->is_hidden[sheet->columns++] = is_hidden(tag);
    } else if (xml_is(tag, "table-row")) {
        sheet->row_repeats = is_hidden(tag) ? 0 : xml_number(tag, "number-rows-repeated", 1);
    } else if (is_cell(tag)) {
        sheet->cell_repeats = xml_number(tag, "number-columns-repeated", 1);
        sheet->text = writer_in(sheet->workbook->intake->memory);
    } else if (xml_is(tag, "p") && sheet->text.buffer) {
        writer_repeat(&sheet->text, '\n', sheet->text.length > 0);
        sheet->is_in_paragraph = true;
    }
}

static void on_text(Xml *xml, const Token *data) {
    Sheet *sheet = xml->context;
    if (sheet->is_in_paragraph && !sheet->aside_depth)
        xml_write_text(data, &sheet->text);
}

/* A sheet ends with a million empty rows, each a thousand cells wide, so repeating what is empty costs
 * nothing. */
static void end_cell(Sheet *sheet, bool is_covered) {
    Slice text = writer_keep(&sheet->text, sheet->workbook->intake->memory);
    size_t end = sheet->column + (size_t)sheet->cell_repeats;
    end = end < COUNT_OF(sheet->cells) ? end : COUNT_OF(sheet->cells);
    for (size_t column = sheet->column; text.length && !is_covered && column < end; sheet->end = ++column)
        sheet->cells[column] = text;
    sheet->column = end < LIMIT_DATA_COLUMNS ? end : LIMIT_DATA_COLUMNS;
    sheet->text = (Writer){0};
    sheet->is_in_paragraph = false;
}

static void end_row(Sheet *sheet) {
    Rows *rows = &sheet->workbook->rows;
    for (int i = 0; i < sheet->row_repeats && !rows->intake->scratch.ledger->exhausted; i++) {
        for (size_t column = 0; column < sheet->end; column++)
            if (!sheet->is_hidden[column])
                rows_add_cell(rows, column, sheet->cells[column], NULL);
        rows_end_line(rows);
        if (rows->follows_gap)
            break;
    }
    memset(sheet->cells, 0, sheet->end * sizeof *sheet->cells);
    sheet->column = sheet->end = 0;
}

static void on_end(Xml *xml, const Token *tag) {
    Sheet *sheet = xml->context;
    if (!sheet->sheet_depth)
        return;
    if (sheet->aside_depth)
        sheet->aside_depth = xml->depth == sheet->aside_depth ? 0 : sheet->aside_depth;
    else if (xml->depth == sheet->sheet_depth)
        xml->lexer.stopped = true;
    else if (xml_is(tag, "p"))
        sheet->is_in_paragraph = false;
    else if (is_cell(tag) && sheet->text.buffer)
        end_cell(sheet, xml_is(tag, "covered-table-cell"));
    else if (xml_is(tag, "table-row"))
        end_row(sheet);
}

void ods_read(Workbook *workbook, Slice content) {
    Sheet sheet = {workbook, .hidden_styles.arena = &workbook->intake->scratch};
    xml_read(&(Xml){on_start, on_end, on_text, .context = &sheet}, content, DIALECT_XML);
}
