#include "shell/ui/alert.h"

void alert_start(Alert *alert, Stage *stage) {
    *alert = (Alert){.cover = {stage, "alert", .level = LEVEL_ALERT}};
}

/* Returns whether it fits. */
static bool fill(Alert *alert, Size screen, int size) {
    Size room = {screen.width * 7 / 8, screen.height * 7 / 8};
    Values values;
    values_begin(&values);
    values_add_text(&values, values.root, "text", alert->text);
    values_add_number(&values, values.root, "size", size);
    /* A very long word, as a URL is, must not make all the rest small. */
    values_add_number(&values, values.root, "cuts_words", size < room.height / 10);
    overlay_show(&alert->cover, (Rect){0, 0, screen.width, screen.height}, &values);
    Rect text = overlay_measure(&alert->cover, "text");
    return text.width <= room.width + 1 && text.height <= room.height;
}

void alert_follow(Alert *alert) {
    enum { SMALLEST_TYPE = 8 };
    Size screen = display_size(&alert->cover.stage->display);
    if (!alert->text.length) {
        overlay_hide(&alert->cover);
        return;
    }
    uint64_t key =
        hash_mix(slice_hash(alert->text), hash_pair((uint64_t)screen.width, (uint64_t)screen.height));
    if (key == alert->fitted_for && overlay_is_shown(&alert->cover))
        return;
    alert->fitted_for = key;
    int size = int_clamp(screen.height * 7 / 24, SMALLEST_TYPE, LIMIT_FONT_SIZE);
    while (!fill(alert, screen, size) && size > SMALLEST_TYPE)
        size = int_max(SMALLEST_TYPE, size * 7 / 8);
}
