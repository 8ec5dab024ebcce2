#include "screen/devices.h"

#include "base/library.h"
#include "screen/jack.h"
#include "screen/key_codes.h"

#include <errno.h>
#include <fcntl.h>
#include <libinput.h>
#include <libudev.h>
#include <linux/input-event-codes.h>
#include <math.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

/* clang-format off */
#define UDEV_FUNCTIONS(X) \
    X(udev_new) X(udev_unref) X(udev_monitor_new_from_netlink) X(udev_monitor_unref) X(udev_monitor_get_fd) \
    X(udev_monitor_filter_add_match_subsystem_devtype) X(udev_monitor_enable_receiving) \
    X(udev_monitor_receive_device) X(udev_device_get_action) X(udev_device_get_subsystem) X(udev_device_unref) \
    X(udev_device_get_syspath)
#define INPUT_FUNCTIONS(X) \
    X(libinput_udev_create_context) X(libinput_udev_assign_seat) X(libinput_unref) X(libinput_get_fd) \
    X(libinput_dispatch) X(libinput_get_event) X(libinput_event_destroy) X(libinput_event_get_type) \
    X(libinput_event_get_touch_event) X(libinput_event_touch_get_seat_slot) \
    X(libinput_event_touch_get_x_transformed) X(libinput_event_touch_get_y_transformed) \
    X(libinput_event_get_pointer_event) X(libinput_event_pointer_get_dx) X(libinput_event_pointer_get_dy) \
    X(libinput_event_pointer_get_absolute_x_transformed) X(libinput_event_pointer_get_absolute_y_transformed) \
    X(libinput_event_pointer_get_button) X(libinput_event_pointer_get_button_state) \
    X(libinput_event_pointer_has_axis) X(libinput_event_pointer_get_scroll_value_v120) \
    X(libinput_event_get_keyboard_event) X(libinput_event_keyboard_get_key) X(libinput_event_keyboard_get_key_state) \
    X(libinput_next_event_type) X(libinput_event_get_device) X(libinput_device_has_capability) \
    X(libinput_device_keyboard_has_key) X(libinput_device_get_udev_device) X(libinput_device_get_user_data) \
    X(libinput_device_set_user_data)
/* clang-format on */

enum { MOST_FINGERS = 16 };

struct Devices {
    struct {
        UDEV_FUNCTIONS(LIBRARY_POINTER)
    } udev_api;
    struct {
        INPUT_FUNCTIONS(LIBRARY_POINTER)
    } api;
    const Diagnostics *diagnostics;
    struct udev *udev;
    struct udev_monitor *displays;
    int jack;
    struct libinput *context;
    int descriptor;
    int within_reach;            /* how many are for a visitor's hands */
    Point fingers[MOST_FINGERS]; /* a release does not say where it was */
    double x, y;
    bool is_mouse_down, is_mouse_absolute, shows_pointer;
    Modifiers modifiers;
    Wheel wheel;
    KeyText text;
};

static int open_device(const char *path, int flags, void *context) {
    Devices *devices = context;
    if (devices->jack < 0 && (devices->jack = jack_open(path)) >= 0)
        devices_watch(devices, devices->jack);
    int device = open(path, flags | O_CLOEXEC), cause = errno;
    if (device < 0 && cause == EACCES)
        diagnostics_report(devices->diagnostics, SEVERITY_WARNING, &(Source){.name = slice_of(path)}, NULL,
                           "permission denied; add this user to the group \"input\"");
    return device < 0 ? -cause : device;
}

static void close_device(int device, void *context) {
    (void)context;
    close(device);
}

bool devices_watch(const Devices *devices, int descriptor) {
    return epoll_ctl(devices->descriptor, EPOLL_CTL_ADD, descriptor,
                     &(struct epoll_event){.events = EPOLLIN | EPOLLPRI}) == 0;
}

static bool listen_to(const Devices *devices, const char *subsystem) {
    return devices->udev_api.udev_monitor_filter_add_match_subsystem_devtype(devices->displays, subsystem,
                                                                             NULL) >= 0;
}

static bool attach(Devices *devices) {
    static const struct libinput_interface interface = {open_device, close_device};
    if (!library_open("libudev.so.1", UDEV_FUNCTIONS(LIBRARY_NAME), &devices->udev_api) ||
        !library_open("libinput.so.10", INPUT_FUNCTIONS(LIBRARY_NAME), &devices->api))
        return false;
    devices->udev = devices->udev_api.udev_new();
    devices->displays = devices->udev_api.udev_monitor_new_from_netlink(devices->udev, "udev");
    devices->context = devices->api.libinput_udev_create_context(&interface, devices, devices->udev);
    return devices->displays && devices->context && listen_to(devices, "drm") &&
           listen_to(devices, "graphics") && listen_to(devices, "cec") && listen_to(devices, "backlight") &&
           devices->udev_api.udev_monitor_enable_receiving(devices->displays) >= 0 &&
           devices_watch(devices, devices->udev_api.udev_monitor_get_fd(devices->displays)) &&
           devices_watch(devices, devices->api.libinput_get_fd(devices->context));
}

