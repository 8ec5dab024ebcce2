#include "document/page/edits.h"

#include "document/page/frames.h"
#include "document/page/pipeline.h"
#include "engine/markup/edit.h"
#include "engine/scene/reflow.h"

/* Some elements do more than make boxes. */
static void note_element(Edits *edits, NodeId element) {
    switch (tree_html_tag(&edits->page->tree, element)) {
    case NAME_style:
    case NAME_link:
    case NAME_base: edits->needs_rebuild = true; break;
    case NAME_title: edits->changes_title = true; break;
    case NAME_video:
    case NAME_audio:
    case NAME_source:
    case NAME_track: edits->changes_recordings = true; break;
    default: break;
    }
}

static void note_subtree(Edits *edits, NodeId root) {
    const Tree *tree = &edits->page->tree;
    edits->changes_elements = true;
    note_element(edits, tree_node(tree, root)->parent);
    for (NodeId id = root; id; id = tree_following(tree, id, root)) {
        note_element(edits, id);
        edits->needs_rebuild |= frames_find(edits->page, id) != NULL;
    }
}

NodeId edits_insert(Edits *edits, NodeId parent, NodeId sibling, NodeKind kind, Namespace space, Slice text) {
    Tree *tree = &edits->page->tree;
    NodeId id = tree_create(tree, kind, space, text);
    if (!id)
        return 0;
    tree_node(tree, id)->frame = tree_node(tree, parent)->frame;
    tree_node(tree, id)->source_offset = tree_node(tree, parent)->source_offset;
    tree_insert(tree, parent, id, sibling);
    note_subtree(edits, id);
    return id;
}

void edits_move(Edits *edits, NodeId node, NodeId parent, NodeId sibling) {
    note_subtree(edits, node);
    note_element(edits, parent);
    tree_detach(&edits->page->tree, node);
    tree_insert(&edits->page->tree, parent, node, sibling);
}

void edits_remove(Edits *edits, NodeId node) {
    note_subtree(edits, node);
    tree_remove(&edits->page->tree, node);
}

void edits_set_text(Edits *edits, NodeId node, Slice text) {
    Tree *tree = &edits->page->tree;
    note_element(edits, tree_node(tree, node)->parent);
    if (edits->text_count < MOST_LOCAL_EDITS) {
        edits->texts[edits->text_count].node = node;
        edits->texts[edits->text_count].before = node_text(tree_node(tree, node));
    }
    edits->text_count++;
    tree_set_text(tree, node, text);
}

void edits_set_attribute(Edits *edits, NodeId element, Slice name, Slice value) {
    Tree *tree = &edits->page->tree;
    bool is_only_looks = slice_word_index(name, "class style") >= 0;
    edits->changes_elements = true;
    if (!is_only_looks) {
        note_element(edits, element);
        edits->needs_rebuild |= frames_find(edits->page, element) != NULL;
    }
    /* These become rules, or decide on the theme. */
    edits->needs_rebuild |= tree_html_tag(tree, element) == NAME_body &&
                            slice_word_index(name, "link vlink alink text bgcolor") >= 0;
    Name own = names_intern(&tree->names, name);
    if (own)
        tree_set_attribute(tree, element, own, value);
}

static void forget_removed(Page *page) {
    Marks *marks = page_marks(page);
    Attention attention = marks->now;
    if (attention.focused && tree_is_removed(&page->tree, attention.focused))
        attention.focused = 0;
    if (attention.target && tree_is_removed(&page->tree, attention.target))
        attention.target = 0;
    marks->now = marks->before = attention;
}

static bool reflow_texts(const Edits *edits) {
    Page *page = edits->page;
    bool is_done = !edits->changes_elements && edits->text_count <= MOST_LOCAL_EDITS && !page_shortage(page);
    for (size_t i = 0; i < edits->text_count && is_done; i++)
        is_done = reflow_text(&page->layout, &page->list, edits->texts[i].node, edits->texts[i].before);
    return is_done;
}

bool edits_apply(Edits *edits) {
    Page *page = edits->page;
    if (!edits->changes_elements && !edits->text_count)
        return true;
    forget_removed(page);
    if (edits->needs_rebuild || page_is_worn(page))
        return false;
    if (edits->changes_title) {
        NodeId title = tree_find_tag(&page->tree, NAME_title);
        string_set(page->title, sizeof page->title,
                   title ? slice_trim(tree_text_content(&page->tree, title)) : SLICE(""));
    }
    memset(page->cascade.matcher.counted, 0, sizeof page->cascade.matcher.counted);
    if (reflow_texts(edits))
        return true;
    marks_grow(page_marks(page), &page->memory.pool);
    if (edits->changes_recordings)
        page_recordings_reset(&page->recordings);
    page->motion.is_changed = true;
    page_lay_out(page, EXTENT_WHOLE);
    return frames_fit(page);
}
