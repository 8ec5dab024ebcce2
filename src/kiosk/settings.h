/* The one table of settings, which drives flags, config files, --help and the manual's list. */
#pragma once

#include "kiosk/schedule.h"
#include "page/engine.h"

typedef struct {
    EngineOptions engine;
    Size size; /* zero when not given */
    float zoom;
    int quarter_turns;
    int64_t idle_home, idle_blank, slide_time, refresh; /* milliseconds */
    int64_t clock;                                      /* Unix time in milliseconds, or 0 */
    Schedule hours;
    bool toolbar, kiosk, show_damage, full_page, no_added_tag_comment, help, version;
    Path screen_output, calibration, home, root, media, socket, config, script, output, grammar, report;
    uint64_t from_flags; /* a bit for each setting that a flag gave, which no file overrides */
} Settings;

/* Where a setting may be given: each scope includes those before it. */
typedef enum { SCOPE_FLAG, SCOPE_SYSTEM_FILE, SCOPE_SET_FILE } SettingScope;

typedef struct Setting Setting;
struct Setting {
    const char *name;
    const char *argument; /* as --help shows it; NULL for a flag that needs none */
    bool (*parse)(const Setting *setting, Slice text, void *field);
    size_t offset;
    const char *initial;
    SettingScope scope;
    const char *help;
};

extern const Setting settings_table[];
extern const size_t settings_count;

void settings_init(Settings *settings);
/* NULL after writing to `fault` what is wrong, with the nearest name. */
const Setting *settings_find(Slice name, Writer *fault);
/* False after writing to `fault` what is wrong; the setting then keeps its value. */
bool settings_set(Settings *settings, const Setting *setting, Slice value, Writer *fault);
/* "key = value" lines. A faulty one is reported as a warning and skipped. */
void settings_read(Settings *settings, Source *source, SettingScope scope, const Diagnostics *diagnostics);
