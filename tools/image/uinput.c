/* Makes an input device with the kernel's uinput, and sends it the events on standard input: uinput
 * touch|keys|wheel An event is three numbers: its type, code and value. */
#include <fcntl.h>
#include <linux/uinput.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void add_axis(int device, unsigned short code, int most) {
    ioctl(device, UI_SET_ABSBIT, code);
    ioctl(device, UI_ABS_SETUP, &(struct uinput_abs_setup){code, {.maximum = most}});
}

static void describe_touch(int device) {
    enum { RANGE = 999, FINGERS = 10 };
    ioctl(device, UI_SET_EVBIT, EV_ABS);
    ioctl(device, UI_SET_PROPBIT, INPUT_PROP_DIRECT);
    ioctl(device, UI_SET_KEYBIT, BTN_TOUCH);
    add_axis(device, ABS_X, RANGE);
    add_axis(device, ABS_Y, RANGE);
    add_axis(device, ABS_MT_POSITION_X, RANGE);
    add_axis(device, ABS_MT_POSITION_Y, RANGE);
    add_axis(device, ABS_MT_SLOT, FINGERS - 1);
    add_axis(device, ABS_MT_TRACKING_ID, 65535);
    add_axis(device, ABS_MT_TOOL_TYPE, MT_TOOL_MAX);
}

static void describe_wheel(int device) {
    static const int axes[] = {REL_X, REL_Y, REL_WHEEL, REL_WHEEL_HI_RES};
    ioctl(device, UI_SET_EVBIT, EV_REL);
    ioctl(device, UI_SET_KEYBIT, BTN_LEFT);
    for (size_t i = 0; i < sizeof axes / sizeof *axes; i++)
        ioctl(device, UI_SET_RELBIT, axes[i]);
}

/* As gpio-keys does, it has only the few keys that are wired. */
static void describe_keys(int device) {
    static const int keys[] = {KEY_F1, KEY_F2, KEY_WAKEUP, KEY_LEFTALT, KEY_B};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        ioctl(device, UI_SET_KEYBIT, keys[i]);
}

int main(int argc, char **argv) {
    int device = open("/dev/uinput", O_WRONLY);
    if (device < 0 || argc != 2)
        return EXIT_FAILURE;
    ioctl(device, UI_SET_EVBIT, EV_KEY);
    if (!strcmp(argv[1], "touch"))
        describe_touch(device);
    else if (!strcmp(argv[1], "wheel"))
        describe_wheel(device);
    else
        describe_keys(device);
    ioctl(device, UI_DEV_SETUP, &(struct uinput_setup){.id = {.bustype = BUS_HOST}, .name = "trial"});
    ioctl(device, UI_DEV_CREATE);
    for (char line[64], *rest; (rest = fgets(line, sizeof line, stdin));) {
        struct input_event event = {0};
        event.type = (unsigned short)strtol(rest, &rest, 10);
        event.code = (unsigned short)strtol(rest, &rest, 10);
        event.value = (int)strtol(rest, &rest, 10);
        if (write(device, &event, sizeof event) < 0)
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
