/* A folder elsewhere, as rclone is told of it. A password goes in its environment, where no other user sees
 * it. */
#pragma once

#include "helpers/manage/programs.h"
#include "sources/sets/path.h"

typedef struct {
    char name[LIMIT_URL_BYTES]; /* rclone's for the folder */
    char texts[6][LIMIT_URL_BYTES];
    const char *variables[7];
} Remote;

/* Whether it is smb://, dav:// or davs://, with all that those need. */
bool remote_is_address(Slice address);
/* Without its password. */
void remote_write_address(Slice address, Writer *out);

/* Any other address is one of rclone's own remotes. `remote` must not move afterwards. */
void remote_open(Remote *remote, Slice address);
/* `words` follow "rclone", and end with NULL. */
Outcome remote_run(const Remote *remote, const char *const words[], int seconds);
/* Why that has failed, in plain words. */
const char *remote_fault(const Outcome *outcome);