Devices *devices_open(const Diagnostics *diagnostics) {
    Devices *devices = malloc(sizeof *devices);
    if (devices)
        *devices =
            (Devices){.diagnostics = diagnostics, .jack = -1, .descriptor = epoll_create1(EPOLL_CLOEXEC)};
    if (devices && attach(devices))
        return devices;
    devices_close(devices);
    return NULL;
}

/* A remote's receiver, as HDMI has one, claims a pointer. A power button or a few push buttons are no
 * keyboard. */
static bool is_for_hands(const Devices *devices, struct libinput_device *device) {
    struct udev_device *node = devices->api.libinput_device_get_udev_device(device);
    bool is_remote = node && strstr(devices->udev_api.udev_device_get_syspath(node), "/rc/rc");
    if (node)
        devices->udev_api.udev_device_unref(node);
    return !is_remote && (devices->api.libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_TOUCH) ||
                          devices->api.libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_POINTER) ||
                          devices->api.libinput_device_keyboard_has_key(device, KEY_Q) == 1);
}

static void count_device(Devices *devices, struct libinput_event *event, bool has_come) {
    struct libinput_device *device = devices->api.libinput_event_get_device(event);
    if (has_come && is_for_hands(devices, device))
        devices->api.libinput_device_set_user_data(device, devices);
    if (devices->api.libinput_device_get_user_data(device))
        devices->within_reach += has_come ? 1 : -1;
}

bool devices_start(Devices *devices) {
    if (devices->api.libinput_udev_assign_seat(devices->context, "seat0") != 0)
        return false;
    while (devices->api.libinput_next_event_type(devices->context) == LIBINPUT_EVENT_DEVICE_ADDED) {
        struct libinput_event *event = devices->api.libinput_get_event(devices->context);
        count_device(devices, event, true);
        devices->api.libinput_event_destroy(event);
    }
    return true;
}

bool devices_are_within_reach(const Devices *devices) {
    return devices && devices->within_reach;
}

void devices_close(Devices *devices) {
    if (!devices)
        return;
    if (devices->context)
        devices->api.libinput_unref(devices->context);
    if (devices->displays)
        devices->udev_api.udev_monitor_unref(devices->displays);
    if (devices->udev)
        devices->udev_api.udev_unref(devices->udev);
    key_text_close(&devices->text);
    if (devices->jack >= 0)
        close(devices->jack);
    close(devices->descriptor);
    free(devices);
}

int devices_descriptor(const Devices *devices) {
    return devices->descriptor;
}

static DisplayNews news_of(const Devices *devices, struct udev_device *device) {
    const char *action = devices->udev_api.udev_device_get_action(device);
    const char *subsystem = devices->udev_api.udev_device_get_subsystem(device);
    if (subsystem && slice_word_index(slice_of(subsystem), "cec backlight") >= 0)
        return DISPLAY_OTHER_CONTROLS;
    return action && !strcmp(action, "change") ? DISPLAY_REPLUGGED : DISPLAY_OTHER_DEVICES;
}

unsigned devices_display_news(Devices *devices) {
    unsigned news = 0;
    struct udev_device *device;
    while ((device = devices->udev_api.udev_monitor_receive_device(devices->displays))) {
        news |= news_of(devices, device);
        devices->udev_api.udev_device_unref(device);
    }
    return news;
}

bool devices_pointer(const Devices *devices, Point *point) {
    if (!devices || !devices->shows_pointer)
        return false;
    *point = (Point){(int)devices->x, (int)devices->y};
    return true;
}

/* A resistive panel has no slots of its own, but libinput gives every touch one in the seat. */
static bool translate_touch(Devices *devices, struct libinput_event *event, InputKind kind, Size size,
                            Input *input) {
    struct libinput_event_touch *touch = devices->api.libinput_event_get_touch_event(event);
    int slot = devices->api.libinput_event_touch_get_seat_slot(touch);
    if (slot < 0 || slot >= MOST_FINGERS)
        return false;
    if (kind == INPUT_PRESS || kind == INPUT_MOVE)
        devices->fingers[slot] =
            (Point){(int)devices->api.libinput_event_touch_get_x_transformed(touch, (uint32_t)size.width),
                    (int)devices->api.libinput_event_touch_get_y_transformed(touch, (uint32_t)size.height)};
    devices->shows_pointer = false;
    *input = (Input){.kind = kind, .finger = slot, .point = devices->fingers[slot], .is_from_panel = true};
    return true;
}

static Input mouse_input(const Devices *devices, InputKind kind) {
    return (Input){.kind = kind,
                   .finger = MOUSE_FINGER,
                   .point = {(int)devices->x, (int)devices->y},
                   .is_from_panel = devices->is_mouse_absolute};
}

