#include "view/arrivals.h"

#include "formats/formats.h"
#include "formats/picture.h"
#include "media/measure.h"

/* Painting a frame asks for the next, so an animation that is not seen stops by itself. */
static void animate(void *context) {
    Arrivals *arrivals = context;
    PagePictures *pictures = &arrivals->view->page->pictures;
    for (size_t i = pictures->animation_count; i-- > 0;) {
        Animation *animation = &pictures->animations[i];
        if (animation->due > arrivals->view->loop->now)
            continue;
        page_file(pictures->files, animation->id)->frame++;
        view_note_picture(arrivals->view, animation->id);
        *animation = pictures->animations[--pictures->animation_count];
    }
}

static void time_animations(Arrivals *arrivals) {
    PagePictures *pictures = &arrivals->view->page->pictures;
    timer_stop(&arrivals->animation_timer);
    for (size_t i = 0; i < pictures->animation_count; i++) {
        Animation *animation = &pictures->animations[i];
        if (!animation->due)
            animation->due = arrivals->view->loop->now + animation->delay;
        arrivals->animation_timer.due = time_earlier(arrivals->animation_timer.due, animation->due);
    }
}

void arrivals_start(Arrivals *arrivals, View *view) {
    arrivals->view = view;
    loop_add_timer(view->loop, &arrivals->animation_timer, animate, arrivals);
    loop_add_watch(view->loop, &arrivals->decoder, -1, NULL, NULL);
}

void arrivals_close(Arrivals *arrivals) {
    thumbnail_abandon(&arrivals->thumbnail);
}

static bool is_busy(const Arrivals *arrivals) {
    return arrivals->decoder.descriptor >= 0;
}

/* A plain file is read by the worker too, since a stick can be slow. */
static bool start_decoding(Arrivals *arrivals, const Content *content, PictureRequest request) {
    Engine *engine = arrivals->view->page->engine;
    DecodeJob job = {
        .file = -1, .size = (size_t)content->size, .options = pictures_options(&engine->pictures, request)};
    if (!content->inside.length)
        job.file = set_open_file(&engine->set, content->path);
    if (job.file >= 0) {
        job.bytes = memory_reserve(job.size);
    } else {
        Slice bytes = content_load(&engine->set, content, SIZE_MAX);
        job.bytes = (char *)bytes.data;
        job.length = bytes.length;
    }
    if (!worker_start(&engine->pictures.worker, &job))
        return false;
    arrivals->request = request;
    arrivals->decoder.descriptor = engine->pictures.worker.descriptor;
    return true;
}

static void decode_ahead(Arrivals *arrivals) {
    const Page *page = arrivals->view->page;
    Engine *engine = page->engine;
    FileInfo info;
    PictureHeader header;
    if (set_find(&engine->set, arrivals->ahead, &info) != LOAD_OK)
        return;
    PageFile file = {.content = content_of_file(arrivals->ahead, &info), .version = info.version};
    if (picture_measure(&engine->set, &file.content, &header))
        return;
    file.size = header.size;
    file.is_drawing = header.format == FORMAT_SVG;
    Rect place = picture_place(page->viewport, header.size);
    PictureRequest request = page_file_request(&file, &engine->pictures, (Size){place.width, place.height});
    if (!pictures_find(&engine->pictures, request, 0, &(Picture){0}))
        start_decoding(arrivals, &file.content, request);
}

void arrivals_look_ahead(Arrivals *arrivals, const char *path) {
    if (format_is(format_by_name(slice_of(path)), KIND_PICTURE))
        string_set(arrivals->ahead, sizeof arrivals->ahead, slice_of(path));
}

/* Waits for the worker. Returns whether its picture was the oldest wish. */
static bool take_result(Arrivals *arrivals) {
    PagePictures *pictures = &arrivals->view->page->pictures;
    Decoded *decoded = arrivals->thumbnail.process ? thumbnail_finish(&arrivals->thumbnail)
                                                   : worker_finish(&pictures->decoded->worker);
    const PictureWish *wish = page_pictures_wish(pictures);
    arrivals->decoder.descriptor = -1;
    if (!wish || page_pictures_request(pictures, *wish).key != arrivals->request.key) {
        pictures_store(pictures->decoded, arrivals->request, decoded);
        return false;
    }
    view_note_picture(arrivals->view, wish->id);
    page_pictures_grant_wish(pictures, decoded);
    return true;
}

