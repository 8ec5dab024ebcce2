#include "app/card_output.h"

#include "app/output.h"
#include "platform/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

int run_card_output(const Card *card, const Settings *settings) {
    const char *const files[][2] = {{"name", settings->engine.name},
                                    {"wifi-name", card->wifi_name},
                                    {"wifi-password", card->wifi_password},
                                    {"country", card->country},
                                    {"authorized_keys", card->ssh_keys}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        char path[LIMIT_URL_BYTES];
        path_join(path, sizeof path, slice_of(settings->card_output), slice_of(files[i][0]));
        unlink(path);
        if (!files[i][1][0])
            continue;
        int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
        if (file < 0 || !file_write(file, slice_of(files[i][1])) || close(file) != 0)
            return print_error(path, strerror(errno));
    }
    return EXIT_SUCCESS;
}
