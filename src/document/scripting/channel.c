#include "document/scripting/channel.h"

#include "document/page/scripts.h"
#include "media/jobs/launch.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static size_t memory_limit(HelperRules *rules) {
    size_t most = (size_t)LIMIT_SCRIPT_MEGABYTES << 20, usual = helper_memory_limit(rules);
    return usual < most ? usual : most;
}

void channel_note_use(ScriptChannel *channel, HelperUse use) {
    HelperRules *rules = channel->rules;
    if (rules->budget && !rules->budget->limit)
        rules->budget->limit = helper_total_memory_limit(rules);
    budget_note(rules->budget,
                (BudgetMember){channel->process, SCRIPT_HELPER, memory_limit(rules), .use = use});
}

/* It is sealed, since a file that shrank would kill whoever reads it. */
static int share_memory(ScriptChannel *channel) {
    int file = memfd_create(SCRIPT_HELPER, MFD_CLOEXEC | MFD_ALLOW_SEALING);
    bool is_sized = file >= 0 && ftruncate(file, sizeof(ScriptMemory)) == 0 &&
                    fcntl(file, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW) == 0;
    void *memory =
        is_sized ? mmap(NULL, sizeof(ScriptMemory), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0) : MAP_FAILED;
    channel->memory = memory == MAP_FAILED ? NULL : memory;
    return file;
}

bool channel_open(ScriptChannel *channel, HelperRules *rules) {
    *channel = (ScriptChannel){.rules = rules};
    int file = share_memory(channel);
    if (channel->memory)
        channel->process = launch_helper(SCRIPT_HELPER, memory_limit(rules), &channel->socket);
    if (channel->process) {
        HelperRequest request = {0};
        ScriptGreeting *greeting = (void *)request.body;
        const char *zone = getenv("TZ");
        string_set(greeting->time_zone, sizeof greeting->time_zone, slice_of(zone ? zone : ""));
        helper_send_request(channel->socket, &request, (const int[]){file, file});
    }
    if (file >= 0)
        close(file);
    return channel->process;
}

/* Returns its status as waitpid gives it. */
static int end_process(ScriptChannel *channel) {
    Helper helper = {.rules = channel->rules, .process = channel->process, .socket = channel->socket};
    channel->process = 0;
    return helper_end_process(&helper);
}

void channel_close(ScriptChannel *channel) {
    if (channel->process)
        end_process(channel);
    if (channel->memory)
        munmap(channel->memory, sizeof(ScriptMemory));
    free(channel->received);
    *channel = (ScriptChannel){0};
}

Writer channel_begin_turn(ScriptChannel *channel) {
    if (channel->longest > LARGEST_PAGE)
        madvise((char *)&channel->memory->length + LARGEST_PAGE, channel->longest - LARGEST_PAGE,
                MADV_REMOVE);
    channel->longest = 0;
    return writer_over(channel->memory->turn, sizeof channel->memory->turn);
}

void channel_end_turn(ScriptChannel *channel, const Writer *turn) {
    channel->memory->length = (uint32_t)turn->length;
    channel->longest = turn->length;
    send(channel->socket, "", 1, MSG_DONTWAIT | MSG_NOSIGNAL);
}

static ChannelNews cause_of_end(ScriptChannel *channel) {
    bool is_evicted = budget_leave(channel->rules->budget, channel->process);
    int status = end_process(channel);
    bool has_starved = WIFEXITED(status) && WEXITSTATUS(status) == HELPER_EXIT_NO_MEMORY;
    return is_evicted || has_starved ? CHANNEL_OUT_OF_MEMORY : CHANNEL_CRASHED;
}

ChannelNews channel_receive(ScriptChannel *channel, int patience, Slice *turn) {
    uint8_t sandbox_gaps;
    if (poll(&(struct pollfd){channel->socket, POLLIN, 0}, 1, patience) <= 0)
        return CHANNEL_SILENT;
    if (recv(channel->socket, &sandbox_gaps, 1, MSG_DONTWAIT) != 1)
        return cause_of_end(channel);
    helper_name_sandbox_gaps(channel->rules, sandbox_gaps);
    size_t length = *(volatile uint32_t *)&channel->memory->length;
    free(channel->received);
    channel->received = length <= sizeof channel->memory->turn ? malloc(length + 1) : NULL;
    if (!channel->received)
        return CHANNEL_OUT_OF_MEMORY;
    *turn = (Slice){memcpy(channel->received, channel->memory->turn, length), length};
    channel->longest = length > channel->longest ? length : channel->longest;
    return CHANNEL_HAS_TURN;
}
