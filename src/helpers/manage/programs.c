#include "helpers/manage/programs.h"

#include "base/limits.h"
#include "helpers/manage/home.h"
#include "sources/sets/files.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static size_t count_of(const char *const words[]) {
    size_t count = 0;
    while (words && words[count])
        count++;
    return count;
}

static void join(const char *all[], const char *const first[], const char *const second[]) {
    for (size_t i = 0; i < count_of(first); i++)
        *all++ = first[i];
    for (size_t i = 0; i < count_of(second); i++)
        *all++ = second[i];
    *all = NULL;
}

/* Closes the file. */
static Slice take_text(int file) {
    enum { LONGEST = 32 << 20 };
    off_t size = lseek(file, 0, SEEK_END);
    char *text = size >= 0 && size <= LONGEST ? calloc((size_t)size + 1, 1) : NULL;
    ssize_t length = text ? pread(file, text, (size_t)size, 0) : 0;
    close(file);
    return (Slice){text, length > 0 ? (size_t)length : 0};
}

/* It ends with us, so that two never work in one folder. */
static _Noreturn void become(const char *const words[], const char *const variables[], const int files[3],
                             int seconds) {
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (int i = 0; i < 3; i++)
        dup2(files[i], i);
    closefrom(STDERR_FILENO + 1);
    alarm((unsigned)seconds);
    execvpe(words[0], (char *const *)words, (char *const *)variables);
    _exit(127);
}

Outcome program_run(const char *const words[], const char *const variables[], Slice input, int seconds) {
    const char *all[count_of(variables) + count_of((const char *const *)environ) + 1];
    const int files[] = {file_in_memory(input), file_in_memory(SLICE("")), file_in_memory(SLICE(""))};
    int status = 0;
    join(all, variables, (const char *const *)environ);
    pid_t child = files[0] >= 0 && files[1] >= 0 && files[2] >= 0 ? fork() : -1;
    if (child == 0)
        become(words, all, files, seconds);
    bool has_ended = child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status);
    close(files[0]);
    return (Outcome){has_ended ? WEXITSTATUS(status) : -1, take_text(files[1]), take_text(files[2])};
}

/* Its flags may have paths that count from where the screen was started. */
Outcome program_run_placard(const char *const words[], Slice input) {
    enum { PATIENCE = 3 * LIMIT_OFFICE_SECONDS };
    const char *const *command = (const char *const *)home_command();
    const char *own[count_of(command) + count_of(words) + 1], *all[COUNT_OF(own) + 3];
    join(own, command, words);
    join(all, (const char *[]){"env", "-C", home_setting(HOME_STARTED_IN), NULL}, own);
    return program_run(all, (const char *[]){"NOTIFY_SOCKET=", NULL}, input, PATIENCE);
}

void outcome_free(Outcome outcome) {
    free((char *)outcome.output.data);
    free((char *)outcome.errors.data);
}
