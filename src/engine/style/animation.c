#include "engine/style/animation.h"

static uint64_t frame_key(Slice name, bool is_last) {
    return hash_mix(slice_hash(name), is_last ? 'Z' : 'A');
}

/* keyframes: (offset ("," offset)* "{" declarations "}")* */
void animation_define(RuleTable *table, Slice name, Slice block) {
    if (rules_add_declaration(table, (Declaration){.value = block}))
        map_put(&table->buckets, hash_mix(slice_hash(name), 'K'), table->declarations.count);
    while (!css_is_finished(block)) {
        Slice offsets = css_take_until(&block, "{");
        css_next(&block);
        Slice declarations = css_take_block(&block, '}');
        for (CssToken offset; (offset = css_next(&offsets)).kind != CSS_END;) {
            double percent = offset.kind == CSS_PERCENTAGE  ? offset.number
                             : css_name_is(&offset, "to")   ? 100
                             : css_name_is(&offset, "from") ? 0
                                                            : -1;
            if ((percent == 0 || percent == 100) &&
                rules_add_declaration(table, (Declaration){.value = declarations}))
                map_put(&table->buckets, frame_key(name, percent == 100), table->declarations.count);
        }
    }
}

Slice animation_find(const RuleTable *table, Slice name) {
    uint32_t found = map_get(&table->buckets, hash_mix(slice_hash(name), 'K'));
    return found ? POOL_AT(&table->declarations, Declaration, found - 1)->value : SLICE("");
}

/* The last entry serves all that follow. */
static Slice take_entry(Slice *list) {
    Slice rest = *list, entry = css_take_until(&rest, ",");
    if (css_take_delimiter(&rest, ','))
        *list = rest;
    return entry;
}

static bool has_keyword(Slice entry, const char *keywords) {
    for (; !css_is_finished(entry); css_take_component(&entry))
        if (css_take_keyword_of(&entry, keywords) >= 0)
            return true;
    return false;
}

Slice animation_take_end_state(const RuleTable *table, Slice *names, Slice *fill_modes, Slice *directions) {
    Slice words = css_take_until(names, ",");
    css_next(names);
    bool holds = has_keyword(take_entry(fill_modes), "forwards both"),
         is_reversed = has_keyword(take_entry(directions), "reverse alternate-reverse");
    while (holds && !css_is_finished(words)) {
        uint32_t found =
            map_get(&table->buckets, frame_key(css_peek(css_take_component(&words)).text, !is_reversed));
        if (found)
            return POOL_AT(&table->declarations, Declaration, found - 1)->value;
    }
    return SLICE("");
}
