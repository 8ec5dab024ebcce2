#include "sources/sets/typed_text.h"

#include "base/utf8.h"

static uint32_t plain_form(uint32_t character) {
    switch (character) {
    case NO_BREAK_SPACE:
    case 0x2007: /* figure, thin, narrow and ideographic spaces */
    case 0x2009:
    case 0x202F:
    case 0x3000: return ' ';
    case 0xAB: /* guillemets, and curly quotes high and low */
    case 0xBB:
    case 0x201C:
    case 0x201D:
    case 0x201E: return '"';
    case 0x2018:
    case 0x2019: return '\'';
    case 0x2011: /* the no-break hyphen, and en and em dashes */
    case 0x2013:
    case 0x2014: return '-';
    default: return character;
    }
}

void typed_write_plain(Slice text, Writer *out) {
    while (text.length)
        writer_put_character(out, plain_form(utf8_cut(&text)));
}

/* Half the world writes a decimal comma. */
static bool cut_amount(Slice *rest, double *amount) {
    if (!slice_cut_number(rest, amount) || *amount < 0 || *amount > 1e7)
        return false;
    if (rest->length < 2 || rest->data[0] != ',' || !ascii_is_digit(rest->data[1]))
        return true;
    *rest = slice_skip(*rest, 1);
    for (double place = 0.1; rest->length && ascii_is_digit(rest->data[0]); *rest = slice_skip(*rest, 1)) {
        *amount += place * (rest->data[0] - '0');
        place /= 10;
    }
    return true;
}

/* In seconds; 0 if the next word is no unit. */
static int cut_unit(Slice *rest) {
    static const struct {
        int seconds;
        const char *words;
    } units[] = {
        {1, "s sec secs second seconds"}, {60, "m min mins minute minutes"}, {3600, "h hr hrs hour hours"}};
    Slice after = slice_trim_start(*rest), word = slice_head(after, 0);
    while (word.length < after.length && ascii_is_letter(after.data[word.length]))
        word.length++;
    for (size_t i = 0; i < COUNT_OF(units) && word.length; i++) {
        if (slice_word_index(word, units[i].words) < 0)
            continue;
        after = slice_skip(after, word.length);
        *rest = slice_trim_start(slice_skip(after, slice_starts_with(after, ".")));
        return units[i].seconds;
    }
    return 0;
}

/* clock: (hours ":")? minutes ":" seconds */
static bool parse_clock(Slice text, double *seconds) {
    *seconds = 0;
    for (int part = 0; text.length; part++) {
        int value;
        if (part == 3 || !slice_to_integer(slice_cut(&text, ':'), 0, part ? 59 : 9999, &value))
            return false;
        *seconds = *seconds * 60 + value;
    }
    return true;
}

/* amounts: (amount unit)* amount?, with each unit smaller than the last. A bare amount is of the next
 * smaller. */
static bool parse_amounts(Slice text, double *seconds) {
    *seconds = 0;
    for (int last_unit = 0; text.length || !last_unit;) {
        double amount;
        if (!cut_amount(&text, &amount))
            return false;
        int unit = cut_unit(&text);
        if (!unit && text.length)
            return false;
        if (!unit)
            unit = last_unit ? last_unit / 60 : 1;
        if (!unit || (last_unit && unit >= last_unit))
            return false;
        *seconds += amount * unit;
        last_unit = unit;
    }
    return true;
}

bool typed_duration(Slice text, int64_t *duration) {
    double seconds;
    text = slice_trim(text);
    bool is_read = slice_find_byte(text, ':') < text.length ? parse_clock(text, &seconds)
                                                            : parse_amounts(text, &seconds);
    if (is_read)
        *duration = (int64_t)(seconds * 1000 + 0.5);
    return is_read;
}
