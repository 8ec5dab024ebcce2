#include "sources/sets/volume.h"

#include "base/utf8.h"
#include "sources/sets/files.h"
#include "sources/sets/path.h"

#include <fnmatch.h>
#include <unistd.h>

#define LABELS "/dev/disk/by-label"
#define HEX4 "[0-9a-f][0-9a-f][0-9a-f][0-9a-f]"

bool volume_is_unnamed(Slice folder_name) {
    static const char *const patterns[] = {"[svh]d[a-z]",
                                           "[svh]d[a-z][0-9]*",
                                           "mmcblk[0-9]*",
                                           "nvme[0-9]*",
                                           "usb",
                                           "usb[0-9]",
                                           "usb d[ir]*",
                                           "no name",
                                           "untitled",
                                           "new volume",
                                           HEX4 "-" HEX4,
                                           HEX4 HEX4 HEX4 HEX4,
                                           HEX4 HEX4 "-" HEX4 "-*"};
    char name[VOLUME_LABEL_BYTES];
    string_set(name, sizeof name, folder_name);
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        if (fnmatch(patterns[i], name, FNM_CASEFOLD) == 0)
            return true;
    return false;
}

typedef struct {
    Slice device;
    Writer label;
} Search;

/* udev writes some bytes of a label as "\x20". */
static bool compare(void *context, Slice name) {
    Search *search = context;
    Path link, target;
    ssize_t length =
        path_join(link, sizeof link, SLICE(LABELS), name) ? readlink(link, target, sizeof target) : -1;
    if (length <= 0 || !slice_equal(path_name((Slice){target, (size_t)length}), search->device))
        return true;
    for (bool is_escape; name.length; name = slice_skip(name, is_escape ? 4 : 1)) {
        is_escape = name.length >= 4 && slice_starts_with(name, "\\x");
        writer_put_byte(&search->label,
                        (char)(is_escape ? 16 * ascii_hex_value(name.data[2]) + ascii_hex_value(name.data[3])
                                         : name.data[0]));
    }
    return false;
}

Slice volume_label(Slice folder_name, char buffer[VOLUME_LABEL_BYTES]) {
    Search search = {folder_name, writer_over(buffer, VOLUME_LABEL_BYTES)};
    folder_list(LABELS, compare, &search);
    Slice label = writer_text(&search.label);
    return volume_is_unnamed(label) ? SLICE("") : slice_head(label, utf8_valid_length(label));
}
