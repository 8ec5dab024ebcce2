#include "platform/input.h"

#include "base/utf8.h"
#include "base/writer.h"

static const char *const aliases[][2] = {
    {"return", "enter"},  {"ok", "enter"},           {"esc", "escape"},      {"prior", "pageup"},
    {"next", "pagedown"}, {"pgup", "pageup"},        {"pgdn", "pagedown"},   {"f5", "reload"},
    {"f1", "access"},     {"shift+space", "pageup"}, {"ctrl+0", "resetzoom"}};

static bool take_character(Slice name, InputKind kind, Input *input) {
    *input = (Input){.kind = kind, .character = name.length ? utf8_cut(&name) : 0};
    return input->character && !name.length;
}

bool input_from_key_name(Slice name, Input *input) {
    if (slice_starts_with(name, "alt+"))
        return take_character(slice_skip(name, strlen("alt+")), INPUT_ACCESS_KEY, input);
    if (take_character(name, INPUT_TEXT, input))
        return true;
    char buffer[32];
    Writer joined = writer_over(buffer, sizeof buffer);
    for (size_t i = 0; i < name.length; i++)
        if (!strchr("_- ", name.data[i]))
            writer_put_byte(&joined, name.data[i]);
    name = writer_text(&joined);
    *input = (Input){.kind = INPUT_SPARE_KEY, .label = 1 + slice_word_index(name, KEY_LABELS)};
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (slice_is(name, aliases[i][0]))
            name = slice_of(aliases[i][1]);
    int key = slice_word_index(name, KEY_NAMES);
    if (key >= 0) {
        input->kind = INPUT_KEY;
        input->key = (Key)key;
    }
    return key >= 0 || input->label;
}
