/* The workbook's index names its sheets, and its relationships say where those lie. The styles and the shared
 * strings are read first, and then each sheet that is wanted streams into the grid. */
#include "sources/data/xlsx.h"

#include "base/geometry.h"
#include "base/map.h"
#include "sources/data/cell_format.h"
#include "sources/data/package.h"
#include "sources/data/xlsx_text.h"

#include <stdlib.h>

typedef struct {
    Slice code; /* of its format */
    bool is_struck;
} CellStyle;

typedef struct {
    Workbook *workbook;
    Arena *scratch;
    Slice index_path, relationships;
    bool starts_in_1904;
    Pool strings, codes, styles;
    Map code_ids, struck_fonts;
    Slice section; /* of the styles */
    int font_count;
    XlsxText text;
} Book;

typedef struct {
    Book *book;
    Slice name;
    Map merges; /* from a cell's place to its columns and rows */
    int row;    /* from 1 */
    bool is_row_hidden;
    /* The cell that is being read. */
    size_t column;
    Slice type;
    CellStyle style;
    bool has_formula;
} Sheet;

static void add_slice(Pool *pool, Slice slice) {
    Slice *added = POOL_ADD(pool, Slice);
    if (added)
        *added = slice;
}

static Slice slice_at(const Pool *pool, uint32_t index) {
    return index < pool->count ? *POOL_AT(pool, Slice, index) : SLICE("");
}

static void add_style(Book *book, const Token *tag) {
    int id = xml_number(tag, "numFmtId", 0);
    uint32_t own = map_get(&book->code_ids, hash_pair(1, (uint64_t)id));
    CellStyle *style = POOL_ADD(&book->styles, CellStyle);
    if (!style)
        return;
    style->code = own ? slice_at(&book->codes, own - 1) : cell_format_built_in(id);
    style->is_struck = map_get(&book->struck_fonts, hash_pair(1, (uint64_t)xml_number(tag, "fontId", 0)));
}

static void read_style(Xml *xml, const Token *tag) {
    Book *book = xml->context;
    if (xml->depth == 2)
        book->section = tag->text;
    if (slice_ends_with(book->section, "numFmts") && xml_is(tag, "numFmt")) {
        add_slice(&book->codes, xml_decoded_attribute(tag, "formatCode", book->scratch));
        map_put(&book->code_ids, hash_pair(1, (uint64_t)xml_number(tag, "numFmtId", 0)), book->codes.count);
    } else if (slice_ends_with(book->section, "fonts")) {
        book->font_count += xml_is(tag, "font");
        if (xlsx_strikes(tag))
            map_put(&book->struck_fonts, hash_pair(1, (uint64_t)book->font_count - 1), 1);
    } else if (slice_ends_with(book->section, "cellXfs") && xml_is(tag, "xf")) {
        add_style(book, tag);
    }
}

static void start_in_strings(Xml *xml, const Token *tag) {
    Book *book = xml->context;
    if (xml_is(tag, "si"))
        xlsx_text_begin(&book->text, book->workbook->intake->memory);
    xlsx_text_start_tag(&book->text, tag);
}

static void text_in_strings(Xml *xml, const Token *data) {
    xlsx_text_data(&((Book *)xml->context)->text, data);
}

static void end_in_strings(Xml *xml, const Token *tag) {
    Book *book = xml->context;
    if (xml_is(tag, "si") && book->text.out.buffer)
        add_slice(&book->strings, xlsx_text_keep(&book->text, book->workbook->intake->memory));
    xlsx_text_end_tag(&book->text, tag);
}

typedef struct {
    int column, row; /* from 1; 0 if it does not say */
} Place;

/* "AB12" is in column 28. */
static Place place_of(Slice reference) {
    Place place = {0};
    for (int i = 0; i < 3 && reference.length && ascii_is_letter(reference.data[0]); i++) {
        place.column = 26 * place.column + ascii_lower(reference.data[0]) - 'a' + 1;
        reference = slice_skip(reference, 1);
    }
    slice_to_integer(reference, 1, INT32_MAX, &place.row);
    return place;
}

/* A merge's rows and columns share one value of the map. */
enum { MERGED_COLUMN_BITS = 11, MOST_MERGED_ROWS = 1 << 20 };
_Static_assert(LIMIT_DATA_COLUMNS < 1 << MERGED_COLUMN_BITS, "a merge may be as wide as a table");

