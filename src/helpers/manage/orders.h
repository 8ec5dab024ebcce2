/* The routes that pass an owner's orders on, and that say how things stand. */
#pragma once

#include "helpers/manage/call.h"

/* Returns NULL, or why not. */
const char *orders_publish(void);

void orders_run_command(Call *call);
void orders_tell_state(Call *call);
void orders_list_settings(Call *call);
/* The body is a setting's name and a value. It is only tried. */
void orders_try_setting(Call *call);
void orders_list_records(Call *call);
void orders_get_records(Call *call);
void orders_list_fleet(Call *call);
void orders_send_to_fleet(Call *call);
/* Keeps a bundle for the command `update`. */
void orders_take_update(Call *call);
