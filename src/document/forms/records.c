#include "document/forms/records.h"

#include "document/forms/record_files.h"
#include "document/forms/record_rows.h"
#include "document/forms/values.h"
#include "platform/memory.h"
#include "sources/data/moment.h"
#include "sources/sets/files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#define FILE_IS_FULL N_("its file has reached the limit of 16 MB")
#define ROW_END "\r\n"
#define FIRST_HEADER BYTE_ORDER_MARK "Time"

enum { LONGEST_NAME = 64, WORK_BYTES = 4 * LIMIT_RECORD_BYTES };

void records_choose_folder(Path folder, const char *stated) {
    static const char *const places[][2] = {
        {"STATE_DIRECTORY", "."}, {"XDG_STATE_HOME", "placard"}, {"HOME", ".local/state/placard"}};
    string_set(folder, sizeof(Path), slice_of(stated));
    for (size_t i = 0; !folder[0] && i < COUNT_OF(places); i++) {
        const char *base = getenv(places[i][0]);
        if (base && base[0] == '/')
            path_join(folder, sizeof(Path), slice_of(base), slice_of(places[i][1]));
    }
}

bool records_path(const char *folder, Slice name, char path[LIMIT_URL_BYTES]) {
    for (size_t i = 0; i < name.length; i++)
        if (!ascii_is_alphanumeric(name.data[i]) && name.data[i] != '-' && name.data[i] != '_')
            return false;
    snprintf(path, LIMIT_URL_BYTES, "%s/%.*s.csv", folder, SLICE_ARGUMENTS(slice_head(name, LONGEST_NAME)));
    return name.length && name.length <= LONGEST_NAME;
}

bool records_take(const FormEntry *entry) {
    return entry->type != FIELD_PASSWORD && entry->type != FIELD_FILE && !slice_is(entry->name, "next");
}

/* A spreadsheet would take it for a formula. */
static bool needs_apostrophe(Slice text) {
    double number;
    text = slice_trim_start(text);
    return text.length && strchr("=+-@", text.data[0]) && !values_read_number(text, &number);
}

/* So that a header needs no quotes. */
static Slice column_of(const FormEntry *entry, char buffer[2 * LONGEST_NAME]) {
    Writer out = writer_over(buffer, (size_t)2 * LONGEST_NAME);
    writer_repeat(&out, '\'', needs_apostrophe(entry->name));
    for (size_t i = 0; i < entry->name.length; i++)
        writer_put_byte(&out, (char)(strchr("\",;\r\n", entry->name.data[i]) ? '_' : entry->name.data[i]));
    return writer_text(&out);
}

/* Returns how many it has added. The first column is always the time. */
static size_t add_columns(Writer *header, const FormEntry *entries) {
    size_t added = 0;
    for (const FormEntry *entry = entries; entry; entry = entry->next) {
        char buffer[2 * LONGEST_NAME];
        Slice name = column_of(entry, buffer), rest = writer_text(header);
        bool is_there = !records_take(entry);
        for (slice_cut(&rest, ','); rest.length && !is_there;)
            is_there = slice_equal(slice_cut(&rest, ','), name);
        if (is_there)
            continue;
        writer_put_byte(header, ',');
        writer_put(header, name);
        added++;
    }
    return added;
}

static void write_cell(Writer *row, Slice column, const FormEntry *entries) {
    writer_put_string(row, ",\"");
    size_t start = row->length;
    for (const FormEntry *entry = entries; entry; entry = entry->next) {
        char buffer[2 * LONGEST_NAME];
        if (!records_take(entry) || !slice_equal(column_of(entry, buffer), column))
            continue;
        writer_put_string(row, row->length > start ? "; " : needs_apostrophe(entry->value) ? "'" : "");
        for (size_t i = 0; i < entry->value.length; i++)
            writer_repeat(row, entry->value.data[i],
                          entry->value.data[i] == '"' ? 2 : entry->value.data[i] != '\r');
    }
    writer_put_byte(row, '"');
}

static void write_row(Writer *row, Slice header, const FormEntry *entries, int64_t now) {
    Civil time = civil_of_reading(moment_reading(now));
    writer_format(row, "%04d-%02d-%02d %02d:%02d:%02d", time.year, time.month, time.day, time.hour,
                  time.minute, time.second);
    for (slice_cut(&header, ','); header.length;)
        write_cell(row, slice_cut(&header, ','), entries);
    writer_put_string(row, ROW_END);
}

static const char *append(const char *path, const FormEntry *entries, int64_t now, Arena *work) {
    Writer old = writer_in(work);
    LoadStatus status = file_read(path, writer_room(&old), LIMIT_RECORD_BYTES + 1, &old.length);
    if (status != LOAD_OK && status != LOAD_MISSING)
        return load_status_text(status);
    if (old.length > LIMIT_RECORD_BYTES)
        return FILE_IS_FULL;
    Slice whole = record_rows_whole_part(writer_keep(&old, work));
    /* Another program has saved it in a way to which no row can be added. */
    if (whole.length && !record_rows_can_grow(whole)) {
        int fault = record_file_set_aside(path);
        if (fault)
            return strerror(fault);
        whole.length = 0;
    }
    Slice rows = whole;
    Writer out = writer_in(work);
    writer_put(&out, whole.length ? record_rows_cut(&rows) : SLICE(FIRST_HEADER));
    size_t added = add_columns(&out, entries);
    Slice header = writer_text(&out);
    bool is_rewritten = added || !slice_ends_with(whole, "\n");
    for (writer_put_string(&out, ROW_END); is_rewritten && rows.length; writer_put_string(&out, ROW_END)) {
        writer_put(&out, record_rows_cut(&rows));
        writer_repeat(&out, ',', added);
    }
    size_t start = is_rewritten ? 0 : out.length, offset = is_rewritten ? 0 : whole.length;
    write_row(&out, header, entries, now);
    if (offset + out.length - start > LIMIT_RECORD_BYTES)
        return FILE_IS_FULL;
    int fault = is_rewritten ? record_file_replace(path, writer_text(&out))
                             : record_file_write_from(path, offset, slice_skip(writer_text(&out), start));
    return fault ? strerror(fault) : NULL;
}

const char *records_append(const char *folder, Slice name, const FormEntry *entries, int64_t now) {
    char path[LIMIT_URL_BYTES];
    if (!folder[0])
        return "there is no --state-dir";
    if (!records_path(folder, name, path))
        return "its name may have only letters, digits, - and _";
    Arena work = arena_over(memory_reserve(WORK_BYTES), WORK_BYTES, "", &(Ledger){0});
    folder_make(folder);
    const char *cause = work.base ? append(path, entries, now, &work) : strerror(ENOMEM);
    memory_release(work.base, WORK_BYTES);
    return cause;
}
