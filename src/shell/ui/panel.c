#include "shell/ui/panel.h"

#include "base/utf8.h"
#include "engine/scene/hit_test.h"
#include "platform/words.h"

void panel_start(Panel *panel, Stage *stage) {
    panel->overlay = (Overlay){stage, "keyboard", .level = LEVEL_BAR};
}

static int gap_of(const Panel *panel) {
    return int_max(2, panel->row_height / 18);
}

void panel_begin(Panel *panel, int rows) {
    Size screen = display_size(&panel->overlay.stage->display);
    panel->count = 0;
    panel->row_height = int_min(finger_size(screen) * 5 / 4, screen.height * 3 / 5 / int_max(rows, 5));
    int height = rows * panel->row_height + 2 * gap_of(panel);
    panel->place = (Rect){0, screen.height - height, screen.width, height};
}

Cap *panel_add(Panel *panel, int row, double from, double to, Slice label, int action, CapLook look) {
    int width = int_min(panel->place.width - 2 * gap_of(panel), 18 * panel->row_height);
    int left = (panel->place.width - width) / 2, top = gap_of(panel) + row * panel->row_height;
    panel->count += panel->count < (int)COUNT_OF(panel->caps);
    Cap *cap = &panel->caps[panel->count - 1];
    *cap = (Cap){
        rect_from_edges(left + (int)(from * width), top, left + (int)(to * width), top + panel->row_height),
        .action = action, .look = look};
    label = slice_head(label, sizeof cap->label - 1);
    string_set(cap->label, sizeof cap->label, slice_head(label, utf8_valid_length(label)));
    return cap;
}

static uint64_t fingerprint(const Panel *panel) {
    uint64_t hash = hash_mix(hash_pair((uint64_t)panel->place.width, (uint64_t)panel->place.y),
                             (uintptr_t)words_language());
    for (const Cap *cap = panel->caps; cap < panel->caps + panel->count; cap++)
        hash = hash_mix(hash_mix(hash, slice_hash(slice_of(cap->label))),
                        hash_pair(cap->look, (uint64_t)cap->action));
    return hash;
}

static void add_key(Values *values, Datum *keys, const Cap *cap) {
    Datum *key = datum_add(&values->memory, keys, SLICE(""), DATUM_OBJECT);
    values_add_text(values, key, "label", slice_of(cap->label));
    values_add_text(values, key, "name", slice_of(cap->name ? cap->name : cap->label));
    values_add_number(values, key, "is_message", cap->name != NULL);
    values_add_text(values, key, "look", slice_word_at("plain dim lit flat", (int)cap->look));
    values_add_number(values, key, "is_word",
                      cap->look != CAP_PLAIN && cap->action < 0 && cap->label[0] &&
                          ascii_is_alphanumeric(cap->label[1]) && cap->rect.width < 4 * cap->rect.height);
    values_add_number(values, key, "action", cap->action);
    values_add_number(values, key, "x", cap->rect.x);
    values_add_number(values, key, "y", cap->rect.y);
    values_add_number(values, key, "width", cap->rect.width);
}

void panel_show(Panel *panel) {
    if (overlay_is_shown(&panel->overlay) && fingerprint(panel) == panel->filled_for)
        return;
    panel->filled_for = fingerprint(panel);
    Values values;
    values_begin(&values);
    values_add_number(&values, values.root, "row", panel->row_height);
    values_add_number(&values, values.root, "gap", gap_of(panel));
    Datum *keys = datum_add(&values.memory, values.root, SLICE("keys"), DATUM_LIST);
    for (int i = 0; i < panel->count; i++)
        add_key(&values, keys, &panel->caps[i]);
    overlay_show(&panel->overlay, panel->place, &values);
}

int panel_action(const Panel *panel, LinkId key) {
    int action = 0;
    slice_to_integer(overlay_action(&panel->overlay, key), -INT32_MAX, INT32_MAX, &action);
    return action;
}

int panel_press(Panel *panel, Point upright) {
    View *view = &panel->overlay.view;
    if (!view->page)
        return 0;
    LinkId key = hit_test(&view->page->list, (Point){upright.x, upright.y - panel->place.y}, (Point){0}, 0);
    view_press(view, key, key ? layout_link(&view->page->layout, key)->box : 0);
    return panel_action(panel, key);
}

void panel_release(Panel *panel) {
    if (overlay_is_shown(&panel->overlay))
        view_press(&panel->overlay.view, 0, 0);
}
