#include "media/jobs/helper.h"

#include "media/jobs/launch.h"
#include "platform/clock.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

size_t helper_memory_limit(HelperRules *rules) {
    if (!rules->memory_limit)
        rules->memory_limit = launch_usual_memory_limit();
    return rules->memory_limit;
}

/* A 512 MB board then has 320 MB for them, which leaves enough for Placard and the system. A lower limit on
 * each does not lower that, since their libraries do not shrink with it. */
size_t helper_total_memory_limit(HelperRules *rules) {
    enum { EACH_ON_SMALL_BOARD = 128 << 20 };
    if (rules->budget && rules->budget->limit)
        return rules->budget->limit;
    size_t each = helper_memory_limit(rules), usual = launch_usual_memory_limit();
    size_t least = usual < EACH_ON_SMALL_BOARD ? usual : EACH_ON_SMALL_BOARD;
    return (each > least ? each : least) / 2 * 5;
}

static void tell_budget(Helper *helper) {
    enum { LIBRARY_BYTES = 64 << 20 };
    HelperRules *rules = helper->rules;
    BudgetMember member = {.process = helper->process, .program = helper->program};
    member.most_bytes =
        (1 + helper->extra_shares) * helper_memory_limit(rules) + LIBRARY_BYTES + helper->output.size;
    if (helper->is_busy)
        member.use = helper->works_ahead ? HELPER_WORKS_AHEAD : HELPER_WORKS_FOR_SCREEN;
    if (rules->budget && !rules->budget->limit)
        rules->budget->limit = helper_total_memory_limit(rules);
    budget_note(rules->budget, member);
}

int helper_end_process(Helper *helper) {
    enum { PATIENCE = 300 };
    int status = 0;
    budget_leave(helper->rules->budget, helper->process);
    kill(helper->process, SIGKILL);
    for (int waited = 0; waited < PATIENCE && !waitpid(helper->process, &status, WNOHANG); waited++)
        poll(NULL, 0, 1);
    close(helper->socket);
    helper->process = 0;
    return status;
}

void helper_set_ahead(Helper *helper, bool works_ahead) {
    bool differs = helper->works_ahead != works_ahead;
    helper->works_ahead = works_ahead;
    if (differs && helper->is_busy)
        tell_budget(helper);
}

void helper_stop(Helper *helper) {
    if (helper->process)
        helper_end_process(helper);
    helper_release_output(&helper->output);
    helper->is_busy = false;
}

/* Signs do not count, and are taken away. */
static bool has_spoken(const Helper *helper, int timeout) {
    enum { MOST_SIGNS = 1024 };
    char sign;
    for (int taken = 0; poll(&(struct pollfd){helper->socket, POLLIN, 0}, 1, timeout) > 0; taken++) {
        if (taken == MOST_SIGNS || recv(helper->socket, &sign, 1, MSG_DONTWAIT | MSG_PEEK | MSG_TRUNC) != 1)
            return true;
        recv(helper->socket, &sign, 1, MSG_DONTWAIT);
        timeout = 0;
    }
    return false;
}

void helper_start(Helper *helper) {
    if (!helper->process)
        helper->process = launch_helper(helper->program, helper_memory_limit(helper->rules), &helper->socket);
}

void helper_await_sign(const Helper *helper) {
    int64_t left = helper->deadline - clock_read(CLOCK_MONOTONIC);
    if (helper->process && left > 0)
        has_spoken(helper, (int)left);
}

void helper_send_request(int socket, const HelperRequest *request, const int descriptors[2]) {
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(2 * sizeof(int))] = {0};
    struct msghdr message = {.msg_iov = &(struct iovec){(void *)request, sizeof *request},
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    struct cmsghdr *rights = CMSG_FIRSTHDR(&message);
    rights->cmsg_level = SOL_SOCKET;
    rights->cmsg_type = SCM_RIGHTS;
    rights->cmsg_len = CMSG_LEN(2 * sizeof(int));
    memcpy(CMSG_DATA(rights), descriptors, 2 * sizeof(int));
    /* Then the wait for the reply ends at once. */
    if (sendmsg(socket, &message, MSG_NOSIGNAL | MSG_DONTWAIT) < 0)
        shutdown(socket, SHUT_RDWR);
}

