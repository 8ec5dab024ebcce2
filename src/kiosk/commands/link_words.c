#include "kiosk/commands/link_words.h"

#include "engine/scene/layout_dump.h"
#include "sources/sets/location.h"

/* A menu's tile does not show its file's name, but a script may know it by that. */
static bool is_tile_of(const Layout *layout, const Link *link, Slice name) {
    char buffer[ENCODED_URL_BYTES];
    Writer encoded = writer_over(buffer, sizeof buffer);
    url_write_encoded(name, &encoded);
    return slice_equal(path_name(tree_attribute(layout->tree, link->node, NAME_href)), writer_text(&encoded));
}

/* By its label or its <title>. */
static bool drawn_link_says(const Tree *tree, NodeId link, Slice wanted) {
    for (NodeId id = link; id; id = tree_following(tree, id, link))
        if (tree_node(tree, id)->kind == NODE_TEXT &&
            slice_has_same_words(node_text(tree_node(tree, id)), wanted))
            return true;
    return false;
}

bool link_says(const Layout *layout, const Link *link, Slice wanted, LinkMatch match) {
    const Box *scope = layout_box(layout, link->box);
    if (link->hotspot && scope->kind == BOX_PICTURE && scope->metrics->picture.natural.is_tiled)
        return false;
    if (match == MATCH_FILE)
        return is_tile_of(layout, link, wanted);
    if (link->hotspot && tree_node(layout->tree, link->node)->space == NAMESPACE_SVG)
        return drawn_link_says(layout->tree, link->node, wanted);
    if (match == MATCH_ALTERNATIVE) {
        for (const Box *box = link->hotspot ? NULL : scope; box; box = box_following(layout, box, scope))
            if (box->kind == BOX_PICTURE &&
                slice_has_same_words(tree_attribute(layout->tree, box->node, NAME_alt), wanted))
                return true;
        return slice_has_same_words(tree_attribute(layout->tree, link->node, NAME_alt), wanted) ||
               slice_has_same_words(field_attribute(layout->tree, link->node, "aria-label"), wanted);
    }
    char buffer[LIMIT_COMMAND_BYTES];
    Writer writer = writer_over(buffer, sizeof buffer);
    layout_dump_text(layout, scope, &writer);
    for (Slice text = writer_text(&writer); match == MATCH_LINE && text.length;)
        if (slice_has_same_words(slice_cut(&text, '\n'), wanted))
            return true;
    return slice_has_same_words(writer_text(&writer), wanted);
}
