/* The documents in a page's <iframe> and <frame> elements. Each joins the page's tree apart from the rest,
 * with sheets of its own, so that one layout and one display list serve them all. */
#include "browser/own_pages.h"
#include "browser/template.h"

#include <inttypes.h>
#include <stdio.h>

/* Stays the same while other frames go to other documents. */
static uint64_t key_of_node(Page *page, NodeId node) {
    const Frame *frame = rules_frame(&page->rules, node);
    return hash_mix(slice_hash(names_text(&page->tree.names, frame->url)), node - frame->document);
}

/* A location has a line "KEY URL" for each frame that a link has sent somewhere. */
static bool is_line_for(Page *page, NodeId owner, Slice *line) {
    char key[16];
    snprintf(key, sizeof key, "%08" PRIx32, (uint32_t)key_of_node(page, owner));
    return slice_is(slice_cut(line, ' '), key);
}

bool page_send_frame(Page *page, const Frame *frame, const Location *target, Location *whole) {
    *whole = page->location;
    Writer out = writer_over(whole->frames, sizeof whole->frames);
    writer_format(&out, "%08" PRIx32 " ", (uint32_t)key_of_node(page, frame->owner));
    location_write(target, &out);
    for (Slice lines = slice_of(page->location.frames); lines.length;) {
        Slice line = slice_cut(&lines, '\n'), rest = line;
        if (is_line_for(page, frame->owner, &rest))
            continue;
        writer_put_byte(&out, '\n');
        writer_put(&out, line);
    }
    writer_string(&out);
    return !out.overflowed;
}

static Slice sent_url(Page *page, NodeId owner) {
    for (Slice lines = slice_of(page->location.frames); lines.length;) {
        Slice line = slice_cut(&lines, '\n');
        if (is_line_for(page, owner, &line))
            return line;
    }
    return (Slice){0};
}

const Frame *page_target_frame(Page *page, NodeId link) {
    const Tree *tree = &page->tree;
    const Frame *own = rules_frame(&page->rules, link);
    Slice target = tree_attribute(tree, link, NAME_target);
    for (NodeId id = own->document; id && !target.data && page->rules.frame_count > 1;
         id = tree_following(tree, id, own->document))
        if (tree_html_tag(tree, id) == NAME_base)
            target = tree_attribute(tree, id, NAME_target);
    if (!target.length || slice_is(target, "_self"))
        return own;
    for (const Frame *frame = page->rules.frames + 1; frame < page->rules.frames + page->rules.frame_count;
         frame++)
        if (slice_equal(tree_attribute(tree, frame->owner, NAME_name), target))
            return frame;
    return slice_is(target, "_parent") ? rules_frame(&page->rules, own->owner) : page->rules.frames;
}

static LoadStatus read_as_html(Page *page, Location *location, Source *source) {
    Engine *engine = page->engine;
    FileInfo info;
    LoadStatus status = page_locate(page, location);
    page_add_file(page, location->path,
                  status == LOAD_OK && set_find(&engine->set, location->path, &info) == LOAD_OK ? &info
                                                                                                : NULL);
    WebLabels labels = set_labels(&engine->set, location->path);
    FileType type = mime_file_type(slice_of(labels.type), slice_of(location->path));
    if (status == LOAD_OK && type != FILE_PICTURE)
        status = source_read(source, &engine->set, location->path, &page->memory, &engine->decoder,
                             &page->diagnostics);
    if (status != LOAD_OK || (type != FILE_PICTURE && type != FILE_TEXT && type != FILE_MARKDOWN))
        return status;
    char url[3 * LIMIT_URL_BYTES];
    Writer out = writer_in(&page->memory);
    out.capacity /= 4;
    if (type == FILE_PICTURE)
        TEMPLATE_WRITE(engine, &out, "framed-picture", own_page_url(slice_of(location->path), url));
    else
        (type == FILE_TEXT ? own_page_write_text : own_page_write_markdown)(page, source->text, &out);
    source->text = writer_keep(&out, &page->memory);
    return LOAD_OK;
}

