#include "app/manager.h"

#include "kiosk/settings/manage_protocol.h"
#include "media/jobs/launch.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { OWN_VARIABLES = 16, RESTART_TIME = 3000 };

static int listen_at(const char *host, int port) {
    char service[8];
    struct addrinfo *found;
    snprintf(service, sizeof service, "%d", port);
    errno = EADDRNOTAVAIL;
    if (getaddrinfo(host, service, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found) != 0)
        return -1;
    int listener = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    setsockopt(listener, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int));
    bool is_listening = listener >= 0 && bind(listener, found->ai_addr, found->ai_addrlen) == 0 &&
                        listen(listener, LIMIT_OWNER_CONNECTIONS) == 0;
    int cause = errno;
    freeaddrinfo(found);
    if (!is_listening && listener >= 0)
        close(listener);
    errno = cause;
    return is_listening ? listener : -1;
}

static size_t count_of(char *const *words) {
    size_t count = 0;
    while (words[count])
        count++;
    return count;
}

/* Returns how many it has set. They are the caller's to free. */
static size_t describe(const Manager *manager, char **variables) {
    const Settings *settings = &manager->kiosk->system_settings;
    char refresh[24];
    Location state;
    location_from_argument(&state, settings->engine.records_folder);
    snprintf(refresh, sizeof refresh, "%lld", (long long)(settings->refresh + 999) / 1000);
    const char *const values[][2] = {{MANAGE_HOST, manager->listener >= 0 ? settings->manage.host : NULL},
                                     {MANAGE_STATE, state.path},
                                     {MANAGE_SOCKET, manager->socket},
                                     {MANAGE_ASSETS, manager->kiosk->engine->share},
                                     {MANAGE_NAME, settings->engine.name},
                                     {MANAGE_CERTIFICATE, settings->manage.certificate},
                                     {MANAGE_KEY, settings->manage.key},
                                     {MANAGE_CODE, settings->manage.code},
                                     {MANAGE_FOLLOW, settings->manage.follow},
                                     {MANAGE_REFRESH, refresh},
                                     {MANAGE_HAS_BROKER, settings->fleet.broker.host[0] ? "yes" : ""}};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(values); i++)
        count += values[i][1] && asprintf(&variables[count], "%s=%s", values[i][0], values[i][1]) > 0;
    return count;
}

/* Its signals wait until it is ready for them. */
static pid_t spawn(const Manager *manager, char *const arguments[], char *const variables[], int life) {
    enum { OUT_OF_THE_WAY = 100 };
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t held;
    pid_t process;
    int high = fcntl(life, F_DUPFD_CLOEXEC, OUT_OF_THE_WAY);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, manager->listener >= 0 ? manager->listener : high,
                                     MANAGE_LISTENER);
    posix_spawn_file_actions_adddup2(&actions, high, MANAGE_LIFE);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addclosefrom_np(&actions, MANAGE_LIFE + 1);
    sigemptyset(&held);
    sigaddset(&held, MANAGE_PUBLISHES);
    sigaddset(&held, MANAGE_LOOKS);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &held);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    int error = posix_spawn(&process, arguments[0], &actions, &attributes, arguments, variables);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    close(high);
    return error ? 0 : process;
}

static void launch(void *context) {
    Manager *manager = context;
    char **flags = manager->kiosk->system_settings.flags;
    char *arguments[count_of(flags) + 3], *variables[count_of(environ) + OWN_VARIABLES];
    Path program, own = "";
    int life[2];
    timer_set(&manager->again, RESTART_TIME);
    if (!launch_find(program, MANAGE_PROGRAM) || readlink("/proc/self/exe", own, sizeof own - 1) <= 0 ||
        pipe2(life, O_CLOEXEC) != 0)
        return;
    arguments[0] = program;
    arguments[1] = own;
    memcpy(arguments + 2, flags, (count_of(flags) + 1) * sizeof *flags);
    size_t count = describe(manager, variables);
    memcpy(variables + count, environ, (count_of(environ) + 1) * sizeof *environ);
    manager->kiosk->desk.process = spawn(manager, arguments, variables, life[1]);
    manager->life.descriptor = life[0];
    timer_stop(&manager->again);
    close(life[1]);
    while (count)
        free(variables[--count]);
}

static void stop(Manager *manager) {
    Desk *desk = &manager->kiosk->desk;
    if (desk->process) {
        kill(desk->process, SIGKILL);
        waitpid(desk->process, NULL, 0);
    }
    if (manager->life.descriptor >= 0)
        close(manager->life.descriptor);
    manager->life.descriptor = -1;
    desk->process = 0;
}

static void note_end(void *context) {
    Manager *manager = context;
    stop(manager);
    timer_set(&manager->again, RESTART_TIME);
}

/* Returns NULL, or why there will be no page. */
static const char *prepare(Manager *manager) {
    const Desk *desk = &manager->kiosk->desk;
    const ManageSettings *settings = desk->settings;
    if (!launch_can_find(MANAGE_PROGRAM))
        return "it needs the package placard-manage";
    if (!desk->folder[0] || !manager->socket)
        return "it needs a --state-dir, and a --socket that no other Placard uses";
    if (!settings->port)
        return NULL;
    manager->listener = listen_at(settings->host[0] ? settings->host : "::", settings->port);
    if (manager->listener < 0 && !settings->host[0])
        manager->listener = listen_at("0.0.0.0", settings->port);
    return manager->listener < 0 ? strerror(errno) : NULL;
}

void manager_start(Manager *manager, Kiosk *kiosk, const char *socket) {
    if (!kiosk->desk.settings)
        return;
    *manager = (Manager){kiosk, socket, .listener = -1};
    loop_add_watch(kiosk_loop(kiosk), &manager->life, -1, note_end, manager);
    loop_add_timer(kiosk_loop(kiosk), &manager->again, launch, manager);
    const char *cause = prepare(manager);
    if (cause) {
        kiosk_replace_fault(kiosk, kiosk->desk.settings->port ? "manage" : "follow", "", cause);
        return;
    }
    kiosk->desk.is_listening = manager->listener >= 0;
    /* The welcome page has an address to show now. */
    kiosk_page(kiosk)->data.due = 0;
    launch(manager);
    timer_set(&kiosk->content_watcher.quiet, 0);
}

void manager_close(Manager *manager) {
    if (!manager->kiosk)
        return;
    stop(manager);
    if (manager->listener >= 0)
        close(manager->listener);
}
