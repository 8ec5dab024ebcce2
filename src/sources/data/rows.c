#include "sources/data/rows.h"

#include "base/map.h"
#include "sources/data/header.h"

typedef struct {
    Slice name;
    const Entry *label; /* NULL without a header */
    size_t texts, numbers;
    Datum *datum;
} Column;

typedef struct {
    Intake *intake;
    const Line *first, *header, *end;
    Column *columns;
    size_t column_count;
    Datum *about; /* its title, notes and columns */
} Table;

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

/* One without a header is called by its letter. */
static void survey_columns(Table *table, Arena scratch) {
    Intake *intake = table->intake;
    Map taken = {.arena = &scratch};
    table->column_count = table->header->end;
    for (const Entry *entry = table->header->first; entry; entry = entry->next)
        table->columns[entry->column] =
            (Column){name_from(entry->text, &taken, intake->memory), .label = entry};
    for (const Line *line = table->header->next; line != table->end; line = line->next) {
        if (line->end > table->column_count && line->at)
            diagnostics_report(
                intake->diagnostics, SEVERITY_WARNING, &intake->source, line->at,
                "this row has more cells than the header; put a cell that holds the separator in quotes");
        table->column_count = line->end > table->column_count ? line->end : table->column_count;
        for (const Entry *entry = line->first; entry; entry = entry->next) {
            Column *column = &table->columns[entry->column];
            if (!column->name.length && !entry->is_covered)
                column->name = name_from(letters_of(entry->column, &scratch), &taken, intake->memory);
            if (!entry->is_covered)
                ++*(header_takes_for_number(entry->text) ? &column->numbers : &column->texts);
        }
    }
}

/* Of the table's columns, how many a merged cell stands in. */
static int64_t span_of(const Table *table, const Entry *entry) {
    int64_t span = 1;
    for (entry = entry->next; entry && entry->is_covered; entry = entry->next)
        span += table->columns[entry->column].name.length > 0;
    return span;
}

static void add_columns(Table *table) {
    Arena *memory = table->intake->memory;
    Datum *list = datum_add(memory, table->about, SLICE("columns"), DATUM_LIST);
    for (Column *column = table->columns; list && column < table->columns + table->column_count; column++) {
        if (!column->name.length)
            continue;
        const Entry *label = column->label;
        bool is_number = list->count && column->numbers > 2 * column->texts;
        column->datum = datum_add(memory, list, SLICE(""), DATUM_OBJECT);
        datum_add_text(memory, column->datum, SLICE("name"), column->name);
        datum_add_flag(memory, column->datum, SLICE("is_number"), is_number);
        datum_add_text(memory, column->datum, SLICE("label"), label ? label->text : SLICE(""));
        if (!label || !label->is_covered)
            datum_add_number(memory, column->datum, SLICE("label_span"), label ? span_of(table, label) : 1);
    }
}

static Slice join_cells(const Line *line, Arena *memory) {
    Writer text = writer_in(memory);
    for (const Entry *entry = line->first; entry; entry = entry->next) {
        if (entry->is_covered)
            continue;
        writer_repeat(&text, ' ', entry != line->first);
        writer_put(&text, entry->text);
    }
    return writer_keep(&text, memory);
}

static void describe(Table *table, Slice sheet_name) {
    Arena *memory = table->intake->memory;
    const Line *line = table->first;
    table->about = datum_add(memory, NULL, SLICE(""), DATUM_OBJECT);
    datum_add_text(memory, table->about, SLICE("title"),
                   line == table->header ? SLICE("") : join_cells(line, memory));
    datum_add_text(memory, table->about, SLICE("sheet"), sheet_name);
    Datum *notes = datum_add(memory, table->about, SLICE("notes"), DATUM_LIST);
    while (line != table->header && (line = line->next) != table->header)
        datum_add_text(memory, notes, SLICE(""), join_cells(line, memory));
    add_columns(table);
}

