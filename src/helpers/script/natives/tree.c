/* Reading and changing nodes. The DOM's rules, as of what may go where, are dom/'s business. */
#include "engine/markup/builder.h"
#include "engine/style/states.h"
#include "helpers/script/natives/native.h"
#include "helpers/script/wrappers.h"
#include "platform/memory.h"

/* Keeps HTML's rules from an element of XML, whatever its name: a feed's <link> has text. */
enum { NAMESPACE_XML = NAMESPACE_MATH + 1 };

static Tree *const tree = &host.nodes.tree;

static const Node *first_argument(const Arguments *in) {
    return tree_node(tree, in->nodes[0]);
}

#define READER(name, result) \
    static JSValue name(const Arguments *in) { \
        return result; \
    }

READER(parent, wrapper_of(first_argument(in)->parent))
READER(first, wrapper_of(first_argument(in)->first_child))
READER(last, wrapper_of(first_argument(in)->first_child ? first_argument(in)->last_child : 0))
READER(previous, wrapper_of(first_argument(in)->previous))
READER(next, wrapper_of(first_argument(in)->next))
READER(first_element, wrapper_of(tree_first_element(tree, in->nodes[0])))
READER(next_element, wrapper_of(tree_next_element(tree, in->nodes[0])))
READER(previous_element, wrapper_of(tree_previous_element(tree, in->nodes[0])))
READER(following, wrapper_of(tree_following(tree, in->nodes[0], in->nodes[1])))
READER(root_of, wrapper_of(tree_document_of(tree, in->nodes[0])))
READER(contains, native_bool(nodes_contain(&host.nodes, in->nodes[0], in->nodes[1])))
READER(is_node, native_bool(wrapper_node(in->values[0])))
READER(kind, native_number(first_argument(in)->kind))
READER(space, native_number(first_argument(in)->space))
READER(name, native_text(tree_name(tree, in->nodes[0])))
READER(tag, native_text(names_text(&tree->names, tree_html_tag(tree, in->nodes[0]))))
READER(line, native_number(first_argument(in)->source_offset))
READER(number, native_number(in->nodes[0]))
READER(value, native_text(host.nodes.notes[in->nodes[0]].value))
READER(is_toggled, native_bool(marks_is_toggled(&host.nodes.marks, in->nodes[0])))
READER(is_checked, native_bool(state_is_checked(&host.nodes.marks, in->nodes[0])))
READER(is_disabled, native_bool(state_is_disabled(tree, in->nodes[0])))
READER(knows_name, native_bool(names_find(&tree->names, in->texts[0])))
READER(attribute, native_text(tree_attribute(tree, in->nodes[0], names_find(&tree->names, in->texts[0]))))

static JSValue version(const Arguments *in) {
    (void)in;
    return native_number((double)host.journal.version);
}

static JSValue shown_count(const Arguments *in) {
    (void)in;
    return native_number(host.journal.sent_count);
}

/* Placard may name one that has gone since it last heard from us. */
static JSValue by_number(const Arguments *in) {
    NodeId id = in->numbers[0] > 0 && in->numbers[0] < tree->nodes.count ? (NodeId)in->numbers[0] : 0;
    return wrapper_of(id == NODE_ROOT || host.nodes.notes[id].is_sent ? id : 0);
}

static bool holds_text(const Node *node) {
    return node->kind != NODE_ELEMENT && node->kind != NODE_DOCUMENT;
}

static JSValue text(const Arguments *in) {
    if (holds_text(first_argument(in)))
        return native_text(node_text(first_argument(in)));
    Writer all = writer_in(&host.work);
    for (NodeId id = in->nodes[0]; id; id = tree_following(tree, id, in->nodes[0]))
        if (tree_node(tree, id)->kind == NODE_TEXT)
            writer_put(&all, node_text(tree_node(tree, id)));
    return native_text(writer_text(&all));
}

static JSValue children(const Arguments *in) {
    JSValue list = JS_NewArray(host.js);
    for (NodeId id = first_argument(in)->first_child; id; id = tree_node(tree, id)->next)
        if (in->numbers[0] != 1 || tree_is_element(tree, id))
            native_append(list, wrapper_of(id));
    return list;
}

