#include "kiosk/orders.h"

#include <errno.h>

/* A script is a trial, and must not raise an alert on the user's real screen, or meet that one's. */
static bool is_forgetful(const Settings *settings) {
    return settings->script[0] && !settings->state_dir[0];
}

void orders_load(Orders *orders, const Settings *settings) {
    char path[LIMIT_URL_BYTES];
    size_t length;
    *orders = (Orders){.volume = VOLUME_AS_SET};
    if (!is_forgetful(settings) && settings_state_file(settings, "alert", path))
        file_read(path, orders->alert, LIMIT_ALERT_BYTES, &length);
}

int orders_store(const Orders *orders, const Settings *settings) {
    char path[LIMIT_URL_BYTES], draft[LIMIT_URL_BYTES];
    if (is_forgetful(settings))
        return 0;
    if (!settings_state_file(settings, "alert", path) || !settings_state_file(settings, "new-alert", draft))
        return ENOENT;
    folder_make(settings->engine.records_folder);
    return file_replace(settings->engine.records_folder, path, draft, slice_of(orders->alert));
}
