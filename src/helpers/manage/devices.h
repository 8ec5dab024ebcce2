/* Who may come in. A paired device has a cookie, of which only a hash is kept. */
#pragma once

#include "helpers/manage/call.h"

/* Sets `call->device` if it is paired. */
bool devices_recognise(Call *call);

/* The routes of /pair and /devices/. */
void devices_pair(Call *call);
void devices_list(Call *call);
void devices_invite(Call *call);
void devices_throw_out(Call *call);
/* The page that asks for a code. */
void devices_ask_for_code(Call *call, unsigned status);
