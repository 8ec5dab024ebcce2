#include "document/page/refill.h"

#include "document/forms/values.h"
#include "document/page/data.h"
#include "document/page/diff.h"
#include "document/page/diff_text.h"
#include "document/page/edits.h"

/* A row's tick must stay with that row, and not with the element that happened to show it. */
static void follow_identities(Page *page) {
    Marks *marks = page_marks(page);
    Fields *fields = &page->visitor->fields, before = *fields;
    marks_grow(marks, &page->memory.pool);
    for (NodeId id = 1; id < page->tree.nodes.count; id++)
        if (marks_has(marks, id, MARK_TOGGLED))
            marks_toggle(marks, id);
    marks->now.focused = marks->before.focused = 0;
    values_unbind(fields);
    for (const Frame *frame = page->rules.frames; frame < page->rules.frames + page->rules.frame_count;
         frame++)
        if (frame->document)
            page_restore_changes(page, frame->document);
    if (before.edited && fields_find(fields, before.edited))
        fields->edited = before.edited;
}

static bool finish(Edits *edits) {
    if (edits->changes_elements && edits->page->visitor)
        follow_identities(edits->page);
    return !edits->page->memory.ledger.exhausted && edits_apply(edits);
}

static bool refill_template(Edits *edits, Template *template) {
    Page *page = edits->page;
    size_t size = page->memory.pool.size / 3;
    Arena room = {.base = memory_reserve(size), .size = size};
    Writer html = writer_over(room.base, room.base ? size : 0);
    Source source = {.name = template->source.name, .encoding = template->source.encoding};
    bool is_done = !page_data_fill(page, template, &html) && !html.overflowed;
    source.text = writer_text(&html);
    NodeId document = page->rules.frames[template->frame].document;
    if (is_done && document && !slice_equal(source.text, template->filled))
        is_done = (!template->frame && diff_text(edits, template->filled, source.text)) ||
                  /* A whole new tree would undo what scripts have made, so those start again instead. */
                  ((template->frame || !page->tree.is_scripted) &&
                   diff_markup(edits, document, source, template->syntax));
    memory_release(template->filled_room.base, template->filled_room.size);
    template->filled_room = room;
    template->filled = source.text;
    if (!template->frame)
        page->markup.source = page->tree.source = source;
    return is_done;
}

static bool refill_once(Page *page) {
    Edits edits = {.page = page};
    page->data.due = NEVER;
    for (Template *template = page->data.templates; template; template = template->next)
        if (!refill_template(&edits, template))
            return false;
    return finish(&edits);
}

bool page_refill(Page *page) {
    if (page->fault.is_set || page->layout.is_partial || page_shortage(page))
        return false;
    bool was_quiet = page->messages.is_quiet, is_done;
    page->data.filled_at = page->engine->now;
    data_cache_begin_page(&page->engine->data, page);
    page_files_take_data(&page->files);
    lists_begin(&page->data.lists, page->location.path);
    while ((is_done = refill_once(page)) &&
           lists_refit(&page->data.lists, &page->layout, page->list.size.height))
        page->messages.is_quiet = true;
    page->messages.is_quiet = was_quiet;
    return is_done;
}

bool page_rewrite(Page *page, Slice html) {
    Edits edits = {.page = page};
    if (!page->is_ready || page->layout.is_partial || page_shortage(page))
        return false;
    page_save_changes(page);
    if (!diff_markup(&edits, NODE_ROOT, (Source){.name = page->tree.source.name, .text = html}, SYNTAX_HTML))
        return false;
    /* The markup is its caller's, so messages can name no place in it. */
    for (NodeId id = 1; id < page->tree.nodes.count; id++)
        tree_node(&page->tree, id)->source_offset = 0;
    return finish(&edits);
}
