/* A row names a setting, its type, its field in Settings and the files that may set it. A type is a
 * function that reads the value. The rest finds a row by its name, and suggests one for a name that is
 * mistyped. */
#include "kiosk/settings/settings.h"

#include "base/redact.h"
#include "base/secret.h"
#include "base/spelling.h"
#include "kiosk/schedule/schedule_language.h"
#include "kiosk/schedule/schedule_parse.h"
#include "kiosk/schedule/time_zone.h"
#include "shell/browser/navigation.h"
#include "shell/ui/toolbar.h"
#include "sources/sets/typed_text.h"
#include "sources/sets/url.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

#define PARSER(name) \
    static bool name(const Setting *setting __attribute__((unused)), Slice text, void *field, \
                     Writer *message __attribute__((unused)))

PARSER(parse_switch) {
    int index = slice_word_index(text, "off on no yes false true 0 1");
    if (index >= 0)
        *(bool *)field = index % 2;
    return index >= 0;
}

PARSER(parse_choice) {
    int index = 0;
    for (Slice choices = slice_of(setting->argument); choices.length; index++) {
        if (!slice_equal_folded(slice_cut(&choices, '|'), text))
            continue;
        *(int *)field = index;
        return true;
    }
    return false;
}

PARSER(parse_sign) {
    bool is_on;
    if (!parse_switch(setting, text, &is_on, message))
        return parse_choice(setting, text, field, message);
    *(int *)field = is_on ? SIGN_ON : SIGN_OFF;
    return true;
}

PARSER(parse_path) {
    return text.length < sizeof(Path) && string_set(field, sizeof(Path), text);
}

/* A mistyped address would be taken for a file, and shown by its whole name. */
bool settings_check_home(Slice text, Writer *message) {
    if (url_is_web(text) || redact_password(text).length == text.length)
        return true;
    writer_put_string(message, "an address with a password starts with https:// or http://");
    return false;
}

PARSER(parse_home) {
    return settings_check_home(text, message) && parse_path(setting, text, field, message);
}

/* Each mention adds to the list. */
PARSER(parse_patterns) {
    size_t used = strlen(field);
    if (used + 1 + text.length >= sizeof(Path))
        return false;
    ((char *)field)[used] = ' ';
    return string_set((char *)field + used + 1, sizeof(Path) - used - 1, text);
}

PARSER(parse_percent) {
    if (text.length && text.data[text.length - 1] == '%')
        text.length--;
    return slice_to_integer(slice_trim(text), 0, 100, field);
}

PARSER(parse_output) {
    Slice device = text, kind = slice_cut(&device, ':');
    return slice_word_index(kind, device.length ? "kms fbdev" : "auto sdl kms fbdev") >= 0 &&
           parse_path(setting, text, field, message);
}

PARSER(parse_size) {
    size_t cross = slice_find_folded(text, SLICE("x"));
    Size size;
    if (!slice_to_integer(slice_trim(slice_head(text, cross)), 1, LIMIT_SCREEN_SIDE, &size.width) ||
        !slice_to_integer(slice_trim(slice_skip(text, cross + 1)), 1, LIMIT_SCREEN_SIDE, &size.height))
        return false;
    *(Size *)field = size;
    return true;
}

/* 3x2:4 is the fourth screen of a wall that is three wide and two high. */
PARSER(parse_wall) {
    Wall *wall = field;
    Size grid = {0};
    int part = 0;
    bool is_wall = parse_size(setting, slice_cut(&text, ':'), &grid, message) &&
                   grid.width <= LIMIT_WALL_SIDE && grid.height <= LIMIT_WALL_SIDE &&
                   slice_to_integer(slice_trim(text), 1, grid.width * grid.height, &part);
    if (is_wall)
        *wall = (Wall){grid.width, grid.height, part, wall->gaps};
    return is_wall;
}