/* For a template that does not know the columns. A plain cell has only its column's names. */
static void add_cell(const Table *table, Datum *cells, const Column *column, const Entry *entry) {
    Arena *memory = table->intake->memory;
    Datum *cell = datum_add_text(memory, cells, SLICE(""), entry ? entry->text : SLICE(""));
    bool is_plain = !entry || (!entry->is_struck && !entry->is_covered && span_of(table, entry) == 1);
    Datum *own = is_plain ? cell : datum_extras(memory, cell);
    if (!own)
        return;
    own->extras = column->datum;
    if (is_plain)
        return;
    datum_add_flag(memory, own, SLICE("is_struck"), entry->is_struck);
    datum_add_flag(memory, own, SLICE("is_covered"), entry->is_covered);
    if (!entry->is_covered && span_of(table, entry) > 1)
        datum_add_number(memory, own, SLICE("span"), span_of(table, entry));
}

static bool is_struck_out(const Entry *entry) {
    bool has_any = entry;
    while (entry && entry->is_struck)
        entry = entry->next;
    return has_any && !entry;
}

static void add_row(const Table *table, Datum *list, const Entry *entry) {
    Intake *intake = table->intake;
    Arena *memory = intake->memory;
    Datum *row = datum_add(memory, list, SLICE(""), DATUM_ROW), *cells = NULL;
    if (is_struck_out(entry))
        datum_add_flag(memory, datum_extras(memory, row), SLICE("is_struck"), true);
    if (intake->wants_cells)
        cells = datum_add(memory, datum_extras(memory, row), SLICE("cells"), DATUM_LIST);
    if (rows_are_of_every_sheet(intake) && datum_extras(memory, row))
        row->extras->extras = table->about;
    for (size_t i = 0; i < table->column_count && row; i++) {
        const Column *column = &table->columns[i];
        const Entry *own = entry && entry->column == i ? entry : NULL;
        if (column->name.length)
            datum_add_text(memory, row, column->name, own ? own->text : SLICE(""));
        if (column->name.length && cells)
            add_cell(table, cells, column, own);
        entry = own ? entry->next : entry;
    }
}

static void add_table(Table *table, Datum *list, Slice sheet_name) {
    Arena scratch = table->intake->scratch;
    if (!(table->columns = ARENA_TAKE(&scratch, Column, LIMIT_DATA_COLUMNS)))
        return;
    survey_columns(table, scratch);
    describe(table, sheet_name);
    uint32_t before = list->count;
    for (const Line *line = table->header->next; line != table->end; line = line->next)
        if (!header_is_repeated(table->header, line))
            add_row(table, list, line->first);
    /* Any table but the first is found by its rows, so one that is only a header gets an empty one. */
    if (list->count == before && list->extras)
        add_row(table, list, NULL);
    if (!list->extras)
        list->extras = table->about;
    else if (!datum_find(list, SLICE("has_several")))
        datum_add_flag(table->intake->memory, list->extras, SLICE("has_several"), true);
}

Datum *rows_add_sheet(Intake *intake, Datum *list, const Line *lines, Slice name) {
    if (intake->cause[0] || intake->scratch.ledger->exhausted ||
        (!list && !(list = datum_add(intake->memory, NULL, SLICE(""), DATUM_LIST))))
        return NULL;
    for (Table table = {intake, .first = lines}; table.first; table.first = table.end) {
        table.header = header_find(table.first);
        table.end = rows_are_of_every_sheet(intake) ? header_find_next_table(table.header) : NULL;
        add_table(&table, list, table.first == lines ? name : SLICE(""));
    }
    return list;
}

static Datum *add_group(Datum *tables, Datum *about, Arena *memory) {
    Datum *table = datum_add(memory, tables, SLICE(""), DATUM_OBJECT);
    if (table)
        table->extras = about;
    return datum_add(memory, table, SLICE("rows"), DATUM_LIST);
}

void rows_add_tables(Datum *list, size_t first, Arena *memory) {
    Datum *first_about = list->extras ? list->extras->extras : NULL;
    if (!first_about || !datum_find(first_about, SLICE("columns")))
        return;
    Datum *tables = datum_add(memory, list->extras, SLICE("tables"), DATUM_LIST), *rows = NULL, *about = NULL;
    if (!first)
        rows = add_group(tables, about = first_about, memory);
    FOR_EACH_MEMBER(row, list) {
        if (row->extras->extras != about)
            rows = add_group(tables, about = row->extras->extras, memory);
        if (!rows)
            return;
        /* The rows stay linked as they are, and this is only a part of that list. */
        rows->first = rows->count++ ? rows->first : row;
        rows->last = row;
    }
}
