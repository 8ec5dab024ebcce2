#include "document/scripting/protocol.h"

#include "base/utf8.h"

#include <math.h>

/* The numbers follow it, and then each text and the bytes, with their lengths before them. */
typedef struct {
    uint8_t kind, number_count, text_count;
} Head;

static void put_raw(Writer *out, const void *bytes, size_t size) {
    writer_put(out, (Slice){bytes, size});
}

static void put_counted(Writer *out, Slice bytes) {
    uint32_t length = (uint32_t)bytes.length;
    put_raw(out, &length, sizeof length);
    writer_put(out, bytes);
}

void message_write(Writer *out, const Message *message) {
    Head head = {(uint8_t)message->kind, MESSAGE_NUMBERS, MESSAGE_TEXTS};
    while (head.number_count && message->numbers[head.number_count - 1] == 0)
        head.number_count--;
    while (head.text_count && !message->texts[head.text_count - 1].length)
        head.text_count--;
    put_raw(out, &head, sizeof head);
    for (size_t i = 0; i < head.number_count; i++)
        put_raw(out, &(double){isfinite(message->numbers[i]) ? message->numbers[i] : 0}, sizeof(double));
    for (size_t i = 0; i < head.text_count; i++)
        put_counted(out, message->texts[i]);
    put_counted(out, message->bytes);
}

static bool cut_raw(Slice *rest, void *bytes, size_t size) {
    if (rest->length < size)
        return false;
    memcpy(bytes, rest->data, size);
    *rest = slice_skip(*rest, size);
    return true;
}

static bool cut_counted(Slice *rest, Slice *bytes) {
    uint32_t length;
    if (!cut_raw(rest, &length, sizeof length) || length > rest->length)
        return false;
    *bytes = slice_head(*rest, length);
    *rest = slice_skip(*rest, length);
    return true;
}

bool message_cut(Slice *whole, Message *message) {
    Slice rest = *whole;
    Head head;
    if (!cut_raw(&rest, &head, sizeof head) || head.kind >= MESSAGE_KIND_COUNT ||
        head.number_count > MESSAGE_NUMBERS || head.text_count > MESSAGE_TEXTS)
        return false;
    *message = (Message){.kind = head.kind};
    for (size_t i = 0; i < head.number_count; i++)
        if (!cut_raw(&rest, &message->numbers[i], sizeof(double)) || !isfinite(message->numbers[i]))
            return false;
    for (size_t i = 0; i < MESSAGE_TEXTS; i++) {
        Slice *text = &message->texts[i];
        *text = SLICE("");
        if (i < head.text_count && (!cut_counted(&rest, text) || utf8_valid_length(*text) < text->length))
            return false;
    }
    if (!cut_counted(&rest, &message->bytes))
        return false;
    *whole = rest;
    return true;
}

uint32_t message_index(const Message *message, size_t place, uint32_t most) {
    return (uint32_t)fmax(0, fmin(most, message->numbers[place]));
}
