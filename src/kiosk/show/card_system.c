#include "kiosk/show/card_system.h"

#include "base/writer.h"
#include "kiosk/settings/key_lines.h"

#include <regex.h>
#include <stdlib.h>

#define BYTE "(25[0-5]|2[0-4][0-9]|1?[0-9]?[0-9])"
#define ADDRESS "((" BYTE "\\.){3}" BYTE "|[0-9a-f]*:[0-9a-f]*:[0-9a-f:]+)"
#define HOST "[a-z0-9][a-z0-9.:-]*"
#define LIST_OF(item) item "([ ,]+" item ")*"

enum { PROXY, NO_PROXY, STICKS, STICK_KEY };

static const struct {
    const char *name, *pattern, *example;
} keys[CARD_SYSTEM_KEYS] = {
    [PROXY] = {"proxy", "((https?|socks5h?)://)?([!-~]+@)?" HOST "/?", "http://proxy.example.org:3128"},
    [NO_PROXY] = {"no-proxy", LIST_OF("\\.?" HOST "(/[0-9]+)?"), "example.org, 10.0.0.0/8"},
    [STICKS] = {"sticks", "on|off", "on|off"},
    [STICK_KEY] = {"stick-key", "[a-z0-9-]{8,}", "eight or more of A-Z, 0-9 and -"},
    {"address", ADDRESS "/[0-9]{1,3}", "192.168.1.20/24"},
    {"gateway", ADDRESS, "192.168.1.1"},
    {"dns", LIST_OF(ADDRESS), "192.168.1.1"},
    {"time-server", LIST_OF(HOST), "lobby.local"},
    {"serve-time", "on|off", "on|off"},
    {"drive-size", "all|[1-9][0-9]{0,3} ?gb?", "20G|all"},
};

const char *card_system_key(size_t index) {
    return keys[index].name;
}

static bool matches(const char *pattern, const char *text) {
    regex_t compiled;
    regmatch_t match;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_ICASE) != 0)
        return false;
    bool is_whole = regexec(&compiled, text, 1, &match, 0) == 0 && !match.rm_so && !text[match.rm_eo];
    regfree(&compiled);
    return is_whole;
}

/* No message repeats a value, which may hold a password. */
static bool take_line(void *context, Slice line, Writer *message) {
    CardSystem *system = context;
    Slice name = key_lines_cut_key(&line);
    size_t key = 0;
    while (key < CARD_SYSTEM_KEYS && !slice_is(name, keys[key].name))
        key++;
    if (key == CARD_SYSTEM_KEYS) {
        writer_format(message, N_("unknown setting \"%.*s\""), SLICE_ARGUMENTS(slice_head(name, 40)));
        return false;
    }
    char *value = system->values[key];
    if (string_set(value, sizeof *system->values, line) &&
        (!line.length || matches(keys[key].pattern, value)))
        return true;
    writer_format(message, N_("\"%.*s\" is not a value of %s, which takes %s"), (int)strlen("…"), "…",
                  keys[key].name, keys[key].example);
    value[0] = '\0';
    /* Whoever meant to keep sticks out would not want a slip to let them in. */
    if (key == STICKS || key == STICK_KEY)
        string_set(system->values[STICKS], sizeof *system->values, SLICE("off"));
    return false;
}

void card_system_read(void *system, Source *source, const Diagnostics *diagnostics) {
    key_lines_read(source, take_line, system, diagnostics);
}

void card_system_use_proxy(const CardSystem *system) {
    char buffer[512];
    Writer direct = writer_over(buffer, sizeof buffer);
    if (!system->values[PROXY][0])
        return;
    writer_format(&direct, "localhost,127.0.0.1,.local,%s", system->values[NO_PROXY]);
    setenv("http_proxy", system->values[PROXY], true);
    setenv("https_proxy", system->values[PROXY], true);
    setenv("no_proxy", writer_string(&direct), true);
}
