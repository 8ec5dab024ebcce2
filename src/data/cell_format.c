#include "data/cell_format.h"

#include "data/cell_code.h"
#include "data/cell_date.h"
#include "data/cell_number.h"
#include "data/moment.h"

#include <math.h>

enum { MOST_SECTIONS = 3, LONGEST_CODE = 255, DAYS_FROM_1900_TO_1904 = 1462 };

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
                                        "##0.0E+0"};
    return slice_of(id >= 0 && (size_t)id < COUNT_OF(codes) && codes[id] ? codes[id] : "");
}

typedef struct {
    Slice code, condition;
} Section;

static size_t cut_sections(Slice code, Section sections[MOST_SECTIONS]) {
    size_t count = 1;
    for (sections[0] = (Section){.code = slice_head(code, 0)}; code.length;) {
        CodePiece piece = cell_code_cut(&code);
        Section *section = &sections[count - 1];
        if (piece.sign == ';' && (count == MOST_SECTIONS || slice_is(code, "@")))
            break;
        if (piece.sign == ';')
            sections[count++] = (Section){.code = slice_head(code, 0)};
        else
            section->code = slice_between(section->code.data, code.data);
        if (piece.sign == '[' && piece.text.length && strchr("<>=", piece.text.data[0]))
            section->condition = piece.text;
    }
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

/* Without conditions they are for what is positive, negative and zero. */
static size_t choose_section(const Section *sections, size_t count, double number) {
    for (size_t i = 0; i + 1 < count; i++) {
        Slice usual = i ? SLICE("<0") : count == 2 ? SLICE(">=0") : SLICE(">0");
        if (meets(sections[i].condition.length ? sections[i].condition : usual, number))
            return i;
    }
    return count - 1;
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
    size_t chosen = choose_section(sections, count, number);
    code = sections[chosen].code;
    if (!isfinite(number))
        return;
    if (cell_date_is(code) || slice_is(code, "[$-short]")) {
        bool is_a_date = starts_in_1904 && slice_find_folded(code, SLICE("[h")) == code.length;
        cell_date_write(code, number + (is_a_date ? DAYS_FROM_1900_TO_1904 : 0), locale, out);
        return;
    }
    char buffer[2 * LONGEST_CODE];
    Writer digits = writer_over(buffer, sizeof buffer);
    cell_number_write(code, fabs(number), locale, &digits);
    bool has_own_sign = chosen == 1 && !sections[0].condition.length;
    if (number < 0 && !has_own_sign && has_digit_but_zero(writer_text(&digits)))
        writer_put_byte(out, '-');
    writer_put(out, slice_trim(writer_text(&digits)));
}

double cell_format_serial_of(Slice text) {
    char buffer[64];
    Writer whole = writer_over(buffer, sizeof buffer);
    bool is_only_time = slice_find_byte(text, '-') == text.length;
    writer_format(&whole, "%s%.*s%s", is_only_time ? "1899-12-30T" : "",
                  SLICE_ARGUMENTS(slice_head(text, 30)), slice_ends_with(text, "Z") ? "" : "Z");
    int64_t moment;
    return moment_parse(writer_text(&whole), &moment) ? (double)moment / DAY_SECONDS + DAYS_TO_1970 : NAN;
}
