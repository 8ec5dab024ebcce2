/* The one table of settings, which drives flags, config files, --help and the manual's list. */
#pragma once

#include "base/wall.h"
#include "document/page/engine.h"
#include "kiosk/schedule/schedule.h"
#include "kiosk/settings/bindings.h"
#include "kiosk/settings/brightness.h"
#include "kiosk/settings/fault_list.h"
#include "platform/display.h"
#include "sources/net/broker.h"

enum { SLIDES_FIT, SLIDES_FILL };
enum { SIGN_AUTO, SIGN_ON, SIGN_OFF };
enum { EVENTS_OF_SLIDES = 1, EVENTS_OF_VISITS = 2, EVENTS_OF_RECORDS = 4 };

typedef struct {
    Broker broker;
    char group[NAME_BYTES];
    unsigned events;
    bool takes_commands, tells_home_assistant;
} FleetSettings;

typedef struct {
    char host[256]; /* empty for every address */
    int port;       /* 0 without the owner's page */
    char code[64];
    Path certificate, key, follow;
} ManageSettings;

enum { MOST_SETTINGS = 96 };

typedef struct {
    EngineOptions engine;
    DisplayOptions display;
    Bindings bindings;
    FleetSettings fleet;
    ManageSettings manage;
    char **flags; /* as they were given, each with its value; NULL ends them */
    Wall wall;
    Size size;        /* zero when not given */
    float zoom;       /* 0 for "auto" */
    unsigned buttons; /* a bit for each Button of the toolbar */
    int quarter_turns;
    int slide_fit, sign;
    Brightness brightness;
    int volume, max_volume;                             /* in per cent */
    int64_t idle_home, idle_blank, slide_time, refresh; /* milliseconds */
    int64_t clock; /* the local time, written as if it were UTC's; or 0 */
    Schedule hours;
    bool toolbar, hardware_video, shuffle, speech, captions, show_damage, full_page, no_added_tag_comment,
        json, help, version;
    Path time_zone, sound_device, card, card_output, calibration, home, root, media, socket, state_dir,
        machine_dir, config, script, output, grammar, report;
    FaultList faults;                 /* those met on the way to these settings, for the screen */
    bool is_from_flag[MOST_SETTINGS]; /* by its row; no file overrides those */
} Settings;

/* Where a setting may be given: each scope includes those before it. */
typedef enum { SCOPE_FLAG, SCOPE_SYSTEM_FILE, SCOPE_SET_FILE } SettingScope;

typedef struct Setting Setting;
struct Setting {
    const char *name;
    const char *argument; /* as --help shows it; NULL for a flag that needs none */
    bool (*parse)(const Setting *setting, Slice text, void *field, Writer *message);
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
/* False after writing to `fault` what is wrong; the setting then keeps its value. What is written there
 * despite success says how a value was read that can be read two ways. */
bool settings_set(Settings *settings, const Setting *setting, Slice value, Writer *fault);

bool settings_has_flag(const Settings *settings, const char *name);
/* For a document that the command line names. False after writing to `message` what is wrong. */
bool settings_check_home(Slice text, Writer *message);
/* Whether a screen or a group can be called that. */
bool settings_is_name(Slice text);
/* The zoom for a screen of this size. */
float settings_zoom(const Settings *settings, Size screen);
/* Where this screen keeps a file of that kind among its records. False if there is no folder for those. */
bool settings_state_file(const Settings *settings, const char *kind, char path[LIMIT_URL_BYTES]);
