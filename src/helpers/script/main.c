/* placard-script: runs one document's JavaScript. docs/architecture.md says how its parts fit. */
#include "helpers/sandbox/sandbox.h"
#include "helpers/sandbox/serve.h"
#include "helpers/script/modules.h"
#include "helpers/script/natives/native.h"
#include "helpers/script/turns.h"
#include "helpers/script/wrappers.h"
#include "platform/clock.h"
#include "platform/memory.h"

#include <malloc.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { WORK_BYTES = 96 << 20, STACK_BYTES = 4 << 20 };

/* QuickJS would throw, and a page could catch that and limp on for ever. */
static void *resize(JSMallocState *state, void *memory, size_t size) {
    state->malloc_size -= malloc_usable_size(memory);
    if (!size) {
        free(memory);
        return NULL;
    }
    memory = state->malloc_size + host.nodes.text_bytes + size <= state->malloc_limit ? realloc(memory, size)
                                                                                      : NULL;
    if (!memory)
        _exit(HELPER_EXIT_NO_MEMORY);
    state->malloc_size += malloc_usable_size(memory);
    return memory;
}

static void *allocate(JSMallocState *state, size_t size) {
    return resize(state, NULL, size ? size : 1);
}

static void release(JSMallocState *state, void *memory) {
    resize(state, memory, 0);
}

static size_t size_of(const void *memory) {
    return malloc_usable_size((void *)memory);
}

/* The hook finds the line, tells Placard, and never returns. */
static int watch_time(JSRuntime *runtime, void *unused) {
    (void)runtime, (void)unused;
    int64_t now = clock_read(CLOCK_PROCESS_CPUTIME_ID);
    /* On a busy machine Placard's patience ends first, and only the helper knows the line. */
    bool is_late = clock_read(CLOCK_MONOTONIC) - host.turn_began_at > SCRIPT_PATIENCE * 4 / 5;
    if (now - host.task_began_at < LIMIT_SCRIPT_SECONDS * 1000 && !is_late)
        return 0;
    host.task_began_at = now;
    host.turn_began_at = clock_read(CLOCK_MONOTONIC);
    host_call("stopOverrun", 0, NULL);
    host_fail("they ran for too long at a time");
}

static void note_rejection(JSContext *js, JSValueConst promise, JSValueConst reason, JS_BOOL is_handled,
                           void *unused) {
    (void)unused;
    if (JS_IsObject(host.hooks))
        JS_FreeValue(js,
                     host_call("noteRejection", 3, (JSValue[]){promise, reason, native_bool(is_handled)}));
}

static void start_runtime(size_t memory_limit) {
    JSRuntime *runtime = JS_NewRuntime2(&(JSMallocFunctions){allocate, release, resize, size_of}, NULL);
    JS_SetMemoryLimit(runtime, memory_limit);
    JS_SetMaxStackSize(runtime, STACK_BYTES);
    JS_SetInterruptHandler(runtime, watch_time, NULL);
    JS_SetHostPromiseRejectionTracker(runtime, note_rejection, NULL);
    host.js = JS_NewContext(runtime);
    host.hooks = JS_UNDEFINED;
    wrappers_start();
    modules_start();
}

/* Only a fault of ours gets this far. */
static void expect_no_exception(JSValue result) {
    if (!JS_IsException(result)) {
        JS_FreeValue(host.js, result);
        return;
    }
    JSValue error = JS_GetException(host.js);
    host_fail("%s %s", JS_ToCString(host.js, error),
              JS_ToCString(host.js, JS_GetPropertyStr(host.js, error, "stack")));
}

/* The zone's file cannot be read once the sandbox is up. */
static void take_greeting(void) {
    HelperRequest request;
    int descriptors[2];
    if (!serve_receive(&request, descriptors))
        _exit(0);
    const ScriptGreeting *greeting = (const void *)request.body;
    if (greeting->time_zone[0])
        setenv("TZ", greeting->time_zone, true);
    tzset();
    host.memory = mmap(NULL, sizeof(ScriptMemory), PROT_READ | PROT_WRITE, MAP_SHARED, descriptors[0], 0);
    close(descriptors[0]);
    close(descriptors[1]);
}

int main(int argc, char **argv) {
    size_t memory_limit = serve_prepare(argc, argv);
    take_greeting();
    /* What is reserved before the sandbox does not count against the limit. */
    host.work = arena_over(memory_reserve(WORK_BYTES), WORK_BYTES, "", &(Ledger){0});
    if (host.memory == MAP_FAILED || !host.work.base || !nodes_open(&host.nodes))
        return HELPER_EXIT_NO_MEMORY;
    host.journal = (Journal){&host.nodes, .out = &host.out};
    /* A sanitizer holds on to what has been freed. */
    host.sandbox_gaps = (uint8_t)sandbox_enter(memory_limit + (POISON_GAP ? (size_t)1 << 30 : 0), false);
    start_runtime(memory_limit);
    for (;;) {
        JSValue turn = turns_await();
        host.task_began_at = clock_read(CLOCK_PROCESS_CPUTIME_ID);
        if (!JS_IsObject(host.hooks))
            expect_no_exception(modules_require("main.js"));
        expect_no_exception(host_call("runTurn", 1, &turn));
        JS_FreeValue(host.js, turn);
    }
}
