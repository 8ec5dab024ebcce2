#include "document/forms/identity.h"

#include "document/forms/controls.h"
#include "platform/memory.h"

/* It is only reserved: for each node, its form's identity and its places in a map that has grown. */
enum { BYTES_A_NODE = 256, LEAST_BYTES = 1 << 16 };

static uint64_t mix_attribute(uint64_t hash, const Tree *tree, NodeId element, const char *name) {
    return hash_mix(hash, slice_hash(field_attribute(tree, element, name)));
}

/* How often this has been counted, this time included. */
static uint32_t count_again(IdentityWalk *walk, uint64_t key) {
    uint32_t count = map_get(&walk->counts, key) + 1;
    map_put(&walk->counts, key, count);
    return count;
}

static Identity *identity_of_form(const IdentityWalk *walk, NodeId form) {
    return &walk->forms[form];
}

static NodeId form_around(const Tree *tree, NodeId element) {
    while (element && tree_html_tag(tree, element) != NAME_form)
        element = tree_node(tree, element)->parent;
    return element;
}

static Identity describe_form(const Tree *tree, NodeId form) {
    Slice action = field_attribute(tree, form, "action");
    uint64_t kind = slice_hash(slice_head(action, slice_find_byte(action, '?')));
    kind = mix_attribute(mix_attribute(kind, tree, form, "id"), tree, form, "name");
    uint64_t exact = hash_mix(kind, slice_hash(action));
    for (NodeId id = form; id; id = tree_following(tree, id, form))
        if (field_type(tree, id) == FIELD_HIDDEN || field_type(tree, id) == FIELD_SUBMIT)
            exact = mix_attribute(exact, tree, id, "value");
    return (Identity){exact, kind};
}

static void identify_forms(IdentityWalk *walk) {
    NodeId root = walk->document.root;
    for (NodeId id = root; id; id = tree_following(walk->tree, id, root)) {
        if (tree_html_tag(walk->tree, id) != NAME_form)
            continue;
        *identity_of_form(walk, id) = describe_form(walk->tree, id);
        count_again(walk, identity_of_form(walk, id)->loose);
    }
    for (NodeId id = root; id; id = tree_following(walk->tree, id, root))
        if (tree_html_tag(walk->tree, id) == NAME_form &&
            map_get(&walk->counts, identity_of_form(walk, id)->loose) > 1)
            identity_of_form(walk, id)->loose = 0;
}

void identity_walk_begin(IdentityWalk *walk, const Tree *tree, DocumentSpan document) {
    size_t count = tree->nodes.count, size = count * BYTES_A_NODE + LEAST_BYTES;
    *walk = (IdentityWalk){tree, document, .counts.arena = &walk->memory, .element = document.root};
    walk->memory = arena_over(memory_reserve(size), size, "", &walk->ledger);
    walk->forms = walk->memory.base ? ARENA_TAKE(&walk->memory, Identity, count) : NULL;
    if (walk->forms)
        identify_forms(walk);
}

/* What the element says of itself. An id counts only for want of a name, since it often holds a row's
 * number. */
static uint64_t describe_element(const Tree *tree, NodeId element) {
    NodeId control = control_of_choice(tree, element);
    NodeId named = control ? control : element;
    uint64_t hash = hash_mix(slice_hash(tree_name(tree, element)), field_type(tree, named));
    hash = mix_attribute(hash, tree, named, tree_attribute(tree, named, NAME_name).length ? "name" : "id");
    char buffer[1024];
    Writer words = writer_over(buffer, sizeof buffer);
    if (tree_html_tag(tree, element) == NAME_option)
        control_write_option(tree, element, false, &words);
    else if (control && !tree_attribute(tree, control, NAME_name).length)
        control_write_choice(tree, element, &words);
    else if (control || field_type(tree, element) == FIELD_SUBMIT)
        writer_put(&words, tree_attribute(tree, element, NAME_value));
    else if (tree_html_tag(tree, element) == NAME_details)
        control_write_text(tree, tree_first_element(tree, element), &words);
    return hash_mix(hash, slice_hash(writer_text(&words)));
}

/* Elements that are alike in all else are told apart by their order. */
static uint64_t key_within(IdentityWalk *walk, uint64_t form, uint64_t own) {
    uint64_t key = hash_mix(hash_mix(walk->document.key, form), own);
    return hash_mix(key, count_again(walk, key));
}

bool identity_walk_next(IdentityWalk *walk) {
    const Tree *tree = walk->tree;
    do
        if (!walk->forms || !(walk->element = tree_following(tree, walk->element, walk->document.root)))
            return false;
    while (!tree_is_element(tree, walk->element));
    NodeId form = form_around(tree, walk->element);
    Identity outer = form ? *identity_of_form(walk, form) : (Identity){0};
    uint64_t own = describe_element(tree, walk->element);
    walk->identity.exact = key_within(walk, outer.exact, own);
    walk->identity.loose = outer.loose ? key_within(walk, outer.loose, own) : 0;
    return true;
}

void identity_walk_end(IdentityWalk *walk) {
    memory_release(walk->memory.base, walk->memory.size);
}
