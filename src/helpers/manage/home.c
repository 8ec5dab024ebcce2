#include "helpers/manage/home.h"

#include <stdio.h>
#include <stdlib.h>

static char **placard;

const char *home_setting(const char *name) {
    const char *value = getenv(name);
    return value ? value : "";
}

void home_keep_command(char **command) {
    placard = command;
}

char **home_command(void) {
    return placard;
}

const char *home_path(const char *folder, const char *name, char path[LIMIT_URL_BYTES]) {
    snprintf(path, LIMIT_URL_BYTES, "%s/" MANAGE_FOLDER "/%s%s%s", home_setting(MANAGE_STATE), folder,
             *name ? "/" : "", name);
    return path;
}
