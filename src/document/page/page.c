/* A page's parts point at each other and into its memory, so a reset sets all of them up again, in the
 * order in which they depend on each other. */
#include "document/page/page.h"

#include "document/forms/values.h"
#include "document/page/measurers.h"
#include "engine/scene/layout_dump.h"

Page *page_open(Engine *engine, PageRole role) {
    Page *page = memory_reserve(sizeof *page);
    if (!page)
        return NULL;
    page->engine = engine;
    page->role = role;
    page->setup.zoom = 1;
    page->files.set = &engine->set;
    page->messages.is_quiet = role == PAGE_THUMBNAIL || role == PAGE_SEARCHED;
    page->layout.tree = &page->tree;
    page->list.layout = &page->layout;
    page->next = engine->pages;
    return engine->pages = page;
}

/* One that is searched has none, since they cannot be shared between threads. */
static void forget_fonts(Page *page) {
    if (page->role != PAGE_SEARCHED)
        fonts_reset(&page->font_table, page->engine->fonts);
}

void page_close(Page *page) {
    if (!page)
        return;
    Engine *engine = page->engine;
    for (Page **link = &engine->pages; *link;) {
        if ((*link)->host == page)
            (*link)->host = NULL;
        if (*link == page)
            *link = page->next;
        else
            link = &(*link)->next;
    }
    players_forget(&engine->players, &page->recordings);
    jobs_forget_asker(&engine->jobs, &page->asker);
    data_cache_forget_user(&engine->data, page);
    page_data_reset(&page->data);
    forget_fonts(page);
    page_memory_release(&page->memory);
    memory_release(page, sizeof *page);
}

bool page_is_within(const Page *part, const Page *page) {
    while (part && part != page)
        part = part->host;
    return part;
}

/* A main page comes first, and its draft is about to take its place. The others share what is left. */
static size_t size_for(const Page *page) {
    enum { UI_BYTES = 2 << 20, LEAST_BYTES = 512 << 10 };
    size_t size = page->engine->page_bytes;
    if (page->role == PAGE_OF_UI)
        return UI_BYTES;
    if (page->role == PAGE_MAIN || page->role == PAGE_SEARCHED)
        return size + page->memory.room.borrowed;
    for (const Page *other = page->engine->pages; other; other = other->next) {
        size_t used = other == page || other->role == PAGE_OF_UI ? 0 : page_memory_used(&other->memory);
        size -= used < size ? used : size;
    }
    return size > LEAST_BYTES ? size / POOL_STRETCH * POOL_STRETCH : LEAST_BYTES;
}

/* A zone's words are those of the slide that shows there. */
static Slice words_of_picture(void *context, PictureId id) {
    PagePictures *pictures = context;
    if (is_pdf_page(id))
        return pdf_pages_words(&pictures->pdf, id);
    const Page *page = pictures->cascade->measurer->owner;
    for (Page *guest = page->engine->pages; guest; guest = guest->next) {
        if (guest->host != page || guest->is_draft || guest->pictures.place_in_host != id || !guest->is_ready)
            continue;
        Writer words = writer_in(&guest->memory.scratch);
        layout_dump_text(&guest->layout, layout_box(&guest->layout, guest->layout.root), &words);
        return writer_text(&words);
    }
    return SLICE("");
}

static bool is_lacking(void *context) {
    const Page *page = context;
    return page->pictures.lacking || page->font_table.declared.is_lacking;
}

static void reset_resources(Page *page) {
    Engine *engine = page->engine;
    PictureId place_in_host = page->pictures.place_in_host;
    page_files_reset(
        &page->files, &engine->set,
        arena_carve(&page->memory.pool, page_memory_share(&page->memory, 3), "pictures and sheets"));
    page_pictures_reset(&page->pictures, &page->files, &page->cascade, &engine->pictures);
    page->pictures.grammar = &engine->generic_grammar;
    page->pictures.pdf = (PdfPages){.pdfs = &engine->pdfs, .viewport = page->setup.viewport};
    page->pictures.place_in_host = place_in_host;
    page->pictures.canvases = &page->scripts.canvases;
    page->recordings.pictures = &page->pictures;
    page->recordings.players = &engine->players;
    page->recordings.asker = &page->asker;
    page_recordings_reset(&page->recordings);
    forget_fonts(page);
    page->fonts = (PageFonts){&page->font_table, &page->files, &page->rules};
}

