#include "engine/style/vocabulary.h"

#include "base/map.h"

static size_t bit_of(Slice word) {
    return (size_t)(hash_mix(slice_hash_folded(word), 0) % (8 * sizeof(Vocabulary)));
}

static void add_words(Vocabulary *vocabulary, Slice words) {
    for (Slice word; (word = slice_cut_word(&words)).length;)
        vocabulary->bits[bit_of(word) / 64] |= (uint64_t)1 << bit_of(word) % 64;
}

void vocabulary_gather(Vocabulary *vocabulary, const Tree *tree) {
    memset(vocabulary, 0, sizeof *vocabulary);
    for (NodeId id = 1; id < tree->nodes.count; id++) {
        if (!tree_is_element(tree, id))
            continue;
        add_words(vocabulary, tree_attribute(tree, id, NAME_class));
        add_words(vocabulary, tree_attribute(tree, id, NAME_id));
    }
}

static bool is_in_word(char c) {
    return ascii_is_alphanumeric(c) || c == '-' || c == '_' || (uint8_t)c >= 0x80;
}

/* What stands in brackets may be a mere alternative, and escapes and comments are left to the parser. */
bool vocabulary_allows(const Vocabulary *vocabulary, Slice selectors) {
    bool lacks_word = false;
    int depth = 0;
    for (size_t at = 0; at < selectors.length; at++) {
        char c = selectors.data[at];
        if (c == '\\' || c == '/' || (c == ',' && !depth && !lacks_word))
            return true;
        if (c == '"' || c == '\'')
            at += slice_find_byte(slice_skip(selectors, at + 1), c) + 1;
        depth += (c == '(' || c == '[') - (c == ')' || c == ']');
        lacks_word &= c != ',' || depth;
        if (depth || lacks_word || (c != '.' && c != '#'))
            continue;
        Slice word = {selectors.data + at + 1, 0};
        for (; at + 1 < selectors.length && is_in_word(selectors.data[at + 1]); at++)
            word.length++;
        lacks_word = !(vocabulary->bits[bit_of(word) / 64] >> bit_of(word) % 64 & 1);
    }
    return !lacks_word;
}
