#include "page/page.h"

#include "forms/values.h"
#include "page/measurers.h"

/* A warning may quote the page, and a visitor's own page is not for the log. */
static void note_diagnostic(void *context, const Diagnostic *diagnostic) {
    Page *page = context;
    const Diagnostics *outer = &page->engine->diagnostics;
    Diagnostic told = *diagnostic;
    bool is_personal = page->location.scheme == SCHEME_WEB && engine_serves_visitor(page->engine);
    told.file = engine_discreet_name(page->engine, told.file);
    if (!page->rehearsal_memory && !page->is_quiet && (!is_personal || told.severity == SEVERITY_ERROR))
        outer->listen(outer->context, &told);
    fault_note(&page->fault, &told);
}

static bool is_lacking(void *context) {
    const Page *page = context;
    return page->pictures.lacking || (!page->rehearsal_memory && page->fonts.fonts->declared.is_lacking);
}

void page_reset(Page *page, const Location *location) {
    Engine *engine = page->engine;
    char *memory = page->rehearsal_memory;
    if (location != &page->location)
        page->location = *location;
    if (!memory) {
        if (page->room.loan && page->owner.drop_search)
            page->owner.drop_search(page->owner.context);
        room_lend(engine, page->room.loan);
        memory = engine->page_memory.base;
        memory_forget(&engine->page_memory);
        fonts_forget_page(engine->fonts);
        engine->pdfs.wish_count = 0;
        engine->pdfs.is_page_waiting = false;
        players_begin_page(&engine->players);
        data_cache_begin_page(&engine->data);
    }
    page->ledger = page->layout_ledger = (Ledger){.prepare = memory_prepare};
    page->diagnostics = (Diagnostics){note_diagnostic, page, engine->diagnostics.wants_remarks};
    page->memory = arena_over(memory, engine->page_memory.size, "the text of the files", &page->ledger);
    page->scratch =
        arena_carve(&page->memory, arena_share(&page->memory, page->room.is_tight ? 2 : 4), "working space");
    page_files_reset(
        &page->files, &engine->set,
        arena_carve(&page->memory, room_share(page->room, &page->memory, 3), "pictures and sheets"));
    page_pictures_reset(&page->pictures, &page->files, &page->cascade, &engine->pictures);
    page->pictures.grammar = &engine->generic_grammar;
    page->pictures.pdf = (PdfPages){.pdfs = &engine->pdfs, .viewport = page->viewport};
    page->pictures.is_rehearsed = page->rehearsal_memory;
    page->clips =
        (PageClips){.pictures = &page->pictures, .players = page->rehearsal_memory ? NULL : &engine->players};
    page->fonts = (PageFonts){engine->fonts, &page->files, &page->rules};

    page->measurer =
        page->rehearsal_memory ? measurer_that_guesses(&page->fonts) : measurer_of_fonts(engine->fonts);
    page->measurer.picture_context = &page->pictures;
    page->measurer.picture = page_pictures_size;
    page->measurer.picture_links = page_pictures_links;
    page->measurer.picture_words = page_pictures_words;
    page->measurer.clip_context = &page->clips;
    page->measurer.clip = page_clips_shape;
    page->measurer.is_lacking = is_lacking;
    page->measurer.owner = page;
    page->layout = (Layout){.tree = &page->tree,
                            .cascade = &page->cascade,
                            .motion = &page->motion,
                            .measurer = &page->measurer,
                            .scratch = &page->scratch,
                            .viewport = page->viewport};
    page->list = (DisplayList){.layout = &page->layout, .size = page->viewport};
    *page_marks(page) = (Marks){.tree = &page->tree};
    page->motion = (Motion){.kept = page->kept_motion};
    page->data.is_filled = false;
    page->data.due = page->data.refresh = NEVER;
    page->marquees_started_at = 0;
    page->markup = (Markup){0};
    page->document_count = 0;
    values_unbind(&page->fields);
    page->is_ready = page->lacks_sheet = false;
    page->title[0] = '\0';
}

Painter page_painter(Page *page) {
    return (Painter){.list = &page->list,
                     .typesetter = {page->engine->fonts, &page->engine->glyphs},
                     .picture = page_pictures_pixels,
                     .tiles = page_pictures_tiles,
                     .clip = page_clips_sight};
}

void page_add_document(Page *page, NodeId first, Slice address) {
    DocumentSpan document = {slice_hash(address), {first, page->tree.nodes.count - 1}};
    for (size_t i = 0; i < page->document_count; i++)
        if (page->documents[i].key == document.key)
            document.key = hash_mix(document.key, 1);
    page->documents[page->document_count++] = document;
    marks_grow(page_marks(page), &page->memory);
    page_marks(page)->fields = &page->fields;
    values_bind(page_marks(page), document, page->visit);
    changes_restore(&page->changes, page_marks(page), document, page->visit);
}

DocumentSpan page_document_of(const Page *page, NodeId node) {
    size_t index = page->document_count - 1;
    while (index && node < page->documents[index].nodes.first)
        index--;
    return page->documents[index];
}

void page_save_changes(Page *page) {
    /* An error page may stand in for a moment, and the form be back after it. */
    if (page->fault.is_set)
        return;
    changes_forget_states(&page->changes, page->visit);
    for (size_t i = 0; i < page->document_count; i++)
        changes_save(&page->changes, page_marks(page), page->documents[i], page->visit);
}

Arena page_spare_memory(Page *page) {
    size_t skipped = (page->memory.used + arena_free_bytes(&page->memory) / 2) / 8 * 8;
    return arena_over(page->memory.base + skipped, page->memory.size - skipped, "the folder's names",
                      &page->layout_ledger);
}

PageFile *page_own_picture(const Page *page) {
    bool has_file = page_is_picture(page) && page->files.records.count >= PAGE_OWN_PICTURE;
    return has_file ? page_file(&page->files, PAGE_OWN_PICTURE) : NULL;
}

bool page_has_lost_its_picture(const Page *page) {
    if (page->markup.pdf.view == PDF_SLIDE && page->pictures.pdf.count)
        return pdf_pages_has_failed(&page->pictures.pdf, pdf_page_id(0, page->markup.pdf.page));
    return page_own_picture(page) && !page_own_picture(page)->size.width;
}

const char *page_shortage(const Page *page) {
    return page->ledger.exhausted ? page->ledger.exhausted : page->layout_ledger.exhausted;
}

void page_report_shortage(const Page *page, Writer *out) {
    const char *shortage = page_shortage(page);
    if (!strcmp(shortage, "table columns"))
        writer_format(out, "Part of a table is missing: the limit is %d columns.", LIMIT_TABLE_COLUMNS);
    else if (!strcmp(shortage, "frames"))
        writer_format(out, "Some frames are empty: the limit is %d on a page.", LIMIT_FRAMES);
    else
        writer_format(
            out, "Part of this page is missing: the memory limit for %s was reached. Raise it with --memory.",
            shortage);
    diagnostics_report(&page->engine->diagnostics, SEVERITY_WARNING,
                       &(Source){.name = engine_discreet_name(page->engine, slice_of(page->location.path))},
                       NULL, "%s", writer_string(out));
}
