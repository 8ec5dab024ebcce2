#include "kiosk/commands/desk_commands.h"

#include "kiosk/commands/status.h"
#include "kiosk/settings/manage_protocol.h"

#include <signal.h>

#define NO_PAGE "the owner's page is off; see --manage%s"

bool run_status(Call *call) {
    char buffer[1 << 16];
    Writer status = writer_over(buffer, sizeof buffer);
    status_write(call->kiosk, &status);
    writer_put(call->context->out, writer_text(&status));
    writer_put_byte(call->context->out, '\n');
    return true;
}

static bool write_invitation(Call *call, bool has_code) {
    const Invitation *invitation = desk_invite(&call->kiosk->desk, call->loop->now);
    if (!invitation)
        return call_fail(call, NO_PAGE, SLICE(""));
    desk_write_address(&call->kiosk->desk, invitation, call->context->out);
    writer_format(call->context->out, has_code ? "\n%s\n" : "\n", invitation->code);
    return true;
}

bool run_pair(Call *call) {
    return write_invitation(call, false);
}

bool run_publish(Call *call) {
    pid_t process = call->kiosk->desk.process;
    return (process && kill(process, MANAGE_PUBLISHES) == 0) || call_fail(call, NO_PAGE, SLICE(""));
}

bool run_desk(Call *call) {
    Desk *desk = &call->kiosk->desk;
    Slice word = slice_cut_word(&call->text), rest = slice_trim(call->text);
    if (slice_is(word, "redeem"))
        return desk_redeem(desk, rest, call->loop->now) ||
               call_fail(call, "nobody was invited so%s", SLICE(""));
    if (slice_is(word, "invite"))
        return write_invitation(call, true);
    if (slice_is(word, "published"))
        timer_set(&call->kiosk->content_watcher.quiet, 0);
    else if (slice_is(word, "forget"))
        memset(desk->invitations, 0, sizeof desk->invitations);
    else if (slice_is(word, "values"))
        writer_put_string(call->context->out, call->kiosk->orders.values);
    else if (slice_is(word, "trouble"))
        string_set(desk->trouble, sizeof desk->trouble, rest);
    else
        return call_fail(call, "desk is for placard-manage%s", SLICE(""));
    return true;
}
