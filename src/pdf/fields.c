#include "pdf/fields.h"

#include "base/utf8.h"

void field_write(Slice text, Writer *out) {
    enum { FIRST_EMBEDDING = 0x202A, LAST_EMBEDDING = 0x202E };
    while (text.length) {
        uint32_t character = utf8_cut(&text);
        if (character < FIRST_EMBEDDING || character > LAST_EMBEDDING)
            writer_put_character(out, character < ' ' ? ' ' : character);
    }
}
