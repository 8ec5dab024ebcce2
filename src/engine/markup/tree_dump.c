#include "engine/markup/tree_dump.h"

#include "base/sort.h"
#include "engine/markup/doctype.h"

typedef struct {
    Slice name, value;
} NamedValue;

static int by_name(const void *a, const void *b) {
    Slice first = ((const NamedValue *)a)->name, second = ((const NamedValue *)b)->name;
    int order = memcmp(first.data, second.data, first.length < second.length ? first.length : second.length);
    return order ? order : (first.length > second.length) - (first.length < second.length);
}

static void start_line(Writer *out, size_t depth) {
    writer_put_string(out, "| ");
    writer_repeat(out, ' ', 2 * depth);
}

static void put_between(Writer *out, const char *before, Slice text, const char *after) {
    writer_put_string(out, before);
    writer_put(out, text);
    writer_put_string(out, after);
}

static void put_element(const Tree *tree, NodeId id, size_t depth, Arena *scratch, Writer *out) {
    static const char *const openings[] = {
        [NAMESPACE_PLAIN] = "<", [NAMESPACE_SVG] = "<svg ", [NAMESPACE_MATH] = "<math "};
    const Node *node = tree_node(tree, id);
    put_between(out, openings[node->space], tree_name(tree, id), ">\n");

    size_t mark = scratch->used;
    NamedValue *sorted = ARENA_TAKE(scratch, NamedValue, node->attribute_count);
    if (!sorted)
        return;
    for (uint32_t i = 0; i < node->attribute_count; i++) {
        const Attribute *attribute = &tree_attributes(tree, id)[i];
        sorted[i] = (NamedValue){names_text(&tree->names, attribute->name), attribute_value(attribute)};
    }
    sort_stable(sorted, node->attribute_count, sizeof *sorted, by_name, scratch);
    for (uint32_t i = 0; i < node->attribute_count; i++) {
        start_line(out, depth + 1);
        Slice local = sorted[i].name, prefix = slice_cut(&local, ':');
        if (node->space != NAMESPACE_PLAIN && local.length &&
            slice_word_index(prefix, "xlink xml xmlns") >= 0)
            put_between(out, "", prefix, " ");
        else
            local = sorted[i].name;
        writer_put(out, local);
        put_between(out, "=\"", sorted[i].value, "\"\n");
    }
    arena_rewind(scratch, mark);
}

static void put_doctype(Slice text, Writer *out) {
    Doctype doctype = doctype_parse(text);
    writer_put_string(out, "<!DOCTYPE ");
    for (size_t i = 0; i < doctype.name.length; i++)
        writer_put_byte(out, ascii_lower(doctype.name.data[i]));
    if (doctype.public_id.length || doctype.system_id.length) {
        put_between(out, " \"", doctype.public_id, "\"");
        put_between(out, " \"", doctype.system_id, "\"");
    }
    writer_put_string(out, ">\n");
}

/* Recursion is as deep as the tree, which the builder limits. */
static void put_children(const Tree *tree, NodeId parent, size_t depth, Arena *scratch, Writer *out) {
    for (NodeId id = tree_node(tree, parent)->first_child; id; id = tree_node(tree, id)->next) {
        const Node *node = tree_node(tree, id);
        bool continues_text = node->kind == NODE_TEXT && tree_node(tree, node->previous)->kind == NODE_TEXT;
        if (!continues_text)
            start_line(out, depth);
        switch (node->kind) {
        case NODE_TEXT:
            put_between(out, continues_text ? "" : "\"", node_text(node),
                        tree_node(tree, node->next)->kind == NODE_TEXT ? "" : "\"\n");
            break;
        case NODE_COMMENT: put_between(out, "<!-- ", node_text(node), " -->\n"); break;
        case NODE_INSTRUCTION: put_between(out, "<!-- ?", node_text(node), " -->\n"); break;
        case NODE_DOCTYPE: put_doctype(node_text(node), out); break;
        default: put_element(tree, id, depth, scratch, out); put_children(tree, id, depth + 1, scratch, out);
        }
    }
}

void tree_dump_write(const Tree *tree, Arena scratch, Writer *out) {
    put_children(tree, NODE_ROOT, 0, &scratch, out);
}
