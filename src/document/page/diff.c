/* Both trees are walked together, one list of children at a time. A child that comes again unchanged, even
 * further down the list, is kept whole. One that does not is changed into its like, or else removed. So a row
 * that leaves a table takes no other row's state along, and the time stays linear. */
#include "document/page/diff.h"

typedef struct {
    const Tree *tree;
    uint64_t *hashes; /* of each node with all that is inside it */
    Map ahead;        /* how many of the children that are still to come have a key */
} DiffSide;

typedef struct {
    Edits *edits;
    DiffSide old, new;
    bool moves_offsets; /* the new markup becomes the tree's source */
} Diff;

/* What must be the same for one node to be changed into another. */
static uint64_t kind_of(const Tree *tree, NodeId id) {
    const Node *node = tree_node(tree, id);
    uint64_t hash = hash_pair(node->kind, node->space);
    if (node->kind != NODE_ELEMENT)
        return hash;
    return hash_mix(hash_mix(hash, slice_hash(tree_name(tree, id))),
                    slice_hash(tree_attribute(tree, id, NAME_id)));
}

/* Recursion, here and below, is as deep as the tree, which its builder limits. */
static uint64_t hash_subtree(const DiffSide *side, NodeId id) {
    const Tree *tree = side->tree;
    const Node *node = tree_node(tree, id);
    uint64_t hash = kind_of(tree, id);
    if (node->kind > NODE_ELEMENT)
        return side->hashes[id] = hash_mix(hash, slice_hash(node_text(node)));
    uint64_t attributes = 0;
    for (uint32_t i = 0; i < node->attribute_count; i++) {
        const Attribute *attribute = &tree_attributes(tree, id)[i];
        attributes += hash_mix(slice_hash(names_text(&tree->names, attribute->name)),
                               slice_hash(attribute_value(attribute)));
    }
    hash = hash_mix(hash, attributes);
    for (NodeId child = node->first_child; child; child = tree_node(tree, child)->next)
        hash = hash_mix(hash, hash_subtree(side, child));
    return side->hashes[id] = hash;
}

static void count_key(DiffSide *side, uint64_t key, int by) {
    map_put(&side->ahead, key, (uint32_t)((int)map_get(&side->ahead, key) + by));
}

/* `list` tells this list of children from the others. */
static void count_child(DiffSide *side, NodeId list, NodeId id, int by) {
    if (!tree_is_element(side->tree, id))
        return;
    count_key(side, hash_mix(side->hashes[id], list), by);
    count_key(side, hash_mix(kind_of(side->tree, id), list), by);
}

static bool is_ahead(const DiffSide *side, NodeId list, uint64_t key) {
    return map_get(&side->ahead, hash_mix(key, list));
}

static NodeId pass(DiffSide *side, NodeId list, NodeId id) {
    count_child(side, list, id, -1);
    return tree_node(side->tree, id)->next;
}

static void take_offset(const Diff *diff, NodeId old, NodeId new) {
    if (diff->moves_offsets)
        tree_node(diff->old.tree, old)->source_offset = tree_node(diff->new.tree, new)->source_offset;
}

static Slice attribute_like(const Tree *tree, NodeId element, const Tree *other, Name name) {
    Name own = name < NAME_KNOWN_COUNT ? name : names_find(&tree->names, names_text(&other->names, name));
    return own ? tree_attribute(tree, element, own) : (Slice){0};
}

static void change_attributes(const Diff *diff, NodeId old, NodeId new) {
    const Tree *tree = diff->old.tree, *other = diff->new.tree;
    for (uint32_t i = tree_node(tree, old)->attribute_count; i-- > 0;) {
        Name name = tree_attributes(tree, old)[i].name;
        if (!attribute_like(other, new, tree, name).data)
            edits_set_attribute(diff->edits, old, names_text(&tree->names, name), (Slice){0});
    }
    for (uint32_t i = 0; i < tree_node(other, new)->attribute_count; i++) {
        const Attribute *wanted = &tree_attributes(other, new)[i];
        Slice value = wanted->length ? attribute_value(wanted) : SLICE(""),
              before = attribute_like(tree, old, other, wanted->name);
        if (!before.data || !slice_equal(before, value))
            edits_set_attribute(diff->edits, old, names_text(&other->names, wanted->name), value);
    }
}

static void insert(const Diff *diff, NodeId parent, NodeId sibling, NodeId new) {
    const Tree *other = diff->new.tree;
    const Node *node = tree_node(other, new);
    bool is_element = node->kind == NODE_ELEMENT;
    NodeId id = edits_insert(diff->edits, parent, sibling, (NodeKind)node->kind, (Namespace)node->space,
                             is_element ? tree_name(other, new) : node_text(node));
    if (!id)
        return;
    take_offset(diff, id, new);
    if (is_element)
        change_attributes(diff, id, new);
    for (NodeId child = node->first_child; child; child = tree_node(other, child)->next)
        insert(diff, id, 0, child);
}

