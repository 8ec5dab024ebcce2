#include "sources/sets/rtf.h"

#include "base/utf8.h"

typedef struct {
    Slice rest;
    Decoder *decoder;
    Writer *out;
    char encoding[16];
    int depth;
    int hidden_from;     /* the depth of the group that is not text, or 0 */
    int fallback_length; /* the characters after a \u, for readers that do not know it */
    int to_skip;
    uint32_t lead_surrogate;
} Reading;

static void put(Reading *reading, uint32_t character) {
    if (reading->to_skip)
        reading->to_skip--;
    else if (!reading->hidden_from)
        writer_put_character(reading->out, character);
}

static void put_unit(Reading *reading, uint32_t unit) {
    reading->to_skip = 0;
    if ((unit & 0xFC00) == 0xD800)
        reading->lead_surrogate = unit;
    else if ((unit & 0xFC00) == 0xDC00)
        put(reading, 0x10000 + ((reading->lead_surrogate & 0x3FF) << 10) + (unit & 0x3FF));
    else
        put(reading, unit);
    reading->to_skip = reading->fallback_length;
}

/* A run of \'hh is taken whole, since a character may have two bytes. */
static void read_bytes(Reading *reading) {
    char buffer[256];
    Writer bytes = writer_over(buffer, sizeof buffer);
    for (; slice_starts_with(reading->rest, "\\'") && bytes.length < bytes.capacity;
         reading->rest = slice_skip(reading->rest, 4)) {
        Slice digits = slice_skip(reading->rest, 2);
        if (reading->to_skip)
            reading->to_skip--;
        else if (digits.length >= 2)
            writer_put_byte(&bytes,
                            (char)(ascii_hex_value(digits.data[0]) * 16 + ascii_hex_value(digits.data[1])));
    }
    if (!reading->hidden_from)
        decode_write(reading->decoder, slice_of(reading->encoding), writer_text(&bytes), reading->out);
}

static void obey(Reading *reading, Slice word, int number) {
    static const uint32_t characters[] = {'\n',   '\n',   '\n',   '\t',   '\t',  0x2013,
                                          0x2014, 0x2018, 0x2019, 0x201C, 0x201D};
    int index =
        slice_word_index(word, "par line row tab cell endash emdash lquote rquote ldblquote rdblquote");
    if (index >= 0) {
        put(reading, characters[index]);
    } else if (slice_is(word, "u")) {
        put_unit(reading, (uint16_t)number);
    } else if (slice_is(word, "uc")) {
        reading->fallback_length = number > 0 ? number : 0;
    } else if (slice_is(word, "ansicpg")) {
        Writer label = writer_over(reading->encoding, sizeof reading->encoding);
        writer_format(&label, "cp%d", number);
        writer_string(&label);
    } else if (!reading->hidden_from &&
               slice_word_index(word,
                                "fonttbl colortbl stylesheet info pict header footer listtext pntext") >= 0) {
        reading->hidden_from = reading->depth;
    }
}

/* word: "\" letters ("-"? digits)? " "? */
static void read_word(Reading *reading) {
    Slice *rest = &reading->rest, word = slice_head(*rest, 0);
    while (word.length < rest->length && ascii_is_letter(rest->data[word.length]))
        word.length++;
    *rest = slice_skip(*rest, word.length);
    Slice digits = slice_head(*rest, slice_starts_with(*rest, "-"));
    while (digits.length < rest->length && ascii_is_digit(rest->data[digits.length]))
        digits.length++;
    *rest = slice_skip(*rest, digits.length);
    *rest = slice_skip(*rest, slice_starts_with(*rest, " "));
    int number = 0;
    slice_to_integer(digits, -99999, 99999, &number);
    obey(reading, word, number);
}

static void read_symbol(Reading *reading, char symbol) {
    if (symbol == '*' && !reading->hidden_from)
        reading->hidden_from = reading->depth;
    else if (symbol == '~')
        put(reading, ' ');
    else if (symbol == '_')
        put(reading, '-');
    else if (symbol && strchr("\\{}\n", symbol))
        put(reading, (uint8_t)symbol);
}

void rtf_write_text(Slice rtf, Decoder *decoder, Writer *out) {
    Reading reading = {.rest = rtf, .decoder = decoder, .out = out, .fallback_length = 1};
    while (reading.rest.length) {
        if (slice_starts_with(reading.rest, "\\'")) {
            read_bytes(&reading);
            continue;
        }
        uint32_t character = utf8_cut(&reading.rest);
        if (character == '{') {
            reading.depth++;
        } else if (character == '}') {
            if (reading.depth-- == reading.hidden_from)
                reading.hidden_from = 0;
            reading.to_skip = 0;
        } else if (character != '\\') {
            if (character != '\n')
                put(&reading, character);
        } else if (reading.rest.length && ascii_is_letter(reading.rest.data[0])) {
            read_word(&reading);
        } else if (reading.rest.length) {
            read_symbol(&reading, reading.rest.data[0]);
            reading.rest = slice_skip(reading.rest, 1);
        }
    }
}
