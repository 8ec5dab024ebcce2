/* The registry of screens, for people and for programs. The troubled ones come first. */
#pragma once

#include "kiosk/fleet/registry.h"

/* A row for each screen, with the texts that the table and the report show. NULL when memory is full. */
Datum *fleet_rows(Registry *registry);
void fleet_write_table(const Datum *rows, Writer *out);
void fleet_write_json(const Registry *registry, Writer *out);
/* A screen's words, which must not be able to command the terminal. */
void fleet_write_printable(Slice text, Writer *out);