/* Some touch panels pose as a mouse with absolute positions, so those get no pointer. */
static void move_mouse(Devices *devices, struct libinput_event_pointer *motion, bool is_absolute, Size size,
                       int degrees) {
    devices->is_mouse_absolute = is_absolute;
    devices->shows_pointer = !is_absolute;
    if (is_absolute) {
        devices->x =
            devices->api.libinput_event_pointer_get_absolute_x_transformed(motion, (uint32_t)size.width);
        devices->y =
            devices->api.libinput_event_pointer_get_absolute_y_transformed(motion, (uint32_t)size.height);
        return;
    }
    double dx = devices->api.libinput_event_pointer_get_dx(motion),
           dy = devices->api.libinput_event_pointer_get_dy(motion), angle = degrees * M_PI / 180;
    devices->x = fmax(0, fmin(size.width - 1, devices->x + dx * cos(angle) - dy * sin(angle)));
    devices->y = fmax(0, fmin(size.height - 1, devices->y + dx * sin(angle) + dy * cos(angle)));
}

static bool translate_button(Devices *devices, struct libinput_event_pointer *button, Input *input) {
    bool is_down =
        devices->api.libinput_event_pointer_get_button_state(button) == LIBINPUT_BUTTON_STATE_PRESSED;
    uint32_t code = devices->api.libinput_event_pointer_get_button(button);
    if (!key_code_is_left_button(code))
        return key_code_translate(&devices->modifiers, &devices->text, code, is_down, input);
    devices->is_mouse_down = is_down;
    *input = mouse_input(devices, is_down ? INPUT_PRESS : INPUT_RELEASE);
    return true;
}

static int wheel_turn(const Devices *devices, struct libinput_event_pointer *wheel,
                      enum libinput_pointer_axis axis) {
    if (!devices->api.libinput_event_pointer_has_axis(wheel, axis))
        return 0;
    return (int)devices->api.libinput_event_pointer_get_scroll_value_v120(wheel, axis);
}

static bool translate_wheel(Devices *devices, struct libinput_event_pointer *wheel, Input *input) {
    Point turn = {wheel_turn(devices, wheel, LIBINPUT_POINTER_AXIS_SCROLL_HORIZONTAL),
                  wheel_turn(devices, wheel, LIBINPUT_POINTER_AXIS_SCROLL_VERTICAL)};
    return key_code_wheel(&devices->wheel, devices->modifiers, turn, input);
}

static bool translate(Devices *devices, struct libinput_event *event, Size size, int degrees, Input *input) {
    enum libinput_event_type type = devices->api.libinput_event_get_type(event);
    struct libinput_event_keyboard *key;
    switch (type) {
    case LIBINPUT_EVENT_DEVICE_ADDED:
    case LIBINPUT_EVENT_DEVICE_REMOVED:
        count_device(devices, event, type == LIBINPUT_EVENT_DEVICE_ADDED);
        return false;
    case LIBINPUT_EVENT_TOUCH_DOWN: return translate_touch(devices, event, INPUT_PRESS, size, input);
    case LIBINPUT_EVENT_TOUCH_MOTION: return translate_touch(devices, event, INPUT_MOVE, size, input);
    case LIBINPUT_EVENT_TOUCH_UP: return translate_touch(devices, event, INPUT_RELEASE, size, input);
    case LIBINPUT_EVENT_TOUCH_CANCEL: return translate_touch(devices, event, INPUT_CANCEL, size, input);
    case LIBINPUT_EVENT_POINTER_MOTION:
    case LIBINPUT_EVENT_POINTER_MOTION_ABSOLUTE:
        move_mouse(devices, devices->api.libinput_event_get_pointer_event(event),
                   type == LIBINPUT_EVENT_POINTER_MOTION_ABSOLUTE, size, degrees);
        *input = mouse_input(devices, INPUT_MOVE);
        return devices->is_mouse_down;
    case LIBINPUT_EVENT_POINTER_BUTTON:
        return translate_button(devices, devices->api.libinput_event_get_pointer_event(event), input);
    case LIBINPUT_EVENT_POINTER_SCROLL_WHEEL:
        return translate_wheel(devices, devices->api.libinput_event_get_pointer_event(event), input);
    case LIBINPUT_EVENT_KEYBOARD_KEY:
        key = devices->api.libinput_event_get_keyboard_event(event);
        return key_code_translate(
            &devices->modifiers, &devices->text, devices->api.libinput_event_keyboard_get_key(key),
            devices->api.libinput_event_keyboard_get_key_state(key) == LIBINPUT_KEY_STATE_PRESSED, input);
    default: return false;
    }
}

bool devices_next(Devices *devices, Size size, int degrees, Input *input) {
    bool has_input = jack_next(&devices->jack, input);
    devices->api.libinput_dispatch(devices->context);
    for (struct libinput_event *event;
         !has_input && (event = devices->api.libinput_get_event(devices->context));
         devices->api.libinput_event_destroy(event))
        has_input = translate(devices, event, size, degrees, input);
    return has_input;
}