static JSValue attribute_names(const Arguments *in) {
    JSValue list = JS_NewArray(host.js);
    for (uint32_t i = 0; tree_is_element(tree, in->nodes[0]) && i < first_argument(in)->attribute_count; i++)
        native_append(list,
                      native_text(names_text(&tree->names, tree_attributes(tree, in->nodes[0])[i].name)));
    return list;
}

static JSValue by_id(const Arguments *in) {
    NodeId id = in->texts[0].length ? in->nodes[0] : 0;
    while (id && !slice_equal(tree_attribute(tree, id, NAME_id), in->texts[0]))
        id = tree_following(tree, id, in->nodes[0]);
    return wrapper_of(id);
}

static JSValue create(const Arguments *in) {
    wrappers_collect();
    return wrapper_of(
        nodes_create(&host.nodes, (NodeKind)in->numbers[0], (Namespace)in->numbers[1], in->texts[0]));
}

static JSValue copy(const Arguments *in) {
    wrappers_collect();
    return wrapper_of(nodes_copy(&host.nodes, tree, in->nodes[0], in->numbers[0] == 1));
}

static JSValue insert(const Arguments *in) {
    NodeId owner = in->nodes[0], child = in->nodes[1], sibling = in->nodes[2];
    if (holds_text(first_argument(in)) || tree_node(tree, child)->parent ||
        tree_node(tree, child)->kind == NODE_DOCUMENT || nodes_contain(&host.nodes, child, owner) ||
        (sibling && tree_node(tree, sibling)->parent != owner))
        return JS_ThrowTypeError(host.js, "the node cannot go there");
    wrappers_insert(owner, child, sibling);
    return JS_UNDEFINED;
}

static JSValue detach(const Arguments *in) {
    if (in->nodes[0] != NODE_ROOT)
        wrappers_detach(in->nodes[0]);
    return JS_UNDEFINED;
}

/* Without making a wrapper for each. */
static JSValue clear(const Arguments *in) {
    while (first_argument(in)->first_child)
        wrappers_detach(first_argument(in)->first_child);
    return JS_UNDEFINED;
}

static JSValue set_text(const Arguments *in) {
    if (holds_text(first_argument(in)))
        journal_set_text(&host.journal, in->nodes[0], in->texts[0]);
    return JS_UNDEFINED;
}

/* A clock sets its text every second. Where no script could tell, the node stays. Returns whether it did. */
static JSValue retext(const Arguments *in) {
    NodeId id = first_argument(in)->first_child;
    const Node *only = tree_node(tree, id);
    bool stays = id && !only->next && only->kind == NODE_TEXT && !host.nodes.notes[id].wrapper;
    if (stays)
        journal_set_text(&host.journal, id, in->texts[0]);
    return native_bool(stays);
}

static JSValue set_attribute(const Arguments *in) {
    if (tree_is_element(tree, in->nodes[0]))
        journal_set_attribute(&host.journal, in->nodes[0], names_intern(&tree->names, in->texts[0]),
                              in->texts[1]);
    return JS_UNDEFINED;
}

/* The last argument of these two says that Placard knows already. */
static JSValue set_value(const Arguments *in) {
    if (in->numbers[0] == 1)
        nodes_set_value(&host.nodes, in->nodes[0], in->texts[0]);
    else
        journal_set_value(&host.journal, in->nodes[0], in->texts[0]);
    return JS_UNDEFINED;
}

static JSValue toggle(const Arguments *in) {
    if (in->numbers[0] == 1)
        host.nodes.marks.bytes[in->nodes[0]] ^= MARK_TOGGLED;
    else
        journal_toggle(&host.journal, in->nodes[0]);
    return JS_UNDEFINED;
}

static JSValue attend(const Arguments *in) {
    host.nodes.marks.now = (Attention){.focused = in->nodes[0], .target = in->nodes[1]};
    return JS_UNDEFINED;
}

