#include "helpers/pdf/fields.h"

#include "base/utf8.h"

void field_write(Slice text, Writer *out) {
    while (text.length) {
        uint32_t character = utf8_cut(&text);
        writer_put_character(out, character < ' ' ? ' ' : character);
    }
}
