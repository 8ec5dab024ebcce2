#include "kiosk/fleet/standing_alert.h"

#include <inttypes.h>

bool standing_alert_read(Slice payload, StandingAlert *alert) {
    const double largest_exact = 9e15;
    Slice word = slice_cut_word(&payload), text = slice_trim(payload);
    double serial;
    if (!slice_cut_number(&word, &serial) || word.length || serial < 1 || serial > largest_exact)
        return false;
    alert->serial = (int64_t)serial;
    return string_set(alert->text, sizeof alert->text, text);
}

void standing_alert_write(const StandingAlert *alert, Writer *out) {
    writer_format(out, "%" PRId64 " ", alert->serial);
    writer_put_string(out, alert->text);
}
