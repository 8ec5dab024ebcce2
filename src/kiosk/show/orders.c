#include "kiosk/show/orders.h"

#include "platform/replace.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* A script is a trial, and must not raise an alert on the user's real screen, or meet that one's. */
static bool is_forgetful(const Settings *settings) {
    return settings->script[0] && !settings->state_dir[0];
}

static void load(const Settings *settings, const char *kind, char *text, size_t capacity) {
    char path[LIMIT_URL_BYTES];
    if (!is_forgetful(settings) && settings_state_file(settings, kind, path))
        file_read(path, text, capacity - 1, &(size_t){0});
}

void orders_load(Orders *orders, const Settings *settings) {
    char serial[24] = {0};
    *orders = (Orders){.volume = VOLUME_AS_SET};
    load(settings, "alert", orders->alert, sizeof orders->alert);
    load(settings, "values", orders->values, sizeof orders->values);
    load(settings, "alert-serial", serial, sizeof serial);
    orders->alert_serial = strtoll(serial, NULL, 10);
}

static int store(const Settings *settings, const char *kind, const char *text) {
    char path[LIMIT_URL_BYTES], draft[LIMIT_URL_BYTES];
    if (!settings_state_file(settings, kind, path) || !settings_state_file(settings, "new-order", draft))
        return ENOENT;
    folder_make(settings->engine.records_folder);
    return file_replace(path, draft, 0600, slice_of(text));
}

/* The serial goes last, so that after a power cut between the two the alert is obeyed again. */
int orders_store(const Orders *orders, const Settings *settings) {
    char serial[24];
    if (is_forgetful(settings))
        return 0;
    snprintf(serial, sizeof serial, "%" PRId64, orders->alert_serial);
    int fault = store(settings, "alert", orders->alert);
    return fault || !orders->alert_serial ? fault : store(settings, "alert-serial", serial);
}

int orders_store_values(const Orders *orders, const Settings *settings) {
    return is_forgetful(settings) ? 0 : store(settings, "values", orders->values);
}

Slice orders_value(const Orders *orders, Slice name) {
    for (Slice rest = slice_of(orders->values); rest.length;) {
        Slice line = slice_cut(&rest, '\n');
        if (slice_equal_folded(slice_cut(&line, '\t'), name))
            return line;
    }
    return SLICE("");
}

static void write_value(Slice name, Slice value, Writer *out) {
    writer_put(out, name);
    writer_put_byte(out, '\t');
    writer_put(out, slice_head(value, slice_find_byte(value, '\n')));
    writer_put_byte(out, '\n');
}

bool orders_set_value(Orders *orders, Slice name, Slice value) {
    char buffer[LIMIT_VALUES_BYTES];
    Writer all = writer_over(buffer, sizeof buffer);
    for (Slice rest = slice_of(orders->values); rest.length;) {
        Slice line = slice_cut(&rest, '\n'), own = slice_cut(&line, '\t');
        if (!slice_equal_folded(own, name))
            write_value(own, line, &all);
    }
    if (value.length)
        write_value(name, value, &all);
    return !all.overflowed && string_set(orders->values, sizeof orders->values, writer_text(&all));
}
