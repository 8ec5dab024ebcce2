#include "helpers/script/turns.h"

#include "helpers/script/natives/native.h"
#include "platform/clock.h"

static JSValue object_of(const Message *message) {
    JSValue object = JS_NewObject(host.js), numbers = JS_NewArray(host.js), texts = JS_NewArray(host.js);
    for (uint32_t i = 0; i < MESSAGE_NUMBERS; i++)
        JS_DefinePropertyValueUint32(host.js, numbers, i, native_number(message->numbers[i]), JS_PROP_C_W_E);
    for (uint32_t i = 0; i < MESSAGE_TEXTS; i++)
        JS_DefinePropertyValueUint32(host.js, texts, i, native_text(message->texts[i]), JS_PROP_C_W_E);
    JS_SetPropertyStr(host.js, object, "kind", native_number(message->kind));
    JS_SetPropertyStr(host.js, object, "numbers", numbers);
    JS_SetPropertyStr(host.js, object, "texts", texts);
    if (message->kind == MESSAGE_RESPONSE)
        JS_SetPropertyStr(host.js, object, "bytes", native_bytes(message->bytes));
    return object;
}

JSValue turns_await(void) {
    Slice turn = host_await_turn();
    host.turn_began_at = clock_read(CLOCK_MONOTONIC);
    JSValue list = JS_NewArray(host.js);
    for (Message message; message_cut(&turn, &message);)
        if (!journal_take(&host.journal, &message))
            native_append(list, object_of(&message));
    return list;
}