static void change_children(Diff *diff, NodeId old_parent, NodeId new_parent);

static void change(Diff *diff, NodeId old, NodeId new) {
    const Tree *tree = diff->old.tree, *other = diff->new.tree;
    if (diff->old.hashes[old] == diff->new.hashes[new]) {
        for (NodeId own = old, like = new; own &&like;
             own = tree_following(tree, own, old), like = tree_following(other, like, new))
            take_offset(diff, own, like);
        return;
    }
    take_offset(diff, old, new);
    if (!tree_is_element(tree, old)) {
        edits_set_text(diff->edits, old, node_text(tree_node(other, new)));
        return;
    }
    change_attributes(diff, old, new);
    change_children(diff, old, new);
}

typedef enum { STEP_CHANGES, STEP_REMOVES, STEP_INSERTS } DiffStep;

static DiffStep choose_step(const Diff *diff, NodeId list, NodeId old, NodeId new) {
    if (!old || !new)
        return old ? STEP_REMOVES : STEP_INSERTS;
    uint64_t old_kind = kind_of(diff->old.tree, old), new_kind = kind_of(diff->new.tree, new);
    if (diff->old.hashes[old] == diff->new.hashes[new])
        return STEP_CHANGES;
    bool old_is_element = tree_is_element(diff->old.tree, old);
    if (!old_is_element || !tree_is_element(diff->new.tree, new))
        return old_kind == new_kind ? STEP_CHANGES : old_is_element ? STEP_INSERTS : STEP_REMOVES;
    bool old_comes_again = is_ahead(&diff->new, list, diff->old.hashes[old]);
    bool new_was_there = is_ahead(&diff->old, list, diff->new.hashes[new]);
    if (old_comes_again != new_was_there)
        return old_comes_again ? STEP_INSERTS : STEP_REMOVES;
    if (old_kind == new_kind)
        return STEP_CHANGES;
    return is_ahead(&diff->new, list, old_kind) ? STEP_INSERTS : STEP_REMOVES;
}

static void change_children(Diff *diff, NodeId list, NodeId new_parent) {
    NodeId old = tree_node(diff->old.tree, list)->first_child,
           new = tree_node(diff->new.tree, new_parent)->first_child;
    for (NodeId id = old; id; id = tree_node(diff->old.tree, id)->next)
        count_child(&diff->old, list, id, 1);
    for (NodeId id = new; id; id = tree_node(diff->new.tree, id)->next)
        count_child(&diff->new, list, id, 1);
    while (old || new) {
        DiffStep step = choose_step(diff, list, old, new);
        NodeId next_old = step == STEP_INSERTS ? old : pass(&diff->old, list, old);
        NodeId next_new = step == STEP_REMOVES ? new : pass(&diff->new, list, new);
        if (step == STEP_CHANGES)
            change(diff, old, new);
        else if (step == STEP_REMOVES)
            edits_remove(diff->edits, old);
        else
            insert(diff, list, old, new);
        old = next_old;
        new = next_new;
    }
}

static bool open_side(DiffSide *side, const Tree *tree, NodeId document, Arena *memory) {
    *side = (DiffSide){tree, ARENA_TAKE(memory, uint64_t, tree->nodes.count), {.arena = memory}};
    if (side->hashes)
        hash_subtree(side, document);
    return side->hashes;
}

bool diff_markup(Edits *edits, NodeId document, Source markup, Syntax syntax) {
    Page *page = edits->page;
    size_t size = page->memory.pool.size;
    Ledger ledger = {0};
    Arena memory = arena_over(memory_reserve(size), size, "the document", &ledger);
    Tree tree;
    Diff diff = {edits, .moves_offsets = document == NODE_ROOT};
    BuildOptions options = {&page->engine->browser_grammar, syntax, false, &page->diagnostics};
    bool is_read = memory.base &&
                   tree_init(&tree, markup, arena_carve(&memory, arena_share(&memory, 60), "")) &&
                   builder_parse(&tree, &options, page->memory.scratch) && !ledger.exhausted &&
                   (tree.mode == page->tree.mode || document != NODE_ROOT) &&
                   open_side(&diff.old, &page->tree, document, &memory) &&
                   open_side(&diff.new, &tree, NODE_ROOT, &memory);
    if (is_read)
        change_children(&diff, document, NODE_ROOT);
    memory_release(memory.base, size);
    return is_read;
}