PARSER(parse_gaps) {
    enum { WIDEST = 500 };
    size_t cross = slice_find_folded(text, SLICE("x"));
    Size gaps;
    if (!slice_to_integer(slice_trim(slice_head(text, cross)), 0, WIDEST, &gaps.width) ||
        !slice_to_integer(slice_trim(cross < text.length ? slice_skip(text, cross + 1) : text), 0, WIDEST,
                          &gaps.height))
        return false;
    *(Size *)field = gaps;
    return true;
}

/* 1920x1080, 1920x1080@50 or 1080p. */
PARSER(parse_mode) {
    static const Size named[] = {{0, 0}, {1280, 720}, {1920, 1080}, {3840, 2160}, {3840, 2160}};
    DisplayMode mode = {0};
    Slice size = slice_trim(slice_cut(&text, '@'));
    int index = slice_word_index(size, "auto 720p 1080p 2160p 4k");
    if (index >= 0)
        mode.size = named[index];
    if ((index < 0 && !parse_size(setting, size, &mode.size, message)) ||
        (text.length && !slice_to_integer(slice_trim(text), 1, 1000, &mode.refresh)))
        return false;
    *(DisplayMode *)field = mode;
    return true;
}

PARSER(parse_connector) {
    return text.length < CONNECTOR_NAME_BYTES &&
           string_set(field, CONNECTOR_NAME_BYTES, slice_is(text, "auto") ? SLICE("") : text);
}

PARSER(parse_overscan) {
    enum { MOST_PER_CENT = 25, MOST_PIXELS = 500 };
    Overscan overscan = {.is_share = slice_ends_with(text, "%")};
    text.length -= slice_ends_with(text, "px") ? 2 : overscan.is_share;
    if (!slice_to_integer(slice_trim(text), 0, overscan.is_share ? MOST_PER_CENT : MOST_PIXELS,
                          &overscan.amount))
        return false;
    *(Overscan *)field = overscan;
    return true;
}

PARSER(parse_brightness) {
    return brightness_add(field, text, message);
}

PARSER(parse_binding) {
    return bindings_add(field, text, message);
}

/* It must do for a host name and for a level of an MQTT topic. */
bool settings_is_name(Slice text) {
    for (size_t i = 0; i < text.length; i++)
        if (!ascii_is_alphanumeric(text.data[i]) && (!i || !strchr("-_", text.data[i])))
            return false;
    return text.length && text.length < NAME_BYTES && !slice_is(text, "all");
}

PARSER(parse_name) {
    return settings_is_name(text) && string_set(field, NAME_BYTES, text);
}

/* The usual message would repeat the password. */
PARSER(parse_broker) {
    if (broker_read_url(field, text))
        return true;
    writer_put_string(message, "mqtt takes mqtt[s]://[user:password@]host[:port]");
    return false;
}

/* [HOST:]PORT */
PARSER(parse_listener) {
    ManageSettings *manage = field;
    size_t colon = slice_find_last_byte(text, ':');
    Slice host = slice_head(text, colon < text.length ? colon : 0);
    if (slice_starts_with(host, "[") && slice_ends_with(host, "]"))
        host = slice_head(slice_skip(host, 1), host.length - 2);
    if (slice_is(text, "off"))
        manage->port = 0;
    return slice_is(text, "off") ||
           (slice_to_integer(colon < text.length ? slice_skip(text, colon + 1) : text, 1, UINT16_MAX,
                             &manage->port) &&
            string_set(manage->host, sizeof manage->host, host));
}

/* The usual message would repeat it. */
PARSER(parse_code) {
    enum { SHORTEST_CODE = 8 };
    if (secret_length(text) >= SHORTEST_CODE && string_set(field, sizeof((ManageSettings){0}.code), text))
        return true;
    writer_put_string(message, "pair-code takes 8 to 60 letters and digits");
    return false;
}

/* A bit for each word of a list with commas or spaces, by its place among `words`. False if one is not there.
 */
