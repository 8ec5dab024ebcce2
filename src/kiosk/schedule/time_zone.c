#include "kiosk/schedule/time_zone.h"

#include "sources/sets/folder_set.h"

#include <stdlib.h>
#include <time.h>

#define DATABASE "/usr/share/zoneinfo/"

bool time_zone_find(Slice name, Path zone) {
    char path[LIMIT_URL_BYTES], start[4];
    Writer text = writer_over(path, sizeof path);
    writer_put_string(&text, DATABASE);
    for (size_t i = 0; i < name.length; i++) {
        char c = name.data[i];
        /* No dots, so that a set cannot name a file outside the database. */
        if (!ascii_is_alphanumeric(c) && !strchr("/_-+ ", c))
            return false;
        writer_put_byte(&text, (char)(c == ' ' ? '_' : c));
    }
    writer_string(&text);
    size_t length;
    return set_find(&set_of_machine, path, &(FileInfo){0}) == LOAD_OK &&
           file_read(path, start, sizeof start, &length) == LOAD_OK &&
           slice_is((Slice){start, length}, "TZif") &&
           string_set(zone, sizeof(Path), slice_of(path + strlen(DATABASE)));
}

void time_zone_of_machine(Path zone) {
    const char *stated = getenv("TZ");
    string_set(zone, sizeof(Path), slice_of(stated ? stated : ":/etc/localtime"));
    if (!stated)
        setenv("TZ", zone, 1);
}

void time_zone_use(const char *zone) {
    const char *present = getenv("TZ");
    if (present && !strcmp(present, zone))
        return;
    setenv("TZ", zone, 1);
    tzset();
}

int64_t time_zone_unix_time(int64_t reading) {
    time_t seconds = (time_t)(reading / 1000);
    struct tm local;
    gmtime_r(&seconds, &local);
    local.tm_isdst = -1;
    return (int64_t)mktime(&local) * 1000;
}
