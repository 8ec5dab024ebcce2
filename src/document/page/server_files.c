#include "document/page/server_files.h"

#include "document/page/locate.h"
#include "document/page/pipeline.h"

static bool has_new_trouble(const Page *draft, const Page *shown) {
    for (uint32_t id = 1; id <= draft->files.records.count; id++) {
        const char *path = page_file(&draft->files, id)->content.path;
        if (web_is_in_trouble(draft->engine->web, path) && !page_files_went_without(&shown->files, path))
            return true;
    }
    return false;
}

PageWait page_fetch(Page *draft, const Location *wanted, const Page *shown) {
    Location location = *wanted;
    LoadStatus status = page_locate(draft, &location);
    if (status != LOAD_OK)
        return status == LOAD_PENDING ? AWAITS_TEXT : AWAITS_NOTHING;
    page_load(draft, &location, EXTENT_WHOLE);
    if (draft->files.awaits_sheet)
        return AWAITS_TEXT;
    if (page_files_are_awaited(&draft->files))
        return AWAITS_PICTURES;
    return has_new_trouble(draft, shown) ? AWAITS_RETRY : AWAITS_NOTHING;
}

/* The document goes last, so that after a power cut it never lacks a file that it names. */
void page_keep_files(const Page *page, bool replaces) {
    for (uint32_t id = page->files.records.count; page->engine->web && id; id--) {
        const PageFile *file = page_file(&page->files, id);
        if (file->version && url_is_web(slice_of(file->content.path)))
            web_keep(page->engine->web, file->content.path, replaces);
    }
}
