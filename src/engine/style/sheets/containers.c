#include "engine/style/sheets/containers.h"

#include "engine/style/sheets/media.h"

static Container *container_of(const Containers *containers, NodeId element) {
    uint32_t found = map_get(&containers->by_element, hash_mix(element, 0));
    return found ? (Container *)(void *)(containers->by_element.arena->base + found - 1) : NULL;
}

bool containers_note(Containers *containers, NodeId element, Container container) {
    Arena *arena = containers->by_element.arena;
    Container *known = container_of(containers, element);
    if (container.type != CONTAINER_SIZE)
        container.size.height = 0;
    if (known && known->size.width == container.size.width && known->size.height == container.size.height)
        return false;
    if (!known && (known = ARENA_TAKE(arena, Container, 1)) &&
        !map_put(&containers->by_element, hash_mix(element, 0), (uint32_t)((char *)known - arena->base) + 1))
        return false;
    if (known)
        *known = container;
    return known;
}

static bool has_name(Slice names, Slice name) {
    while (names.length && name.length)
        if (slice_equal(slice_cut_word(&names), name))
            return true;
    return !name.length;
}

static const Container *find_around(const Containers *containers, const Tree *tree, NodeId element,
                                    Slice name, int type) {
    while (containers->by_element.count && element && (element = tree_node(tree, element)->parent)) {
        const Container *container = container_of(containers, element);
        if (container && container->type >= type &&
            has_name(names_text(&tree->names, container->names), name))
            return container;
    }
    return NULL;
}

Size containers_nearest_size(const Containers *containers, RuleTable *rules, NodeId element) {
    Size viewport = rules_frame(rules, element)->viewport;
    const Container *wide = find_around(containers, rules->tree, element, SLICE(""), CONTAINER_WIDTH);
    const Container *high = find_around(containers, rules->tree, element, SLICE(""), CONTAINER_SIZE);
    return (Size){wide ? wide->size.width : viewport.width, high ? high->size.height : viewport.height};
}

static bool asks_about_height(Slice query) {
    for (CssToken token; (token = css_next(&query)).kind != CSS_END;)
        if (slice_ends_with(token.text, "height") || slice_ends_with(token.text, "block-size") ||
            slice_ends_with(token.text, "aspect-ratio") || slice_is(token.text, "orientation"))
            return true;
    return false;
}

/* query: name? condition? */
static bool query_matches(const Containers *containers, const RuleTable *rules, NodeId element, Slice query) {
    CssToken first = css_peek(query);
    Slice name = first.kind == CSS_IDENT && !css_name_is(&first, "not") ? css_next(&query).text : SLICE("");
    const Container *container = find_around(containers, rules->tree, element, name,
                                             asks_about_height(query) ? CONTAINER_SIZE : CONTAINER_WIDTH);
    Device device = rules->device;
    if (container)
        device.viewport = container->size;
    return container && media_matches(query, &device);
}

bool containers_match(const Containers *containers, const RuleTable *rules, NodeId element,
                      uint32_t condition) {
    while (condition) {
        const Declaration *own = POOL_AT(&rules->declarations, Declaration, condition - 1);
        Slice queries = own->value;
        while (!query_matches(containers, rules, element, css_take_until(&queries, ",")))
            if (!css_take_delimiter(&queries, ','))
                return false;
        condition = own->custom_name;
    }
    return true;
}
