/* The screen's side of the owner's page: where published content lies, and who is invited to pair. */
#pragma once

#include "kiosk/settings/settings.h"

#include <sys/types.h>

typedef struct {
    char token[33]; /* for an address; too long to be guessed */
    char code[10];  /* to be typed, as "K7M2-9XQ4" */
    int64_t until;  /* by the loop's clock */
} Invitation;

/* A zeroed one has no page, and follows nothing. */
typedef struct {
    const ManageSettings *settings;
    Path folder;
    pid_t process; /* of placard-manage; 0 while it is not running */
    bool is_listening;
    char trouble[300];         /* that it has told of */
    Invitation invitations[8]; /* the first is the welcome page's */
} Desk;

void desk_open(Desk *desk, const Settings *settings);
/* Empty without a desk. */
void desk_find_published(const Desk *desk, char path[LIMIT_URL_BYTES]);

/* NULL if there is no page to pair with. */
const Invitation *desk_invite(Desk *desk, int64_t now);
/* The same one for as long as it is asked for, and NULL once a device has paired. */
const Invitation *desk_welcome(Desk *desk, int64_t now);
/* `secret` is a token or a code. Each works once. */
bool desk_redeem(Desk *desk, Slice secret, int64_t now);
bool desk_is_reachable(const Desk *desk);
/* Without an invitation, that of the page itself. */
void desk_write_address(const Desk *desk, const Invitation *invitation, Writer *out);
