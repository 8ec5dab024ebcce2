/* The features and axes of a font (CSS Fonts 4, sections 6 and 7). Each is kept as a list of FontSettings. */
#include "engine/style/values/value_parts.h"

#include <math.h>

typedef struct {
    FontSetting settings[LIMIT_FONT_SETTINGS];
    size_t count;
} SettingList;

static void add_setting(SettingList *list, Slice tag, double value) {
    if (list->count == COUNT_OF(list->settings))
        return;
    FontSetting *setting = &list->settings[list->count++];
    memcpy(setting->tag, tag.data, sizeof setting->tag);
    setting->value = (float)fmax(-1e6, fmin(1e6, value));
}

static Name pack_settings(const ValueContext *context, const SettingList *list) {
    return list->count ? value_pack(context, list->settings, list->count * sizeof(FontSetting)) : NAME_NONE;
}

/* settings: "normal" | (string (number | "on" | "off")?), separated by commas */
PARSER(parse_font_settings) {
    SettingList list = {0};
    for (bool goes_on = !css_take_keyword(rest, "normal"); goes_on; goes_on = css_take_delimiter(rest, ',')) {
        CssToken tag = css_next(rest);
        if (tag.kind != CSS_STRING || tag.text.length != 4)
            return false;
        float value = css_take_keyword_of(rest, "off on") != 0;
        value_take_factor(rest, context, &value);
        add_setting(&list, tag.text, value);
    }
    *(Name *)field = pack_settings(context, &list);
    return true;
}

PRINTER(print_font_settings) {
    Name list = *(const Name *)field;
    value_print_unset(field, property, out);
    for (size_t i = 0; i < PACKED_COUNT(names, list, FontSetting); i++) {
        FontSetting setting = PACKED_AT(names, list, FontSetting, i);
        writer_put_string(out, i ? ", " : "");
        css_write_string((Slice){setting.tag, sizeof setting.tag}, out);
        writer_format(out, " %g", setting.value);
    }
}

/* Its property's keywords each have the features that they stand for, as in "none=-liga-clig". */
PARSER(parse_font_variant) {
    SettingList list = {0};
    do {
        CssToken word = css_next(rest);
        Slice changes = {0};
        for (Slice rows = slice_of(property->keywords); rows.length && !changes.data;) {
            Slice row = slice_cut_word(&rows);
            if (slice_equal_folded(slice_cut(&row, '='), word.text))
                changes = row.length ? row : SLICE("");
        }
        if (word.kind != CSS_IDENT || !changes.data)
            return false;
        for (; changes.length; changes = slice_skip(changes, strlen("+liga")))
            add_setting(&list, slice_skip(changes, 1), changes.data[0] == '+');
    } while (!css_is_finished(*rest));
    *(Name *)field = pack_settings(context, &list);
    return true;
}

PARSER(parse_font_width) {
    static const float widths[] = {50, 62.5f, 75, 87.5f, 100, 112.5f, 125, 150, 200};
    int keyword = css_take_keyword_of(rest, property->keywords);
    CssToken token =
        keyword < 0 ? css_next(rest) : (CssToken){.kind = CSS_PERCENTAGE, .number = widths[keyword]};
    *(float *)field = (float)fmin(token.number, 1000);
    return token.kind == CSS_PERCENTAGE && token.number >= 0;
}

PRINTER(print_font_width) {
    writer_format(out, "%g%%", *(const float *)field);
}

const ValueType value_font_settings = {sizeof(Name), parse_font_settings, print_font_settings},
                value_font_variant = {sizeof(Name), parse_font_variant, print_font_settings},
                value_font_width = {sizeof(float), parse_font_width, print_font_width};

/* emphasis: "none" | string | ("filled" | "open") || shape. What is kept is the mark. */
PARSER(parse_emphasis) {
    static const char *const marks[] = {"\u2022 \u25CF \u25C9 \u25B2 \uFE45",
                                        "\u25E6 \u25CB \u25CE \u25B3 \uFE46"};
    if (value_take(rest, &value_string, property, context, field))
        return true;
    int fill = css_take_keyword_of(rest, "filled open");
    int shape = css_take_keyword_of(rest, "dot circle double-circle triangle sesame");
    fill = fill < 0 ? css_take_keyword_of(rest, "filled open") : fill;
    int usual = context->writing_mode ? 4 : 0;
    *(Name *)field = names_intern(context->names, slice_word_at(marks[fill == 1], shape < 0 ? usual : shape));
    return fill >= 0 || shape >= 0;
}

PRINTER(print_emphasis) {
    value_string.print(field, property, names, out);
}

const ValueType value_emphasis = {sizeof(Name), parse_emphasis, print_emphasis};
