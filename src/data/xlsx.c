#include "data/xlsx.h"

#include "base/limits.h"
#include "base/map.h"
#include "data/cell_format.h"
#include "data/xml.h"

#include <stdlib.h>

typedef struct {
    Workbook *workbook;
    Arena *scratch;
    Slice sheet_id, sheet_path;
    bool starts_in_1904;
    Pool strings, codes, styles; /* of Slices; a style is the code of its format */
    Map code_ids;
    bool is_in_cell_styles, is_in_text, is_in_reading_aid;
    Writer text;

    /* The cell that is being read. */
    Slice type, code;
    size_t column;
    bool is_row_hidden, is_hidden[LIMIT_DATA_COLUMNS];
    int row;
} Book;

static void add_slice(Pool *pool, Slice slice) {
    Slice *added = POOL_ADD(pool, Slice);
    if (added)
        *added = slice;
}

static Slice slice_at(const Pool *pool, uint32_t index) {
    return index < pool->count ? *POOL_AT(pool, Slice, index) : SLICE("");
}

static void read_index(Xml *xml, const Token *tag) {
    Book *book = xml->context;
    if (xml_is(tag, "workbookPr"))
        book->starts_in_1904 |= xml_number(tag, "date1904", 0) != 0;
    if (xml_is(tag, "sheet") &&
        workbook_takes_sheet(book->workbook, xml_decoded_attribute(tag, "name", book->scratch),
                             slice_ends_with(xml_attribute(tag, "state"), "hidden")))
        book->sheet_id = xml_attribute(tag, "id");
}

static void read_relation(Xml *xml, const Token *tag) {
    Book *book = xml->context;
    Slice target = xml_attribute(tag, "Target");
    if (!slice_equal(xml_attribute(tag, "Id"), book->sheet_id) || !target.length)
        return;
    Writer path = writer_in(book->scratch);
    writer_put_string(&path, target.data[0] == '/' ? "" : "xl/");
    writer_put(&path, slice_skip(target, target.data[0] == '/'));
    book->sheet_path = writer_keep(&path, book->scratch);
}

static void read_style(Xml *xml, const Token *tag) {
    Book *book = xml->context;
    int id = xml_number(tag, "numFmtId", 0);
    uint32_t own = map_get(&book->code_ids, hash_pair(1, (uint64_t)id));
    if (xml->depth == 2)
        book->is_in_cell_styles = xml_is(tag, "cellXfs");
    if (xml_is(tag, "numFmt") && !own) {
        add_slice(&book->codes, xml_decoded_attribute(tag, "formatCode", book->scratch));
        map_put(&book->code_ids, hash_pair(1, (uint64_t)id), book->codes.count);
    }
    if (xml_is(tag, "xf") && book->is_in_cell_styles)
        add_slice(&book->styles, own ? slice_at(&book->codes, own - 1) : cell_format_built_in(id));
}

/* Control characters are written as in "_x000D_". */
static Slice keep_text(Book *book, Arena *memory) {
    enum { ESCAPE_BYTES = 7 };
    Writer *out = &book->text;
    Slice rest = writer_text(out);
    for (out->length = 0; rest.length; rest = slice_skip(rest, 1)) {
        char c = rest.data[0];
        bool is_escape = rest.length >= ESCAPE_BYTES && slice_starts_with(rest, "_x00") &&
                         rest.data[6] == '_' && ascii_hex_value(rest.data[4]) >= 0 &&
                         ascii_hex_value(rest.data[4]) < 8 && ascii_hex_value(rest.data[5]) >= 0;
        if (is_escape) {
            c = (char)(16 * ascii_hex_value(rest.data[4]) + ascii_hex_value(rest.data[5]));
            rest = slice_skip(rest, ESCAPE_BYTES - 1);
        }
        if (c && c != '\r')
            out->buffer[out->length++] = c;
    }
    Slice text = writer_keep(out, memory);
    *out = (Writer){0};
    return text;
}

/* Of a shared string or a cell. Japanese text may come with how to read it. */
static void follow_text(Book *book, const Token *tag, bool starts) {
    if (xml_is(tag, "rPh"))
        book->is_in_reading_aid = starts;
    book->is_in_text =
        starts && !book->is_in_reading_aid && book->text.buffer && (xml_is(tag, "t") || xml_is(tag, "v"));
}

static void on_text(Xml *xml, const Token *data) {
    Book *book = xml->context;
    if (book->is_in_text)
        xml_write_text(data, &book->text);
}

static void start_in_strings(Xml *xml, const Token *tag) {
    Book *book = xml->context;
    if (xml_is(tag, "si"))
        book->text = writer_in(book->workbook->intake->memory);
    follow_text(book, tag, true);
}