static void read_merge(Xml *xml, const Token *tag) {
    Sheet *sheet = xml->context;
    Slice range = xml_is(tag, "mergeCell") ? xml_attribute(tag, "ref") : SLICE("");
    Place first = place_of(slice_cut(&range, ':')), last = place_of(range);
    if (!first.row || !first.column || last.row < first.row || last.column < first.column)
        return;
    int rows = int_min(last.row - first.row + 1, MOST_MERGED_ROWS);
    int columns = int_min(last.column - first.column + 1, LIMIT_DATA_COLUMNS);
    map_put(&sheet->merges, hash_pair((uint64_t)first.column, (uint64_t)first.row),
            (uint32_t)rows << MERGED_COLUMN_BITS | (uint32_t)columns);
}

static bool is_zero(Slice text) {
    double number;
    return slice_cut_number(&text, &number) && number == 0;
}

static void start_row(Sheet *sheet, const Token *tag) {
    int next = sheet->row + (sheet->row < INT32_MAX);
    sheet->row = xml_number(tag, "r", next);
    grid_skip_rows(&sheet->book->workbook->grid, sheet->row - next);
    sheet->column = 0;
    sheet->is_row_hidden = xml_number(tag, "hidden", 0) || is_zero(xml_attribute(tag, "ht"));
}

static void start_cell(Sheet *sheet, const Token *tag) {
    Book *book = sheet->book;
    int column = place_of(xml_attribute(tag, "r")).column;
    uint32_t style = (uint32_t)xml_number(tag, "s", 0);
    sheet->column = column ? (size_t)column - 1 : sheet->column;
    sheet->type = xml_attribute(tag, "t");
    sheet->style = style < book->styles.count ? *POOL_AT(&book->styles, CellStyle, style) : (CellStyle){0};
    sheet->has_formula = false;
    xlsx_text_begin(&book->text, book->workbook->intake->memory);
}

static void hide_columns(CellGrid *grid, const Token *tag) {
    if (!xml_number(tag, "hidden", 0) && !is_zero(xml_attribute(tag, "width")))
        return;
    for (int i = xml_number(tag, "min", 1); i && i <= xml_number(tag, "max", 0) && i <= LIMIT_DATA_COLUMNS;
         i++)
        grid->is_hidden[i - 1] = true;
}

static void start_in_sheet(Xml *xml, const Token *tag) {
    Sheet *sheet = xml->context;
    if (xml_is(tag, "c"))
        start_cell(sheet, tag);
    else if (xml_is(tag, "f"))
        sheet->has_formula = true;
    else if (xml_is(tag, "row"))
        start_row(sheet, tag);
    else if (xml_is(tag, "col"))
        hide_columns(&sheet->book->workbook->grid, tag);
    xlsx_text_start_tag(&sheet->book->text, tag);
}

static void text_in_sheet(Xml *xml, const Token *data) {
    xlsx_text_data(&((Sheet *)xml->context)->book->text, data);
}

static Slice shown_text(Sheet *sheet) {
    Book *book = sheet->book;
    Intake *intake = book->workbook->intake;
    Slice code = sheet->style.code;
    if (slice_word_index(sheet->type, "str inlinestr") >= 0)
        return cell_format_text(code, xlsx_text_keep(&book->text, intake->memory), intake->memory);
    if (slice_is(sheet->type, "e"))
        return xlsx_text_keep(&book->text, intake->memory);
    char value[48];
    string_set(value, sizeof value, slice_trim(writer_text(&book->text.out)));
    book->text = (XlsxText){0};
    if (!value[0])
        return sheet->has_formula ? workbook_report_formula(book->workbook, sheet->name) : SLICE("");
    if (slice_is(sheet->type, "s"))
        return cell_format_text(code, slice_at(&book->strings, (uint32_t)strtoul(value, NULL, 10)),
                                intake->memory);
    if (slice_is(sheet->type, "b"))
        return cell_format_text(code, strcmp(value, "0") ? SLICE("TRUE") : SLICE("FALSE"), intake->memory);
    Writer out = writer_in(intake->memory);
    if (slice_is(sheet->type, "d"))
        cell_format_write(code, cell_format_serial_of(slice_of(value)), false, intake->locale, &out);
    else
        cell_format_write(code, strtod(value, NULL), book->starts_in_1904, intake->locale, &out);
    return writer_keep(&out, intake->memory);
}

