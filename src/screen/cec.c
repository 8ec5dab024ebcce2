#include "screen/cec.h"

#include <fcntl.h>
#include <glob.h>
#include <linux/cec-funcs.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define ADAPTERS "/dev/cec[0-9]*"

static const struct {
    uint8_t code;
    const char *name;
} remote_keys[] = {
    {CEC_OP_UI_CMD_SELECT, "enter"},
    {CEC_OP_UI_CMD_ENTER, "enter"},
    {CEC_OP_UI_CMD_UP, "up"},
    {CEC_OP_UI_CMD_DOWN, "down"},
    {CEC_OP_UI_CMD_LEFT, "left"},
    {CEC_OP_UI_CMD_RIGHT, "right"},
    {CEC_OP_UI_CMD_BACK, "back"},
    {CEC_OP_UI_CMD_DEVICE_ROOT_MENU, "start"},
    {CEC_OP_UI_CMD_CONTENTS_MENU, "folder"},
    {CEC_OP_UI_CMD_PAGE_UP, "pageup"},
    {CEC_OP_UI_CMD_PAGE_DOWN, "pagedown"},
    {CEC_OP_UI_CMD_CHANNEL_UP, "channelup"},
    {CEC_OP_UI_CMD_CHANNEL_DOWN, "channeldown"},
    {CEC_OP_UI_CMD_PLAY, "play"},
    {CEC_OP_UI_CMD_PAUSE, "pause"},
    {CEC_OP_UI_CMD_STOP, "stop"},
    {CEC_OP_UI_CMD_REWIND, "rewind"},
    {CEC_OP_UI_CMD_FAST_FORWARD, "fastforward"},
    {CEC_OP_UI_CMD_SKIP_FORWARD, "nexttrack"},
    {CEC_OP_UI_CMD_SKIP_BACKWARD, "previoustrack"},
    {CEC_OP_UI_CMD_F1_BLUE, "blue"},
    {CEC_OP_UI_CMD_F2_RED, "red"},
    {CEC_OP_UI_CMD_F3_GREEN, "green"},
    {CEC_OP_UI_CMD_F4_YELLOW, "yellow"},
};

typedef enum { FIT_NONE, FIT_MAYBE, FIT_SURE } Fit;

static Fit fit_of(int device, uint32_t connector) {
    enum { NEEDED = CEC_CAP_LOG_ADDRS | CEC_CAP_TRANSMIT };
    struct cec_caps caps = {0};
    struct cec_connector_info info = {0};
    uint16_t place = 0;
    /* The address 0.0.0.0 is that of an input, as on a capture card. */
    if (ioctl(device, CEC_ADAP_G_CAPS, &caps) != 0 || (caps.capabilities & NEEDED) != NEEDED ||
        ioctl(device, CEC_ADAP_G_PHYS_ADDR, &place) != 0 || !place)
        return FIT_NONE;
    ioctl(device, CEC_ADAP_G_CONNECTOR_INFO, &info);
    if (info.type != CEC_CONNECTOR_TYPE_DRM)
        return FIT_MAYBE;
    return info.drm.connector_id == connector ? FIT_SURE : FIT_NONE;
}

static int open_adapter(uint32_t connector) {
    glob_t found = {0};
    int best = -1;
    Fit best_fit = FIT_NONE;
    glob(ADAPTERS, 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        int device = open(found.gl_pathv[i], O_RDWR | O_CLOEXEC | O_NONBLOCK);
        Fit fit = fit_of(device, connector);
        int spare = fit > best_fit ? best : device;
        if (fit > best_fit) {
            best = device;
            best_fit = fit;
        }
        if (spare >= 0)
            close(spare);
    }
    globfree(&found);
    return best;
}

/* The kernel claims the address whenever a television is there, and itself answers who we are. */
static bool become_player(int device) {
    uint32_t mode = CEC_MODE_INITIATOR | CEC_MODE_FOLLOWER;
    struct cec_log_addrs options = {.cec_version = CEC_OP_CEC_VERSION_1_4,
                                    .num_log_addrs = 1,
                                    .vendor_id = CEC_VENDOR_ID_NONE,
                                    .osd_name = "Placard",
                                    .primary_device_type = {CEC_OP_PRIM_DEVTYPE_PLAYBACK},
                                    .log_addr_type = {CEC_LOG_ADDR_TYPE_PLAYBACK},
                                    .all_device_types = {CEC_OP_ALL_DEVTYPE_PLAYBACK}};
    /* Addresses outlive the process that claimed them, and must be given up before others are asked for. */
    return ioctl(device, CEC_S_MODE, &mode) == 0 &&
           ioctl(device, CEC_ADAP_S_LOG_ADDRS, &(struct cec_log_addrs){0}) == 0 &&
           ioctl(device, CEC_ADAP_S_LOG_ADDRS, &options) == 0;
}

Cec cec_open(uint32_t connector) {
    Cec cec = {.device = open_adapter(connector), .address = CEC_LOG_ADDR_UNREGISTERED, .held_key = -1};
    if (cec.device >= 0 && !become_player(cec.device))
        cec_close(&cec);
    return cec;
}

void cec_close(Cec *cec) {
    if (cec->device >= 0)
        close(cec->device);
    cec->device = -1;
}

static struct cec_msg message_to(const Cec *cec, uint8_t receiver) {
    struct cec_msg message;
    cec_msg_init(&message, cec->address, receiver);
    return message;
}

static void claim_input(Cec *cec) {
    struct cec_msg message = message_to(cec, CEC_LOG_ADDR_BROADCAST);
    cec_msg_active_source(&message, cec->place);
    ioctl(cec->device, CEC_TRANSMIT, &message);
    cec->is_chosen = true;
}

