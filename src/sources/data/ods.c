/* content.xml has the styles first, and then each sheet as a table of rows. Rows and cells that are alike are
 * written once, with how often they repeat. */
#include "sources/data/ods.h"

#include "base/geometry.h"
#include "base/map.h"
#include "sources/data/plain_text.h"
#include "sources/data/xml.h"

typedef struct {
    Workbook *workbook;
    Map hidden_styles, struck_styles;
    uint64_t style; /* that is being defined */
    Slice name;
    int sheet_depth;             /* 0 outside a sheet that is wanted */
    int aside_depth;             /* 0 outside a cell's comment or drawing */
    int struck_depth;            /* 0 outside a run that is struck out */
    size_t columns, column, end; /* `end` is after the last cell that has text */
    int row_repeats, cell_repeats;
    bool is_row_hidden, is_in_paragraph;
    bool lacks_value; /* the cell has only a formula */
    Cell cell;
    Writer text;
    bool is_struck[LIMIT_DATA_COLUMNS + 1]; /* by the column's style */
    Cell cells[LIMIT_DATA_COLUMNS + 1];
} Sheet;

static bool is_hidden(const Token *tag) {
    Slice visibility = xml_attribute(tag, "visibility");
    return visibility.data && !slice_is(visibility, "visible");
}

static bool is_cell(const Token *tag) {
    return xml_is(tag, "table-cell") || xml_is(tag, "covered-table-cell");
}

static bool is_struck(const Sheet *sheet, Slice style) {
    return map_get(&sheet->struck_styles, slice_hash(style));
}

static void start_outside(Sheet *sheet, const Token *tag, int depth) {
    Slice stroke = xml_attribute(tag, "text-line-through-style");
    if (xml_is(tag, "style"))
        sheet->style = slice_hash(xml_attribute(tag, "name"));
    if (xml_is(tag, "table-properties") && slice_is(xml_attribute(tag, "display"), "false"))
        map_put(&sheet->hidden_styles, sheet->style, 1);
    if (stroke.length && !slice_is(stroke, "none"))
        map_put(&sheet->struck_styles, sheet->style, 1);
    if (!xml_is(tag, "table"))
        return;
    sheet->name = xml_decoded_attribute(tag, "name", &sheet->workbook->intake->scratch);
    sheet->columns = 0;
    bool is_shown = !map_get(&sheet->hidden_styles, slice_hash(xml_attribute(tag, "style-name")));
    sheet->sheet_depth = workbook_wants_sheet(sheet->workbook, sheet->name, !is_shown) ? depth : 0;
}

static void start_in_paragraph(Sheet *sheet, const Token *tag, int depth) {
    enum { MOST_SPACES = 100 };
    if (xml_is(tag, "s"))
        writer_repeat(&sheet->text, ' ', (size_t)int_min(MOST_SPACES, xml_number(tag, "c", 1)));
    if (xml_is(tag, "tab") || xml_is(tag, "line-break"))
        writer_put_byte(&sheet->text, xml_is(tag, "tab") ? '\t' : '\n');
    if (xml_is(tag, "span") && !sheet->struck_depth && is_struck(sheet, xml_attribute(tag, "style-name")))
        sheet->struck_depth = depth;
}

static void add_columns(Sheet *sheet, const Token *tag) {
    for (int left = xml_number(tag, "number-columns-repeated", 1);
         left && sheet->columns < LIMIT_DATA_COLUMNS; left--) {
        sheet->is_struck[sheet->columns] = is_struck(sheet, xml_attribute(tag, "default-cell-style-name"));
        sheet->workbook->grid.is_hidden[sheet->columns++] = is_hidden(tag);
    }
}