static void reset_scene(Page *page) {
    page->measurer =
        page->role == PAGE_SEARCHED ? measurer_that_guesses() : measurer_of_fonts(&page->font_table);
    page->measurer.picture_context = &page->pictures;
    page->measurer.picture = page_pictures_size;
    page->measurer.picture_links = page_pictures_links;
    page->measurer.picture_words = words_of_picture;
    page->measurer.recording_context = &page->recordings;
    page->measurer.recording = page_recordings_shape;
    page->measurer.is_lacking = is_lacking;
    page->measurer.owner = page;
    page->layout = (Layout){.tree = &page->tree,
                            .cascade = &page->cascade,
                            .motion = &page->motion,
                            .measurer = &page->measurer,
                            .scratch = &page->memory.scratch,
                            .viewport = page->setup.viewport};
    page->list = (DisplayList){.layout = &page->layout, .size = page->setup.viewport};
    *page_marks(page) = (Marks){.tree = &page->tree};
    page->motion = (Motion){.kept = page->motion.kept};
}

void page_reset(Page *page, const Location *location, Room room) {
    Engine *engine = page->engine;
    if (location != &page->location)
        page->location = *location;
    page->serial = ++engine->serial;
    page_data_reset(&page->data);
    page->data.filled_at = engine->now;
    if (page->role != PAGE_OF_UI)
        data_cache_begin_page(&engine->data, page);
    jobs_forget_asker(&engine->jobs, &page->asker);
    page->asker = (Asker){.urgency = page->is_draft ? JOB_AHEAD : JOB_FOR_SCREEN};
    if (page->role == PAGE_MAIN && !page->is_draft)
        room_lend(engine, room.borrowed);
    page->memory.room = room;
    page_memory_reset(&page->memory, size_for(page));
    reset_resources(page);
    reset_scene(page);
    page->messages = (Messages){engine, location->scheme == SCHEME_WEB && engine_serves_visitor(engine),
                                page->messages.is_quiet, page->is_draft ? &page->files.names : NULL,
                                .fault = &page->fault};
    page->diagnostics = (Diagnostics){messages_note, &page->messages, engine->diagnostics.wants_remarks};
    page->markup = (Markup){0};
    page->scripts = (PageScripts){0};
    engine->loads++;
    if (page->visitor)
        values_unbind(&page->visitor->fields);
    page->is_ready = false;
    page->title[0] = '\0';
}

void page_leave(Page *page) {
    Engine *engine = page->engine;
    FOR_EACH_LIST(&page->data.lists, list)
        if (list->has_bookmark && !page->is_draft)
            bookmarks_leave(&engine->bookmarks, list->key, &list->sequencer, engine->now);
    page->data.lists.count = 0;
    players_forget(&engine->players, &page->recordings);
}

void page_take_stage(Page *page, Visitor *visitor) {
    Engine *engine = page->engine;
    page->is_draft = false;
    page->asker.urgency = JOB_FOR_SCREEN;
    /* Asking again makes its questions urgent. */
    page->asker.answers_seen = UINT64_MAX;
    messages_release(&page->messages);
    if (page->role == PAGE_MAIN)
        room_lend(engine, page->memory.room.borrowed);
    if ((page->visitor = visitor))
        values_unbind(page_marks(page)->fields = &visitor->fields);
    FOR_EACH_LIST(&page->data.lists, list) {
        list->sequencer.since = engine->now;
        page->data.due = 0;
    }
    page_recordings_promote(&page->recordings);
}

