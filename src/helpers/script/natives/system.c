/* Messages to Placard, running a page's code, and the little else that JavaScript cannot do by itself. */
#include "base/utf8.h"
#include "helpers/script/modules.h"
#include "helpers/script/natives/native.h"
#include "helpers/script/turns.h"

#include <iconv.h>
#include <sys/random.h>
#include <time.h>

static JSValue use_hooks(const Arguments *in) {
    host.hooks = JS_DupValue(host.js, in->values[0]);
    return JS_UNDEFINED;
}

static JSValue kind_names(const Arguments *in) {
    (void)in;
#define KIND_NAME(name) #name " "
    return native_text(SLICE(MESSAGE_KINDS(KIND_NAME)));
}

static JSValue limits(const Arguments *in) {
    (void)in;
    JSValue object = JS_NewObject(host.js);
    JS_SetPropertyStr(host.js, object, "growth", native_number(LIMIT_SCRIPT_GROWTH));
    JS_SetPropertyStr(host.js, object, "requests", native_number(LIMIT_SCRIPT_REQUESTS));
    JS_SetPropertyStr(host.js, object, "seconds", native_number(LIMIT_SCRIPT_SECONDS));
    JS_SetPropertyStr(host.js, object, "storage", native_number(LIMIT_STORAGE_BYTES));
    return object;
}

static JSValue flush(const Arguments *in) {
    (void)in;
    journal_flush(&host.journal);
    return JS_UNDEFINED;
}

/* One that ends our turn gives Placard's next. DONE does not, so that main.c can time each task. */
static JSValue send_message(const Arguments *in) {
    Message message = {(MessageKind)in->numbers[0], .bytes = native_bytes_of(in->values[2])};
    JSValue item;
    for (uint32_t i = 0;
         i < MESSAGE_NUMBERS && !JS_IsUndefined(item = JS_GetPropertyUint32(host.js, in->values[0], i));
         i++) {
        JS_ToFloat64(host.js, &message.numbers[i], item);
        JS_FreeValue(host.js, item);
    }
    for (uint32_t i = 0;
         i < MESSAGE_TEXTS && !JS_IsUndefined(item = JS_GetPropertyUint32(host.js, in->values[1], i)); i++) {
        message.texts[i] = native_text_of(item);
        JS_FreeValue(host.js, item);
    }
    bool ends_turn = message.kind >= MESSAGE_GEOMETRY;
    if (ends_turn)
        host_end_turn(&message);
    else
        message_write(&host.out, &message);
    for (size_t i = 0; i < MESSAGE_TEXTS; i++)
        JS_FreeCString(host.js, message.texts[i].data);
    return ends_turn && message.kind != MESSAGE_DONE ? turns_await() : JS_UNDEFINED;
}

static JSValue steady_time(const Arguments *in) {
    (void)in;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return native_number((double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6);
}

static JSValue run_script(const Arguments *in) {
    return JS_Eval(host.js, in->texts[0].data, in->texts[0].length, in->texts[1].data, JS_EVAL_TYPE_GLOBAL);
}

static JSValue run_module(const Arguments *in) {
    return modules_run(in->texts[0], in->texts[1].data);
}

static JSValue require(const Arguments *in) {
    return modules_require(in->texts[0].data);
}

static JSValue run_jobs(const Arguments *in) {
    (void)in;
    int outcome;
    while ((outcome = JS_ExecutePendingJob(JS_GetRuntime(host.js), &(JSContext *){0})) > 0)
        continue;
    return outcome < 0 ? JS_EXCEPTION : JS_UNDEFINED;
}

static JSClassID finder_class;

static int find_property(JSContext *js, JSPropertyDescriptor *descriptor, JSValueConst object, JSAtom atom) {
    JSValue name = JS_AtomToValue(js, atom);
    JSValue find = JS_MKPTR(JS_TAG_OBJECT, JS_GetOpaque(object, finder_class));
    JSValue found = JS_IsString(name) ? JS_Call(js, find, JS_UNDEFINED, 1, &name) : JS_UNDEFINED;
    JS_FreeValue(js, name);
    if (JS_IsException(found) || JS_IsUndefined(found))
        return JS_IsException(found) ? -1 : 0;
    if (descriptor)
        *descriptor = (JSPropertyDescriptor){JS_PROP_CONFIGURABLE | JS_PROP_WRITABLE, found, JS_UNDEFINED,
                                             JS_UNDEFINED};
    else
        JS_FreeValue(js, found);
    return 1;
}

/* An object whose properties a function finds. A Proxy in the window's place would make every name seem
 * declared. */
static JSValue finder(const Arguments *in) {
    static JSClassExoticMethods methods = {.get_own_property = find_property};
    if (!finder_class)
        JS_NewClass(JS_GetRuntime(host.js), JS_NewClassID(&finder_class),
                    &(JSClassDef){"Finder", .exotic = &methods});
    JSValue object = JS_NewObjectProtoClass(host.js, in->values[1], finder_class);
    JS_SetOpaque(object, JS_VALUE_GET_PTR(JS_DupValue(host.js, in->values[0])));
    return object;
}

static JSValue encode(const Arguments *in) {
    return native_bytes(in->texts[0]);
}

static JSValue is_utf8(const Arguments *in) {
    Slice bytes = native_bytes_of(in->values[0]);
    return native_bool(utf8_valid_length(bytes) == bytes.length);
}

/* null for an encoding that is not known. */
static JSValue decode(const Arguments *in) {
    Slice bytes = native_bytes_of(in->values[0]);
    if (slice_is(in->texts[0], "utf-8"))
        return native_text(bytes);
    iconv_t converter = iconv_open("UTF-8", in->texts[0].data);
    if ((intptr_t)converter == -1)
        return JS_NULL;
    Writer out = writer_in(&host.work);
    while (bytes.length && !out.overflowed) {
        char *to = writer_room(&out);
        size_t room = out.capacity - out.length;
        bool is_whole = iconv(converter, (char **)&bytes.data, &bytes.length, &to, &room) != (size_t)-1;
        out.length = out.capacity - room;
        if (!is_whole)
            writer_put_character(&out, REPLACEMENT_CHARACTER);
        bytes = slice_skip(bytes, 1);
    }
    iconv_close(converter);
    return native_text(writer_text(&out));
}

static JSValue fill_at_random(const Arguments *in) {
    Slice bytes = native_bytes_of(in->values[0]);
    return native_number((double)getrandom((void *)bytes.data, bytes.length, 0));
}

const Native system_natives[] = {
    {"useHooks", "v", use_hooks},
    {"kindNames", "", kind_names},
    {"limits", "", limits},
    {"flush", "", flush},
    {"send", "dvvv", send_message},
    {"steadyTime", "", steady_time},
    {"runScript", "tt", run_script},
    {"runModule", "tt", run_module},
    {"require", "t", require},
    {"runJobs", "", run_jobs},
    {"finder", "vv", finder},
    {"encode", "t", encode},
    {"isUtf8", "v", is_utf8},
    {"decode", "vt", decode},
    {"fillAtRandom", "v", fill_at_random},
    {0},
};