/* Some televisions take our address away in standby. The message that wakes them is allowed without one. */
static void tell_television(Cec *cec) {
    struct cec_msg message = message_to(cec, CEC_LOG_ADDR_TV);
    if (cec->is_on)
        cec_msg_image_view_on(&message);
    else
        cec_msg_standby(&message);
    ioctl(cec->device, CEC_TRANSMIT, &message);
    cec->is_told = cec->address != CEC_LOG_ADDR_UNREGISTERED;
    if (cec->is_on && cec->is_told)
        claim_input(cec);
}

/* By the kernel's cec_transmit_msg_fh, this one message may be sent without an address. It goes out even
 * after the adapter is closed. */
void cec_wake_all(void) {
    glob_t found = {0};
    glob(ADAPTERS, 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        Cec cec = {.device = open(found.gl_pathv[i], O_RDWR | O_CLOEXEC | O_NONBLOCK),
                   .address = CEC_LOG_ADDR_UNREGISTERED,
                   .is_on = true};
        uint16_t place = 0;
        ioctl(cec.device, CEC_ADAP_G_PHYS_ADDR, &place);
        if (place == CEC_PHYS_ADDR_INVALID && become_player(cec.device))
            tell_television(&cec);
        cec_close(&cec);
    }
    globfree(&found);
}

void cec_follow(Cec *cec, bool on) {
    if (cec->device < 0 || cec->is_on == on)
        return;
    cec->is_on = on;
    tell_television(cec);
}

static void read_events(Cec *cec) {
    for (struct cec_event event; ioctl(cec->device, CEC_DQEVENT, &event) == 0;) {
        if (event.event != CEC_EVENT_STATE_CHANGE)
            continue;
        unsigned mask = event.state_change.log_addr_mask;
        cec->place = event.state_change.phys_addr;
        cec->address = mask ? (uint8_t)__builtin_ctz(mask) : CEC_LOG_ADDR_UNREGISTERED;
        if (mask && !cec->is_told)
            tell_television(cec);
    }
}

/* A held key is sent again within half a second. Only the arrows should repeat. */
static bool take_key(Cec *cec, const struct cec_msg *message, Input *input) {
    const uint64_t longest_repeat = 550000000; /* nanoseconds */
    uint8_t code = message->msg[2];
    bool is_repeat = code == cec->held_key && message->rx_ts - cec->held_at < longest_repeat;
    cec->held_key = code;
    cec->held_at = message->rx_ts;
    if (is_repeat && (code < CEC_OP_UI_CMD_UP || code > CEC_OP_UI_CMD_RIGHT))
        return false;
    if (code >= CEC_OP_UI_CMD_NUMBER_0_OR_NUMBER_10 && code <= CEC_OP_UI_CMD_NUMBER_9) {
        *input = (Input){.kind = INPUT_TEXT,
                         .character = '0' + (uint32_t)code - CEC_OP_UI_CMD_NUMBER_0_OR_NUMBER_10};
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(remote_keys); i++)
        if (remote_keys[i].code == code)
            return input_from_key_name(slice_of(remote_keys[i].name), input);
    return false;
}

/* The input that is now on show is the last operand of each of these messages. */
static void follow_route(Cec *cec, const struct cec_msg *message) {
    cec->is_chosen = message->len >= 4 &&
                     (message->msg[message->len - 2] << 8 | message->msg[message->len - 1]) == cec->place;
    if (cec->is_chosen && cec->is_on)
        claim_input(cec);
}

static void answer(Cec *cec, const struct cec_msg *message) {
    struct cec_msg reply = message_to(cec, cec_msg_initiator(message));
    switch (cec_msg_opcode(message)) {
    case CEC_MSG_USER_CONTROL_RELEASED: cec->held_key = -1; return;
    case CEC_MSG_ACTIVE_SOURCE: cec->is_chosen = false; return;
    case CEC_MSG_SET_STREAM_PATH:
    case CEC_MSG_ROUTING_CHANGE: follow_route(cec, message); return;
    case CEC_MSG_REQUEST_ACTIVE_SOURCE:
        if (cec->is_chosen && cec->is_on)
            claim_input(cec);
        return;
    case CEC_MSG_FEATURE_ABORT:
    case CEC_MSG_STANDBY: return;
    case CEC_MSG_GIVE_DEVICE_POWER_STATUS:
        cec_msg_report_power_status(&reply,
                                    cec->is_on ? CEC_OP_POWER_STATUS_ON : CEC_OP_POWER_STATUS_STANDBY);
        break;
    /* Some pass their keys on only to a device that says that it shows a menu. */
    case CEC_MSG_MENU_REQUEST: cec_msg_menu_status(&reply, CEC_OP_MENU_STATE_ACTIVATED); break;
    default: cec_msg_feature_abort(&reply, message->msg[1], CEC_OP_ABORT_UNRECOGNIZED_OP);
    }
    if (!cec_msg_is_broadcast(message) && cec_msg_initiator(message) != CEC_LOG_ADDR_UNREGISTERED)
        ioctl(cec->device, CEC_TRANSMIT, &reply);
}

bool cec_next(Cec *cec, Input *input) {
    if (cec->device < 0)
        return false;
    read_events(cec);
    for (struct cec_msg message = {0}; ioctl(cec->device, CEC_RECEIVE, &message) == 0;) {
        /* How our own messages fared comes this way too. */
        if (message.tx_status || message.len < 2)
            continue;
        if (cec_msg_opcode(&message) != CEC_MSG_USER_CONTROL_PRESSED)
            answer(cec, &message);
        else if (message.len > 2 && take_key(cec, &message, input))
            return true;
    }
    return false;
}
