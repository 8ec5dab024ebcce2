/* First the two numberings, then the tree on its way to the helper, the helper's edits on their way back,
 * and last what a visitor has changed, which is found by comparing. */
#include "document/scripting/mirror.h"

#include "document/forms/editing.h"
#include "document/forms/values.h"
#include "engine/markup/edit.h"
#include "platform/memory.h"

enum { LONGEST_NAME = 256 };

#define NUMBERS_BYTES ((LIMIT_SCRIPT_NODES + 1) * sizeof(NodeId))

bool mirror_open(Mirror *mirror, Page *page) {
    /* A rebuilt page may have more room than this one has. */
    uint32_t capacity = page->tree.nodes.capacity + LIMIT_SCRIPT_NODES;
    *mirror = (Mirror){page, memory_reserve(NUMBERS_BYTES), memory_reserve(capacity * sizeof(MirrorNode)),
                       .capacity = capacity};
    return mirror->by_number && mirror->nodes;
}

void mirror_close(Mirror *mirror) {
    memory_release(mirror->by_number, NUMBERS_BYTES);
    memory_release(mirror->nodes, mirror->capacity * sizeof(MirrorNode));
    *mirror = (Mirror){0};
}

static uint32_t short_hash(Slice text) {
    return (uint32_t)slice_hash(text) | 1;
}

static void pair(Mirror *mirror, uint32_t number, NodeId id) {
    const Node *node = tree_node(&mirror->page->tree, id);
    mirror->by_number[number] = id;
    mirror->nodes[id] = (MirrorNode){.number = number};
    if (node->kind == NODE_TEXT)
        mirror->nodes[id].text_hash = short_hash(node_text(node));
}

NodeId mirror_node(const Mirror *mirror, const Message *message, size_t place) {
    return mirror->by_number[message_index(message, place, LIMIT_SCRIPT_NODES)];
}

NodeId mirror_element(const Mirror *mirror, const Message *message, size_t place) {
    NodeId id = mirror_node(mirror, message, place);
    return tree_is_element(&mirror->page->tree, id) ? id : 0;
}

uint32_t mirror_number(const Mirror *mirror, NodeId node) {
    while (tree_node(&mirror->page->tree, node)->frame)
        node = rules_frame(&mirror->page->rules, node)->owner;
    return node < mirror->capacity ? mirror->nodes[node].number : 0;
}

const Box *mirror_box(Mirror *mirror, NodeId element) {
    const Layout *layout = &mirror->page->layout;
    if (mirror->boxes_of != mirror->page->layouts) {
        mirror->boxes_of = mirror->page->layouts;
        for (BoxId id = layout->boxes.count; id-- > 1;) {
            const Box *box = layout_box(layout, id);
            if (!(box->flags & BOX_ANONYMOUS) && box->node < mirror->capacity)
                mirror->nodes[box->node].box = id;
        }
    }
    /* One that has no box now still names the one that it last had. */
    BoxId id = mirror->nodes[element].box;
    const Box *box = element && id < layout->boxes.count ? layout_box(layout, id) : NULL;
    return box && box->node == element && !(box->flags & BOX_ANONYMOUS) ? box : NULL;
}

typedef struct {
    size_t offset;
    unsigned line;
} LineCount;

static unsigned line_at(LineCount *count, Slice source, size_t offset) {
    for (; count->offset < offset && count->offset < source.length; count->offset++)
        count->line += source.data[count->offset] == '\n';
    return count->line;
}

static void write_attributes(const Tree *tree, NodeId element, uint32_t number, Writer *out) {
    for (uint32_t i = 0; i < tree_node(tree, element)->attribute_count; i++) {
        const Attribute *attribute = &tree_attributes(tree, element)[i];
        Slice name = names_text(&tree->names, attribute->name);
        message_write(out,
                      &(Message){MESSAGE_ATTRIBUTE, {number}, .texts = {name, attribute_value(attribute)}});
    }
}

