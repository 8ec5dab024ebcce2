#include "app/card_output.h"

#include "app/output.h"
#include "platform/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* An empty value has no file. Returns whether it has worked. */
static bool write_value(const Settings *settings, const char *name, const char *value) {
    Path path;
    path_join(path, sizeof path, slice_of(settings->card_output), slice_of(name));
    unlink(path);
    if (!value[0])
        return true;
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    bool is_written = file >= 0 && file_write(file, slice_of(value)) && close(file) == 0;
    if (!is_written)
        print_error(path, strerror(errno));
    return is_written;
}

int run_card_output(const Card *card, const Settings *settings) {
    const char *const files[][2] = {{"name", settings->engine.name},
                                    {"wifi-name", card->wifi_name},
                                    {"wifi-password", card->wifi_password},
                                    {"country", card->country},
                                    {"authorized_keys", card->ssh_keys}};
    bool is_written = true;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        is_written &= write_value(settings, files[i][0], files[i][1]);
    for (size_t i = 0; i < CARD_SYSTEM_KEYS; i++)
        is_written &= write_value(settings, card_system_key(i), card->system.values[i]);
    return is_written ? EXIT_SUCCESS : EXIT_FAILURE;
}
