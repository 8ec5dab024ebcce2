/* The image's FAT partition, on which people set a screen up from Windows or a Mac. docs/board.md gives its
 * files. */
#pragma once

#include "kiosk/settings/settings.h"
#include "kiosk/show/card_system.h"

enum { WIFI_NAME_BYTES = 32, WIFI_PASSWORD_BYTES = 63 };

/* What the system needs of it. Whatever is missing or faulty is empty. */
typedef struct {
    char wifi_name[WIFI_NAME_BYTES + 1], wifi_password[WIFI_PASSWORD_BYTES + 1], country[3];
    char ssh_keys[8192]; /* a line for each */
    CardSystem system;
} Card;

/* Reads the folder `settings->card`. Its placard.conf counts as the system's file, and its content as `home`
 * unless that is given. Faults are reported, and cost only the line that they are in. */
void card_read(Card *card, Settings *settings, const Diagnostics *diagnostics);