bool mirror_write_tree(Mirror *mirror, Writer *out) {
    const Tree *tree = &mirror->page->tree;
    LineCount lines = {.line = 1};
    uint32_t number = NODE_ROOT;
    pair(mirror, number, NODE_ROOT);
    for (NodeId id = NODE_ROOT; (id = tree_following(tree, id, NODE_ROOT));) {
        const Node *node = tree_node(tree, id);
        bool is_element = node->kind == NODE_ELEMENT;
        if (++number == LIMIT_SCRIPT_NODES)
            return false;
        pair(mirror, number, id);
        unsigned line = line_at(&lines, tree->source.text, node->source_offset);
        message_write(
            out, &(Message){MESSAGE_NODE,
                            {number, mirror->nodes[node->parent].number, 0, node->kind, node->space, line},
                            .texts = {is_element ? tree_name(tree, id) : node_text(node)}});
        if (is_element)
            write_attributes(tree, id, number, out);
    }
    return !out->overflowed;
}

/* An element's name is written into drawings as it is. */
static bool is_name(Slice name) {
    for (size_t i = 0; i < name.length; i++)
        if ((uint8_t)name.data[i] <= ' ' || name.data[i] == '>' || name.data[i] == '/')
            return false;
    return name.length && name.length <= LONGEST_NAME;
}

static int depth_of(const Tree *tree, NodeId node) {
    int depth = 0;
    while ((node = tree_node(tree, node)->parent))
        depth++;
    return depth;
}

/* What would lie too deep, or finds no room, is left out, and so is all that the helper says of it later. */
static bool add_node(Mirror *mirror, Edits *edits, const Message *message) {
    const Tree *tree = &mirror->page->tree;
    uint32_t number = message_index(message, 0, LIMIT_SCRIPT_NODES);
    NodeId parent = mirror_node(mirror, message, 1), sibling = mirror_node(mirror, message, 2);
    NodeKind kind = message_index(message, 3, NODE_COMMENT);
    Namespace space = message_index(message, 4, NAMESPACE_MATH);
    if (!number || mirror->by_number[number] || kind == NODE_DOCUMENT)
        return false;
    if (!parent || depth_of(tree, parent) >= LIMIT_TREE_DEPTH ||
        (kind == NODE_ELEMENT && !is_name(message->texts[0])))
        return true;
    if ((parent != NODE_ROOT && !tree_is_element(tree, parent)) ||
        (sibling && tree_node(tree, sibling)->parent != parent))
        return false;
    NodeId id =
        edits_insert(edits, parent, sibling, kind, kind == NODE_ELEMENT ? space : 0, message->texts[0]);
    if (id && id < mirror->capacity)
        pair(mirror, number, id);
    return true;
}

static void remove_node(Mirror *mirror, Edits *edits, NodeId root) {
    Page *page = mirror->page;
    for (NodeId id = root; id; id = tree_following(&page->tree, id, root)) {
        if (id >= mirror->capacity)
            continue;
        mirror->by_number[mirror->nodes[id].number] = 0;
        mirror->nodes[id] = (MirrorNode){0};
        if (page->visitor && fields_find(&page->visitor->fields, id))
            values_reset(page_marks(page), id);
    }
    edits_remove(edits, root);
}

static void set_attribute(Edits *edits, NodeId element, Slice name, Slice value) {
    const Tree *tree = &edits->page->tree;
    Name known = names_find(&tree->names, name);
    Slice before = known ? tree_attribute(tree, element, known) : (Slice){0};
    if (name.length && name.length <= LONGEST_NAME &&
        (!before.data != !value.data || !slice_equal(before, value)))
        edits_set_attribute(edits, element, name, value);
}

/* An <input> that nobody has typed into shows its attribute, which takes none of the visitor's fields. */
static void set_value(Mirror *mirror, Edits *edits, NodeId control, Slice text) {
    Page *page = mirror->page;
    Marks *marks = page_marks(page);
    FieldType type = field_type(&page->tree, control);
    Field *field = fields_find(marks->fields, control);
    if (!field && type == FIELD_AREA && page->visitor)
        field = values_open(marks, control, page_document_of(page, control), page->visitor->visit);
    if (!field) {
        set_attribute(edits, control, SLICE("value"), text);
        return;
    }
    if (!slice_equal(field_text(field), text))
        editing_set(marks, field, text);
    marks_note_repaint(marks, control);
    mirror->nodes[control].value_hash = short_hash(field_text(field));
    edits->changes_elements = true;
}

