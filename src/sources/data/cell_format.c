#include "sources/data/cell_format.h"

#include "sources/data/cell_code.h"
#include "sources/data/cell_date.h"
#include "sources/data/cell_number.h"
#include "sources/data/dates.h"
#include "sources/data/moment.h"

#include <math.h>

enum { MOST_SECTIONS = 4, LONGEST_CODE = 255, DAYS_FROM_1900_TO_1904 = 1462 };

/* "[$-short]" is our own, for the date that follows the reader's language. */
Slice cell_format_built_in(int id) {
    static const char *const codes[] = {[1] = "0",
                                        "0.00",
                                        "#,##0",
                                        "#,##0.00",
                                        "$#,##0;($#,##0)",
                                        "$#,##0;($#,##0)",
                                        "$#,##0.00;($#,##0.00)",
                                        "$#,##0.00;($#,##0.00)",
                                        "0%",
                                        "0.00%",
                                        "0.00E+00",
                                        "# ?/?",
                                        "# ?\?/??",
                                        "[$-short]",
                                        "d-mmm-yy",
                                        "d-mmm",
                                        "mmm-yy",
                                        "h:mm AM/PM",
                                        "h:mm:ss AM/PM",
                                        "h:mm",
                                        "h:mm:ss",
                                        "[$-short] h:mm",
                                        [27] = "[$-short]",
                                        "[$-short]",
                                        "[$-short]",
                                        "[$-short]",
                                        "[$-short]",
                                        "h:mm",
                                        "h:mm:ss",
                                        "[$-short]",
                                        "[$-short]",
                                        "[$-short]",
                                        [37] = "#,##0;(#,##0)",
                                        "#,##0;(#,##0)",
                                        "#,##0.00;(#,##0.00)",
                                        "#,##0.00;(#,##0.00)",
                                        "#,##0;(#,##0);-",
                                        "$#,##0;($#,##0);$-",
                                        "#,##0.00;(#,##0.00);-",
                                        "$#,##0.00;($#,##0.00);$-",
                                        "mm:ss",
                                        "[h]:mm:ss",
                                        "mm:ss.0",
                                        "##0.0E+0",
                                        "@"};
    /* These, and 27 to 36, differ between the East Asian languages. */
    if (id >= 50 && id <= 58)
        return SLICE("[$-short]");
    return slice_of(id >= 0 && (size_t)id < COUNT_OF(codes) && codes[id] ? codes[id] : "");
}

typedef struct {
    Slice code, condition;
    bool is_for_text;
} Section;

static size_t cut_sections(Slice code, Section sections[MOST_SECTIONS]) {
    size_t count = 1;
    for (sections[0] = (Section){.code = slice_head(code, 0)}; code.length;) {
        CodePiece piece = cell_code_cut(&code);
        Section *section = &sections[count - 1];
        if (piece.sign == ';' && count == MOST_SECTIONS)
            break;
        if (piece.sign == ';')
            sections[count++] = (Section){.code = slice_head(code, 0)};
        else
            section->code = slice_between(section->code.data, code.data);
        if (piece.sign == '[' && piece.text.length && strchr("<>=", piece.text.data[0]))
            section->condition = piece.text;
        section->is_for_text |= piece.sign == '@';
    }
    sections[count - 1].is_for_text |= count == MOST_SECTIONS;
    return count;
}

static bool meets(Slice condition, double number) {
    bool takes_less = false, takes_more = false, takes_same = false;
    for (; condition.length && strchr("<>=", condition.data[0]); condition = slice_skip(condition, 1)) {
        takes_less |= condition.data[0] == '<';
        takes_more |= condition.data[0] == '>';
        takes_same |= condition.data[0] == '=';
    }
    double bound = 0;
    slice_cut_number(&condition, &bound);
    return number < bound ? takes_less : number > bound ? takes_more : takes_same;
}

static Slice condition_of(const Section *sections, size_t count, size_t index) {
    if (sections[index].condition.length || index + 1 == count)
        return sections[index].condition;
    if (index)
        return SLICE("<0");
    return count == 2 ? SLICE(">=0") : SLICE(">0");
}

/* Without conditions they are for what is positive, negative and zero. `count` if none is met. */
static size_t choose_section(const Section *sections, size_t count, double number) {
    size_t index = 0;
    while (index < count && condition_of(sections, count, index).length &&
           !meets(condition_of(sections, count, index), number))
        index++;
    return index;
}

/* A section that is only for negative numbers shows their sign in its own way. */
static bool has_own_sign(const Section *sections, size_t count, size_t index) {
    const double tiny = 1e-300, huge = 1e300;
    Slice condition = condition_of(sections, count, index);
    if (condition.length)
        return count > 1 && !meets(condition, 0) && !meets(condition, tiny) && !meets(condition, huge) &&
               meets(condition, -huge);
    Slice first = condition_of(sections, count, 0);
    return count == 2 && meets(first, tiny) && meets(first, huge);
}

static bool has_digit_but_zero(Slice text) {
    for (size_t i = 0; i < text.length; i++)
        if (text.data[i] > '0' && text.data[i] <= '9')
            return true;
    return false;
}

void cell_format_write(Slice code, double number, bool starts_in_1904, Locale *locale, Writer *out) {
    Section sections[MOST_SECTIONS];
    size_t count =
        cut_sections(code.length && code.length <= LONGEST_CODE ? code : SLICE("General"), sections);
    count -= sections[count - 1].is_for_text;
    size_t chosen = choose_section(sections, count, number);
    code = chosen < count ? sections[chosen].code : SLICE("General");
    if (!isfinite(number))
        return;
    if (cell_date_is(code)) {
        bool is_a_date = starts_in_1904 && slice_find_folded(code, SLICE("[h")) == code.length &&
                         slice_find_folded(code, SLICE("[m")) == code.length;
        cell_date_write(code, number + (is_a_date ? DAYS_FROM_1900_TO_1904 : 0), locale, out);
        return;
    }
    char buffer[2 * LONGEST_CODE];
    Writer digits = writer_over(buffer, sizeof buffer);
    cell_number_write(code, fabs(number), locale, &digits);
    bool needs_sign = number < 0 && (chosen == count || !has_own_sign(sections, count, chosen));
    if (needs_sign && has_digit_but_zero(writer_text(&digits)))
        writer_put_byte(out, '-');
    writer_put(out, slice_trim(writer_text(&digits)));
}

Slice cell_format_text(Slice code, Slice text, Arena *memory) {
    Section sections[MOST_SECTIONS];
    if (!text.length || !code.length || code.length > LONGEST_CODE)
        return text;
    const Section *last = &sections[cut_sections(code, sections) - 1];
    if (!last->is_for_text || slice_is(last->code, "@"))
        return text;
    Writer out = writer_in(memory);
    for (Slice rest = last->code; rest.length;) {
        CodePiece piece = cell_code_cut(&rest);
        if (piece.sign != '[')
            writer_put(&out, piece.sign == '@' || piece.sign == 'G' ? text : piece.text);
    }
    return writer_keep(&out, memory);
}

double cell_format_serial_of(Slice text) {
    char buffer[64];
    Writer whole = writer_over(buffer, sizeof buffer);
    bool is_only_time = slice_find_byte(text, '-') == text.length;
    writer_format(&whole, "%s%.*s%s", is_only_time ? "1899-12-30T" : "",
                  SLICE_ARGUMENTS(slice_head(text, 30)), slice_ends_with(text, "Z") ? "" : "Z");
    int64_t moment;
    return date_parse(writer_text(&whole), &moment) ? (double)moment / DAY_SECONDS + DAYS_TO_1970 : NAN;
}
