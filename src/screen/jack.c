#include "screen/jack.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <sys/ioctl.h>
#include <unistd.h>

int jack_open(const char *path) {
    unsigned long switches = 0;
    int device = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (device >= 0 && (ioctl(device, EVIOCGBIT(EV_SW, sizeof switches), &switches) < 0 ||
                        !(switches >> SW_HEADPHONE_INSERT & 1))) {
        close(device);
        return -1;
    }
    return device;
}

bool jack_next(int *jack, Input *input) {
    struct input_event event;
    errno = EAGAIN;
    while (*jack >= 0 && read(*jack, &event, sizeof event) == sizeof event)
        if (event.type == EV_SW && event.code == SW_HEADPHONE_INSERT)
            return input_from_key_name(slice_of(event.value ? "headphones" : "noheadphones"), input);
    if (errno != EAGAIN) {
        close(*jack);
        *jack = -1;
    }
    return false;
}
