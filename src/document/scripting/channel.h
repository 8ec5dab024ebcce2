/* Placard's end of one `placard-script`: its process, and the turns that they take. */
#pragma once

#include "document/scripting/protocol.h"
#include "media/jobs/helper.h"

/* A zeroed one is closed. */
typedef struct {
    HelperRules *rules;
    pid_t process;
    int socket; /* readable when it is our turn, or the helper has ended */
    ScriptMemory *memory;
    char *received; /* a copy of its last turn, which it cannot change while that is checked */
    size_t longest; /* turn since the memory was last given back */
} ScriptChannel;

typedef enum { CHANNEL_SILENT, CHANNEL_HAS_TURN, CHANNEL_CRASHED, CHANNEL_OUT_OF_MEMORY } ChannelNews;

/* False if it cannot be started. */
bool channel_open(ScriptChannel *channel, HelperRules *rules);
void channel_close(ScriptChannel *channel);

/* Write our turn between these two. */
Writer channel_begin_turn(ScriptChannel *channel);
void channel_end_turn(ScriptChannel *channel, const Writer *turn);

/* Waits no longer than `patience` milliseconds. `turn` holds until the next call. */
ChannelNews channel_receive(ScriptChannel *channel, int patience, Slice *turn);

/* Tells the helpers' budget whether it is at work. */
void channel_note_use(ScriptChannel *channel, HelperUse use);
