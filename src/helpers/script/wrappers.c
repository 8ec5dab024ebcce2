#include "helpers/script/wrappers.h"

static JSClassID node_class;

/* Trees whose last wrapper has gone. The collector may be in the middle of one, so they wait here. */
static NodeId abandoned[LIMIT_SCRIPT_NODES];
static size_t abandoned_count;

static const Node *node_at(NodeId id) {
    return tree_node(&host.nodes.tree, id);
}

static bool has_wrapper(NodeId id) {
    return host.nodes.notes[id].wrapper;
}

static JSValueConst borrow(NodeId id) {
    return JS_MKPTR(JS_TAG_OBJECT, host.nodes.notes[id].wrapper);
}

NodeId wrapper_node(JSValueConst value) {
    const NodeNotes *notes = JS_GetOpaque(value, node_class);
    return notes ? (NodeId)(notes - host.nodes.notes) : 0;
}

static void tie(NodeId parent, NodeId child) {
    JS_DupValue(host.js, borrow(parent));
    JS_DupValue(host.js, borrow(child));
}

static void untie(JSRuntime *runtime, NodeId parent, NodeId child) {
    if (!has_wrapper(parent) || !has_wrapper(child))
        return;
    JSValue outer = borrow(parent), inner = borrow(child);
    JS_FreeValueRT(runtime, outer);
    JS_FreeValueRT(runtime, inner);
}

static void mark(JSRuntime *runtime, JSValueConst value, JS_MarkFunc *mark_one) {
    const Node *node = node_at(wrapper_node(value));
    if (has_wrapper(node->parent))
        JS_MarkValue(runtime, borrow(node->parent), mark_one);
    for (NodeId child = node->first_child; child; child = node_at(child)->next)
        if (has_wrapper(child))
            JS_MarkValue(runtime, borrow(child), mark_one);
}

static void finalize(JSRuntime *runtime, JSValue value) {
    NodeId id = wrapper_node(value);
    untie(runtime, node_at(id)->parent, id);
    for (NodeId child = node_at(id)->first_child; child; child = node_at(child)->next)
        untie(runtime, id, child);
    host.nodes.notes[id].wrapper = NULL;
    if (!node_at(id)->parent)
        abandoned[abandoned_count++] = id;
}

void wrappers_start(void) {
    JS_NewClass(JS_GetRuntime(host.js), JS_NewClassID(&node_class),
                &(JSClassDef){"Node", finalize, .gc_mark = mark});
}

static JSValue make(NodeId id) {
    const Node *node = node_at(id);
    Slice name = tree_name(&host.nodes.tree, id);
    JSValue facts[] = {JS_NewInt32(host.js, node->kind), JS_NewInt32(host.js, node->space),
                       JS_NewStringLen(host.js, name.data, name.length)};
    /* The root is there before any class is, and gets its own later. */
    JSValue prototype = id == NODE_ROOT ? JS_NULL : host_call("prototypeOf", COUNT_OF(facts), facts);
    JSValue wrapper = JS_NewObjectProtoClass(host.js, prototype, node_class);
    JS_FreeValue(host.js, prototype);
    JS_FreeValue(host.js, facts[2]);
    JS_SetOpaque(wrapper, &host.nodes.notes[id]);
    host.nodes.notes[id].wrapper = JS_VALUE_GET_PTR(wrapper);
    return wrapper;
}

JSValue wrapper_of(NodeId id) {
    if (!id || has_wrapper(id))
        return id ? JS_DupValue(host.js, borrow(id)) : JS_NULL;
    JSValue own = make(id);
    for (NodeId parent; (parent = node_at(id)->parent); id = parent) {
        bool had_one = has_wrapper(parent);
        JSValue made = had_one ? JS_NULL : make(parent);
        tie(parent, id);
        JS_FreeValue(host.js, made);
        if (had_one)
            break;
    }
    return own;
}

void wrappers_insert(NodeId parent, NodeId child, NodeId sibling) {
    journal_insert(&host.journal, parent, child, sibling);
    if (has_wrapper(child))
        tie(parent, child);
}

void wrappers_detach(NodeId id) {
    NodeId parent = node_at(id)->parent;
    journal_detach(&host.journal, id);
    if (has_wrapper(id))
        untie(JS_GetRuntime(host.js), parent, id);
    else
        nodes_free(&host.nodes, id);
}

/* QuickJS collects by the size of its own heap, of which nodes and their texts are no part. */
static bool has_grown(void) {
    enum { LEAST_NODES = 2000, BYTES_FOR_A_NODE = 200 };
    static size_t least_weight;
    size_t weight = host.nodes.live_count + host.nodes.text_bytes / BYTES_FOR_A_NODE;
    bool is_due = weight > least_weight + least_weight / 4 + LEAST_NODES;
    if (is_due || weight < least_weight)
        least_weight = weight;
    return is_due;
}

void wrappers_collect(void) {
    if (has_grown())
        JS_RunGC(JS_GetRuntime(host.js));
    while (abandoned_count)
        wrappers_detach(abandoned[--abandoned_count]);
}
