/* Which slide a frame shows that names a playlist or a folder. */
#pragma once

#include "kiosk/settings.h"

/* `settings` must outlast it. */
ZoneChooser zones_chooser(const Settings *settings);
