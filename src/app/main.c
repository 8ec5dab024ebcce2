/* The command line. */
#include "app/calibrate.h"
#include "app/card_output.h"
#include "app/check.h"
#include "app/ctl.h"
#include "app/document.h"
#include "app/dump_set.h"
#include "app/fleet.h"
#include "app/live.h"
#include "app/output.h"
#include "app/records.h"
#include "app/script.h"
#include "document/forms/records.h"
#include "document/forms/spare.h"
#include "kiosk/schedule/schedule_language.h"
#include "kiosk/settings/settings_file.h"
#include "platform/version.h"
#include "sources/sets/folder_set.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define SYSTEM_SETTINGS "/etc/placard/placard.conf"

enum { EXIT_BAD_USAGE = 2 };

static const char usage[] =
    "Usage: placard [options] [DOC|DIR|ZIP|URL]    show it fullscreen; without one, the demo\n"
    "       placard render DOC -o OUT.png [--size WxH] [--full-page]\n"
    "       placard records NAME\n"
    "       placard dump tokens|tree|style|layout|text|access|data|set DOC [--size WxH]\n"
    "       placard tidy DOC [--grammar FILE] [--no-added-tag-comment]\n"
    "       placard check DOC|DIR [--report DIR]\n"
    "       placard --script FILE [options] DOC|DIR|ZIP|URL\n"
    "       placard ctl [--socket PATH] COMMAND...\n"
    "       placard fleet --mqtt URL status [--json] | send NAME|GROUP|all COMMAND... | report DIR | forget NAME\n"
    "       placard calibrate [--calibration FILE]\n";

static void print_help(void) {
    static const char *const headings[] = {
        [SCOPE_SET_FILE] = "Options that a set's placard.conf may give too",
        [SCOPE_SYSTEM_FILE] = "Options that the system's file may give too",
        [SCOPE_FLAG] = "Other options"};
    printf("Placard, a kiosk browser for small boards.\n\n%s", usage);
    for (const Setting *setting = settings_table; setting < settings_table + settings_count; setting++) {
        if (setting == settings_table || setting->scope != setting[-1].scope)
            printf("\n%s:\n", headings[setting->scope]);
        int width = printf("  --%s %s", setting->name, setting->argument ? setting->argument : "");
        printf("%s%*s%s", width < 28 ? "" : "\n", width < 28 ? 28 - width : 28, "", setting->help);
        if (setting->initial && setting->argument)
            printf(" (default %s)", setting->initial);
        putchar('\n');
    }
}

static int bad_usage(const char *cause) {
    print_error("placard", cause);
    fputs("Try \"placard --help\".\n", stderr);
    return EXIT_BAD_USAGE;
}

/* Takes the flag at `*index`, and its value. False after writing the cause to `fault`. */
static bool parse_flag(Settings *settings, int argc, char **argv, int *index, Writer *fault) {
    const char *word = argv[*index];
    Slice value = slice_of(word + 2), name = slice_cut(&value, '=');
    bool has_value = strchr(word, '=');
    if (!strcmp(word, "-o"))
        name = SLICE("out");
    else if (!strcmp(word, "-h"))
        name = SLICE("help");
    else if (word[1] != '-')
        name = slice_of(word);
    const Setting *setting = settings_find(name, fault);
    if (!setting)
        return false;
    if (!has_value && setting->argument && *index + 1 == argc) {
        writer_format(fault, "--%s needs %s", setting->name, setting->argument);
        return false;
    }
    if (!has_value)
        value = setting->argument ? slice_of(argv[++*index]) : SLICE("on");
    settings->is_from_flag[setting - settings_table] = true;
    /* Of a flag that is given twice, the last counts. */
    if (setting->offset == offsetof(Settings, hours))
        settings->hours.count = 0;
    if (!settings_set(settings, setting, value, fault))
        return false;
    if (fault->length)
        fault_list_note(&settings->faults, &(Diagnostic){SEVERITY_REMARK, slice_of(word),
                                                         .cause = slice_trim(writer_text(fault))});
    fault->length = 0;
    return true;
}

