#include "kiosk/settings/settings_file.h"

#include "kiosk/schedule/schedule_language.h"
#include "kiosk/settings/key_lines.h"

typedef struct {
    Settings *settings;
    SettingScope scope;
    bool has_hours;
} Reading;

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

/* line: (key value | "key" name "=" command) ("#" comment)? */
static bool read_line(void *context, Slice line, Writer *message) {
    Reading *reading = context;
    line = slice_head(line, slice_find(line, SLICE(" #")));
    line = slice_head(line, slice_find(line, SLICE("\t#")));
    Slice value = line, key = slice_cut_word(&value);
    bool is_binding = slice_is(key, "key") && !slice_starts_with(slice_trim(value), "=");
    if (!is_binding) {
        value = line;
        key = key_lines_cut_key(&value);
    }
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
    if (reading->settings->is_from_flag[setting - settings_table] &&
        setting->offset != offsetof(Settings, bindings))
        return settings_set(&(Settings){0}, setting, value, message);
    if (setting->offset == offsetof(Settings, hours))
        return set_hours(reading, setting, value, message);
    return settings_set(reading->settings, setting, value, message);
}

static bool read_language(void *context, Slice line, Writer *message) {
    Slice value = line;
    return !slice_is(key_lines_cut_key(&value), "language") || read_line(context, line, message);
}

/* Its schedules may be in the language that a later line names. */
void settings_file_read(Settings *settings, Source *source, SettingScope scope,
                        const Diagnostics *diagnostics) {
    key_lines_read(source, read_language, &(Reading){settings, scope, false}, &(Diagnostics){0});
    schedule_use_language(slice_of(settings->engine.language));
    key_lines_read(source, read_line, &(Reading){settings, scope, false}, diagnostics);
}