static void end_in_strings(Xml *xml, const Token *tag) {
    Book *book = xml->context;
    if (xml_is(tag, "si") && book->text.buffer)
        add_slice(&book->strings, keep_text(book, book->workbook->intake->memory));
    follow_text(book, tag, false);
}

/* "AB12" is in column 27. */
static size_t column_of(Slice reference, size_t otherwise) {
    size_t number = 0;
    for (size_t i = 0; i < 3 && i < reference.length && ascii_is_letter(reference.data[i]); i++)
        number = 26 * number + (size_t)(ascii_lower(reference.data[i]) - 'a' + 1);
    return number ? number - 1 : otherwise;
}

static void start_in_sheet(Xml *xml, const Token *tag) {
    Book *book = xml->context;
    if (xml_is(tag, "c")) {
        book->column = column_of(xml_attribute(tag, "r"), book->column);
        book->type = xml_attribute(tag, "t");
        book->code = slice_at(&book->styles, (uint32_t)xml_number(tag, "s", 0));
        book->text = writer_in(book->workbook->intake->memory);
    } else if (xml_is(tag, "row")) {
        int row = xml_number(tag, "r", 0);
        if (row - 1 > book->row)
            rows_end_line(&book->workbook->rows);
        book->row = row;
        book->column = 0;
        book->is_row_hidden = xml_number(tag, "hidden", 0);
    } else if (xml_is(tag, "col") && xml_number(tag, "hidden", 0)) {
        for (int i = xml_number(tag, "min", 1);
             i && i <= xml_number(tag, "max", 0) && i <= LIMIT_DATA_COLUMNS; i++)
            book->is_hidden[i - 1] = true;
    }
    follow_text(book, tag, true);
}

static Slice shown_text(Book *book) {
    Intake *intake = book->workbook->intake;
    if (slice_word_index(book->type, "str inlineStr e") >= 0 || !book->text.length)
        return keep_text(book, intake->memory);
    char value[48];
    string_set(value, sizeof value, writer_text(&book->text));
    book->text = (Writer){0};
    if (slice_is(book->type, "s"))
        return slice_at(&book->strings, (uint32_t)strtoul(value, NULL, 10));
    if (slice_is(book->type, "b"))
        return strcmp(value, "0") ? SLICE("TRUE") : SLICE("FALSE");
    Writer out = writer_in(intake->memory);
    if (slice_is(book->type, "d"))
        cell_format_write(book->code, cell_format_serial_of(slice_of(value)), false, intake->locale, &out);
    else
        cell_format_write(book->code, strtod(value, NULL), book->starts_in_1904, intake->locale, &out);
    return writer_keep(&out, intake->memory);
}

static void end_in_sheet(Xml *xml, const Token *tag) {
    Book *book = xml->context;
    if (xml_is(tag, "c") && book->text.buffer) {
        Slice text = shown_text(book);
        if (!book->is_row_hidden && (book->column >= LIMIT_DATA_COLUMNS || !book->is_hidden[book->column]))
            rows_add_cell(&book->workbook->rows, book->column, text, NULL);
        book->column++;
    } else if (xml_is(tag, "row") && !book->is_row_hidden) {
        rows_end_line(&book->workbook->rows);
    }
    follow_text(book, tag, false);
}

static Pool pool_for(Book *book, Slice part, size_t least_bytes_each) {
    return pool_carve(book->scratch, (part.length / least_bytes_each + 1) * sizeof(Slice), sizeof(Slice),
                      "data");
}

void xlsx_read(Workbook *workbook, Slice index) {
    Book book = {workbook, &workbook->intake->scratch, .code_ids.arena = &workbook->intake->scratch};
    xml_read(&(Xml){read_index, .context = &book}, index, DIALECT_XML);
    xml_read(&(Xml){read_relation, .context = &book},
             workbook->part(workbook, SLICE("xl/_rels/workbook.xml.rels")), DIALECT_XML);
    if (!book.sheet_path.length)
        return;
    Slice styles = workbook->part(workbook, SLICE("xl/styles.xml"));
    book.codes = pool_for(&book, styles, sizeof "<numFmt/>");
    book.styles = pool_for(&book, styles, sizeof "<xf/>");
    xml_read(&(Xml){read_style, .context = &book}, styles, DIALECT_XML);
    Slice strings = workbook->part(workbook, SLICE("xl/sharedStrings.xml"));
    book.strings = pool_for(&book, strings, sizeof "<si><t/></si>");
    xml_read(&(Xml){start_in_strings, end_in_strings, on_text, .context = &book}, strings, DIALECT_XML);
    book.text = (Writer){0};
    book.is_in_text = false;
    xml_read(&(Xml){start_in_sheet, end_in_sheet, on_text, .context = &book},
             workbook->part(workbook, book.sheet_path), DIALECT_XML);
}
