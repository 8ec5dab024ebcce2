#include "engine/layout/layout.h"

#include "engine/layout/bidi.h"
#include "engine/layout/boxes/box_builder.h"
#include "engine/layout/flow.h"
#include "engine/layout/line.h"
#include "engine/layout/motion.h"
#include "engine/layout/placement.h"
#include "engine/layout/turning.h"

/* How the memory is divided among the pools that grow with the page. */
typedef struct {
    double boxes, fragments, metrics, links, text;
} Shares;

static void carve_pools(Layout *layout, Arena memory, Shares shares, bool has_deep_stacks) {
    enum { AMPLE_STACK = 160 << 10 };
    size_t stack = arena_share(&memory, has_deep_stacks ? 8 : 1);
    if (!has_deep_stacks && stack > AMPLE_STACK)
        stack = AMPLE_STACK;
    layout->line_items = pool_carve(&memory, 2 * stack, sizeof(LineItem), "the pieces of one line");
    layout->floats = pool_carve(&memory, stack, sizeof(Float), "floats");
    layout->waiting = pool_carve(&memory, stack, sizeof(Waiting), "boxes waiting for a position");
    double unit = (double)arena_free_bytes(&memory) /
                  (shares.boxes + shares.fragments + shares.metrics + shares.links + shares.text);
    layout->boxes = pool_carve(&memory, (size_t)(shares.boxes * unit), sizeof(Box), "boxes");
    layout->fragments = pool_carve(&memory, (size_t)(shares.fragments * unit), sizeof(Fragment), "lines");
    layout->metrics = arena_carve(&memory, (size_t)(shares.metrics * unit), "blocks");
    layout->links = pool_carve(&memory, (size_t)(shares.links * unit), sizeof(Link), "links");
    layout->text = arena_carve(&memory, SIZE_MAX, "laid-out text");
}

static void lay_out(Layout *layout, uint32_t source_limit) {
    layout->root = layout->cut = 0;
    layout->is_partial = layout->has_bidi = layout->has_outlines = layout->has_transforms =
        layout->has_frames = layout->has_blending = layout->has_containers = layout->has_timings =
            layout->has_turns = false;
    if (!POOL_ADD(&layout->boxes, Box) || !POOL_ADD(&layout->fragments, Fragment) ||
        !POOL_ADD(&layout->links, Link))
        return;
    box_builder_run(layout, source_limit);
    /* Its owner is about to get what is lacking, and to start again. */
    if (layout->measurer->is_lacking && layout->measurer->is_lacking(layout->measurer->owner))
        return;
    if (layout->motion)
        motion_take_boxes(layout);
    if (layout->has_bidi)
        bidi_resolve(layout);
    if (layout->has_turns)
        turning_lay_down(layout);
    if (layout->root)
        placement_run(layout);
}

/* With some to spare, since the rest of the page may be unlike its start. */
static double share_for(const Pool *pool, double spare) {
    return (double)pool_bytes(pool) * (pool->count == pool->capacity ? 1.05 : 1) + spare;
}

/* An index is all links, and a log all lines. What fitted shows which pools this page needs. */
static Shares shares_needed(const Layout *layout, double spare) {
    return (Shares){share_for(&layout->boxes, spare), share_for(&layout->fragments, spare),
                    (double)layout->metrics.used * 1.02 + spare, share_for(&layout->links, spare),
                    (double)layout->text.used + spare};
}

/* Returns whether any is not as its styles took it to be. */
static bool measure_containers(Layout *layout) {
    bool has_news = false;
    for (BoxId id = 1; id < layout->boxes.count; id++) {
        const Box *box = layout_box(layout, id);
        const Style *style = box_style(layout, box);
        if (!style->container_type || !box_has_metrics(box) || box->flags & BOX_ANONYMOUS)
            continue;
        Rect content = area_snapped(box_content_area(box));
        has_news |= containers_note(
            &layout->cascade->containers, box->node,
            (Container){{content.width, content.height}, style->container_names, style->container_type});
    }
    return has_news;
}

/* The stacks get one second chance, and the shares two. */
static void lay_out_to_fit(Layout *layout, Arena memory, uint32_t source_limit) {
    Ledger before = *memory.ledger;
    Shares shares = {42, 24, 18, 6, 7};
    bool has_deep_stacks = false;
    for (int chances = 2;; *memory.ledger = before) {
        carve_pools(layout, memory, shares, has_deep_stacks);
        lay_out(layout, source_limit);
        const char *ran_out = memory.ledger->exhausted;
        bool is_stack = ran_out == layout->line_items.purpose || ran_out == layout->floats.purpose ||
                        ran_out == layout->waiting.purpose;
        if (ran_out == before.exhausted || (is_stack ? has_deep_stacks : !chances--))
            return;
        if (!is_stack)
            shares = shares_needed(layout, (double)arena_share(&memory, 1) / 2);
        has_deep_stacks |= is_stack;
    }
}

/* A container's size may depend on the styles of those around it, so each round settles one more level. */
void layout_run(Layout *layout, Arena memory, uint32_t source_limit) {
    enum { MOST_ROUNDS = 5 };
    Ledger before = *memory.ledger;
    for (int round = 1;; round++, *memory.ledger = before) {
        layout->plain_areas = NULL;
        lay_out_to_fit(layout, memory, source_limit);
        bool is_lacking =
            layout->measurer->is_lacking && layout->measurer->is_lacking(layout->measurer->owner);
        if (!layout->has_containers || is_lacking || round == MOST_ROUNDS || !measure_containers(layout))
            return;
    }
}

NodeId layout_find_target(const Layout *layout, NodeId document, Slice name) {
    const Tree *tree = layout->tree;
    if (!name.length)
        return 0;
    for (NodeId id = document; id; id = tree_following(tree, id, document))
        if (slice_equal(tree_attribute(tree, id, NAME_id), name) ||
            (tree_html_tag(tree, id) == NAME_a && slice_equal(tree_attribute(tree, id, NAME_name), name)))
            return id;
    Name target = names_find(&tree->names, name);
    for (BoxId id = 1; target && id < layout->boxes.count; id++)
        if (box_style(layout, layout_box(layout, id))->target == target)
            return layout_box(layout, id)->node;
    return 0;
}

const Box *layout_box_near(const Layout *layout, NodeId element) {
    const Box *nearest = NULL;
    for (BoxId id = 1; id < layout->boxes.count; id++) {
        const Box *box = layout_box(layout, id);
        if (box->node >= element && (!nearest || box->node < nearest->node) && !(box->flags & BOX_ANONYMOUS))
            nearest = box;
    }
    return nearest;
}
