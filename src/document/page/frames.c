#include "document/page/frames.h"

#include "document/page/locate.h"
#include "document/page/scripts.h"
#include "document/page/sheets.h"
#include "document/page/zones.h"
#include "media/jobs/launch.h"

#include <inttypes.h>
#include <stdio.h>

uint64_t frames_key_of(Page *page, NodeId node) {
    const Frame *frame = rules_frame(&page->rules, node);
    return hash_mix(slice_hash(names_text(&page->tree.names, frame->url)), node - frame->document);
}

/* A location has a line "KEY URL" for each frame that a link has sent somewhere. */
static bool is_line_for(Page *page, NodeId owner, Slice *line) {
    char key[16];
    snprintf(key, sizeof key, "%08" PRIx32, (uint32_t)frames_key_of(page, owner));
    return slice_is(slice_cut(line, ' '), key);
}

bool frames_send(Page *page, const Frame *frame, const Location *target, Location *whole) {
    *whole = page->location;
    Writer out = writer_over(whole->frames, sizeof whole->frames);
    writer_format(&out, "%08" PRIx32 " ", (uint32_t)frames_key_of(page, frame->owner));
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

const Frame *frames_named(Page *page, const Frame *own, Slice target) {
    const Tree *tree = &page->tree;
    if (!target.length || slice_is(target, "_self"))
        return own;
    for (const Frame *frame = page->rules.frames + 1; frame < page->rules.frames + page->rules.frame_count;
         frame++)
        if (slice_equal(tree_attribute(tree, frame->owner, NAME_name), target))
            return frame;
    return slice_is(target, "_parent") ? rules_frame(&page->rules, own->owner) : page->rules.frames;
}

const Frame *frames_target_of(Page *page, NodeId link) {
    const Tree *tree = &page->tree;
    const Frame *own = rules_frame(&page->rules, link);
    Slice target = tree_attribute(tree, link, NAME_target);
    for (NodeId id = own->document; id && !target.data && page->rules.frame_count > 1;
         id = tree_following(tree, id, own->document))
        if (tree_html_tag(tree, id) == NAME_base)
            target = tree_attribute(tree, id, NAME_target);
    return frames_named(page, own, target);
}

static NodeId graft(Page *page, const Markup *markup, NodeId owner) {
    /* One tree has one vocabulary, so other markup is read as HTML here. */
    Syntax syntax = markup->syntax == SYNTAX_XHTML ? SYNTAX_XHTML : SYNTAX_HTML;
    Tree tree;
    Ledger ledger = {0};
    Arena memory = page->memory.pool;
    memory.ledger = &ledger;
    BuildOptions options = {&page->engine->browser_grammar, syntax, false, &page->diagnostics};
    bool is_parsed = tree_init(&tree, markup->source, arena_carve(&memory, SIZE_MAX, "the document")) &&
                     builder_parse(&tree, &options, page->memory.scratch);
    if (ledger.exhausted)
        ledger_note_exhausted(&page->memory.ledger, ledger.exhausted);
    return is_parsed ? tree_graft(&page->tree, &tree, owner, (uint8_t)(page->rules.frame_count - 1)) : 0;
}

/* A folder shows as it would if it were the whole set. */
static bool has_slides(const Page *page, const Location *location, const FileInfo *info) {
    Reader reader = engine_reader(page->engine, &(Diagnostics){0});
    if (!page->engine->has_slides || !info->is_folder)
        return page->engine->has_slides && name_is_playlist(path_name(slice_of(location->path)));
    return strcmp(location->query, "list") != 0 &&
           page->engine->has_slides(&reader, location->path, page->engine->is_sign);
}

static bool make_zone(Page *page, const Frame *frame, const Location *location, const FileInfo *info,
                      Markup *markup) {
    ZoneFrame zone = {hash_mix(slice_hash(slice_of(location->path)), slice_hash(slice_of(location->query))),
                      page_files_add_data(&page->files, location->path, info), frame->owner, frame->viewport};
    Writer html = page_begin_own(page);
    if (!zone.file || !zone_frames_add(&page->pictures.zones, zone, &html)) {
        diagnostics_report(&page->diagnostics, SEVERITY_WARNING, &page->tree.source,
                           tree_position(&page->tree, frame->owner), "a page may have only %d zones",
                           LIMIT_ZONES);
        return false;
    }
    *markup =
        (Markup){.source = {.name = page->tree.source.name, .text = writer_keep(&html, &page->memory.pool)},
                 .syntax = SYNTAX_HTML};
    return true;
}

/* Scripts need a document of their own, which a zone is. A visitor can type only into a frame, so touching a
 * zone's field sends its frame to the same page. */
static bool needs_zone(Page *page, const Frame *frame, const Markup *markup) {
    Slice text = markup->source.text;
    bool has_fields = slice_find_folded(text, SLICE("<input")) < text.length ||
                      slice_find_folded(text, SLICE("<select")) < text.length ||
                      slice_find_folded(text, SLICE("<textarea")) < text.length;
    return page_scripts_may_run(page) && markup->may_have_scripts &&
           tree_html_tag(&page->tree, frame->owner) == NAME_iframe &&
           slice_find_folded(text, SLICE("<script")) < text.length &&
           page->pictures.zones.count < LIMIT_ZONES && !(has_fields && sent_url(page, frame->owner).data) &&
           !(page->host && page->host->host) && launch_can_find(SCRIPT_HELPER);
}

/* Returns NULL, or why it cannot be shown. */
static const char *convert(Page *page, const Frame *frame, Slice url, Location *location, Markup *markup) {
    FileInfo info;
    markup->failure =
        set_follow(&page->engine->set, names_text(&page->tree.names, frame->url), url, location, &info);
    bool may_be_zone = markup->failure == LOAD_OK && !sent_url(page, frame->owner).data;
    if (may_be_zone && has_slides(page, location, &info) && make_zone(page, frame, location, &info, markup))
        return NULL;
    bool may_come = markup->failure == LOAD_MISSING || load_status_may_pass(markup->failure);
    if (markup->failure == LOAD_OK)
        markup->failure = page_locate(page, location);
    else if (may_come)
        page_files_add(&page->files, location->path, NULL);
    if (markup->failure != LOAD_OK || !page_convert(page, location, true, markup))
        return markup->failure ? page_files_describe(&page->files, location->path, markup->failure)
                               : markup->cause;
    if (needs_zone(page, frame, markup) && set_find(&page->engine->set, location->path, &info) == LOAD_OK)
        make_zone(page, frame, location, &info, markup);
    return NULL;
}

/* Reads the document that `url` names, and makes it the frame's address. False after reporting why not. */
static bool read_document(Page *page, Frame *frame, Slice url, Markup *markup) {
    Tree *tree = &page->tree;
    Location location;
    const char *cause = convert(page, frame, url, &location, markup);
    if (cause) {
        diagnostics_report(&page->diagnostics, load_status_severity(markup->failure), &tree->source,
                           tree_position(tree, frame->owner), "cannot show \"%.*s\" in its frame: %s",
                           SLICE_ARGUMENTS(slice_head(url, 200)), cause);
        return false;
    }
    frame->url = names_intern(&tree->names, slice_of(location.path));
    frame->fragment = names_intern(&tree->names, slice_of(location.fragment));
    return true;
}

static void load_frame(Page *page, Frame *frame) {
    Tree *tree = &page->tree;
    Markup markup = {.source = {.name = tree->source.name, .text = SLICE("")}, .syntax = SYNTAX_HTML};
    /* A link that has sent the frame elsewhere comes before what its own attributes say. */
    Slice url = sent_url(page, frame->owner);
    if (!url.data) {
        markup.source.text = tree_attribute(tree, frame->owner, NAME_srcdoc);
        Name source = tree_html_tag(tree, frame->owner) == NAME_object ? NAME_data : NAME_src;
        url = slice_trim(tree_attribute(tree, frame->owner, source));
    }
    frame->url = rules_frame(&page->rules, frame->owner)->url;
    bool has_file = !markup.source.text.length && url.length && !slice_is(url, "about:blank");
    if (has_file && !read_document(page, frame, url, &markup))
        return;
    frame->document = graft(page, &markup, frame->owner);
    if (!frame->document)
        return;
    sheets_attach_to_frame(page, &markup);
    page_restore_changes(page, frame->document);
}

const Frame *frames_find(const Page *page, NodeId owner) {
    for (const Frame *frame = page->rules.frames + 1; frame < page->rules.frames + page->rules.frame_count;
         frame++)
        if (frame->owner == owner)
            return frame;
    return NULL;
}

bool frames_load_lacking(Page *page) {
    RuleTable *rules = &page->rules;
    uint8_t count = rules->frame_count, before = count;
    /* The boxes lie in the memory that the documents are about to take, so all their sizes are noted first.
     */
    for (BoxId id = 1; page->layout.has_frames && id < page->layout.boxes.count; id++) {
        const Box *box = layout_box(&page->layout, id);
        if (!(box->flags & BOX_IS_FRAME) || frames_find(page, box->node))
            continue;
        Rect rect = area_snapped(box_content_area(box));
        if (count == COUNT_OF(rules->frames))
            ledger_note_exhausted(&page->memory.ledger, "frames");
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
    rules->device.viewport = page->setup.viewport;
    return count > before;
}

bool frames_fit(const Page *page) {
    for (BoxId id = 1; page->layout.has_frames && id < page->layout.boxes.count; id++) {
        const Box *box = layout_box(&page->layout, id);
        const Frame *frame = box->flags & BOX_IS_FRAME ? frames_find(page, box->node) : NULL;
        Rect rect = frame ? area_snapped(box_content_area(box)) : (Rect){0};
        if (frame && (rect.width != frame->viewport.width || rect.height != frame->viewport.height))
            return false;
    }
    return true;
}
