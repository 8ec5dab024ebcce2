#include "shell/browser/keyboard.h"

#include "base/utf8.h"
#include "document/forms/editing.h"
#include "document/forms/localise.h"
#include "engine/style/states.h"
#include "platform/words.h"
#include "shell/ui/panel.h"

#include <time.h>

enum { LIST_ROWS = 5, SUGGESTIONS = 3 };
#define CLOSE SLICE("\u25BE")
#define ERASE SLICE("\u232B")
#define ENTER SLICE("\u21B5")

static void add_character(Panel *panel, int row, double from, double to, uint32_t character) {
    char bytes[4];
    Cap *cap = panel_add(panel, row, from, to, (Slice){bytes, utf8_encode(character, bytes)}, (int)character,
                         CAP_PLAIN);
    cap->name = character == ' ' ? N_("Space") : NULL;
}

/* In the middle of the row, each `width` wide. */
static void add_row(Panel *panel, int row, const uint32_t *characters, int count, double width) {
    for (int i = 0; i < count; i++)
        add_character(panel, row, 0.5 + (i - count / 2.0) * width, 0.5 + (i + 1 - count / 2.0) * width,
                      characters[i]);
}

static int characters_of(Slice text, bool is_upper, uint32_t characters[MOST_IN_ROW]) {
    int count = 0;
    for (; text.length && count < MOST_IN_ROW; count++)
        characters[count] = is_upper ? unicode_upper(utf8_cut(&text)) : utf8_cut(&text);
    return count;
}

static int fill_row(const Keyboard *keyboard, int row, uint32_t characters[MOST_IN_ROW]) {
    static const char *const symbols[2][LETTER_ROWS] = {{"1234567890", "@#€_&-+()/", "*\"':;!?"},
                                                        {"~`|^=%$£¥°", "\\{}[]<>§«»", "¿¡µ²³×÷"}};
    if (keyboard->accented && !row)
        return characters_of(layouts_accents_of(keyboard->accented), keyboard->is_shifted, characters);
    if (keyboard->shows_symbols)
        return characters_of(slice_of(symbols[keyboard->is_shifted][row]), false, characters);
    const Letter *letters = keyboard->letters.rows[row];
    for (int i = 0; i < keyboard->letters.counts[row]; i++)
        characters[i] = keyboard->is_shifted ? letters[i].shifted : letters[i].plain;
    return keyboard->letters.counts[row];
}

static Slice language_of(const Page *page, NodeId node) {
    for (node = page->engine->aids.language[0] ? 0 : node; node; node = tree_node(&page->tree, node)->parent)
        if (tree_is_element(&page->tree, node) && tree_attribute(&page->tree, node, NAME_lang).length)
            return tree_attribute(&page->tree, node, NAME_lang);
    return slice_of(words_language());
}

/* Those of the setting; or else the language's and the English one. Returns how many there are. */
static int load_letters(Keyboard *keyboard, const Page *page, NodeId control) {
    Slice names[8] = {layouts_of_language(language_of(page, control)), SLICE("us")};
    Slice stated = slice_of(page->engine->aids.language[0] ? "" : page->engine->options.keyboards);
    int count = stated.length ? 0 : slice_is(names[0], "us") ? 1 : 2;
    while (stated.length && count < (int)COUNT_OF(names))
        names[count++] = slice_trim(slice_cut(&stated, ','));
    Slice name = names[keyboard->layout % count];
    if (!keyboard->letters.counts[0] || !slice_is(name, keyboard->letters.name))
        layouts_load(&keyboard->letters, name);
    return count;
}

