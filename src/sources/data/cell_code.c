#include "sources/data/cell_code.h"

#include "base/utf8.h"

static Slice cut_character(Slice *code) {
    const char *start = code->data;
    if (code->length)
        utf8_cut(code);
    return slice_between(start, code->data);
}

static CodePiece cut_run(Slice *code, char sign, size_t length) {
    CodePiece piece = {sign, slice_head(*code, length)};
    *code = slice_skip(*code, length);
    return piece;
}

/* "[$€-407]" is a currency and a language. */
static CodePiece cut_brackets(Slice *code) {
    Slice inside = slice_cut(code, ']');
    if (!slice_starts_with(inside, "$") || slice_starts_with(inside, "$-"))
        return (CodePiece){'[', inside};
    return (CodePiece){0, slice_skip(slice_cut(&inside, '-'), 1)};
}

CodePiece cell_code_cut(Slice *code) {
    char sign = ascii_lower(code->data[0]);
    if (slice_starts_with(*code, "General"))
        return cut_run(code, 'G', strlen("General"));
    if (slice_starts_with(*code, "\u4E0A\u5348/\u4E0B\u5348"))
        return cut_run(code, 'p', strlen("\u4E0A\u5348/\u4E0B\u5348"));
    if (slice_starts_with(*code, "AM/PM") || slice_starts_with(*code, "A/P"))
        return cut_run(code, 'p', code->data[1] == '/' ? 3 : 5);
    if (slice_starts_with(*code, "E+") || slice_starts_with(*code, "E-"))
        return cut_run(code, 'E', 2);
    /* Weekdays are "aaa" in East Asia and "nn" in LibreOffice. "g" and "e" are an era and its year. */
    bool is_weekday = slice_starts_with(*code, "aaa") || slice_starts_with(*code, "nn");
    if (is_weekday || slice_starts_with(*code, "bb") || (sign && strchr("ymdhsge", sign))) {
        size_t length = 1;
        while (length < code->length && ascii_lower(code->data[length]) == sign)
            length++;
        return cut_run(code, sign, length);
    }
    if (sign && strchr("0#?.,%/;@", sign))
        return cut_run(code, sign, 1);
    Slice first = cut_character(code);
    switch (sign) {
    case '"': return (CodePiece){0, slice_cut(code, '"')};
    case '\\': return (CodePiece){0, cut_character(code)};
    case '[': return cut_brackets(code);
    /* A space as wide as the next character, and a filling of the cell with it. */
    case '_': cut_character(code); return (CodePiece){0, SLICE(" ")};
    case '*': cut_character(code); return (CodePiece){0, SLICE("")};
    default: return (CodePiece){0, first};
    }
}
