#include "kiosk/commands/machine_commands.h"

#include "kiosk/settings/manage_protocol.h"
#include "sources/net/web_state.h"
#include "sources/sets/url.h"

static bool request(Call *call, const char *name, Slice argument) {
    const char *cause = machine_request(call->kiosk->system_settings.machine_dir, name, argument);
    return !cause || call_fail(call, "%s", slice_of(cause));
}

bool run_reboot(Call *call) {
    return request(call, "reboot", SLICE(""));
}

/* Whatever is named, the system installs only what its own key has signed. */
bool run_update(Call *call) {
    const Kiosk *kiosk = call->kiosk;
    char bundle[LIMIT_URL_BYTES] = "";
    if (!call->text.length && call->context->sender == SENDER_OWNERS_PAGE)
        path_join(bundle, sizeof bundle, slice_of(kiosk->desk.folder), SLICE(MANAGE_UPDATE));
    else
        string_set(bundle, sizeof bundle, call->text);
    bool is_url = url_is_web(slice_of(bundle));
    if (!is_url && (bundle[0] != '/' || (call->text.length && sender_is_remote(call->context->sender))))
        return call_fail(call, "usage: update URL%s", SLICE(""));
    if (is_url && !(kiosk->engine->web && web_may_reach(kiosk->engine->web, bundle)))
        return call_fail(call, "that address is not allowed; add it to \"allow\"%s", SLICE(""));
    return request(call, "update", slice_of(bundle));
}

bool run_machine(Call *call) {
    kiosk_hear_machine(call->kiosk);
    return true;
}
