#include "kiosk/show/desk.h"

#include "base/secret.h"
#include "kiosk/settings/manage_protocol.h"
#include "platform/random.h"

void desk_open(Desk *desk, const Settings *settings) {
    if (!settings->manage.port && !settings->manage.follow[0])
        return;
    desk->settings = &settings->manage;
    Location folder;
    if (settings->engine.records_folder[0] &&
        location_from_argument(&folder, settings->engine.records_folder))
        path_join(desk->folder, sizeof desk->folder, slice_of(folder.path), SLICE(MANAGE_FOLDER));
}

void desk_find_published(const Desk *desk, char path[LIMIT_URL_BYTES]) {
    path[0] = '\0';
    if (desk->folder[0])
        path_join(path, LIMIT_URL_BYTES, slice_of(desk->folder), SLICE(MANAGE_PUBLISHED));
}

static const Invitation *renew(Invitation *invitation, int64_t until) {
    *invitation = (Invitation){.until = until};
    if (!random_letters(invitation->token, sizeof invitation->token) ||
        !random_letters(invitation->code, sizeof invitation->code))
        invitation->until = 0;
    invitation->code[4] = '-';
    return invitation->until ? invitation : NULL;
}

const Invitation *desk_invite(Desk *desk, int64_t now) {
    Invitation *oldest = &desk->invitations[1];
    for (size_t i = 2; i < COUNT_OF(desk->invitations); i++)
        if (desk->invitations[i].until < oldest->until)
            oldest = &desk->invitations[i];
    return desk->is_listening ? renew(oldest, now + (int64_t)LIMIT_INVITATION_MINUTES * MINUTE) : NULL;
}

static bool note_any(void *has_any, Slice name) {
    return !(*(bool *)has_any = !name_is_litter(name));
}

const Invitation *desk_welcome(Desk *desk, int64_t now) {
    enum { AFTER_IT_HAS_GONE = 15000 };
    Invitation *own = &desk->invitations[0];
    Path devices;
    bool has_owner = false;
    path_join(devices, sizeof devices, slice_of(desk->folder), SLICE(MANAGE_DEVICES));
    folder_list(devices, note_any, &has_owner);
    if (has_owner || !desk->is_listening) {
        own->until = 0;
        return NULL;
    }
    if (own->until <= now)
        return renew(own, now + AFTER_IT_HAS_GONE);
    own->until = now + AFTER_IT_HAS_GONE;
    return own;
}

bool desk_redeem(Desk *desk, Slice secret, int64_t now) {
    for (Invitation *own = desk->invitations; own < desk->invitations + COUNT_OF(desk->invitations); own++) {
        if (own->until <= now ||
            !(secret_matches(secret, slice_of(own->token)) || secret_matches(secret, slice_of(own->code))))
            continue;
        own->until = 0;
        return true;
    }
    return false;
}

enum { ADDRESSES_SIZE = 256 };

/* Empty without a network. It may lie in `buffer`. */
static Slice find_host(const Desk *desk, char buffer[static ADDRESSES_SIZE]) {
    Slice host = slice_of(desk->settings->host);
    if (host.length && slice_word_index(host, "0.0.0.0 ::") < 0)
        return host;
    Writer addresses = writer_over(buffer, ADDRESSES_SIZE);
    machine_write_addresses(&addresses);
    return slice_head(writer_text(&addresses), slice_find_byte(writer_text(&addresses), ','));
}

bool desk_is_reachable(const Desk *desk) {
    char buffer[ADDRESSES_SIZE];
    return desk->is_listening && find_host(desk, buffer).length;
}

void desk_write_address(const Desk *desk, const Invitation *invitation, Writer *out) {
    char buffer[ADDRESSES_SIZE];
    Slice host = find_host(desk, buffer);
    host = host.length ? host : SLICE("localhost");
    writer_put_string(out, desk->settings->certificate[0] ? "https://" : "http://");
    writer_format(out, slice_find_byte(host, ':') < host.length ? "[%.*s]:%d" : "%.*s:%d",
                  SLICE_ARGUMENTS(slice_head(host, 200)), desk->settings->port);
    if (invitation)
        writer_format(out, "/pair/%s", invitation->token);
}
