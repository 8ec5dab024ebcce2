#include "data/rows.h"

#include "base/limits.h"
#include "base/map.h"

typedef struct Entry {
    struct Entry *next;
    Slice text;
    size_t column;
} Entry;

/* Only what is not empty is kept. */
struct Line {
    Line *next;
    Entry *first, *last;
    const char *at;
    size_t count;
    bool follows_gap;
};

typedef struct {
    Slice name;
    size_t texts, numbers;
} Column;

enum { MOST_TITLE_LINES = 20 };

static Slice trimmed(Slice text) {
    static const char no_break_space[] = "\u00A0";
    text = slice_trim(text);
    while (slice_starts_with(text, no_break_space))
        text = slice_trim(slice_skip(text, 2));
    while (slice_ends_with(text, no_break_space))
        text = slice_trim(slice_head(text, text.length - 2));
    return text;
}

static Line *open_line(Rows *rows, const char *at) {
    Line *line = rows->is_in_line ? rows->last : ARENA_TAKE(&rows->intake->scratch, Line, 1);
    if (!line || rows->is_in_line)
        return line;
    *line = (Line){.at = at, .follows_gap = rows->follows_gap};
    *(rows->first ? &rows->last->next : &rows->first) = line;
    rows->is_in_line = true;
    return rows->last = line;
}

void rows_add_cell(Rows *rows, size_t column, Slice text, const char *at) {
    if (!(text = trimmed(text)).length)
        return;
    if (column >= LIMIT_DATA_COLUMNS) {
        intake_fail(rows->intake, at, "a table may have only %d columns", LIMIT_DATA_COLUMNS);
        return;
    }
    Line *line = open_line(rows, at);
    Entry *entry = line && (!line->count || line->last->column < column)
                       ? ARENA_TAKE(&rows->intake->scratch, Entry, 1)
                       : NULL;
    if (!entry)
        return;
    *entry = (Entry){NULL, text, column};
    *(line->count++ ? &line->last->next : &line->first) = entry;
    line->last = entry;
}

void rows_end_line(Rows *rows) {
    rows->follows_gap = !rows->is_in_line;
    rows->is_in_line = false;
}

/* An amount, a time or a share, with a sign or a unit of a few bytes. */
static bool is_number(Slice text) {
    size_t digits = 0, others = 0;
    for (size_t i = 0; i < text.length; i++) {
        digits += ascii_is_digit(text.data[i]);
        others += !ascii_is_digit(text.data[i]) && !strchr(" .,:'-+%()", text.data[i]);
    }
    return digits && others <= 5 && !(ascii_is_letter(text.data[0]) && others > 3);
}

static bool has_number(const Line *line) {
    for (const Entry *entry = line->first; entry; entry = entry->next)
        if (ascii_is_digit(entry->text.data[0]) && is_number(entry->text))
            return true;
    return false;
}

/* A title or a note is narrower than the table, and stands alone, apart, or over a line that reads like a
 * header. */
static bool is_above_header(const Line *line) {
    const Line *wider = line->next;
    bool is_apart = false;
    for (int i = 0; wider && i < MOST_TITLE_LINES; i++, wider = wider->next) {
        is_apart |= wider->follows_gap;
        if (wider->count > line->count)
            break;
    }
    if (!wider || wider->count <= line->count)
        return false;
    return line->count == 1 || (!has_number(wider) && (is_apart || 2 * line->count <= wider->count));
}

static Slice letters_of(size_t column, Arena *memory) {
    char letters[4];
    size_t start = sizeof letters;
    for (column++; column; column = (column - 1) / 26)
        letters[--start] = (char)('A' + (column - 1) % 26);
    return arena_copy(memory, (Slice){letters + start, sizeof letters - start});
}

/* On one line, and unlike those before it. */
static Slice name_from(Slice text, Map *taken, Arena *memory) {
    Writer name = writer_in(memory);
    for (Slice word; (word = slice_cut_word(&text)).length; writer_put(&name, word))
        writer_repeat(&name, ' ', name.length > 0);
    uint64_t key = slice_hash(writer_text(&name));
    uint32_t number = map_get(taken, key) + 1;
    map_put(taken, key, number);
    if (number > 1)
        writer_format(&name, " %u", number);
    return writer_keep(&name, memory);
}

