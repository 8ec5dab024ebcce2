/* The program placard-manage. Its own thread only waits for Placard's signals. */
#include "helpers/manage/follow.h"
#include "helpers/manage/home.h"
#include "helpers/manage/orders.h"
#include "helpers/manage/screen.h"
#include "helpers/manage/server.h"
#include "helpers/manage/tree.h"
#include "sources/sets/files.h"

#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

static void complain(const char *subject, const char *cause) {
    char line[300];
    snprintf(line, sizeof line, "%s: %s", subject, cause);
    fprintf(stderr, "manage: error: %s\n", line);
    screen_tell("desk trouble ", line);
}

/* Returns NULL, or why not. */
static const char *move_in(void) {
    char path[LIMIT_URL_BYTES];
    setenv(HOME_STARTED_IN, getcwd(path, sizeof path) ? path : "/", true);
    folder_make(home_path(DRAFT, "", path));
    if (chdir(home_path(".", "", path)) != 0)
        return strerror(errno);
    tree_remove(WORK);
    folder_make(DEVICES);
    return mkdir(WORK, 0700) == 0 ? NULL : strerror(errno);
}

int main(int argc, char **argv) {
    enum { NICENESS = 15, LARGE_BLOCK = 128 << 10 };
    if (argc < 2 || !*home_setting(MANAGE_SOCKET)) {
        fputs("This is a part of Placard, which starts it for --manage or --follow.\n", stderr);
        return 2;
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setpriority(PRIO_PROCESS, 0, NICENESS);
    mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK);
    mallopt(M_ARENA_MAX, 1);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    home_keep_command(argv + 1);
    const char *cause = move_in();
    if (cause)
        complain("--state-dir cannot be written", cause);
    else if (getenv(MANAGE_HOST) && (cause = server_start()))
        complain("the owner's page is off", cause);
    if (!cause)
        follow_start();
    sigset_t asked;
    sigemptyset(&asked);
    sigaddset(&asked, MANAGE_PUBLISHES);
    sigaddset(&asked, MANAGE_LOOKS);
    for (int which; sigwait(&asked, &which) == 0;) {
        const char *refusal = which == MANAGE_PUBLISHES ? (cause ? cause : orders_publish()) : NULL;
        if (refusal)
            fprintf(stderr, "manage: error: the draft cannot be published: %s\n", refusal);
        if (which == MANAGE_LOOKS)
            follow_look_now();
    }
    return EXIT_FAILURE;
}
