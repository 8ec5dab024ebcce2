#include "kiosk/settings/bindings.h"

#include "base/utf8.h"

static bool is_same_key(const Input *a, const Input *b) {
    if (a->kind != b->kind || a->label != b->label)
        return false;
    if (a->kind == INPUT_TEXT || a->kind == INPUT_ACCESS_KEY)
        return unicode_lower(a->character) == unicode_lower(b->character);
    return a->key == b->key;
}

static size_t index_of(const Bindings *bindings, const Input *key) {
    size_t index = 0;
    while (index < bindings->count && !is_same_key(&bindings->all[index].key, key))
        index++;
    return index;
}

bool bindings_add(Bindings *bindings, Slice text, Writer *fault) {
    Slice name = slice_trim(slice_cut(&text, '=')), command = slice_trim(text), verb = slice_cut_word(&text);
    Binding binding;
    if (!command.length)
        writer_put_string(fault, "write it as in: key F1 = open whale.mp4");
    else if (!input_from_key_name(name, &binding.key))
        writer_format(fault, "there is no key \"%.*s\"", SLICE_ARGUMENTS(slice_head(name, 40)));
    else if (slice_word_index(verb, BINDABLE_COMMANDS) < 0)
        writer_format(fault, "a key cannot run \"%.*s\", only one of: " BINDABLE_COMMANDS,
                      SLICE_ARGUMENTS(slice_head(verb, 40)));
    else if (!string_set(binding.command, sizeof binding.command, command))
        writer_format(fault, "a key's command may have at most %d bytes", LIMIT_BOUND_COMMAND_BYTES);
    else if (index_of(bindings, &binding.key) == LIMIT_BOUND_KEYS)
        writer_format(fault, "at most %d keys may be bound", LIMIT_BOUND_KEYS);
    if (fault->length)
        return false;
    size_t index = index_of(bindings, &binding.key);
    bindings->all[index] = binding;
    bindings->count += index == bindings->count;
    return true;
}

const char *bindings_find(const Bindings *bindings, const Input *input) {
    size_t index = index_of(bindings, input);
    return index < bindings->count ? bindings->all[index].command : NULL;
}
