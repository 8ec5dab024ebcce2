#include "shell/compositor/picture_jobs.h"

#include "graphics/paint/painter.h"
#include "shell/compositor/awaited.h"
#include "shell/compositor/close_up.h"

void picture_jobs_request_frame(View *view) {
    const PagePictures *pictures = &view->page->pictures;
    if (!view->page->is_ready || (!pictures->ids.count && !pictures->pdf.count))
        return;
    Painter painter = view_painter(view);
    painter_ask_for_pictures(&painter, view_visible_rect(view));
}

static size_t bytes_of(PictureRequest request) {
    return (size_t)request.size.width * (size_t)request.size.height * sizeof(uint32_t);
}

bool picture_jobs_fit(const View *view) {
    const PagePictures *pictures = &view->page->pictures;
    size_t bytes = 0;
    for (uint32_t i = pictures->first_miss; i < pictures->misses.count; i++)
        bytes += bytes_of(page_pictures_request(pictures, *POOL_AT(&pictures->misses, PictureMiss, i)));
    /* A picture of a whole long PDF has more than the cache holds, and is painted bit by bit. */
    bool is_screenful = view_viewport(view).height <= view->page->setup.viewport.height;
    return bytes <= cache_largest_block(&view->all->engine->pictures.cache) / 4 * 3 &&
           (is_screenful || !pictures->pdf.count);
}

static bool is_settled(Pictures *pictures, PictureRequest request) {
    return pictures_find(pictures, request, 0, &(Picture){0}) || pictures_failure(pictures, request.file_key);
}

/* Only a menu on the screen is worth building other documents for. */
static bool start_thumbnail(View *view, Thumbnail *thumbnail, PictureMiss miss, PictureRequest request) {
    if (!view_is_seen(view))
        return true;
    if (thumbnail_is_busy(thumbnail) || thumbnail->is_paused)
        return false;
    thumbnail_start(thumbnail, view->all, page_file(&view->page->files, miss.id)->content.path, request);
    awaited_add(view, (Awaited){.job = request.key, .picture = miss.id});
    return true;
}

bool picture_jobs_start(View *view, Thumbnail *thumbnail) {
    PagePictures *pictures = &view->page->pictures;
    bool has_news = false;
    for (const PictureMiss *miss; (miss = page_pictures_miss(pictures)); page_pictures_drop_miss(pictures)) {
        if (!view_shows_picture(view, miss->id))
            continue;
        const PageFile *file = page_file(pictures->files, miss->id);
        PictureRequest request = page_pictures_request(pictures, *miss);
        bool is_under_way = jobs_find(pictures->decoded->jobs, request.key) ||
                            (thumbnail_is_busy(thumbnail) && thumbnail->request.key == request.key);
        if (!is_under_way && !file->is_outdated && is_settled(pictures->decoded, request)) {
            view_note_picture(view, miss->id);
            has_news = true;
        } else if (!is_under_way && file->is_thumbnail) {
            if (!start_thumbnail(view, thumbnail, *miss, request))
                break;
            has_news = true;
        } else if (is_under_way || page_pictures_decode_miss(pictures, view_urgency(view))) {
            awaited_add(view, (Awaited){.job = request.key, .picture = miss->id});
        } else {
            break;
        }
    }
    return has_news;
}

void picture_jobs_start_close_up(View *view) {
    Page *page = view->page;
    Pictures *pictures = &page->engine->pictures;
    CloseUp wanted;
    if (!page->pictures.unmagnified.width && pictures->close_up.file_key)
        pictures_set_close_up(pictures, (CloseUp){0});
    if (view->all->is_moving || !close_up_is_wanted(view, &wanted))
        return;
    float zoom = (float)wanted.whole.width / (float)page->pictures.unmagnified.width;
    PictureRequest request = {hash_pair(wanted.file_key, page->serial), wanted.file_key, wanted.whole, zoom};
    if (pictures_decode(pictures, JOB_FOR_SCREEN,
                        (PictureOrder){request, &page_own_picture(page)->content, .close_up = wanted.part}))
        awaited_add(view, (Awaited){request.key, PAGE_OWN_PICTURE, .is_close_up = true});
}

bool picture_jobs_are_due(const View *view) {
    const PagePictures *pictures = &view->page->pictures;
    for (PictureId id = 0; (id = pdf_pages_next_want(&pictures->pdf, id));)
        if (!pdf_page_want(&pictures->pdf, id)->is_ahead && !view->page->setup.look.is_in_motion)
            return true;
    return (view->awaited.count && view->awaited.serial == view->page->serial) ||
           page_pictures_miss(pictures);
}