/* Drops the oldest wishes as far as they need no decoding. Returns whether any of those can be painted. */
static bool drop_needless_wishes(Arrivals *arrivals) {
    PagePictures *pictures = &arrivals->view->page->pictures;
    bool has_news = false;
    for (const PictureWish *wish; (wish = page_pictures_wish(pictures)); page_pictures_drop_wish(pictures)) {
        if (!view_shows_picture(arrivals->view, wish->id))
            continue;
        if (!pictures_find(pictures->decoded, page_pictures_request(pictures, *wish), 0, &(Picture){0}))
            break;
        view_note_picture(arrivals->view, wish->id);
        has_news = true;
    }
    return has_news;
}

static bool start_on_wish(Arrivals *arrivals, PictureWish wish) {
    Page *page = arrivals->view->page;
    const PageFile *file = page_file(&page->files, wish.id);
    PictureRequest request = page_pictures_request(&page->pictures, wish);
    if (!file->is_thumbnail)
        return start_decoding(arrivals, &file->content, request);
    if (!thumbnail_start(&arrivals->thumbnail, page->engine, file->content.path, request.size))
        return false;
    arrivals->request = request;
    arrivals->decoder.descriptor = arrivals->thumbnail.ended;
    return true;
}

static void decode_now(Arrivals *arrivals, PictureWish wish) {
    Page *page = arrivals->view->page;
    if (page_file(&page->files, wish.id)->is_thumbnail && !is_busy(arrivals) && start_on_wish(arrivals, wish))
        take_result(arrivals);
    else
        page_pictures_decode_wish(&page->pictures);
}

bool arrivals_advance(Arrivals *arrivals) {
    PagePictures *pictures = &arrivals->view->page->pictures;
    Worker *worker = &pictures->decoded->worker;
    time_animations(arrivals);
    bool has_news =
        (worker_is_done(worker) || thumbnail_is_done(&arrivals->thumbnail)) && take_result(arrivals);
    if (is_busy(arrivals))
        return false;
    has_news |= drop_needless_wishes(arrivals);
    const PictureWish *wish = page_pictures_wish(pictures);
    if (wish)
        return start_on_wish(arrivals, *wish) ? has_news : arrivals_wait(arrivals);
    if (has_news)
        return true;
    page_pictures_end_round(pictures);
    if (arrivals->ahead[0])
        decode_ahead(arrivals);
    arrivals->ahead[0] = '\0';
    return false;
}

bool arrivals_wait(Arrivals *arrivals) {
    PagePictures *pictures = &arrivals->view->page->pictures;
    time_animations(arrivals);
    if (is_busy(arrivals) && page_pictures_wish(pictures) && take_result(arrivals))
        return true;
    if (drop_needless_wishes(arrivals))
        return true;
    const PictureWish *wish = page_pictures_wish(pictures);
    if (!wish) {
        page_pictures_end_round(pictures);
        return false;
    }
    view_note_picture(arrivals->view, wish->id);
    decode_now(arrivals, *wish);
    return true;
}

void arrivals_wait_for_frame(Arrivals *arrivals) {
    View *view = arrivals->view;
    PagePictures *pictures = &view->page->pictures;
    bool shows_more =
        view->is_invalid || memcmp(&view->wanted.scroll, &view->shown.scroll, sizeof(Point)) != 0;
    if (!shows_more || !pictures->ids.count || view->wanted.is_blank || page_pictures_wish(pictures))
        return;
    Painter painter = view_painter(view);
    painter_ask_for_pictures(&painter, view_visible_rect(view));
    size_t room = cache_largest_block(&pictures->decoded->cache) / 4 * 3;
    for (const PictureWish *wish; (wish = page_pictures_wish(pictures));) {
        PictureRequest request = page_pictures_request(pictures, *wish);
        size_t bytes = (size_t)request.size.width * (size_t)request.size.height * sizeof(uint32_t);
        if (bytes > room)
            return;
        room -= bytes;
        if (pictures_find(pictures->decoded, request, 0, &(Picture){0}))
            page_pictures_drop_wish(pictures);
        else
            decode_now(arrivals, *wish);
    }
}