static NodeId graft(Page *page, Source source, NodeId owner) {
    Tree tree;
    Ledger ledger = {0};
    Arena memory = page->memory;
    memory.ledger = &ledger;
    BuildOptions options = {&page->engine->browser_grammar, SYNTAX_HTML, false, &page->diagnostics};
    bool is_parsed = tree_init(&tree, source, arena_carve(&memory, SIZE_MAX, "the document")) &&
                     builder_parse(&tree, &options, page->scratch);
    if (ledger.exhausted)
        ledger_note_exhausted(&page->ledger, ledger.exhausted);
    return is_parsed ? tree_graft(&page->tree, &tree, owner, (uint8_t)(page->rules.frame_count - 1)) : 0;
}

static void load_frame(Page *page, Frame *frame) {
    Tree *tree = &page->tree;
    Slice url = sent_url(page, frame->owner);
    Source source = {.name = tree->source.name,
                     .text = url.data ? SLICE("") : tree_attribute(tree, frame->owner, NAME_srcdoc)};
    url = url.data ? url : slice_trim(tree_attribute(tree, frame->owner, NAME_src));
    frame->url = rules_frame(&page->rules, frame->owner)->url;
    if (!source.text.length && url.length && !slice_is(url, "about:blank")) {
        Location location;
        LoadStatus status = set_follow(&page->engine->set, names_text(&tree->names, frame->url), url,
                                       &location, &(FileInfo){0});
        if (status == LOAD_OK || status == LOAD_MISSING || load_status_may_pass(status))
            status = read_as_html(page, &location, &source);
        if (status != LOAD_OK) {
            diagnostics_report(&page->diagnostics, load_status_severity(status), &tree->source,
                               tree_position(tree, frame->owner), "cannot show \"%.*s\" in its frame: %s",
                               SLICE_ARGUMENTS(slice_head(url, 200)), load_status_text(status));
            return;
        }
        frame->url = names_intern(&tree->names, slice_of(location.path));
        frame->fragment = names_intern(&tree->names, slice_of(location.fragment));
    }
    frame->document = graft(page, source, frame->owner);
    if (frame->document)
        page_attach_frame_sheets(page);
}

const Frame *page_frame_in(const Page *page, NodeId owner) {
    for (const Frame *frame = page->rules.frames + 1; frame < page->rules.frames + page->rules.frame_count;
         frame++)
        if (frame->owner == owner)
            return frame;
    return NULL;
}

bool page_load_frames(Page *page) {
    RuleTable *rules = &page->rules;
    uint8_t count = rules->frame_count, before = count;
    /* The boxes lie in the memory that the documents are about to take, so all their sizes are noted first.
     */
    for (BoxId id = 1; page->layout.has_frames && id < page->layout.boxes.count; id++) {
        const Box *box = layout_box(&page->layout, id);
        if (!(box->flags & BOX_IS_FRAME) || page_frame_in(page, box->node))
            continue;
        Rect rect = area_snapped(box_content_area(box));
        if (count == COUNT_OF(rules->frames))
            ledger_note_exhausted(&page->ledger, "frames");
        else
            rules->frames[count++] = (Frame){.owner = box->node,
                                             .viewport = {rect.width, rect.height},
                                             .root_font_size = rules->frames[0].root_font_size};
    }
    while (rules->frame_count < count) {
        Frame *frame = &rules->frames[rules->frame_count++];
        rules->device.viewport = frame->viewport;
        load_frame(page, frame);
    }
    rules->device.viewport = page->viewport;
    return count > before;
}

uint64_t page_scroller_key(Page *page, const Plane *plane) {
    NodeId node = layout_box(&page->layout, plane->box)->node;
    const Frame *frame = page_frame_in(page, node);
    Slice url = names_text(&page->tree.names, frame ? frame->url : NAME_NONE),
          fragment = names_text(&page->tree.names, frame ? frame->fragment : NAME_NONE);
    return hash_mix(hash_mix(key_of_node(page, node), slice_hash(url)), slice_hash(fragment));
}
