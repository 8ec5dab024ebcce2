#include "screen/backlight.h"

#include "sources/sets/files.h"

#include <fcntl.h>
#include <glob.h>
#include <linux/fb.h>
#include <stdio.h>
#include <unistd.h>

static void write_number(const char *device, const char *name, int number) {
    char path[512];
    snprintf(path, sizeof path, "%s/%s", device, name);
    int file = open(path, O_WRONLY | O_CLOEXEC);
    if (file < 0)
        return;
    dprintf(file, "%d", number);
    close(file);
}

static void set_power(const char *device, int on) {
    write_number(device, "bl_power", on ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN);
}

static void set_brightness(const char *device, int percent) {
    char path[512], digits[16];
    size_t length;
    int most;
    snprintf(path, sizeof path, "%s/max_brightness", device);
    if (file_read(path, digits, sizeof digits, &length) != LOAD_OK ||
        !slice_to_integer(slice_trim((Slice){digits, length}), 1, INT32_MAX, &most))
        return;
    /* Rounded up, since 0 switches many off. */
    write_number(device, "brightness", (int)(((int64_t)most * percent + 99) / 100));
}

static void for_each_backlight(void (*set)(const char *device, int value), int value) {
    glob_t found = {0};
    glob("/sys/class/backlight/*", 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++)
        set(found.gl_pathv[i], value);
    globfree(&found);
}

void backlight_set_power(bool on) {
    for_each_backlight(set_power, on);
}

void backlight_set_brightness(int percent) {
    for_each_backlight(set_brightness, percent);
}