static void add_letters(const Keyboard *keyboard, Panel *panel, int top, FieldType type, bool has_layouts,
                        bool is_search) {
    for (int row = 0; row < LETTER_ROWS; row++) {
        uint32_t characters[MOST_IN_ROW];
        int count = fill_row(keyboard, row, characters), first = panel->count;
        add_row(panel, top + row, characters, count,
                row == 2 ? 0.74 / int_max(count, 7) : 1.0 / int_max(count, 10));
        for (int i = first; keyboard->accented && !row && i < panel->count; i++)
            panel->caps[i].look = CAP_LIT;
    }
    panel_add(panel, top + 2, 0, 0.13, SLICE("\u21E7"), ACTION_SHIFT,
              keyboard->is_shifted ? CAP_LIT : CAP_DIM)
        ->name = N_("Shift");
    panel_add(panel, top + 2, 0.87, 1, ERASE, ACTION_ERASE, CAP_DIM)->name = N_("Erase");
    panel_add(panel, top + 3, 0, 0.13, keyboard->shows_symbols ? SLICE("abc") : SLICE("123"), ACTION_SYMBOLS,
              CAP_DIM);
    add_character(panel, top + 3, 0.13, 0.23, type == FIELD_EMAIL ? '@' : type == FIELD_URL ? '/' : ',');
    if (has_layouts)
        panel_add(panel, top + 3, 0.23, 0.33, slice_of(keyboard->letters.name), ACTION_LAYOUT, CAP_DIM);
    add_character(panel, top + 3, has_layouts ? 0.33 : 0.23, 0.65, ' ');
    add_character(panel, top + 3, 0.65, 0.75, '.');
    panel_add(panel, top + 3, 0.75, 0.9,
              is_search ? catalogue_find(catalogue_of(slice_of(words_language())), SLICE(N_("Search")))
                        : ENTER,
              ACTION_ENTER, CAP_LIT)
        ->name = is_search ? NULL : N_("Enter");
    panel_add(panel, top + 3, 0.9, 1, CLOSE, ACTION_CLOSE, CAP_DIM)->name = N_("Close");
}

static void add_digits(Panel *panel, int top, FieldType type) {
    const char *keys = type == FIELD_TEL ? "123456789+0 " : "123456789-0.";
    for (int i = 0; keys[i]; i++)
        add_character(panel, top + i / 3, 0.14 + 0.18 * (i % 3), 0.32 + 0.18 * (i % 3), (uint8_t)keys[i]);
    panel_add(panel, top, 0.68, 0.86, ERASE, ACTION_ERASE, CAP_DIM)->name = N_("Erase");
    panel_add(panel, top + 2, 0.68, 0.86, ENTER, ACTION_ENTER, CAP_LIT)->name = N_("Enter");
    panel_add(panel, top + 3, 0.68, 0.86, CLOSE, ACTION_CLOSE, CAP_DIM)->name = N_("Close");
}

static NodeId next_option(const Tree *tree, NodeId list, NodeId id) {
    while ((id = tree_following(tree, id, list)))
        if (tree_html_tag(tree, id) == NAME_option && !state_is_disabled(tree, id) &&
            !field_attribute(tree, id, "hidden").data)
            break;
    return id;
}

static Slice label_of(const Tree *tree, NodeId option, char buffer[256]) {
    Writer label = writer_over(buffer, 256);
    control_write_option(tree, option, true, &label);
    return writer_text(&label);
}

static bool holds_letters(Slice text, Slice wanted) {
    for (; text.length; utf8_cut(&text)) {
        Slice rest = text, sought = wanted;
        bool is_same = true;
        while (is_same && sought.length)
            is_same = rest.length && unicode_lower(utf8_cut(&rest)) == unicode_lower(utf8_cut(&sought));
        if (is_same)
            return true;
    }
    return false;
}

static void add_suggestions(Panel *panel, const Tree *tree, NodeId list, Slice typed) {
    char buffer[256];
    double count = 0;
    for (NodeId id = list; count < SUGGESTIONS && (id = next_option(tree, list, id));) {
        Slice label = label_of(tree, id, buffer);
        if (!holds_letters(label, typed))
            continue;
        panel_add(panel, 0, count / SUGGESTIONS, (count + 1) / SUGGESTIONS, label, ACTION_OPTION - (int)id,
                  CAP_PLAIN);
        count++;
    }
}

static void build_list(Keyboard *keyboard, Panel *panel, View *view, NodeId select) {
    const Marks *marks = page_marks(view->page);
    char buffer[256];
    int count = 0, index = 0;
    for (NodeId id = select; (id = next_option(marks->tree, select, id));)
        count++;
    int rows = int_clamp(count, 1, LIST_ROWS), screens = (count + rows - 1) / rows;
    keyboard->screenful = screens ? (keyboard->screenful + screens) % screens : 0;
    panel_begin(panel, rows);
    for (NodeId id = select; (id = next_option(marks->tree, select, id)); index++)
        if (index / rows == keyboard->screenful)
            panel_add(panel, index % rows, 0, 0.86, label_of(marks->tree, id, buffer),
                      ACTION_OPTION - (int)id, state_is_checked(marks, id) ? CAP_LIT : CAP_PLAIN);
    if (screens > 1) {
        panel_add(panel, 0, 0.86, 1, SLICE("\u2191"), ACTION_EARLIER, CAP_DIM)->name = N_("Previous");
        panel_add(panel, 1, 0.86, 1, SLICE("\u2193"), ACTION_LATER, CAP_DIM)->name = N_("Next");
    }
    panel_add(panel, rows - 1, 0.86, 1, SLICE("OK"), ACTION_CLOSE, CAP_DIM);
}

