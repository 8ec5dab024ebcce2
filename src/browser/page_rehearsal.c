/* A rehearsal builds a page out of sight, only to ask for the files that it needs. It has memory of its own
 * and guesses the size of text, so the page on screen and its fonts are left alone. */
#include "browser/page.h"

static FontMetrics guess_font(void *context, const FontRequest *request) {
    Length size = length_from_pixels(request->size);
    page_ask_for_fonts(context, request);
    return (FontMetrics){
        (FontId)request->size, size, size / 4, size + size / 4, request->size / 2, request->size / 2,
        request->size / 4};
}

static float guess_width(void *context, FontId font, Slice text, uint32_t next) {
    (void)context;
    (void)next;
    return (float)font * (float)text.length / 2;
}

static FontMetrics no_taller_font(void *context, FontId font, Slice text) {
    (void)context;
    (void)text;
    return (FontMetrics){.id = font};
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the measurer decides the signature */
static void leave_whole(void *context, Slice language, Slice word, bool *points) {
    (void)context;
    (void)language;
    (void)word;
    (void)points;
}

static void keep_order(void *context, const uint32_t *characters, size_t count, bool is_rtl,
                       uint8_t *levels) {
    (void)context;
    (void)characters;
    memset(levels, is_rtl, count);
}

static void leave_unmarked(void *context, Slice text, Writer *out) {
    (void)context;
    writer_put(out, text);
}

Measurer page_guessing_measurer(Page *page, Measurer real) {
    return (Measurer){page,        guess_font, guess_width,    no_taller_font,      real.may_break,
                      leave_whole, keep_order, leave_unmarked, real.is_punctuation, page,
                      real.picture};
}

static bool lacks(const Page *page, const char *path) {
    for (PictureId id = 1; id <= page->files.count; id++)
        if (!page_file(page, id)->version && !strcmp(page_file(page, id)->path, path))
            return true;
    return false;
}

static bool has_new_trouble(const Page *page, const Page *shown) {
    for (PictureId id = 1; id <= page->files.count; id++)
        if (web_is_in_trouble(page->engine->web, page_file(page, id)->path) &&
            !lacks(shown, page_file(page, id)->path))
            return true;
    return false;
}

PageWait page_rehearse(const Page *shown, const Location *wanted) {
    size_t size = shown->engine->page_memory.size;
    Page *page = memory_reserve(sizeof *page);
    char *memory = memory_reserve(size);
    PageWait wait = AWAITS_NOTHING;
    if (page && memory) {
        Location location = *wanted;
        *page = (Page){.engine = shown->engine,
                       .viewport = shown->viewport,
                       .zoom = shown->zoom,
                       .rehearsal_memory = memory};
        LoadStatus status = page_locate(page, &location);
        if (status == LOAD_OK)
            page_load(page, &location, EXTENT_WHOLE);
        wait = status == LOAD_PENDING || page->lacks_sheet ? AWAITS_TEXT
               : page_awaits_files(page)                   ? AWAITS_PICTURES
               : has_new_trouble(page, shown)              ? AWAITS_RETRY
                                                           : AWAITS_NOTHING;
    }
    memory_release(memory, size);
    memory_release(page, sizeof *page);
    return wait;
}