static void end_in_sheet(Xml *xml, const Token *tag) {
    Sheet *sheet = xml->context;
    CellGrid *grid = &sheet->book->workbook->grid;
    if (xml_is(tag, "c") && sheet->book->text.out.buffer) {
        uint32_t merge = map_get(&sheet->merges, hash_pair(sheet->column + 1, (uint64_t)sheet->row));
        Cell cell = {shown_text(sheet), NULL, (int)(merge % (1 << MERGED_COLUMN_BITS)),
                     (int)(merge >> MERGED_COLUMN_BITS), sheet->style.is_struck};
        grid_add_cell(grid, sheet->column++, cell);
    } else if (xml_is(tag, "row")) {
        grid_end_row(grid, sheet->is_row_hidden ? ROW_HIDDEN : ROW_SHOWN);
    }
    xlsx_text_end_tag(&sheet->book->text, tag);
}

static Slice related_part(Book *book, RelationKey key, Slice wanted) {
    Path path;
    return book->workbook->part(book->workbook,
                                package_follow(book->relationships, book->index_path, key, wanted, path));
}

/* Its memory is the next sheet's again afterwards. The merges come after the cells, and are read first. */
static void read_sheet(Book *book, Slice name, Slice id) {
    size_t mark = book->scratch->used;
    Sheet sheet = {book, name, .merges.arena = book->scratch};
    Slice part = related_part(book, RELATION_BY_ID, id);
    book->text = (XlsxText){0};
    xml_read(&(Xml){read_merge, .context = &sheet}, slice_skip(part, slice_find(part, SLICE("mergeCells"))),
             DIALECT_XML);
    xml_read(&(Xml){start_in_sheet, end_in_sheet, text_in_sheet, .context = &sheet}, part, DIALECT_XML);
    workbook_end_sheet(book->workbook, name);
    arena_rewind(book->scratch, mark);
}

static void read_index(Xml *xml, const Token *tag) {
    Book *book = xml->context;
    if (xml_is(tag, "workbookPr"))
        book->starts_in_1904 |= xml_number(tag, "date1904", 0) != 0;
    if (!xml_is(tag, "sheet"))
        return;
    Slice name = xml_decoded_attribute(tag, "name", book->scratch);
    if (workbook_wants_sheet(book->workbook, name, slice_ends_with(xml_attribute(tag, "state"), "hidden")))
        read_sheet(book, name, xml_attribute(tag, "id"));
}

static Pool pool_for(Book *book, Slice part, size_t least_bytes_each, size_t item_size) {
    return pool_carve(book->scratch, (part.length / least_bytes_each + 1) * item_size, item_size, "data");
}

/* Some programs leave these two out of the relationships. */
static Slice shared_part(Book *book, Slice type, Slice usual_path) {
    Slice part = related_part(book, RELATION_BY_TYPE, type);
    return part.length ? part : book->workbook->part(book->workbook, usual_path);
}

static void read_shared_parts(Book *book) {
    Slice styles = shared_part(book, SLICE("styles"), SLICE("xl/styles.xml"));
    book->codes = pool_for(book, styles, strlen("<numFmt/>"), sizeof(Slice));
    book->styles = pool_for(book, styles, strlen("<xf/>"), sizeof(CellStyle));
    xml_read(&(Xml){read_style, .context = book}, styles, DIALECT_XML);
    Slice strings = shared_part(book, SLICE("sharedStrings"), SLICE("xl/sharedStrings.xml"));
    book->strings = pool_for(book, strings, strlen("<si><t/></si>"), sizeof(Slice));
    xml_read(&(Xml){start_in_strings, end_in_strings, text_in_strings, .context = book}, strings,
             DIALECT_XML);
}

bool xlsx_read(Workbook *workbook) {
    Arena *scratch = &workbook->intake->scratch;
    Book book = {workbook, scratch, .code_ids.arena = scratch, .struck_fonts.arena = scratch};
    Path path, index_path;
    Slice top = workbook->part(workbook, package_relationships_of(SLICE(""), path));
    book.index_path = package_follow(top, SLICE(""), RELATION_BY_TYPE, SLICE("officeDocument"), index_path);
    if (!book.index_path.length)
        book.index_path = SLICE("xl/workbook.xml");
    Slice index = workbook->part(workbook, book.index_path);
    if (!index.length)
        return false;
    book.relationships = workbook->part(workbook, package_relationships_of(book.index_path, path));
    read_shared_parts(&book);
    xml_read(&(Xml){read_index, .context = &book}, index, DIALECT_XML);
    return true;
}
