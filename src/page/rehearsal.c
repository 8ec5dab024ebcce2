#include "page/rehearsal.h"

#include "page/locate.h"
#include "page/pipeline.h"

static bool has_new_trouble(const Page *page, const Page *shown) {
    for (uint32_t id = 1; id <= page->files.records.count; id++) {
        const char *path = page_file(&page->files, id)->content.path;
        if (web_is_in_trouble(page->engine->web, path) && !page_files_lack(&shown->files, path))
            return true;
    }
    return false;
}

static PageWait rehearse(Page *page, const Page *shown, Location location) {
    LoadStatus status = page_locate(page, &location);
    if (status == LOAD_OK)
        page_load(page, &location, EXTENT_WHOLE);
    if (status == LOAD_PENDING || page->lacks_sheet)
        return AWAITS_TEXT;
    if (page_files_are_awaited(&page->files))
        return AWAITS_PICTURES;
    return has_new_trouble(page, shown) ? AWAITS_RETRY : AWAITS_NOTHING;
}

PageWait page_rehearse(const Page *shown, const Location *location) {
    size_t size = shown->engine->page_memory.size;
    Page *page = memory_reserve(sizeof *page);
    char *memory = memory_reserve(size);
    PageWait wait = AWAITS_NOTHING;
    if (page && memory) {
        page->engine = shown->engine;
        page->viewport = shown->viewport;
        page->zoom = shown->zoom;
        page->rehearsal_memory = memory;
        wait = rehearse(page, shown, *location);
    }
    memory_release(memory, size);
    memory_release(page, sizeof *page);
    return wait;
}

/* The document goes last, so that after a power cut it never lacks a file that it names. */
void page_keep_files(const Page *page, bool replaces) {
    for (uint32_t id = page->files.records.count; page->engine->web && id; id--) {
        const PageFile *file = page_file(&page->files, id);
        if (file->version && url_is_web(slice_of(file->content.path)))
            web_keep(page->engine->web, file->content.path, replaces);
    }
}
