#include "kiosk/settings_file.h"

#include "base/utf8.h"

typedef struct {
    Settings *settings;
    SettingScope scope;
    bool has_hours;
} Reading;

static Slice unquoted(Slice value) {
    static const char *const pairs[][2] = {
        {"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}, {"\u201E", "\u201C"}, {"\u2018", "\u2019"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        size_t width = strlen(pairs[i][0]);
        if (value.length >= 2 * width && slice_starts_with(value, pairs[i][0]) &&
            slice_ends_with(value, pairs[i][1]))
            return (Slice){value.data + width, value.length - 2 * width};
    }
    return value;
}

/* A file's hours add up, and together replace those from before. */
static bool set_hours(Reading *reading, const Setting *setting, Slice value, Writer *message) {
    Schedule *hours = &reading->settings->hours, before = *hours;
    if (!reading->has_hours)
        hours->count = 0;
    bool is_set = settings_set(reading->settings, setting, value, message);
    if (!is_set)
        *hours = before;
    reading->has_hours |= is_set;
    return is_set;
}

/* line: key ("=" | ":" | space) value ("#" comment)? */
static bool read_line(Reading *reading, Slice line, Writer *message) {
    line = slice_head(line, slice_find(line, SLICE(" #")));
    line = slice_head(line, slice_find(line, SLICE("\t#")));
    size_t split = slice_find_byte(line, '=');
    for (size_t i = 0; split == line.length && i < line.length; i++)
        if (line.data[i] == ':' || ascii_is_space(line.data[i]))
            split = i;
    Slice key = slice_trim(slice_head(line, split));
    Slice value = unquoted(slice_trim(slice_skip(line, split + 1)));
    const Setting *setting = settings_find(slice_starts_with(key, "--") ? slice_skip(key, 2) : key, message);
    if (!setting)
        return false;
    if (setting->scope < reading->scope) {
        writer_format(message, "%s cannot be set %s", setting->name,
                      setting->scope == SCOPE_FLAG ? "in a file" : "by a document set");
        return false;
    }
    if (!value.length && !setting->argument)
        value = SLICE("on");
    /* A flag wins, but the line's faults are told all the same. */
    if (reading->settings->from_flags >> (setting - settings_table) & 1)
        return settings_set(&(Settings){0}, setting, value, message);
    if (setting->offset == offsetof(Settings, hours))
        return set_hours(reading, setting, value, message);
    return settings_set(reading->settings, setting, value, message);
}

/* Text pasted from a web page or a word processor brings no-break spaces with it. */
static Slice with_plain_spaces(Slice text, Writer *out) {
    enum { NARROW_NO_BREAK_SPACE = 0x202F };
    while (text.length) {
        uint32_t character = utf8_cut(&text);
        writer_put_character(
            out, character == NO_BREAK_SPACE || character == NARROW_NO_BREAK_SPACE ? ' ' : character);
    }
    return slice_trim(writer_text(out));
}

void settings_file_read(Settings *settings, Source *source, SettingScope scope,
                        const Diagnostics *diagnostics) {
    Reading reading = {settings, scope, false};
    Diagnostics with_remarks = {diagnostics->listen, diagnostics->context, true};
    for (Slice rest = source->text; rest.length;) {
        char plain[2 * sizeof(Path)], buffer[400];
        Writer spaced = writer_over(plain, sizeof plain), message = writer_over(buffer, sizeof buffer);
        Slice written = slice_trim(slice_cut(&rest, '\n'));
        Slice line = with_plain_spaces(written, &spaced);
        if (!line.length || strchr("#;[", line.data[0]))
            continue;
        Severity severity = read_line(&reading, line, &message) ? SEVERITY_REMARK : SEVERITY_WARNING;
        if (message.length)
            diagnostics_report(&with_remarks, severity, source, written.data, "%.*s",
                               SLICE_ARGUMENTS(slice_trim(writer_text(&message))));
    }
}
