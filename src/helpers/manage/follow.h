/* Keeps what is published a copy of a folder elsewhere. */
#pragma once

#include "helpers/manage/call.h"

/* Starts its thread, which sleeps while there is nothing to follow. */
void follow_start(void);
void follow_look_now(void);
bool follow_is_on(void);
/* As JSON: null, or its address and its trouble. */
void follow_write_state(Writer *out);
/* The route: the body is an address, or empty to stop. */
void follow_set(Call *call);