/* Moves the words that are not flags to the front of `argv`, and returns how many; or -1. */
static int parse_arguments(Settings *settings, int argc, char **argv, Writer *fault) {
    int count = 0;
    bool flags_are_over = false;
    char **flag = settings->flags;
    for (int i = 1; i < argc; i++) {
        int first = i;
        /* What follows ctl's command belongs to that, as in "ctl scroll -40". */
        bool is_ctl_argument =
            count >= 2 && !strcmp(argv[0], "ctl") && strncmp(argv[i], "--socket", strlen("--socket")) != 0;
        bool is_fleet_argument = count >= 4 && !strcmp(argv[0], "fleet") && argv[i][0] && argv[i][1] != '-';
        if (flags_are_over || is_ctl_argument || is_fleet_argument || argv[i][0] != '-' || !argv[i][1])
            argv[count++] = argv[i];
        else if (!strcmp(argv[i], "--"))
            flags_are_over = true;
        else if (!parse_flag(settings, argc, argv, &i, fault))
            return -1;
        else
            flag = mempcpy(flag, argv + first, (size_t)(i + 1 - first) * sizeof *flag);
    }
    *flag = NULL;
    return count;
}

static bool read_system_settings(Settings *settings, const Diagnostics *diagnostics) {
    enum { LARGEST_FILE = 1 << 16 };
    const char *path = settings->config[0] ? settings->config : SYSTEM_SETTINGS;
    if (!settings->config[0] && access(path, F_OK) != 0)
        return true;
    _Alignas(8) char memory[2 * LARGEST_FILE];
    Ledger ledger = {0};
    Arena arena = arena_over(memory, sizeof memory, "", &ledger);
    Decoder decoder = {0};
    Source source;
    LoadStatus status =
        source_read(&source, &(Reader){&set_of_machine, &decoder, .diagnostics = diagnostics}, path, &arena);
    arena_hand_back(&arena);
    decoder_close(&decoder);
    if (status != LOAD_OK || ledger.exhausted)
        return !print_error(path, ledger.exhausted ? "a settings file may have at most 64 KB"
                                                   : load_status_text(status));
    settings_file_read(settings, &source, SCOPE_SYSTEM_FILE, diagnostics);
    return true;
}

typedef enum { SHOW = -1, RENDER, DUMP, TIDY, CHECK, CTL, CALIBRATE, RECORDS, FLEET } Subcommand;

static Subcommand subcommand_of(char **words, int count) {
    int index =
        count ? slice_word_index(slice_of(words[0]), "render dump tidy check ctl calibrate records fleet")
              : SHOW;
    /* The last two need more words, and alone may be a folder's name. */
    return index >= RECORDS && count == 1 && access(words[0], F_OK) == 0 ? SHOW : (Subcommand)index;
}

/* Returns NULL, or what is wrong. */
static const char *check_usage(Subcommand subcommand, const Settings *settings, char **words, int count) {
    switch (subcommand) {
    case RENDER:
        if (count != 2)
            return "render takes one document";
        return settings->output[0] ? NULL : "render needs -o OUT.png";
    case DUMP:
        return count == 3 && slice_word_index(slice_of(words[1]),
                                              "tokens tree style layout text access data set") >= 0
                   ? NULL
                   : "dump takes tokens, tree, style, layout, text, access, data or set, and one document";
    case TIDY: return count <= 2 && (count == 2 || !isatty(STDIN_FILENO)) ? NULL : "tidy takes one document";
    case CHECK: return count == 2 ? NULL : "check takes one document or folder";
    case CTL: return count >= 2 ? NULL : "ctl needs a command";
    case CALIBRATE: return count == 1 ? NULL : "calibrate takes no document";
    case RECORDS: return count == 2 ? NULL : "records takes one name";
    case FLEET: return count >= 2 ? NULL : FLEET_USAGE;
    case SHOW: break;
    }
    return count <= 1 ? NULL : "only one document or folder can be shown";
}

static void take_credentials(WebOptions *web, Slice start) {
    Writer credentials = writer_over(web->credentials, sizeof web->credentials);
    if (url_is_web(start))
        url_write_decoded(url_credentials(start), &credentials);
    writer_string(&credentials);
}