static void start_cell(Sheet *sheet, const Token *tag) {
    Slice style = xml_attribute(tag, "style-name");
    sheet->cell_repeats = xml_number(tag, "number-columns-repeated", 1);
    sheet->cell = (Cell){.columns = xml_number(tag, "number-columns-spanned", 1),
                         .rows = xml_number(tag, "number-rows-spanned", 1),
                         .is_struck = style.data ? is_struck(sheet, style) : sheet->is_struck[sheet->column]};
    sheet->lacks_value = xml_attribute(tag, "formula").data && !xml_attribute(tag, "value-type").data;
    sheet->text = writer_in(sheet->workbook->intake->memory);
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
        start_in_paragraph(sheet, tag, xml->depth);
    } else if (xml_is(tag, "table-column")) {
        add_columns(sheet, tag);
    } else if (xml_is(tag, "table-row")) {
        sheet->row_repeats = xml_number(tag, "number-rows-repeated", 1);
        sheet->is_row_hidden = is_hidden(tag);
    } else if (is_cell(tag)) {
        start_cell(sheet, tag);
    } else if (xml_is(tag, "p") && sheet->text.buffer) {
        writer_repeat(&sheet->text, '\n', sheet->text.length > 0);
        sheet->is_in_paragraph = true;
        sheet->lacks_value = false;
    }
}

static void on_text(Xml *xml, const Token *data) {
    Sheet *sheet = xml->context;
    size_t start = sheet->text.length;
    if (!sheet->is_in_paragraph || sheet->aside_depth)
        return;
    xml_write_text(data, &sheet->text);
    if (sheet->struck_depth)
        plain_text_strike(&sheet->text, start);
}

/* A sheet ends with a million empty rows, each a thousand cells wide, so repeating what is empty costs
 * nothing. */
static void end_cell(Sheet *sheet, bool is_covered) {
    Cell cell = sheet->cell;
    cell.text = writer_keep(&sheet->text, sheet->workbook->intake->memory);
    if (sheet->lacks_value)
        cell.text = workbook_report_formula(sheet->workbook, sheet->name);
    size_t end = sheet->column + (size_t)sheet->cell_repeats;
    end = end < COUNT_OF(sheet->cells) ? end : COUNT_OF(sheet->cells);
    for (size_t column = sheet->column; cell.text.length && !is_covered && column < end;
         sheet->end = ++column)
        sheet->cells[column] = cell;
    sheet->column = end < LIMIT_DATA_COLUMNS ? end : LIMIT_DATA_COLUMNS;
    sheet->text = (Writer){0};
    sheet->is_in_paragraph = false;
}

static void end_row(Sheet *sheet) {
    CellGrid *grid = &sheet->workbook->grid;
    int repeats = sheet->is_row_hidden ? int_min(1, sheet->row_repeats) : sheet->row_repeats, done = 0;
    while (done < repeats && !grid->intake->scratch.ledger->exhausted) {
        for (size_t column = 0; column < sheet->end; column++)
            grid_add_cell(grid, column, sheet->cells[column]);
        grid_end_row(grid, sheet->is_row_hidden ? ROW_HIDDEN : ROW_SHOWN);
        done++;
        if (grid->follows_gap)
            break;
    }
    grid_skip_rows(grid, repeats - done);
    memset(sheet->cells, 0, sheet->end * sizeof *sheet->cells);
    sheet->column = sheet->end = 0;
}

static void on_end(Xml *xml, const Token *tag) {
    Sheet *sheet = xml->context;
    if (!sheet->sheet_depth)
        return;
    if (xml->depth == sheet->struck_depth)
        sheet->struck_depth = 0;
    if (sheet->aside_depth) {
        sheet->aside_depth = xml->depth == sheet->aside_depth ? 0 : sheet->aside_depth;
    } else if (xml->depth == sheet->sheet_depth) {
        sheet->text = (Writer){0};
        sheet->is_in_paragraph = false;
        workbook_end_sheet(sheet->workbook, sheet->name);
        sheet->sheet_depth = 0;
    } else if (xml_is(tag, "p")) {
        sheet->is_in_paragraph = false;
    } else if (is_cell(tag) && sheet->text.buffer) {
        end_cell(sheet, xml_is(tag, "covered-table-cell"));
    } else if (xml_is(tag, "table-row")) {
        end_row(sheet);
    }
}

void ods_read(Workbook *workbook) {
    Arena *scratch = &workbook->intake->scratch;
    Sheet sheet = {workbook, .hidden_styles.arena = scratch, .struck_styles.arena = scratch};
    xml_read(&(Xml){on_start, on_end, on_text, .context = &sheet},
             workbook->part(workbook, SLICE("content.xml")), DIALECT_XML);
}