static bool repeats(const Line *line, const Line *header) {
    const Entry *own = line->first;
    for (const Entry *entry = header->first; entry && own; entry = entry->next, own = own->next)
        if (!slice_equal(entry->text, own->text))
            return false;
    return line->count == header->count && header->count > 1;
}

/* Returns how many there are. One without a header is called by its letter. */
static size_t survey_columns(Rows *rows, const Line *header, Column *columns) {
    Intake *intake = rows->intake;
    Map taken = {.arena = &intake->scratch};
    size_t count = header->last->column + 1;
    for (const Entry *entry = header->first; entry; entry = entry->next)
        columns[entry->column].name = name_from(entry->text, &taken, intake->memory);
    for (const Line *line = header->next; line; line = line->next) {
        if (line->last->column >= count && line->at)
            diagnostics_report(
                intake->diagnostics, SEVERITY_WARNING, &intake->source, line->at,
                "this row has more cells than the header; put a cell that holds the separator in quotes");
        count = line->last->column < count ? count : line->last->column + 1;
        for (const Entry *entry = line->first; entry; entry = entry->next) {
            Column *column = &columns[entry->column];
            if (!column->name.length)
                column->name = name_from(letters_of(entry->column, &intake->scratch), &taken, intake->memory);
            ++*(is_number(entry->text) ? &column->numbers : &column->texts);
        }
    }
    return count;
}

static void add_row(Arena *memory, Datum *list, const Line *line, const Column *columns, size_t count) {
    Datum *row = datum_add(memory, list, SLICE(""), DATUM_ROW);
    const Entry *entry = line->first;
    for (size_t i = 0; i < count && row; i++) {
        bool has_text = entry && entry->column == i;
        if (columns[i].name.length)
            datum_add_text(memory, row, columns[i].name, has_text ? entry->text : SLICE(""));
        entry = has_text ? entry->next : entry;
    }
}

static void add_columns(Arena *memory, Datum *extras, const Column *columns, size_t count) {
    Datum *list = datum_add(memory, extras, SLICE("columns"), DATUM_LIST);
    for (const Column *column = columns; column < columns + count; column++) {
        if (!column->name.length)
            continue;
        Datum *own = datum_add(memory, list, SLICE(""), DATUM_OBJECT);
        datum_add_text(memory, own, SLICE("name"), column->name);
        datum_add_flag(memory, own, SLICE("is_number"),
                       column != columns && column->numbers > 2 * column->texts);
    }
}

Datum *rows_finish(Rows *rows) {
    Intake *intake = rows->intake;
    Arena *memory = intake->memory;
    Column *columns = ARENA_TAKE(&intake->scratch, Column, LIMIT_DATA_COLUMNS);
    if (intake->cause[0] || intake->scratch.ledger->exhausted || !columns)
        return NULL;
    const Line *header = rows->first;
    if (!header)
        return intake_fail(intake, NULL, "it is empty");
    for (int i = 0; i < MOST_TITLE_LINES && is_above_header(header); i++)
        header = header->next;
    size_t count = survey_columns(rows, header, columns);
    Datum *list = datum_add(memory, NULL, SLICE(""), DATUM_LIST), *extras = datum_extras(memory, list);
    datum_add_text(memory, extras, SLICE("title"),
                   header == rows->first ? SLICE("") : rows->first->first->text);
    add_columns(memory, extras, columns, count);
    for (const Line *line = header->next; line; line = line->next)
        if (!repeats(line, header))
            add_row(memory, list, line, columns, count);
    return list;
}

void rows_add_cells(Datum *list, Arena *memory) {
    const Datum *columns = datum_find(list, SLICE("columns"));
    FOR_EACH_MEMBER(row, list) {
        if (row->kind != DATUM_ROW)
            return;
        Datum *cells = datum_add(memory, datum_extras(memory, row), SLICE("cells"), DATUM_LIST),
              *column = columns->first;
        FOR_EACH_MEMBER(member, row) {
            Datum *cell = datum_add_text(memory, cells, SLICE(""), member->text);
            if (cell)
                cell->extras = column;
            column = column->next;
        }
    }
}