static int run(Engine *engine, const Settings *settings, Subcommand subcommand, char **words, int count) {
    switch (subcommand) {
    case RENDER: return run_render(engine, settings, words[1]);
    case DUMP:
        return slice_is(slice_of(words[1]), "set") ? run_dump_set(engine, words[2])
                                                   : run_dump(engine, settings, words[1], words[2]);
    case TIDY: return run_tidy(engine, settings, count == 2 ? words[1] : "-");
    case CHECK: return run_check(engine, settings, words[1]);
    case FLEET: return run_fleet(engine, settings, words + 1, count - 1);
    case CALIBRATE: return run_calibrate(engine, settings);
    default: break;
    }
    const char *home = settings->home[0] ? settings->home : NULL;
    const char *argument = count ? words[0] : home;
    return settings->script[0] ? run_script(engine, settings, argument)
                               : run_live(engine, settings, argument);
}

int main(int argc, char **argv) {
    Settings settings;
    settings_init(&settings);
    Diagnostics diagnostics = {print_diagnostic, NULL, false};
    char *flags[argc + 1];
    settings.flags = flags;
    settings.faults.log = &diagnostics;
    char buffer[400];
    Writer fault = writer_over(buffer, sizeof buffer);
    /* A schedule may be in the language that a later flag names. */
    for (int i = 1; i < argc; i++)
        if (slice_starts_with(slice_of(argv[i]), "--language=") || !strcmp(argv[i - 1], "--language"))
            schedule_use_language(slice_of(strchr(argv[i], '=') ? strchr(argv[i], '=') + 1 : argv[i]));
    int count = parse_arguments(&settings, argc, argv, &fault);
    if (count < 0)
        return bad_usage(writer_string(&fault));
    if (settings.help)
        print_help();
    else if (settings.version)
        puts("placard " PLACARD_VERSION);
    if (settings.help || settings.version)
        return EXIT_SUCCESS;

    Subcommand subcommand = subcommand_of(argv, count);
    const char *misuse = check_usage(subcommand, &settings, argv, count);
    if (misuse)
        return bad_usage(misuse);
    if (subcommand == SHOW && count && access(argv[0], F_OK) != 0 &&
        !settings_check_home(slice_of(argv[0]), &fault))
        return bad_usage(writer_string(&fault));
    if (!settings_has_flag(&settings, "motion"))
        settings.engine.moves = subcommand == SHOW && !settings.script[0];
    if (!read_system_settings(&settings, &(Diagnostics){fault_list_note, &settings.faults, false}))
        return EXIT_FAILURE;
    Card card = {0};
    if (settings.card[0])
        card_read(&card, &settings, &(Diagnostics){fault_list_note, &settings.faults, false});
    if (settings.card_output[0])
        return run_card_output(&card, &settings);
    /* The system's file may name the broker. */
    if (subcommand == FLEET && (misuse = fleet_check_usage(&settings, argv + 1, count - 1)))
        return bad_usage(misuse);
    if (subcommand == SHOW && settings_has_flag(&settings, "mqtt") && !settings.engine.name[0])
        return bad_usage("--mqtt needs --name");
    records_choose_folder(settings.engine.records_folder, settings.state_dir);
    if (subcommand == CTL)
        return run_ctl(&settings, argv + 1, count - 1);
    if (subcommand == RECORDS)
        return run_records(&settings, argv[1]);
    if (subcommand == SHOW && !settings.script[0])
        spare_restore(settings.engine.records_folder, settings.engine.spare_folder,
                      &(Diagnostics){fault_list_note, &settings.faults, false});
    set_hide_tables_in(settings.engine.records_folder);

    /* Left to itself, the C library would keep the memory of every large picture that it has freed. */
    mallopt(M_MMAP_THRESHOLD, 256 << 10);
    Engine engine;
    take_credentials(&settings.engine.web, slice_of(count ? argv[count - 1] : settings.home));
    int status = EXIT_FAILURE;
    if (engine_open(&engine, &settings.engine, diagnostics))
        status = run(&engine, &settings, subcommand, argv, count);
    engine_close(&engine);
    return status;
}
