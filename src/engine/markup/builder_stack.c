/* The builder's stack of open elements, and the making of nodes. */
#include "engine/markup/builder_internal.h"
#include "engine/markup/references.h"

NodeId builder_new_node(Builder *builder, NodeKind kind) {
    NodeId node = tree_add(builder->tree, kind, builder->position);
    if (!node)
        builder->lexer.stopped = true;
    return node;
}

NodeId builder_clone(Builder *builder, NodeId element) {
    NodeId clone = builder_new_node(builder, NODE_ELEMENT);
    if (!clone)
        return 0;
    Node *copy = tree_node(builder->tree, clone);
    const Node *original = tree_node(builder->tree, element);
    copy->name = original->name;
    copy->source_offset = original->source_offset;
    copy->flags = NODE_START_SUPPLIED;
    copy->first_attribute = original->first_attribute;
    copy->attribute_count = original->attribute_count;
    return clone;
}

Name builder_intern(Builder *builder, Slice name) {
    Tree *tree = builder->tree;
    Name interned =
        tree->case_sensitive ? names_intern(&tree->names, name) : names_intern_folded(&tree->names, name);
    if (!interned)
        builder->lexer.stopped = true;
    return interned;
}

Slice builder_decode(Builder *builder, Slice text, bool in_attribute) {
    Writer writer = writer_in(&builder->tree->text);
    references_decode(text, in_attribute ? REFERENCES_IN_ATTRIBUTE : REFERENCES_IN_TEXT, &writer);
    if (writer.overflowed)
        builder->lexer.stopped = true;
    return writer_keep(&writer, &builder->tree->text);
}

static void append_attribute(Builder *builder, Node *node, Name name, Slice value) {
    Attribute *attribute = POOL_ADD(&builder->tree->attributes, Attribute);
    if (!attribute) {
        builder->lexer.stopped = true;
        return;
    }
    *attribute = (Attribute){name, (uint32_t)value.length, value.data};
    node->attribute_count++;
}

void builder_add_attributes(Builder *builder, NodeId element, const Token *token) {
    Tree *tree = builder->tree;
    Node *node = tree_node(tree, element);
    if (!token->parameter_count)
        return;
    /* An element's attributes lie side by side, so those it has move to the pool's end first. */
    const Attribute *earlier = tree_attributes(tree, element);
    uint32_t earlier_count = node->attribute_count;
    node->first_attribute = tree->attributes.count;
    node->attribute_count = 0;
    for (uint32_t i = 0; i < earlier_count; i++) {
        append_attribute(builder, node, earlier[i].name, attribute_value(&earlier[i]));
        builder_name_entry(builder, earlier[i].name)->last_element = element;
    }
    for (uint32_t i = 0; i < token->parameter_count; i++) {
        Name name = builder_intern(builder, token->parameters[i].name);
        NameEntry *entry = builder_name_entry(builder, name);
        if (!name || entry->last_element == element)
            continue;
        entry->last_element = element;
        if (node->space != NAMESPACE_PLAIN && entry->foreign_spelling)
            name = entry->foreign_spelling;
        Slice value = token->parameters[i].value;
        append_attribute(builder, node, name,
                         slice_find_byte(value, '&') < value.length ? builder_decode(builder, value, true)
                                                                    : value);
    }
}

void builder_insert(Builder *builder, int level, NodeId node, Symbol symbol) {
    OpenElement *open = &builder->stack[level];
    const SymbolRule *rule = builder_rule(builder, open->symbol);
    if (rule->traits & TRAIT_FOSTERING && !builder_contains(builder, level, symbol)) {
        while (level > 1 && builder_open_is(builder, level - 1, TRAIT_FOSTERING) &&
               builder_contains(builder, level - 1, builder->stack[level].symbol))
            level--;
        NodeId table = builder->stack[level].node;
        tree_insert(builder->tree, tree_node(builder->tree, table)->parent, node, table);
        return;
    }
    tree_insert(builder->tree, open->node, node, 0);
    if (open->step < rule->last_step && tree_is_element(builder->tree, node))
        open->step++;
}

static void update_exclusions(Builder *builder, int from_level) {
    for (int level = from_level; level <= builder->top; level++) {
        const SymbolRule *rule = builder_rule(builder, builder->stack[level].symbol);
        builder->stack[level].exclusions =
            ((builder->stack[level - 1].exclusions & ~rule->lifts) | rule->imposes) & builder->exclusion_mask;
    }
}

void builder_push(Builder *builder, NodeId element, Name name, Symbol symbol) {
    builder->stack[++builder->top] = (OpenElement){.node = element, .name = name, .symbol = symbol};
    builder_name_entry(builder, name)->open_count++;
    update_exclusions(builder, builder->top);
    if (builder_open_is(builder, builder->top, TRAIT_MARKER))
        formatting_remember(builder, 0);
}

void builder_pop(Builder *builder, EndKind kind) {
    const OpenElement *open = builder_current(builder);
    if (kind == END_SUPPLIED && !open->resumed) {
        Node *node = tree_node(builder->tree, open->node);
        node->flags |= NODE_END_SUPPLIED;
        if (!builder_open_is(builder, builder->top, TRAIT_OPTIONAL_END) &&
            !(node->flags & NODE_START_SUPPLIED))
            diagnostics_report(builder->options.diagnostics, SEVERITY_REMARK, &builder->tree->source,
                               builder->position, "</%.*s> is missing",
                               SLICE_ARGUMENTS(tree_name(builder->tree, open->node)));
    }
    if (builder_open_is(builder, builder->top, TRAIT_MARKER))
        formatting_clear_to_marker(builder);
    builder_name_entry(builder, open->name)->open_count--;
    builder->top--;
}

void builder_pop_through(Builder *builder, int level, EndKind kind) {
    while (builder->top > level)
        builder_pop(builder, END_SUPPLIED);
    builder_pop(builder, kind);
}

void builder_remove_open(Builder *builder, int level) {
    builder_name_entry(builder, builder->stack[level].name)->open_count--;
    memmove(&builder->stack[level], &builder->stack[level + 1],
            (size_t)(builder->top - level) * sizeof(OpenElement));
    builder->top--;
    update_exclusions(builder, level);
}

void builder_insert_open(Builder *builder, int level, OpenElement open) {
    builder->top++;
    memmove(&builder->stack[level + 1], &builder->stack[level],
            (size_t)(builder->top - level) * sizeof(OpenElement));
    builder->stack[level] = open;
    builder_name_entry(builder, open.name)->open_count++;
    update_exclusions(builder, level);
}

int builder_level_of(const Builder *builder, NodeId element) {
    int level = builder->top;
    while (level > 0 && builder->stack[level].node != element)
        level--;
    return level;
}
