#include "kiosk/show/card.h"

#include "kiosk/settings/key_lines.h"
#include "kiosk/settings/settings_file.h"
#include "kiosk/show/set_files.h"
#include "kiosk/show/sticks.h"
#include "sources/sets/folder_set.h"

#define SSH_KEY_FILES "ssh-key.txt ssh-key.pub ssh-key.txt.txt authorized_keys"
#define SSH_KEY_TYPES "ssh-ed25519 ssh-rsa ecdsa-sha2-nistp256 ecdsa-sha2-nistp384 ecdsa-sha2-nistp521"

static bool refuse(Writer *message, const char *cause) {
    writer_put_string(message, cause);
    return false;
}

static bool take_country(Card *card, Slice code, Writer *message) {
    if (code.length != 2 || !ascii_is_letter(code.data[0]) || !ascii_is_letter(code.data[1]))
        return refuse(message, N_("the country takes two letters, as in DE or US"));
    /* The one that people get wrong. */
    string_set(card->country, sizeof card->country, slice_is(code, "uk") ? SLICE("GB") : code);
    for (int i = 0; i < 2; i++)
        card->country[i] = (char)(card->country[i] & ~0x20);
    return true;
}

typedef struct {
    Card *card;
    bool has_fault;
} WifiReading;

/* A password may hold "#", so no comment can follow a value. No message repeats a line, which may be the
 * password. */
static bool take_wifi_value(Card *card, Slice line, Writer *message) {
    enum { SHORTEST_PASSWORD = 8 };
    Slice key = key_lines_cut_key(&line);
    if (slice_word_index(key, "name ssid network") >= 0)
        return string_set(card->wifi_name, sizeof card->wifi_name, line) ||
               refuse(message, "a network's name has at most 32 bytes");
    if (slice_is(key, "country"))
        return !line.length || take_country(card, line, message);
    if (slice_word_index(key, "password psk") < 0)
        return refuse(message, N_("a line here starts with \"name =\", \"password =\" or \"country =\""));
    bool is_short = line.length && line.length < SHORTEST_PASSWORD;
    return (!is_short && string_set(card->wifi_password, sizeof card->wifi_password, line)) ||
           refuse(message, N_("a Wi-Fi password has 8 to 63 characters"));
}

static bool take_wifi_line(void *context, Slice line, Writer *message) {
    WifiReading *reading = context;
    bool is_taken = take_wifi_value(reading->card, line, message);
    reading->has_fault |= !is_taken && !slice_starts_with(line, "country");
    return is_taken;
}

static void take_wifi(void *context, Source *source, const Diagnostics *diagnostics) {
    WifiReading reading = {.card = context};
    Card *card = context;
    key_lines_read(source, take_wifi_line, &reading, diagnostics);
    if (card->wifi_password[0] && !card->wifi_name[0] && !reading.has_fault)
        diagnostics_report(diagnostics, SEVERITY_WARNING, source, NULL,
                           N_("there is a password, but no name of a network"));
    /* Without its password, it would join any open network of that name. */
    if (reading.has_fault)
        card->wifi_name[0] = '\0';
}

static bool is_base64(Slice text) {
    enum { SHORTEST_KEY = 68 };
    for (size_t i = 0; i < text.length; i++)
        if (!ascii_is_alphanumeric(text.data[i]) && !strchr("+/=", text.data[i]))
            return false;
    return text.length >= SHORTEST_KEY && text.length % 4 == 0;
}

static bool take_ssh_key(void *keys, Slice line, Writer *message) {
    Slice type = slice_cut_word(&line), key = slice_cut_word(&line);
    if (slice_word_index(type, SSH_KEY_TYPES) < 0 || !is_base64(key))
        return refuse(message, "a public key is one line, which starts as in \"ssh-ed25519 AAAA\"");
    Writer *out = keys;
    if (out->length + type.length + key.length + 2 >= out->capacity)
        return refuse(message, "there are too many keys");
    writer_put(out, type);
    writer_put_byte(out, ' ');
    writer_put(out, key);
    writer_put_byte(out, '\n');
    return true;
}

static void take_ssh_keys(void *context, Source *source, const Diagnostics *diagnostics) {
    Card *card = context;
    Writer keys = writer_over(card->ssh_keys, sizeof card->ssh_keys);
    const char *cause = NULL;
    if (slice_find_folded(source->text, SLICE("PRIVATE KEY")) < source->text.length ||
        slice_starts_with(source->text, "PuTTY-User-Key"))
        cause = "this is a private key; remove it from the card, and copy the public one, which ends in .pub";
    else if (slice_starts_with(source->text, "---- BEGIN SSH2"))
        cause = "this is PuTTY's format; copy the line from the box at the top of PuTTYgen instead";
    if (cause)
        diagnostics_report(diagnostics, SEVERITY_WARNING, source, NULL, "%s", cause);
    else
        key_lines_read(source, take_ssh_key, &keys, diagnostics);
    writer_string(&keys);
}

static void take_settings(void *settings, Source *source, const Diagnostics *diagnostics) {
    settings_file_read(settings, source, SCOPE_SYSTEM_FILE, diagnostics);
}

static void read_first(const Reader *reader, const char *folder, const char *names, TextReader read,
                       void *context) {
    char path[LIMIT_URL_BYTES];
    if (set_find_first(reader->set, slice_of(folder), names, path, &(FileInfo){0}))
        set_files_read_text(reader, path, read, context);
}

static void choose_home(Settings *settings, const char *folder) {
    char content[LIMIT_URL_BYTES];
    if (!path_join(content, sizeof content, slice_of(folder), SLICE("content")) ||
        set_find(&set_of_machine, content, &(FileInfo){0}) != LOAD_OK)
        return;
    Stick stick = sticks_find_in(content);
    string_set(settings->home, sizeof settings->home,
               slice_of(stick.wrapper[0] ? stick.wrapper : stick.root));
}

void card_read(Card *card, Settings *settings, const Diagnostics *diagnostics) {
    Decoder decoder = {0};
    Reader reader = reader_of(&set_of_machine, &decoder, diagnostics);
    Location folder;
    *card = (Card){0};
    settings->display.is_awaited = true;
    if (!location_from_argument(&folder, settings->card))
        return;
    if (!sticks_find_in(folder.path).root[0])
        diagnostics_report(
            diagnostics, SEVERITY_WARNING, &(Source){.name = SLICE("PLACARD")}, NULL,
            N_("this drive of the card cannot be read; repair it on a computer, or flash the card again"));
    read_first(&reader, folder.path, SETTINGS_FILES, take_settings, settings);
    read_first(&reader, folder.path, "wifi.txt wifi.txt.txt", take_wifi, card);
    read_first(&reader, folder.path, SSH_KEY_FILES, take_ssh_keys, card);
    read_first(&reader, folder.path, "system.txt system.txt.txt", card_system_read, &card->system);
    card_system_use_proxy(&card->system);
    decoder_close(&decoder);
    if (!settings->home[0])
        choose_home(settings, folder.path);
}