static void set_toggled(Mirror *mirror, Edits *edits, NodeId element, bool is_toggled) {
    Marks *marks = page_marks(mirror->page);
    marks_grow(marks, &mirror->page->memory.pool);
    if (marks_is_toggled(marks, element) != is_toggled)
        marks_toggle(marks, element);
    mirror->nodes[element].is_toggled = marks_is_toggled(marks, element);
    edits->changes_elements = true;
}

bool mirror_edit(Mirror *mirror, Edits *edits, const Message *message) {
    if (message->kind == MESSAGE_NODE)
        return add_node(mirror, edits, message);
    NodeId id = mirror_node(mirror, message, 0);
    bool is_set = message->numbers[1] != 0;
    Slice text = message->texts[0];
    if (id <= NODE_ROOT)
        return !id;
    if (message->kind == MESSAGE_REMOVE) {
        remove_node(mirror, edits, id);
        return true;
    }
    if (tree_is_element(&mirror->page->tree, id) == (message->kind == MESSAGE_TEXT))
        return false;
    switch (message->kind) {
    case MESSAGE_ATTRIBUTE: set_attribute(edits, id, text, is_set ? (Slice){0} : message->texts[1]); break;
    case MESSAGE_TOGGLE: set_toggled(mirror, edits, id, is_set); break;
    case MESSAGE_VALUE: set_value(mirror, edits, id, text); break;
    default: edits_set_text(edits, id, text); mirror->nodes[id].text_hash = short_hash(text);
    }
    return true;
}

static bool write_values(Mirror *mirror, bool is_final, Writer *out) {
    const Fields *fields = page_marks(mirror->page)->fields;
    bool has_any = false;
    for (size_t i = 0; fields && i < fields->count; i++) {
        const Field *field = &fields->list[i];
        MirrorNode *node = &mirror->nodes[field->node < mirror->capacity ? field->node : 0];
        if (!node->number || !field->is_edited || node->value_hash == short_hash(field_text(field)))
            continue;
        node->value_hash = short_hash(field_text(field));
        message_write(out, &(Message){MESSAGE_VALUE, {node->number, is_final}, .texts = {field_text(field)}});
        has_any = true;
    }
    return has_any;
}

bool mirror_write_input(Mirror *mirror, bool is_final, Writer *out) {
    const Marks *marks = page_marks(mirror->page);
    if (mirror->focused != marks->now.focused) {
        mirror->focused = marks->now.focused;
        message_write(out, &(Message){MESSAGE_FOCUS, .numbers = {mirror_number(mirror, mirror->focused)}});
    }
    for (NodeId id = 1; id < mirror->page->tree.nodes.count && id < mirror->capacity; id++) {
        MirrorNode *node = &mirror->nodes[id];
        if (!node->number || node->is_toggled == marks_has(marks, id, MARK_TOGGLED))
            continue;
        node->is_toggled = !node->is_toggled;
        message_write(out, &(Message){MESSAGE_TOGGLE, .numbers = {node->number, node->is_toggled}});
    }
    return write_values(mirror, is_final, out);
}

void mirror_write_texts(Mirror *mirror, Writer *out) {
    const Tree *tree = &mirror->page->tree;
    for (NodeId id = 1; id < tree->nodes.count && id < mirror->capacity; id++) {
        MirrorNode *own = &mirror->nodes[id];
        const Node *node = tree_node(tree, id);
        if (!own->number || node->kind != NODE_TEXT || own->text_hash == short_hash(node_text(node)))
            continue;
        own->text_hash = short_hash(node_text(node));
        message_write(out, &(Message){MESSAGE_TEXT, {own->number}, .texts = {node_text(node)}});
    }
}
