/* The system around Placard, which has the privileges that Placard lacks. The two share the folder
 * `machine-dir`:
 *
 *     faults/SUBJECT   a line from the system, for as long as the fault lasts
 *     update           a line on how the last update went
 *     requests/NAME    from Placard: `reboot`, or `update` with the bundle's path or URL in it */
#pragma once

#include "base/diagnostics.h"
#include "kiosk/settings/fault_list.h"

typedef struct {
    FaultList faults;
    char update[256];
} Machine;

/* `folder` is empty where there is no such system. Faults that are new since the last reading are reported.
 */
void machine_read(Machine *machine, const char *folder, const Diagnostics *diagnostics);
/* Returns NULL, or why it cannot be asked. */
const char *machine_request(const char *folder, const char *name, Slice argument);