void keyboard_read_wheels(const View *view, NodeId control, int parts[3]) {
    Page *page = view->page;
    char buffer[32];
    Writer value = writer_over(buffer, sizeof buffer);
    FieldType type = field_type(&page->tree, control);
    values_write(page_marks(page), control, &value);
    struct tm now;
    if (editing_read_parts(writer_text(&value), type, parts) ||
        !localtime_r(&(time_t){(time_t)(loop_unix_time(view->all->loop) / 1000)}, &now))
        return;
    parts[0] = type == FIELD_DATE ? now.tm_year + 1900 : now.tm_hour;
    parts[1] = type == FIELD_DATE ? now.tm_mon + 1 : 0;
    parts[2] = now.tm_mday;
}

static void build_wheels(Panel *panel, View *view, NodeId control, FieldType type) {
    int parts[3] = {0}, count = type == FIELD_DATE ? 3 : 2;
    keyboard_read_wheels(view, control, parts);
    panel_begin(panel, 3);
    static const char *const names[][2] = {{N_("Year") ": +", "Year: \u2212"},
                                           {N_("Month") ": +", "Month: \u2212"},
                                           {N_("Day") ": +", "Day: \u2212"},
                                           {N_("Hour") ": +", "Hour: \u2212"},
                                           {N_("Minute") ": +", "Minute: \u2212"}};
    for (int column = 0; column < count; column++) {
        const char *parts_in_order = "ymd";
        int i = type == FIELD_DATE
                    ? (int)(strchr(parts_in_order, localise_date_order()[column]) - parts_in_order)
                    : column;
        const char *const *name = names[type == FIELD_DATE ? i : 3 + i];
        char buffer[16];
        Writer number = writer_over(buffer, sizeof buffer);
        writer_format(&number, "%02d", parts[i]);
        double from = 0.8 * column / count, to = 0.8 * (column + 1) / count;
        panel_add(panel, 0, from, to, SLICE("+"), ACTION_TURN - 2 * i, CAP_PLAIN)->name = name[0];
        panel_add(panel, 1, from, to, writer_text(&number), 0, CAP_FLAT);
        panel_add(panel, 2, from, to, SLICE("\u2212"), ACTION_TURN - 2 * i - 1, CAP_PLAIN)->name = name[1];
    }
    panel_add(panel, 0, 0.8, 1, ERASE, ACTION_CLEAR, CAP_DIM)->name = N_("Erase");
    panel_add(panel, 2, 0.8, 1, SLICE("OK"), ACTION_ENTER, CAP_LIT);
}

static void build_keys(Keyboard *keyboard, Panel *panel, View *view, NodeId control, FieldType type) {
    const Tree *tree = &view->page->tree;
    const Field *field = fields_find(&view->page->visitor->fields, control);
    NodeId list = control_find_id(tree, control, field_attribute(tree, control, "list"));
    bool is_search = location_is_search(&view->page->location);
    int top = list || is_search,
        mode = slice_word_index(field_attribute(tree, control, "inputmode"), "numeric decimal tel");
    panel_begin(panel, top + 4);
    for (uint32_t i = 0; is_search && i < 10; i++)
        add_character(panel, 0, i / 10.0, (i + 1) / 10.0, '0' + (i + 1) % 10);
    if (list && field)
        add_suggestions(panel, tree, list, field_text(field));
    if (type == FIELD_NUMBER || type == FIELD_TEL || mode >= 0)
        add_digits(panel, top, mode == 2 ? FIELD_TEL : type);
    else
        add_letters(keyboard, panel, top, type, load_letters(keyboard, view->page, control) > 1, is_search);
}

void keyboard_build(Keyboard *keyboard, Panel *panel, View *view, NodeId control) {
    FieldType type = field_type(&view->page->tree, control);
    if (type == FIELD_SELECT)
        build_list(keyboard, panel, view, control);
    else if (type == FIELD_DATE || type == FIELD_TIME)
        build_wheels(panel, view, control, type);
    else
        build_keys(keyboard, panel, view, control, type);
    panel_show(panel);
}
