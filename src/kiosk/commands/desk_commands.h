/* The commands of the owner's page. */
#pragma once

#include "kiosk/commands/call.h"

bool run_status(Call *call);
bool run_pair(Call *call);
bool run_publish(Call *call);
/* What placard-manage itself asks: "desk redeem SECRET", "desk invite", "desk forget", "desk published",
 * "desk values" and "desk trouble TEXT". */
bool run_desk(Call *call);