static void ask(Helper *helper, const HelperRequest *request, int input, size_t output_size,
                const char *papers, int64_t milliseconds) {
    /* If it has died while it was idle, that is not this request's fault. */
    if (helper->process && has_spoken(helper, 0))
        helper_end_process(helper);
    helper_start(helper);
    helper->is_busy = true;
    helper->deadline = clock_read(CLOCK_MONOTONIC) + milliseconds;
    int output = helper->process ? helper_share_output(&helper->output, output_size) : -1;
    if (output < 0)
        return;
    tell_budget(helper);
    if (papers)
        memcpy(helper->output.bytes, papers, output_size);
    helper_send_request(helper->socket, request, (const int[]){input, output});
    close(output);
}

void helper_ask(Helper *helper, const HelperRequest *request, int input, size_t output_size,
                int64_t milliseconds) {
    ask(helper, request, input, output_size, NULL, milliseconds);
}

void helper_ask_with(Helper *helper, const HelperRequest *request, int input, Slice papers,
                     int64_t milliseconds) {
    ask(helper, request, input, papers.length, papers.data, milliseconds);
}

int64_t helper_time_left(const Helper *helper) {
    int64_t left = helper->deadline - clock_read(CLOCK_MONOTONIC);
    return left < 0 || !helper->output.bytes || has_spoken(helper, 0) ? 0 : left;
}

void helper_name_sandbox_gaps(HelperRules *rules, uint32_t sandbox) {
    static const char *const names[] = {"seccomp", "Landlock", "a memory limit"};
    if (!sandbox || rules->has_named_sandbox_gaps)
        return;
    rules->has_named_sandbox_gaps = true;
    char buffer[64];
    Writer list = writer_over(buffer, sizeof buffer);
    for (size_t bit = 0; bit < COUNT_OF(names); bit++)
        if (sandbox >> bit & 1)
            writer_format(&list, "%s%s", list.length ? ", " : "", names[bit]);
    diagnostics_report(&rules->log, SEVERITY_WARNING, &(Source){.name = SLICE("placard")}, NULL,
                       "decoders run without what this system does not offer: %s", writer_string(&list));
}

static HelperOutcome await_reply(Helper *helper, HelperReply *reply) {
    if (!helper->process)
        return HELPER_MISSING;
    if (!helper->output.bytes)
        return HELPER_OUT_OF_MEMORY;
    for (int64_t left; (left = helper_time_left(helper)) > 0;)
        has_spoken(helper, (int)left);
    ssize_t got = recv(helper->socket, reply, sizeof *reply, MSG_DONTWAIT | MSG_TRUNC);
    if (got == sizeof *reply)
        return HELPER_REPLIED;
    bool is_silent = got < 0 && errno == EAGAIN;
    Eviction eviction = budget_leave(helper->rules->budget, helper->process);
    int status = helper_end_process(helper);
    if (eviction)
        return eviction == EVICTION_FOR_ITSELF ? HELPER_OUT_OF_MEMORY : HELPER_CROWDED_OUT;
    if (is_silent)
        return HELPER_TOO_SLOW;
    bool has_starved = WIFEXITED(status) && WEXITSTATUS(status) == HELPER_EXIT_NO_MEMORY;
    return has_starved ? HELPER_OUT_OF_MEMORY : HELPER_CRASHED;
}

HelperOutcome helper_finish(Helper *helper, HelperReply *reply, HelperOutput *output) {
    HelperOutcome outcome = await_reply(helper, reply);
    if (outcome == HELPER_REPLIED)
        helper_name_sandbox_gaps(helper->rules, reply->sandbox_gaps);
    else
        helper_release_output(&helper->output);
    *output = helper->output;
    helper->output = (HelperOutput){0};
    helper->is_busy = false;
    tell_budget(helper);
    return outcome;
}
