/* Home Assistant's MQTT discovery: one retained message that describes the screen as a device. */
#pragma once

#include "kiosk/fleet/member.h"

/* Call on each connection. With the setting off, it takes back what it has said before. */
void discovery_announce(Member *member);