static bool read_list(Slice text, const char *words, unsigned *bits) {
    while (text.length) {
        for (Slice part = slice_cut(&text, ','), word; (word = slice_cut_word(&part)).length;) {
            int index = slice_word_index(word, words);
            if (index < 0)
                return false;
            *bits |= 1u << index;
        }
    }
    return true;
}

PARSER(parse_events) {
    unsigned listed = 0;
    if (!read_list(text, "slides visits records none", &listed))
        return false;
    *(unsigned *)field = listed & (EVENTS_OF_SLIDES | EVENTS_OF_VISITS | EVENTS_OF_RECORDS);
    return true;
}

PARSER(parse_disk_bytes) {
    double number;
    if (!slice_cut_number(&text, &number))
        return false;
    int unit = slice_word_index(slice_trim(text), " b  k kb kib m mb mib g gb gib");
    for (int power = unit / 3; power > 0; power--)
        number *= 1024;
    if (unit < 0 || number < LIMIT_LEAST_MEMORY || number > LIMIT_MOST_MEGABYTES * 1048576.0)
        return false;
    *(uint64_t *)field = (uint64_t)number;
    return true;
}

/* A 32-bit board can address less than its disk holds. */
PARSER(parse_bytes) {
    uint64_t bytes;
    if (!parse_disk_bytes(setting, text, &bytes, message) || bytes > SIZE_MAX / 2)
        return false;
    *(size_t *)field = (size_t)bytes;
    return true;
}

/* 1.5, 1,5 and 150% are the same. */
PARSER(parse_factor) {
    char digits[32];
    double number;
    string_set(digits, sizeof digits, text);
    char *comma = strchr(digits, ',');
    if (comma)
        *comma = '.';
    text = slice_of(digits);
    if (!slice_cut_number(&text, &number))
        return false;
    if (slice_is(slice_trim(text), "%"))
        number /= 100;
    else if (text.length)
        return false;
    if (number < ZOOM_LEAST || number > ZOOM_MOST)
        return false;
    *(float *)field = (float)number;
    return true;
}

PARSER(parse_duration) {
    return typed_duration(slice_word_index(text, "off never") >= 0 ? SLICE("0") : text, field);
}

PARSER(parse_zoom) {
    if (!slice_is(text, "auto"))
        return parse_factor(setting, text, field, message);
    *(float *)field = 0;
    return true;
}

PARSER(parse_buttons) {
    static const unsigned bits[] = {
        1 << BUTTON_BACK,     1 << BUTTON_FORWARD, 1 << BUTTON_HOME,
        1 << BUTTON_FOLDER,   1 << BUTTON_SEARCH,  1 << BUTTON_ZOOM_OUT | 1 << BUTTON_ZOOM_IN,
        1 << BUTTON_LANGUAGE, 1 << BUTTON_ACCESS,  ALL_BUTTONS};
    unsigned listed = 0, buttons = 0;
    if (!read_list(text, "back forward home folder search zoom language access all", &listed))
        return false;
    for (size_t i = 0; i < COUNT_OF(bits); i++)
        buttons |= listed >> i & 1 ? bits[i] : 0;
    if (buttons)
        *(unsigned *)field = buttons;
    return buttons;
}

/* Each mention adds to them. */
PARSER(parse_hours) {
    return schedule_add(field, text, message);
}

PARSER(parse_time_zone) {
    return time_zone_find(text, field);
}

PARSER(parse_clock) {
    char buffer[32];
    struct tm local = {0};
    string_set(buffer, sizeof buffer, text);
    const char *end = strptime(buffer, strchr(buffer, 'T') ? "%Y-%m-%dT%H:%M" : "%Y-%m-%d %H:%M", &local);
    if (end && !*end)
        *(int64_t *)field = (int64_t)timegm(&local) * 1000;
    return end && !*end;
}

