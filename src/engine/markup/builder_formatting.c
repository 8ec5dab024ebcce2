/* Misnested formatting tags: <b><p>x</b>y and <p><i>x<p>y, repaired as in HTML, 13.2.4.3 and 13.2.6.4.7. */
#include "engine/markup/builder_internal.h"

static Name name_of(const Builder *builder, NodeId element) {
    return tree_node(builder->tree, element)->name;
}

static Symbol symbol_of(const Builder *builder, NodeId element) {
    return builder_name_entry(builder, name_of(builder, element))->symbol;
}

static void forget(Builder *builder, int index) {
    builder->formatting_count--;
    memmove(&builder->formatting[index], &builder->formatting[index + 1],
            (size_t)(builder->formatting_count - index) * sizeof(NodeId));
}

static int index_of(const Builder *builder, NodeId element) {
    int index = builder->formatting_count - 1;
    while (index >= 0 && builder->formatting[index] != element)
        index--;
    return index;
}

/* The last entry of this name since the last marker, or -1. */
static int find_named(const Builder *builder, Name name) {
    for (int index = builder->formatting_count - 1; index >= 0 && builder->formatting[index]; index--)
        if (name_of(builder, builder->formatting[index]) == name)
            return index;
    return -1;
}

static bool are_alike(const Tree *tree, NodeId a, NodeId b) {
    enum { MOST_COMPARED = 16 }; /* keeps the comparison from growing with the square of the input */
    uint32_t count = tree_node(tree, a)->attribute_count;
    if (tree_node(tree, a)->name != tree_node(tree, b)->name ||
        count != tree_node(tree, b)->attribute_count || count > MOST_COMPARED)
        return false;
    for (const Attribute *attribute = tree_attributes(tree, a); count--; attribute++) {
        Slice other = tree_attribute(tree, b, attribute->name);
        if (!other.data || !slice_equal(other, attribute_value(attribute)))
            return false;
    }
    return true;
}

void formatting_remember(Builder *builder, NodeId element_or_marker) {
    int first = builder->formatting_count, alike = 0, earliest_alike = 0;
    for (; element_or_marker && first > 0 && builder->formatting[first - 1]; first--) {
        if (!are_alike(builder->tree, builder->formatting[first - 1], element_or_marker))
            continue;
        alike++;
        earliest_alike = first - 1;
    }
    if (alike >= 3)
        forget(builder, earliest_alike);
    else if (builder->formatting_count - first >= LIMIT_FORMATTING_ELEMENTS)
        forget(builder, first);
    if (builder->formatting_count == FORMATTING_CAPACITY)
        forget(builder, 0);
    builder->formatting[builder->formatting_count++] = element_or_marker;
}

void formatting_clear_to_marker(Builder *builder) {
    while (builder->formatting_count > 0 && builder->formatting[--builder->formatting_count])
        continue;
}

void formatting_reopen(Builder *builder) {
    int first = builder->formatting_count;
    while (first > 0 && builder->formatting[first - 1] &&
           !builder_level_of(builder, builder->formatting[first - 1]))
        first--;
    for (; first < builder->formatting_count && builder->top < LIMIT_TREE_DEPTH - 1; first++) {
        Symbol symbol = symbol_of(builder, builder->formatting[first]);
        if (!builder_contains(builder, builder->top, symbol) &&
            !builder_open_is(builder, builder->top, TRAIT_FOSTERING))
            return;
        NodeId clone = builder_clone(builder, builder->formatting[first]);
        if (!clone)
            return;
        builder_insert(builder, builder->top, clone, symbol);
        builder_push(builder, clone, name_of(builder, clone), symbol);
        builder->formatting[first] = clone;
    }
}

static void move_into(Tree *tree, NodeId parent, NodeId child) {
    tree_detach(tree, child);
    tree_insert(tree, parent, child, 0);
}

/* One round of the adoption agency: the block at `block_level` leaves the formatting element at
 * `level`, and a copy of that element goes round the block's content instead. */
static void adopt(Builder *builder, int level, int block_level) {
    Tree *tree = builder->tree;
    OpenElement formatting = builder->stack[level];
    NodeId block = builder->stack[block_level].node, moving = block, bookmark = 0;
    for (int between = block_level - 1, visited = 1; between > level; between--, visited++) {
        int index = index_of(builder, builder->stack[between].node);
        if (index >= 0 && visited > 3)
            forget(builder, index);
        NodeId clone = index >= 0 && visited <= 3 ? builder_clone(builder, builder->stack[between].node) : 0;
        if (!clone) {
            builder_remove_open(builder, between);
            continue;
        }
        builder->formatting[index] = builder->stack[between].node = clone;
        if (moving == block)
            bookmark = clone;
        move_into(tree, clone, moving);
        moving = clone;
    }
    tree_detach(tree, moving);
    builder_insert(builder, level - 1, moving, symbol_of(builder, moving));

    NodeId copy = builder_clone(builder, formatting.node);
    if (!copy)
        return;
    while (tree_node(tree, block)->first_child)
        move_into(tree, copy, tree_node(tree, block)->first_child);
    tree_insert(tree, block, copy, 0);

    int index = index_of(builder, formatting.node);
    for (int last = bookmark ? index_of(builder, bookmark) : index; index < last; index++)
        builder->formatting[index] = builder->formatting[index + 1];
    builder->formatting[index] = formatting.node = copy;
    builder_remove_open(builder, level);
    builder_insert_open(builder, builder_level_of(builder, block) + 1, formatting);
}

bool formatting_end(Builder *builder, Name name) {
    if (builder_current(builder)->name == name && index_of(builder, builder_current(builder)->node) < 0)
        return false;
    const SymbolSet *stops = &builder_rule(builder, builder_name_entry(builder, name)->symbol)->end_stops_at;
    for (int round = 0; round < 8 && !builder->lexer.stopped; round++) {
        int index = find_named(builder, name);
        if (index < 0)
            return round > 0;
        int level = builder_level_of(builder, builder->formatting[index]), block_level = 0;
        for (int inner = builder->top; level && inner > level; inner--) {
            if (symbol_set_has(stops, builder->stack[inner].symbol))
                return true;
            if (builder_open_is(builder, inner, TRAIT_SPECIAL))
                block_level = inner;
        }
        if (!block_level) {
            forget(builder, index);
            if (level)
                builder_pop_through(builder, level, END_WRITTEN);
            break;
        }
        adopt(builder, level, block_level);
    }
    return true;
}

void formatting_end_earlier(Builder *builder, Name name) {
    int index = find_named(builder, name);
    if (index < 0)
        return;
    NodeId earlier = builder->formatting[index];
    formatting_end(builder, name);
    if ((index = index_of(builder, earlier)) < 0)
        return;
    forget(builder, index);
    int level = builder_level_of(builder, earlier);
    if (level)
        builder_remove_open(builder, level);
}
