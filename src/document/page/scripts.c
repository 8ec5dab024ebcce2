#include "document/page/scripts.h"

#include "engine/markup/edit.h"
#include "media/jobs/launch.h"

/* Any other type is data, as JSON-LD and templates are. */
static bool is_program(const Tree *tree, NodeId script) {
    Slice type = slice_trim(tree_attribute(tree, script, NAME_type));
    return !type.length || slice_is(type, "module") || slice_find_folded(type, SLICE("script")) < type.length;
}

/* Most pages have none, and the pools say so without a walk of the tree. */
static bool has_scripts(const Tree *tree) {
    const Node *nodes = tree_node(tree, 0);
    for (NodeId id = 1; id < tree->nodes.count; id++)
        if (nodes[id].name == NAME_script && is_program(tree, id))
            return true;
    const Attribute *attributes = POOL_AT(&tree->attributes, Attribute, 0);
    for (const Attribute *each = attributes; each < attributes + tree->attributes.count; each++) {
        if (each->name >= NAME_KNOWN_COUNT && slice_starts_with(names_text(&tree->names, each->name), "on"))
            return true;
        if (each->name == NAME_href && each->length && ascii_lower(each->value[0]) == 'j' &&
            slice_starts_with(attribute_value(each), "javascript:"))
            return true;
    }
    return false;
}

/* Where scripts run, what a <noscript> holds is no part of the document. Returns whether that was anything.
 */
static bool empty_noscript(Tree *tree, NodeId noscript) {
    size_t start = tree_node(tree, noscript)->source_offset;
    size_t end = start + slice_find_folded(slice_skip(tree->source.text, start), SLICE("</noscript"));
    NodeId last = noscript;
    while (last + 1 < tree->nodes.count && tree_node(tree, last + 1)->source_offset < end)
        last++;
    /* One in the head cannot hold text, which the parser has moved to the body. So this goes by the source.
     */
    for (NodeId id = last; id > noscript; id--)
        if (!tree_node(tree, id)->first_child && tree_html_tag(tree, id) != NAME_body &&
            tree_html_tag(tree, id) != NAME_head)
            tree_remove(tree, id);
    return last > noscript;
}

static bool empty_noscripts(Tree *tree) {
    Name noscript = names_find(&tree->names, SLICE("noscript"));
    bool has_any = false;
    for (NodeId id = 1; noscript && id < tree->nodes.count; id++)
        has_any |= tree_html_tag(tree, id) == noscript && empty_noscript(tree, id);
    return has_any;
}

bool page_scripts_may_run(const Page *page) {
    return page->engine->options.runs_scripts && (page->role == PAGE_MAIN || page->role == PAGE_IN_ZONE);
}

void page_scripts_find(Page *page, bool is_refused) {
    Tree *tree = &page->tree;
    /* A page that has its memory cut to measure has no room for edits. */
    if (!page_scripts_may_run(page) || !page->markup.may_have_scripts || page->markup.parts.count ||
        !tree->is_html || is_refused || page->memory.room.is_tight || !has_scripts(tree))
        return;
    page->scripts.is_missed = !launch_can_find(SCRIPT_HELPER);
    if (page->scripts.is_missed) {
        diagnostics_report(&page->diagnostics, SEVERITY_WARNING, &tree->source, NULL,
                           "its scripts need the package " SCRIPT_HELPER);
        return;
    }
    page->scripts.load = ++page->engine->serial;
    tree->may_be_edited = tree->is_scripted = true;
    page->scripts.has_noscript = empty_noscripts(tree);
}

void page_scripts_note_files(Page *page) {
    const Tree *tree = &page->tree;
    Slice base = names_text(&tree->names, page->rules.frames[0].url);
    for (NodeId id = 1; tree->is_scripted && id < tree->nodes.count; id++) {
        Slice url = tree_html_tag(tree, id) == NAME_script ? tree_attribute(tree, id, NAME_src) : SLICE("");
        if (!url.length || !is_program(tree, id))
            continue;
        Location location;
        FileInfo info;
        LoadStatus status = set_follow(&page->engine->set, base, url, &location, &info);
        if (location_is_document(&location))
            page_files_note_script(&page->files, location.path, status == LOAD_OK ? &info : NULL);
    }
}
