#include "helpers/manage/remote.h"

#include "sources/sets/location.h"

#include <stdio.h>

typedef struct {
    Slice scheme, user, password, host, path;
} Address;

static Address take_apart(Slice text) {
    Address address = {.scheme = slice_head(text, slice_find(text, SLICE("://")))};
    Slice rest = slice_skip(text, address.scheme.length + strlen("://"));
    size_t at = slice_find_last_byte(slice_head(rest, slice_find_byte(rest, '/')), '@');
    if (at < slice_find_byte(rest, '/')) {
        address.password = slice_head(rest, at);
        address.user = slice_cut(&address.password, ':');
        rest = slice_skip(rest, at + 1);
    }
    address.host = slice_cut(&rest, '/');
    address.path = rest;
    return address;
}

bool remote_is_address(Slice text) {
    Address address = take_apart(text);
    for (size_t i = 0; i < text.length; i++)
        if ((uint8_t)text.data[i] < ' ')
            return false;
    return slice_word_index(address.scheme, "smb dav davs") >= 0 && address.host.length &&
           (address.path.length || !slice_is(address.scheme, "smb"));
}

void remote_write_address(Slice text, Writer *out) {
    Address address = take_apart(text);
    if (!remote_is_address(text)) {
        /* One of rclone's may have its secrets after a comma. */
        writer_put(out, slice_head(text, slice_find_byte(text, ',')));
        return;
    }
    const Slice parts[] = {
        address.scheme, SLICE("://"), address.user, address.user.length ? SLICE("@") : SLICE(""),
        address.host,   SLICE("/"),   address.path};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        writer_put(out, parts[i]);
}

static void add_variable(Remote *remote, const char *backend, const char *option, Slice value) {
    size_t index = 0;
    while (remote->variables[index])
        index++;
    snprintf(remote->texts[index], sizeof remote->texts[index], "RCLONE_%s_%s=%.*s", backend, option,
             SLICE_ARGUMENTS(value));
    remote->variables[index] = remote->texts[index];
}

static Slice decoded(Slice text, Path buffer) {
    Writer plain = writer_over(buffer, sizeof(Path));
    url_write_decoded(text, &plain);
    return writer_text(&plain);
}

/* rclone takes a password only in a form of its own. */
static void add_password(Remote *remote, const char *backend, Slice password) {
    enum { PATIENCE = 30 };
    Outcome obscured =
        program_run((const char *[]){"rclone", "obscure", "-", NULL}, NULL, password, PATIENCE);
    add_variable(remote, backend, "PASS", slice_trim(obscured.output));
    outcome_free(obscured);
}

void remote_open(Remote *remote, Slice text) {
    Address address = take_apart(text);
    Path buffer;
    *remote = (Remote){0};
    if (!remote_is_address(text)) {
        string_set(remote->name, sizeof remote->name, text);
        return;
    }
    const char *backend = slice_is(address.scheme, "smb") ? "SMB" : "WEBDAV";
    Slice user = decoded(address.user, buffer);
    if (slice_is(address.scheme, "smb")) {
        size_t domain = slice_find_byte(user, ';') < user.length ? slice_find_byte(user, ';')
                                                                 : slice_find_byte(user, '\\');
        if (domain < user.length)
            add_variable(remote, backend, "DOMAIN", slice_head(user, domain));
        add_variable(remote, backend, "USER",
                     user.length ? slice_skip(user, domain < user.length ? domain + 1 : 0) : SLICE("guest"));
        add_variable(remote, backend, "HOST", slice_cut(&address.host, ':'));
        add_variable(remote, backend, "PORT", address.host.length ? address.host : SLICE("445"));
        snprintf(remote->name, sizeof remote->name, ":smb:%.*s",
                 SLICE_ARGUMENTS(decoded(address.path, buffer)));
    } else {
        add_variable(remote, backend, "USER", user);
        snprintf(buffer, sizeof buffer, "http%s://%.*s/%.*s", slice_is(address.scheme, "davs") ? "s" : "",
                 SLICE_ARGUMENTS(address.host), SLICE_ARGUMENTS(address.path));
        add_variable(remote, backend, "URL", slice_of(buffer));
        string_set(remote->name, sizeof remote->name, SLICE(":webdav:"));
    }
    if (address.password.length)
        add_password(remote, backend, decoded(address.password, buffer));
}

/* It tries only once, since the next look comes soon. What Windows, macOS and Office leave about stays there.
 */
Outcome remote_run(const Remote *remote, const char *const words[], int seconds) {
    const char *all[32] = {"rclone",
                           "--quiet",
                           "--retries=1",
                           "--low-level-retries=2",
                           "--contimeout=15s",
                           "--timeout=60s",
                           "--transfers=2",
                           "--buffer-size=0",
                           "--multi-thread-streams=0",
                           "--exclude=.*",
                           "--exclude=.*/**",
                           "--exclude=~$*",
                           "--exclude=*.{tmp,TMP,part,crdownload}",
                           "--exclude={Thumbs.db,desktop.ini}"},
               **word = all;
    while (*word)
        word++;
    while (*words)
        *word++ = *words++;
    return program_run(all, remote->variables, SLICE(""), seconds);
}

/* Its own words may repeat the address. */
const char *remote_fault(const Outcome *outcome) {
    enum { NOT_INSTALLED = 127 };
    static const char *const signs[][2] = {{"logon is invalid", N_("it refuses the name or the password")},
                                           {"Unauthorized", N_("it refuses the name or the password")},
                                           {"NotAuthenticated", N_("it refuses the name or the password")},
                                           {"Forbidden", N_("it refuses the name or the password")},
                                           {"permission denied", N_("it refuses the name or the password")},
                                           {"Access Denied", N_("it refuses the name or the password")},
                                           {"not found", N_("there is no such folder on its server")},
                                           {"cannot be found", N_("there is no such folder on its server")},
                                           {"no space left", N_("the screen's disk is full")},
                                           {"x509", N_("the server's certificate cannot be verified")},
                                           {"section in config file", "rclone knows no remote of that name"}};
    if (outcome->status == NOT_INSTALLED)
        return N_("it needs the package rclone");
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (slice_find_folded(outcome->errors, slice_of(signs[i][0])) < outcome->errors.length)
            return signs[i][1];
    return N_("the server cannot be reached");
}
