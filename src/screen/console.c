#include "screen/console.h"

#include "base/slice.h"

#include <fcntl.h>
#include <linux/kd.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Global, because a signal handler must reach them: a crash would otherwise leave the keyboard dead. */
static int console = -1, keyboard_mode;

void console_release(void) {
    if (console < 0)
        return;
    ioctl(console, KDSKBMODE, keyboard_mode);
    ioctl(console, KDSETMODE, KD_TEXT);
    close(console);
    console = -1;
}

static void release_and_die(int number) {
    console_release();
    raise(number);
}

/* A process may switch its own terminal without privilege (ioctl_console(2)); over ssh, root may use tty0. */
void console_take(void) {
    static const char *const terminals[] = {"/dev/tty", "/dev/tty0"};
    for (size_t i = 0; console < 0 && i < COUNT_OF(terminals); i++) {
        int terminal = open(terminals[i], O_RDWR | O_NOCTTY | O_CLOEXEC);
        if (terminal >= 0 && ioctl(terminal, KDGKBMODE, &keyboard_mode) == 0 &&
            ioctl(terminal, KDSETMODE, KD_GRAPHICS) == 0)
            console = terminal;
        else if (terminal >= 0)
            close(terminal);
    }
    if (console < 0)
        return;
    /* An earlier Placard that was killed outright has left it off. */
    if (keyboard_mode == K_OFF)
        keyboard_mode = K_UNICODE;
    ioctl(console, KDSKBMODE, K_OFF);
    static const int fatal[] = {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGHUP, SIGQUIT};
    for (size_t i = 0; i < COUNT_OF(fatal); i++)
        sigaction(fatal[i], &(struct sigaction){.sa_handler = release_and_die, .sa_flags = (int)SA_RESETHAND},
                  NULL);
}
