#include "helpers/script/natives/native.h"

#include "base/utf8.h"
#include "helpers/script/wrappers.h"

typedef struct {
    void *pointer;
    void (*release)(void *pointer);
} Handle;

static JSClassID handle_class;

/* A function knows its row only by a number. */
static const Native *rows[256];
static int row_count;

JSValue native_text(Slice text) {
    return text.data ? JS_NewStringLen(host.js, text.data, text.length) : JS_NULL;
}

Slice native_text_of(JSValueConst value) {
    Slice text = {0};
    text.data = JS_ToCStringLen(host.js, &text.length, value);
    /* Half a surrogate pair takes three bytes, as U+FFFD does. Text that is not all ASCII is our own copy. */
    for (size_t at = 0; (at += utf8_valid_length(slice_skip(text, at))) + 3 <= text.length; at += 3)
        memcpy((char *)text.data + at, "\xEF\xBF\xBD", 3); /* NOLINT(bugprone-not-null-terminated-result) */
    return text;
}

JSValue native_number(double number) {
    return JS_NewFloat64(host.js, number);
}

JSValue native_bool(bool is_true) {
    return JS_NewBool(host.js, is_true);
}

void native_append(JSValueConst array, JSValue value) {
    uint32_t length = 0;
    JS_ToUint32(host.js, &length, JS_GetPropertyStr(host.js, array, "length"));
    JS_DefinePropertyValueUint32(host.js, array, length, value, JS_PROP_C_W_E);
}

Slice native_bytes_of(JSValueConst value) {
    size_t length = 0;
    const uint8_t *bytes = JS_IsObject(value) ? JS_GetArrayBuffer(host.js, &length, value) : NULL;
    return bytes ? (Slice){(const char *)bytes, length} : SLICE("");
}

JSValue native_bytes(Slice bytes) {
    return JS_NewArrayBufferCopy(host.js, (const uint8_t *)bytes.data, bytes.length);
}

static void release_handle(JSRuntime *runtime, JSValue value) {
    Handle *handle = JS_GetOpaque(value, handle_class);
    handle->release(handle->pointer);
    js_free_rt(runtime, handle);
}

JSValue native_handle(void *pointer, void (*release)(void *pointer)) {
    if (!pointer)
        return JS_NULL;
    if (!handle_class)
        JS_NewClass(JS_GetRuntime(host.js), JS_NewClassID(&handle_class),
                    &(JSClassDef){"Handle", .finalizer = release_handle});
    JSValue object = JS_NewObjectClass(host.js, (int)handle_class);
    Handle *handle = js_malloc(host.js, sizeof *handle);
    *handle = (Handle){pointer, release};
    JS_SetOpaque(object, handle);
    return object;
}

typedef struct {
    Arguments in;
    size_t nodes, texts, numbers, handles, values;
} Reading;

/* False after an exception. */
static bool read_argument(Reading *reading, char letter, JSValueConst value) {
    Arguments *in = &reading->in;
    bool is_left_out = letter < 'a' && (JS_IsNull(value) || JS_IsUndefined(value));
    const Handle *handle;
    switch (ascii_lower(letter)) {
    case 'n':
        if ((in->nodes[reading->nodes++] = wrapper_node(value)) || is_left_out)
            return true;
        JS_ThrowTypeError(host.js, "an argument is not of type 'Node'");
        return false;
    case 't':
        return (in->texts[reading->texts++] = is_left_out ? (Slice){0} : native_text_of(value)).data ||
               is_left_out;
    case 'd': return JS_ToFloat64(host.js, &in->numbers[reading->numbers++], value) == 0;
    case 'h':
        handle = JS_GetOpaque2(host.js, value, handle_class);
        in->handles[reading->handles++] = handle ? handle->pointer : NULL;
        return handle;
    default: in->values[reading->values++] = value; return true;
    }
}

/* QuickJS fills `arguments` up to the function's length. */
static JSValue call_row(JSContext *js, JSValueConst self, int count, JSValueConst *arguments, int row) {
    (void)self, (void)count;
    const Native *native = rows[row];
    Reading reading = {0};
    bool is_read = true;
    for (size_t i = 0; is_read && native->signature[i]; i++)
        is_read = read_argument(&reading, native->signature[i], arguments[i]);
    JSValue result = is_read ? native->call(&reading.in) : JS_EXCEPTION;
    while (reading.texts)
        JS_FreeCString(js, reading.in.texts[--reading.texts].data);
    if (host.nodes.ledger.exhausted)
        host_fail("they made too many %s", host.nodes.ledger.exhausted);
    return result;
}

JSValue natives_object(const Native *natives) {
    JSValue object = JS_NewObject(host.js);
    for (const Native *native = natives; native->name; native++) {
        int length = (int)strlen(native->signature);
        rows[row_count] = native;
        JS_SetPropertyStr(host.js, object, native->name,
                          JS_NewCFunctionMagic(host.js, call_row, native->name, length,
                                               JS_CFUNC_generic_magic, row_count++));
    }
    return object;
}