#define ROW(name, argument, type, field, initial, scope, help) \
    { name, argument, parse_##type, offsetof(Settings, field), initial, SCOPE_##scope, help }

/* clang-format off */
const Setting settings_table[] = {
    ROW("sign", "auto|on|off", sign, sign, "auto", SET_FILE,
        "play everything, since nobody can touch the screen"),
    ROW("toolbar", "on|off", switch, toolbar, "on", SET_FILE, "show the toolbar"),
    ROW("buttons", "LIST", buttons, buttons, "all", SET_FILE,
        "which of these the toolbar has: back,forward,home,folder,search,zoom,language,access"),
    ROW("zoom", "FACTOR", zoom, zoom, "1", SET_FILE, "enlarge everything, from 0.25 to 8; auto suits the display"),
    ROW("rotate", "0|90|180|270", choice, quarter_turns, "0", SET_FILE, "turn picture and touch clockwise"),
    ROW("theme", "none|light|dark|contrast", choice, engine.theme, "none", SET_FILE,
        "the look of documents that set no colours"),
    ROW("gamma", "FACTOR", factor, engine.gamma, "1", SET_FILE, "raise colours and pictures to this power"),
    ROW("screen-colors", "color|monochrome|b&w", choice, engine.screen_colors, "color", SET_FILE,
        "what sheets are told of the screen"),
    ROW("delay-images", NULL, switch, engine.delay_images, "off", SET_FILE, "show pictures' text instead of them"),
    ROW("motion", "on|off", switch, engine.moves, NULL, SET_FILE,
        "run animations and fade between slides"),
    ROW("idle-home", "SECONDS", duration, idle_home, "0", SET_FILE,
        "go home and forget the visitor after this long; 0 is never"),
    ROW("idle-blank", "SECONDS", duration, idle_blank, "0", SET_FILE,
        "blank the screen after this long; 0 is never"),
    ROW("hours", "SCHEDULE", hours, hours, "always", SET_FILE,
        "blank the screen outside these, as in Mon-Fri 09:00-17:00"),
    ROW("timezone", "ZONE", time_zone, time_zone, NULL, SET_FILE,
        "where the screen stands, as in Europe/Berlin"),
    ROW("language", "TAG", path, engine.language, "en-GB", SET_FILE, "of Placard's own words, dates and schedules, as in de"),
    ROW("speech", "on|off", switch, speech, "off", SET_FILE, "read the screen aloud"),
    ROW("keyboard", "LAYOUTS", path, engine.keyboards, NULL, SET_FILE, "the keys on the screen, as in de,ru"),
    ROW("in-step", NULL, switch, engine.is_in_step, "off", SET_FILE, "go by the clock, so that screens turn together"),
    ROW("slide-time", "SECONDS", duration, slide_time, "10", SET_FILE,
        "how long a slide stays unless its playlist says"),
    ROW("slide-fit", "fit|fill", choice, slide_fit, "fit", SET_FILE, "show all of a picture, or fill the screen with it"),
    ROW("javascript", "on|off", switch, engine.runs_scripts, "on", SET_FILE, "run the scripts of pages"),
    ROW("shuffle", NULL, switch, shuffle, "off", SET_FILE, "show the slides in a new order each time round"),
    ROW("captions", NULL, switch, captions, "off", SET_FILE, "write a picture's name under it, unless its playlist says"),
    ROW("volume", "0-100", percent, volume, "100", SET_FILE, "how loud sound is for each new visitor"),
    ROW("max-volume", "0-100", percent, max_volume, "100", SET_FILE, "the loudest that a visitor can make it"),
    ROW("sound-device", "NAME", path, sound_device, NULL, SET_FILE,
        "a part of its name, as HDMI or USB"),
    ROW("hardware-video", NULL, switch, hardware_video, "on", SET_FILE, "decode with V4L2 or VA-API where there is one"),
    ROW("brightness", "1-100", brightness, brightness, NULL, SET_FILE,
        "of a panel's backlight, always or with a schedule; may be repeated"),
    ROW("key", "KEY=COMMAND", binding, bindings, NULL, SET_FILE, "what a key or push button does; may be repeated"),

    ROW("output", "OUTPUT", output, display.output, "auto", SYSTEM_FILE, "auto, sdl, kms[:DEVICE] or fbdev[:DEVICE]"),
    ROW("mode", "WxH[@HZ]", mode, display.mode, NULL, SYSTEM_FILE, "the display's mode on KMS; by default that of video=, or its own"),
    ROW("connector", "NAME", connector, display.connector, NULL, SYSTEM_FILE, "the one to prefer on KMS, as HDMI-A-2, DSI or Composite"),
    ROW("overscan", "PIXELS|N%", overscan, display.overscan, "0", SYSTEM_FILE, "a black margin on each side, for a television that cuts off the edges"),
    ROW("wall", "COLUMNSxROWS:PART", wall, wall, NULL, SYSTEM_FILE, "show this part of one large picture, in step, as in 3x2:4"),
    ROW("bezel", "PIXELS|WxH", gaps, wall.gaps, "0", SYSTEM_FILE, "how much of that picture lies hidden between two screens"),
    ROW("cec", "on|off", switch, display.uses_cec, "on", SYSTEM_FILE, "switch the television through HDMI, and obey its remote"),
    ROW("name", "NAME", name, engine.name, NULL, SYSTEM_FILE, "what this screen is called, in letters, digits and hyphens"),
    ROW("home", "DOC", home, home, NULL, SYSTEM_FILE, "what to show when none is named, instead of the demo"),
    ROW("calibration", "FILE", path, calibration, "/etc/placard/calibration", SYSTEM_FILE, "the touch panel's matrix"),
    ROW("size", "WxH", size, size, NULL, SYSTEM_FILE, "a window of this size; without a display, 800x480"),
    ROW("kiosk", NULL, switch, engine.is_kiosk, "off", SYSTEM_FILE, "let no key or gesture quit, and no folder page leave a lone document's folder"),
    ROW("media", "DIR", path, media, NULL, SYSTEM_FILE, "show any set that appears under DIR"),
    ROW("root", "DIR", path, root, NULL, SYSTEM_FILE, "confine a single document to DIR"),
    ROW("socket", "PATH", path, socket, NULL, SYSTEM_FILE, "where placard ctl finds the running browser"),
    ROW("memory", "SIZE", bytes, engine.memory, "64M", SYSTEM_FILE, "the budget for pages and caches, from 256K to 16G"),
    ROW("helper-memory", "SIZE", bytes, engine.helper_memory, NULL, SYSTEM_FILE,
        "what decoding one file may take; by default a quarter of the machine's, from 64M to 512M"),
    ROW("all-helpers-memory", "SIZE", bytes, engine.all_helpers_memory, NULL, SYSTEM_FILE,
        "what all decoders together may hold; by default two and a half times helper-memory"),
    ROW("style-dir", "DIR", path, engine.style_dir, NULL, SYSTEM_FILE, "searched first for <root>.sty"),
    ROW("font-dir", "DIR", path, engine.font_dir, NULL, SYSTEM_FILE, "extra fonts"),
    ROW("user-style", "FILE", path, engine.user_style, NULL, SYSTEM_FILE, "a sheet of your own for every page"),
    ROW("cache-dir", "DIR", path, engine.web.cache_folder, NULL, SYSTEM_FILE, "where copies from servers are kept; by default ~/.cache/placard"),
    ROW("cache-size", "SIZE", disk_bytes, engine.web.cache_bytes, "4G", SYSTEM_FILE, "how much of the disk they may take"),
    ROW("state-dir", "DIR", path, state_dir, NULL, SYSTEM_FILE, "where forms record their rows, and it notes the pages that it has died on"),
    ROW("spare-dir", "DIR", path, engine.spare_folder, NULL, SYSTEM_FILE, "where a second copy of those rows is kept"),
    ROW("machine-dir", "DIR", path, machine_dir, NULL, SYSTEM_FILE, "where the image's system tells of its faults, and takes requests"),
    ROW("allow", "PATTERN", patterns, engine.web.allowed, NULL, SYSTEM_FILE, "more addresses to fetch, as in *.example.org; may be repeated"),
    ROW("share-links", NULL, switch, engine.web.trusts_share_links, "off", SYSTEM_FILE, "let every set fetch the share links of Google, Dropbox and OneDrive"),
    ROW("ca-file", "FILE", path, engine.web.ca_file, NULL, SYSTEM_FILE, "certificates to trust, in PEM"),
    ROW("refresh", "SECONDS", duration, refresh, "0", SYSTEM_FILE, "ask the server for changes this often; 0 is never"),
    ROW("timeout", "SECONDS", duration, engine.web.timeout, "20", SYSTEM_FILE, "give up on a silent server after this long"),
    ROW("mqtt", "URL", broker, fleet.broker, NULL, SYSTEM_FILE, "report to the broker at mqtt[s]://[user:password@]host[:port]"),
    ROW("group", "NAME", name, fleet.group, NULL, SYSTEM_FILE, "the screens that it can be addressed with"),
    ROW("mqtt-commands", NULL, switch, fleet.takes_commands, "off", SYSTEM_FILE, "obey commands from the broker"),
    ROW("mqtt-certificate", "FILE", path, fleet.broker.certificate, NULL, SYSTEM_FILE, "a client certificate, in PEM"),
    ROW("mqtt-key", "FILE", path, fleet.broker.key, NULL, SYSTEM_FILE, "its key, unless that is in the same file"),
    ROW("mqtt-events", "LIST", events, fleet.events, "slides,visits", SYSTEM_FILE, "what to publish, out of slides, visits and records; or none"),
    ROW("home-assistant", "on|off", switch, fleet.tells_home_assistant, "on", SYSTEM_FILE, "announce the screen to Home Assistant through the broker"),
    ROW("manage", "[HOST:]PORT", listener, manage, NULL, SYSTEM_FILE, "serve the owner's page there"),
    ROW("manage-certificate", "FILE", path, manage.certificate, NULL, SYSTEM_FILE, "serve it over TLS, with this certificate in PEM"),
    ROW("manage-key", "FILE", path, manage.key, NULL, SYSTEM_FILE, "its key, unless that is in the same file"),
    ROW("pair-code", "CODE", code, manage.code, NULL, SYSTEM_FILE, "a code of your own that pairs one device, once"),
    ROW("follow", "ADDRESS", path, manage.follow, NULL, SYSTEM_FILE, "show a copy of the folder at smb://, dav://, davs:// or an rclone remote"),
    ROW("show-damage", NULL, switch, show_damage, "off", SYSTEM_FILE, "tint what each frame repaints"),

    ROW("config", "FILE", path, config, NULL, FLAG, "read this instead of /etc/placard/placard.conf"),
    ROW("card", "DIR", path, card, NULL, FLAG, "take settings and content from the image's FAT partition there"),
    ROW("card-output", "DIR", path, card_output, NULL, FLAG, "write that card's network set-up there, and exit"),
    ROW("script", "FILE", path, script, NULL, FLAG, "run commands without a display; - is standard input"),
    ROW("clock", "YYYY-MM-DDTHH:MM", clock, clock, NULL, FLAG, "where a script's virtual clock starts"),
    ROW("out", "FILE", path, output, NULL, FLAG, "render: the PNG to write; also -o"),
    ROW("full-page", NULL, switch, full_page, NULL, FLAG, "render: the whole page, not one screen"),
    ROW("grammar", "FILE", path, grammar, NULL, FLAG, "tidy and dump tree: a grammar of your own"),
    ROW("no-added-tag-comment", NULL, switch, no_added_tag_comment, NULL, FLAG, "tidy: add tags silently"),
    ROW("report", "DIR", path, report, NULL, FLAG, "check: write a page of thumbnails there"),
    ROW("json", NULL, switch, json, NULL, FLAG, "fleet status: JSON instead of a table"),
    ROW("help", NULL, switch, help, NULL, FLAG, "show this; also -h"),
    ROW("version", NULL, switch, version, NULL, FLAG, "show the version"),
};
/* clang-format on */

const size_t settings_count = COUNT_OF(settings_table);
_Static_assert(COUNT_OF(settings_table) <= MOST_SETTINGS, "is_from_flag has room for each");

void settings_init(Settings *settings) {
    *settings = (Settings){0};
    for (const Setting *setting = settings_table; setting < settings_table + settings_count; setting++)
        if (setting->initial)
            setting->parse(setting, slice_of(setting->initial), (char *)settings + setting->offset,
                           &(Writer){0});
    /* Hours add up, so they start from none, which is always. */
    settings->hours.count = 0;
}

static void suggest(Slice word, Writer *fault) {
    if (word.length)
        writer_format(fault, "; " N_("did you mean \"%.*s\"?"), SLICE_ARGUMENTS(word));
}

const Setting *settings_find(Slice name, Writer *fault) {
    Spelling spelling = spelling_of(name);
    for (const Setting *setting = settings_table; setting < settings_table + settings_count; setting++)
        if (spelling_offer(&spelling, slice_of(setting->name)))
            return setting;
    writer_format(fault, N_("unknown setting \"%.*s\""), SLICE_ARGUMENTS(slice_head(name, 40)));
    suggest(spelling_suggestion(&spelling), fault);
    return NULL;
}

bool settings_has_flag(const Settings *settings, const char *name) {
    return settings->is_from_flag[settings_find(slice_of(name), &(Writer){0}) - settings_table];
}

/* "on" and "off" are too alike to guess between by their letters, so this goes by meaning. */
static Slice switch_meant_by(Slice value) {
    if (slice_word_index(value, "of offf hide hidden none never disable disabled n") >= 0)
        return SLICE("off");
    if (slice_word_index(value, "onn show shown visible always enable enabled y") >= 0)
        return SLICE("on");
    return SLICE("");
}

static Slice choice_meant_by(Slice value, Slice choices) {
    Spelling spelling = spelling_of(value);
    while (choices.length)
        spelling_offer(&spelling, slice_cut(&choices, '|'));
    return spelling_suggestion(&spelling);
}

bool settings_set(Settings *settings, const Setting *setting, Slice value, Writer *fault) {
    if (setting->parse(setting, value, (char *)settings + setting->offset, fault))
        return true;
    if (fault->length)
        return false;
    const char *takes = setting->argument ? setting->argument : "on|off";
    writer_format(fault, N_("\"%.*s\" is not a value of %s, which takes %s"),
                  SLICE_ARGUMENTS(slice_head(redact_password(value), 40)), setting->name, takes);
    if (setting->parse == parse_switch)
        suggest(switch_meant_by(value), fault);
    else if (setting->parse == parse_choice)
        suggest(choice_meant_by(value, slice_of(takes)), fault);
    else
        writer_format(fault, " (%s)", setting->help);
    return false;
}

float settings_zoom(const Settings *settings, Size screen) {
    /* Pages are made for screens of about this height, which people see from about as far as they are large.
     */
    enum { USUAL_HEIGHT = 720 };
    if (settings->zoom > 0)
        return settings->zoom;
    float quarters = floorf(4.0f * (float)int_min(screen.width, screen.height) / USUAL_HEIGHT);
    return fminf(ZOOM_MOST, fmaxf(1, quarters / 4));
}

bool settings_state_file(const Settings *settings, const char *kind, char path[LIMIT_URL_BYTES]) {
    const char *folder = settings->engine.records_folder, *name = settings->engine.name;
    snprintf(path, LIMIT_URL_BYTES, "%s/%s%s%s", folder, kind, name[0] ? "-" : "", name);
    return folder[0];
}
