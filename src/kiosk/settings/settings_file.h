/* placard.conf */
#pragma once

#include "kiosk/settings/settings.h"

/* "key = value" lines. A faulty one is reported as a warning and skipped. One that can be read two ways is
 * reported as a remark. */
void settings_file_read(Settings *settings, Source *source, SettingScope scope,
                        const Diagnostics *diagnostics);
