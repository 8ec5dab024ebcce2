#include "helpers/script/host.h"

#include "media/jobs/protocol.h"

#include <stdarg.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

Host host;

Slice host_await_turn(void) {
    char sign;
    if (read(HELPER_SOCKET, &sign, 1) != 1)
        _exit(0);
    host.out = writer_over(host.memory->turn, sizeof host.memory->turn);
    return (Slice){host.memory->turn, host.memory->length};
}

static void hand_over(const Message *last) {
    message_write(&host.out, last);
    host.memory->length = (uint32_t)host.out.length;
    send(HELPER_SOCKET, &host.sandbox_gaps, 1, MSG_NOSIGNAL);
}

void host_end_turn(const Message *last) {
    enum { ROOM_FOR_THE_LAST = 1 << 16 };
    if (host.out.overflowed || host.out.length + ROOM_FOR_THE_LAST > host.out.capacity)
        host_fail("they changed more than %d MB in one go", LIMIT_SCRIPT_TURN_BYTES / 1000000);
    hand_over(last);
}

_Noreturn void host_fail(const char *format, ...) {
    char cause[200] = "its scripts were stopped: ";
    size_t start = strlen(cause);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause + start, sizeof cause - start, format, arguments);
    va_end(arguments);
    host.out = writer_over(host.memory->turn, sizeof host.memory->turn);
    hand_over(&(Message){MESSAGE_FATAL, .texts = {SLICE(""), slice_of(cause)}});
    host_await_turn();
    _exit(0);
}

JSValue host_call(const char *hook, int count, JSValueConst *arguments) {
    JSValue function = JS_GetPropertyStr(host.js, host.hooks, hook);
    JSValue result = JS_Call(host.js, function, JS_UNDEFINED, count, arguments);
    JS_FreeValue(host.js, function);
    return result;
}
