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
    load(settings, "alert-serial", serial, sizeof serial);
    orders->alert_serial = strtoll(serial, NULL, 10);
}

static int store(const Settings *settings, const char *kind, const char *text) {
    char path[LIMIT_URL_BYTES], draft[LIMIT_URL_BYTES];
    if (!settings_state_file(settings, kind, path) || !settings_state_file(settings, "new-alert", draft))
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