static JSValue lend(const Arguments *in) {
    journal_lend(&host.journal, in->nodes[0]);
    return JS_UNDEFINED;
}

static JSValue set_mode(const Arguments *in) {
    tree->mode = (DocumentMode)in->numbers[0];
    return JS_UNDEFINED;
}

/* The grammar's names are slices of its text, and both are kept for good. */
static JSValue read_grammar(const Arguments *in) {
    Grammar *grammar = ARENA_TAKE(&host.work, Grammar, 1);
    Source source = {.text = arena_copy(&host.work, in->texts[0])};
    bool is_read = grammar && grammar_parse(grammar, &source, NULL, &host.work, &(Diagnostics){0});
    return is_read ? native_number((double)((char *)grammar - host.work.base)) : JS_NULL;
}

/* A whole document, as a fragment. */
static JSValue parse(const Arguments *in) {
    enum { BYTES_FOR_A_BYTE = 40, LEAST_BYTES = 1 << 18, SCRATCH_BYTES = 1 << 20 };
    const Grammar *grammar = (const void *)(host.work.base + (size_t)in->numbers[0]);
    BuildOptions options = {grammar, in->numbers[1] == 1 ? SYNTAX_XML : SYNTAX_HTML, false,
                            &(Diagnostics){0}};
    Ledger ledger = {0};
    Arena work = host.work;
    work.ledger = &ledger;
    Arena scratch = arena_carve(&work, SCRATCH_BYTES, "markup");
    Arena memory = arena_carve(&work, LEAST_BYTES + BYTES_FOR_A_BYTE * in->texts[0].length, "markup");
    Tree parsed;
    if (!tree_init(&parsed, (Source){.text = in->texts[0]}, memory) ||
        !builder_parse(&parsed, &options, scratch) || ledger.exhausted)
        return JS_ThrowRangeError(host.js, "the markup is too long");
    for (NodeId id = NODE_ROOT; options.syntax == SYNTAX_XML && id < parsed.nodes.count; id++)
        if (tree_node(&parsed, id)->space == NAMESPACE_PLAIN)
            tree_node(&parsed, id)->space = NAMESPACE_XML;
    wrappers_collect();
    NodeId fragment = nodes_copy(&host.nodes, &parsed, NODE_ROOT, true);
    if (memory.size > 4 * LEAST_BYTES)
        memory_forget(&memory);
    return wrapper_of(fragment);
}

const Native tree_natives[] = {
    {"parent", "n", parent},
    {"first", "n", first},
    {"last", "n", last},
    {"previous", "n", previous},
    {"next", "n", next},
    {"firstElement", "n", first_element},
    {"nextElement", "n", next_element},
    {"previousElement", "n", previous_element},
    {"following", "nn", following},
    {"rootOf", "n", root_of},
    {"children", "nd", children},
    {"contains", "nN", contains},
    {"isNode", "v", is_node},
    {"kind", "n", kind},
    {"space", "n", space},
    {"name", "n", name},
    {"tag", "N", tag},
    {"line", "n", line},
    {"number", "N", number},
    {"byNumber", "d", by_number},
    {"byId", "nt", by_id},
    {"text", "n", text},
    {"attribute", "nt", attribute},
    {"attributeNames", "n", attribute_names},
    {"knowsName", "t", knows_name},
    {"value", "n", value},
    {"isToggled", "n", is_toggled},
    {"isChecked", "n", is_checked},
    {"isDisabled", "n", is_disabled},
    {"version", "", version},
    {"shownCount", "", shown_count},
    {"create", "ddt", create},
    {"copy", "nd", copy},
    {"insert", "nnN", insert},
    {"detach", "n", detach},
    {"clear", "n", clear},
    {"setText", "nt", set_text},
    {"retext", "nt", retext},
    {"setAttribute", "ntT", set_attribute},
    {"setValue", "nTd", set_value},
    {"toggle", "nd", toggle},
    {"attend", "NN", attend},
    {"lend", "n", lend},
    {"setMode", "d", set_mode},
    {"readGrammar", "t", read_grammar},
    {"parse", "dtd", parse},
    {0},
};
