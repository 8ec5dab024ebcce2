#include "platform/share.h"

#include "base/limits.h"
#include "base/slice.h"

#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

static char share[LIMIT_URL_BYTES];

/* Installed, a program is below the folder that holds share/placard/; in a checkout it is in or below build/.
 */
static void find(void) {
    char binary[sizeof share / 2], probe[sizeof share + 32];
    ssize_t length = readlink("/proc/self/exe", binary, sizeof binary);
    Slice folder = {binary, length > 0 ? (size_t)length : 0};
    folder.length = slice_find_last_byte(folder, '/');
    for (int level = 0; level < 3; level++) {
        folder.length = slice_find_last_byte(folder, '/');
        for (int installed = 1; installed >= 0; installed--) {
            snprintf(share, sizeof share, "%.*s%s", SLICE_ARGUMENTS(folder),
                     installed ? "/share/placard" : "");
            snprintf(probe, sizeof probe, "%s/assets/grammars/browser.txt", share);
            if (access(probe, R_OK) == 0)
                return;
        }
    }
    snprintf(share, sizeof share, "/usr/share/placard");
}

const char *share_folder(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find);
    return share;
}