Painter page_painter(Page *page) {
    return (Painter){.list = &page->list,
                     .typesetter = {&page->font_table, &page->engine->glyphs},
                     .picture = page_pictures_pixels,
                     .tiles = page_pictures_tiles,
                     .recording = page_recordings_presentation,
                     .is_transparent = page->role == PAGE_IN_ZONE || page->role == PAGE_OF_UI};
}

DocumentSpan page_document_of(const Page *page, NodeId node) {
    const Frame *frames = page->rules.frames, *own = frames + tree_node(&page->tree, node)->frame;
    Slice address = own > frames ? names_text(&page->tree.names, own->url)
                                 : slice_of(page->fault.is_set ? "" : page->location.path);
    DocumentSpan document = {slice_hash(address), own->document};
    /* Frames that show the same are told apart by their order. */
    for (const Frame *frame = frames; frame < own; frame++)
        if (frame->url == own->url)
            document.key = hash_mix(document.key, 1);
    return document;
}

void page_restore_changes(Page *page, NodeId document) {
    Visitor *visitor = page->visitor;
    Marks *marks = page_marks(page);
    marks_grow(marks, &page->memory.pool);
    if (!visitor)
        return;
    marks->fields = &visitor->fields;
    values_bind(marks, page_document_of(page, document), visitor->visit);
    changes_restore(&visitor->changes, marks, page_document_of(page, document), visitor->visit);
}

void page_save_changes(Page *page) {
    Visitor *visitor = page->visitor;
    /* An error page may stand in for a moment, and the form be back after it. */
    if (!visitor || page->fault.is_set)
        return;
    changes_forget_states(&visitor->changes, visitor->visit);
    for (uint8_t i = 0; page->is_ready && i < page->rules.frame_count; i++)
        if (page->rules.frames[i].document)
            changes_save(&visitor->changes, page_marks(page),
                         page_document_of(page, page->rules.frames[i].document), visitor->visit);
}

Arena page_spare_memory(Page *page) {
    size_t skipped = (page->memory.pool.used + arena_free_bytes(&page->memory.pool) / 2) / 8 * 8;
    return arena_over(page->memory.pool.base + skipped, page->memory.pool.size - skipped,
                      "the folder's names", &page->memory.layout_ledger);
}

PageFile *page_own_picture(const Page *page) {
    bool has_file = page_is_picture(page) && page->files.records.count >= PAGE_OWN_PICTURE;
    return has_file ? page_file(&page->files, PAGE_OWN_PICTURE) : NULL;
}

bool page_has_lost_its_picture(const Page *page) {
    if (page_viewing(page)->turns && page->pictures.pdf.count)
        return pdf_pages_has_failed(&page->pictures.pdf, pdf_page_id(0, page_viewing(page)->part));
    return page_own_picture(page) && !page_own_picture(page)->size.width;
}

bool page_has_failed(const Page *page) {
    return (page->fault.is_set && page->fault.of_server != LOAD_PENDING) || page_has_lost_its_picture(page) ||
           page->scripts.has_failed;
}

const char *page_shortage(const Page *page) {
    return page->memory.ledger.exhausted ? page->memory.ledger.exhausted
                                         : page->memory.layout_ledger.exhausted;
}

void page_report_shortage(const Page *page, Writer *out) {
    const char *shortage = page_shortage(page);
    if (!strcmp(shortage, "table columns"))
        writer_format(out, "Part of a table is missing: the limit is %d columns.", LIMIT_TABLE_COLUMNS);
    else if (!strcmp(shortage, "frames"))
        writer_format(out, "Some frames are empty: the limit is %d on a page.", LIMIT_FRAMES);
    else
        writer_format(
            out,
            N_("Part of this page is missing: the memory limit for %s was reached. Raise it with --memory."),
            shortage);
    diagnostics_report(&page->engine->diagnostics, SEVERITY_WARNING,
                       &(Source){.name = engine_discreet_name(page->engine, slice_of(page->location.path))},
                       NULL, "%s", writer_string(out));
}
