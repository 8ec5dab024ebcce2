/* What the screen's owner has ordered by a command. No set and no visitor changes it. */
#pragma once

enum { VOLUME_AS_SET = -1 };

typedef struct {
    int volume; /* for each new visitor */
} Orders;
