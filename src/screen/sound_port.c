/* Each HDMI or DisplayPort output of a sound card has a control called ELD, which is filled while a display
 * that takes sound is plugged into it. */
#include "screen/sound_port.h"

#include <fcntl.h>
#include <sound/asound.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { MOST_CARDS = 8, MOST_DEVICES = 32 };

bool sound_port_find(int number, Writer *name) {
    int best_card = -1, best_port = 0, seen = 0;
    for (int card = 0; card < MOST_CARDS; card++) {
        char path[32];
        snprintf(path, sizeof path, "/dev/snd/controlC%d", card);
        int control = open(path, O_RDONLY | O_CLOEXEC), port = 0;
        for (unsigned device = 0; control >= 0 && device < MOST_DEVICES; device++) {
            struct snd_ctl_elem_value eld = {
                .id = {.iface = SNDRV_CTL_ELEM_IFACE_PCM, .device = device, .name = "ELD"}};
            if (ioctl(control, SNDRV_CTL_IOCTL_ELEM_READ, &eld) != 0)
                continue;
            seen++;
            /* With several displays, the outputs are taken to be in the order of their connectors. */
            if (eld.value.bytes.data[0] && (best_card < 0 || seen == number)) {
                best_card = card;
                best_port = port;
            }
            port++;
        }
        if (control >= 0)
            close(control);
    }
    if (best_card >= 0)
        writer_format(name, "hdmi:CARD=%d,DEV=%d", best_card, best_port);
    return best_card >= 0;
}
