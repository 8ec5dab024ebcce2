#include "app/fleet_table.h"

#include "base/utf8.h"
#include "platform/clock.h"

#include <math.h>

static const char *const columns[] = {"name",   "group",  "state", "content", "age",
                                      "uptime", "memory", "heat",  "shows"};

static double number_of(const RegistryEntry *screen, const char *key) {
    Slice text = registry_text(screen, key);
    double number;
    return slice_cut_number(&text, &number) ? number : NAN;
}

static void add_quantity(Arena *memory, Datum *row, const char *key, double amount, const char *unit) {
    char buffer[64];
    Writer text = writer_over(buffer, sizeof buffer);
    if (isfinite(amount))
        writer_format(&text, "%.0f %s", floor(amount), unit);
    datum_add_text(memory, row, slice_of(key), arena_copy(memory, writer_text(&text)));
}

static void add_duration(Arena *memory, Datum *row, const char *key, double seconds) {
    static const struct {
        int seconds;
        const char *name;
    } units[] = {{86400, "d"}, {3600, "h"}, {60, "min"}, {1, "s"}};
    size_t unit = 0;
    while (unit + 1 < COUNT_OF(units) && seconds < 2 * units[unit].seconds)
        unit++;
    add_quantity(memory, row, key, seconds / units[unit].seconds, units[unit].name);
}

static const char *state_of(const RegistryEntry *screen) {
    if (!screen->is_online)
        return "offline";
    if (registry_is_troubled(screen))
        return "faulty";
    if (registry_text(screen, "alert").length)
        return "alert";
    return slice_is(registry_text(screen, "display"), "off") ? "dark" : "ok";
}

static void add_row(Arena *memory, Datum *rows, const RegistryEntry *screen) {
    /* A status is as old as its last change. */
    double since = fmax(0, (double)clock_read(CLOCK_REALTIME) / 1000 - number_of(screen, "time"));
    Slice alert = registry_text(screen, "alert");
    const Datum *faults = registry_faults(screen);
    Datum *row = datum_add(memory, rows, SLICE(""), DATUM_OBJECT);
    datum_add_text(memory, row, SLICE("name"), slice_of(screen->name));
    datum_add_text(memory, row, SLICE("group"), slice_head(registry_text(screen, "group"), NAME_BYTES));
    datum_add_text(memory, row, SLICE("state"), slice_of(state_of(screen)));
    datum_add_text(memory, row, SLICE("content"), slice_head(registry_text(screen, "content_version"), 16));
    add_duration(memory, row, "age", number_of(screen, "content_age") + since);
    add_duration(memory, row, "uptime", screen->is_online ? number_of(screen, "uptime") + since : NAN);
    add_quantity(memory, row, "memory", number_of(screen, "memory") / 1e6, "MB");
    add_quantity(memory, row, "heat", number_of(screen, "temperature"), "C");
    datum_add_text(memory, row, SLICE("shows"), alert.length ? alert : registry_text(screen, "location"));
    datum_add_text(memory, row, SLICE("title"), alert.length ? alert : registry_text(screen, "title"));
    datum_add_flag(memory, row, SLICE("has_picture"), screen->picture.length);
    datum_add_flag(memory, row, SLICE("is_troubled"), registry_is_troubled(screen));
    Datum *list = datum_add(memory, row, SLICE("faults"), DATUM_LIST);
    if (!faults)
        return;
    FOR_EACH_MEMBER(fault, faults) {
        datum_add_text(memory, list, SLICE(""), datum_text(fault));
    }
}

Datum *fleet_rows(Registry *registry) {
    Datum *rows = datum_add(&registry->memory, NULL, SLICE("screens"), DATUM_LIST);
    for (int troubled = 1; troubled >= 0; troubled--)
        for (size_t i = 0; i < registry->count; i++)
            if (registry_is_troubled(registry->screens[i]) == troubled)
                add_row(&registry->memory, rows, registry->screens[i]);
    return registry->ledger.exhausted ? NULL : rows;
}

void fleet_write_printable(Slice text, Writer *out) {
    while (text.length) {
        uint32_t character = utf8_cut(&text);
        bool is_control = character < ' ' || (character >= 0x7F && character < 0xA0);
        writer_put_character(out, is_control ? ' ' : character);
    }
}

static Slice cell_of(const Datum *row, size_t column) {
    Slice heading = slice_of(columns[column]), text = row ? datum_text(datum_find(row, heading)) : heading;
    return text.length ? text : SLICE("-");
}

/* `row` is NULL for the headings. */
static void write_row(const Datum *row, const size_t widths[], Writer *out) {
    for (size_t column = 0; column < COUNT_OF(columns); column++) {
        Slice cell = cell_of(row, column);
        fleet_write_printable(cell, out);
        if (column + 1 < COUNT_OF(columns))
            writer_repeat(out, ' ', widths[column] + 2 - cell.length);
    }
    writer_put_byte(out, '\n');
}

void fleet_write_table(const Datum *rows, Writer *out) {
    size_t widths[COUNT_OF(columns)];
    for (size_t column = 0; column < COUNT_OF(columns); column++) {
        widths[column] = cell_of(NULL, column).length;
        FOR_EACH_MEMBER(row, rows) {
            if (cell_of(row, column).length > widths[column])
                widths[column] = cell_of(row, column).length;
        }
    }
    write_row(NULL, widths, out);
    FOR_EACH_MEMBER(row, rows) {
        const Datum *faults = datum_find(row, SLICE("faults"));
        write_row(row, widths, out);
        FOR_EACH_MEMBER(fault, faults) {
            writer_put_string(out, "    ");
            fleet_write_printable(datum_text(fault), out);
            writer_put_byte(out, '\n');
        }
    }
}

/* The name and whether it is online are the broker's word, and no status can say otherwise. */
static void write_screen(const RegistryEntry *screen, Writer *out) {
    writer_format(out, "{\"name\":\"%s\",\"online\":%s,\"state\":\"%s\"", screen->name,
                  screen->is_online ? "true" : "false", state_of(screen));
    const Datum *status = screen->status ? screen->status : &(Datum){0};
    FOR_EACH_MEMBER(member, status) {
        if (slice_word_index(member->key, "name online state") >= 0)
            continue;
        writer_put_byte(out, ',');
        writer_put_json_string(out, member->key);
        writer_put_byte(out, ':');
        datum_write_json(member, out);
    }
    writer_put_byte(out, '}');
}

void fleet_write_json(const Registry *registry, Writer *out) {
    const char *separator = "\n";
    writer_put_byte(out, '[');
    for (int troubled = 1; troubled >= 0; troubled--) {
        for (size_t i = 0; i < registry->count; i++) {
            if (registry_is_troubled(registry->screens[i]) != troubled)
                continue;
            writer_put_string(out, separator);
            write_screen(registry->screens[i], out);
            separator = ",\n";
        }
    }
    writer_put_string(out, "\n]\n");
}
