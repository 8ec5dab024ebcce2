/* The Ruby Slippers: what to pretend the author wrote when the grammar rejects a token. */
#include "engine/markup/builder_internal.h"

bool builder_contains(const Builder *builder, int level, Symbol symbol) {
    const OpenElement *open = &builder->stack[level];
    return symbol_set_has(&builder_rule(builder, open->symbol)->content[open->step], symbol);
}

void builder_supply_start_tag(Builder *builder, Symbol symbol) {
    NodeId element = builder_new_node(builder, NODE_ELEMENT);
    if (!element)
        return;
    Node *node = tree_node(builder->tree, element);
    node->name = builder->symbol_names[symbol];
    node->flags = NODE_START_SUPPLIED;
    builder_insert(builder, builder->top, element, symbol);
    builder_push(builder, element, node->name, symbol);
}

/* The first ruby not in `spent` that may start at `level`, or -1. */
static int find_ruby(const Builder *builder, int level, const Rubies *rubies, unsigned spent) {
    for (int i = 0; i < rubies->count; i++)
        if (!(spent >> i & 1) && builder_accepts(builder, level, rubies->tags[i]))
            return i;
    return -1;
}

/* Whether the token would be at home just outside the table or list that is open at `level`. */
static bool fits_outside(const Builder *builder, int level, Symbol symbol) {
    while (level > 0 && builder_open_is(builder, level, TRAIT_FOSTERING | TRAIT_SEALED))
        level--;
    return builder_contains(builder, level, symbol);
}

/* The innermost level that has a place for the token, as it is or after a ruby; or -1.
 * Ending elements is worth it only when there is one. */
static int find_home(const Builder *builder, Symbol symbol, const Rubies *rubies, unsigned spent) {
    uint32_t barred_by = builder_rule(builder, symbol)->barred_by;
    /* A place that needs no made-up start tag is better, even if it lies further out. */
    int ruby_level = -1;
    for (int level = builder->top; level >= 0; level--) {
        if (builder_accepts(builder, level, symbol))
            return level;
        if (builder->stack[level].exclusions & barred_by)
            continue;
        if (ruby_level < 0 && find_ruby(builder, level, rubies, spent) >= 0)
            ruby_level = level;
        if (ruby_level >= 0 && builder_open_is(builder, level, TRAIT_FOSTERING | TRAIT_SEALED))
            break;
        if (ruby_level >= 0 && !builder_contains(builder, level, SYMBOL_PCDATA))
            break;
        if (builder_open_is(builder, level, TRAIT_FOSTERING) && fits_outside(builder, level, symbol))
            return level;
        if (builder_open_is(builder, level, TRAIT_SEALED) &&
            (symbol == SYMBOL_PCDATA || fits_outside(builder, level, symbol)))
            break;
        if (builder_open_is(builder, level, TRAIT_STRUCTURAL))
            break;
    }
    return ruby_level;
}

/* A <meta> after </head> still goes into the head. */
static bool resume_previous_element(Builder *builder, Symbol symbol) {
    NodeId last = tree_node(builder->tree, builder_current(builder)->node)->last_child;
    if (builder_current(builder)->step != 1 || !last || symbol < SYMBOL_FIRST_NAMED)
        return false;
    if (!tree_is_element(builder->tree, last))
        last = tree_previous_element(builder->tree, last);
    Name name = tree_node(builder->tree, last)->name;
    Symbol previous = builder_name_entry(builder, name)->symbol;
    const SymbolRule *rule = builder_rule(builder, previous);
    bool has_own_place = builder_rule(builder, symbol)->traits & TRAIT_BLOCK;
    if (!(rule->traits & TRAIT_RESUMABLE) || !has_own_place || !symbol_set_has(&rule->content[0], symbol))
        return false;
    builder_push(builder, last, name, previous);
    builder_current(builder)->resumed = true;
    return true;
}

bool builder_make_room(Builder *builder, Symbol symbol, const Rubies *rubies) {
    /* Each ruby is tried once, so no grammar can make this loop for ever. */
    unsigned spent = 0;
    while (!builder_accepts(builder, builder->top, symbol)) {
        if (builder->lexer.stopped)
            return false;
        if (resume_previous_element(builder, symbol))
            return true;
        int level = find_home(builder, symbol, rubies, spent);
        if (level < 0)
            return false;
        while (builder->top > level)
            builder_pop(builder, END_SUPPLIED);
        if (builder_accepts(builder, level, symbol))
            break;
        int ruby = find_ruby(builder, level, rubies, spent);
        if (ruby < 0)
            break; /* a table, which will foster it */
        spent |= 1u << ruby;
        builder_supply_start_tag(builder, rubies->tags[ruby]);
    }
    return !builder->lexer.stopped;
}
