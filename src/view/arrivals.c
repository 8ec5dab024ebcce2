#include "view/arrivals.h"

#include "formats/formats.h"
#include "formats/picture.h"
#include "media/measure.h"
#include "view/close_up.h"

void arrivals_close(Arrivals *arrivals) {
    arrivals->view->page->engine->pictures.expect_drawing = (Callback){0};
    for (size_t i = 0; i < PICTURE_HELPERS; i++)
        lane_close(&arrivals->lanes[i]);
}

static PagePictures *pictures_of(const Arrivals *arrivals) {
    return &arrivals->view->page->pictures;
}

/* The page may be another by now. */
static bool is_for_page(const Arrivals *arrivals, const Lane *lane) {
    const PageFiles *files = pictures_of(arrivals)->files;
    return lane->picture && lane->picture <= files->records.count &&
           page_file_key(page_file(files, lane->picture)) == lane->request.file_key;
}

static void aim(Lane *lane, PictureId picture, PictureRequest request) {
    lane->picture = picture;
    lane->request = request;
    lane->close_up = (CloseUp){0};
    lane->is_wanted_twice = false;
}

static void start_decoding(Lane *lane, const Content *content) {
    DecodeRequest request = pictures_decode_request(&lane->engine->pictures, lane->request);
    lane_start_decoding(lane, content, &request);
}

/* Its library takes as long to load as the first page does, so the helper is given an empty one meanwhile. */
static void prepare_for_drawing(void *context) {
    Arrivals *arrivals = context;
    Lane *lane = &arrivals->lanes[0];
    if (arrivals->view->frames || lane->helper->process || lane_is_busy(lane))
        return;
    Slice empty = SLICE("<svg xmlns='http://www.w3.org/2000/svg' width='1' height='1'/>");
    aim(lane, 0, pictures_request(&lane->engine->pictures, slice_hash(empty), (Size){1, 1}, (Size){1, 1}, 1));
    start_decoding(lane, &(Content){.path = "", .size = empty.length, .inside = empty});
}

void arrivals_start(Arrivals *arrivals, View *view, bool is_awaited) {
    Engine *engine = view->page->engine;
    arrivals->view = view;
    for (size_t i = 0; i < PICTURE_HELPERS; i++)
        lane_open(&arrivals->lanes[i], view->loop, engine, &engine->pictures.helpers[i]);
    if (!is_awaited)
        engine->pictures.expect_drawing = (Callback){prepare_for_drawing, arrivals};
}

static void start_oldest_wish(Arrivals *arrivals, Lane *lane) {
    PagePictures *pictures = pictures_of(arrivals);
    PictureWish wish = *page_pictures_wish(pictures);
    PageFile *file = page_file(pictures->files, wish.id);
    file->is_outdated = false;
    page_pictures_drop_wish(pictures);
    aim(lane, wish.id, page_pictures_request(pictures, wish));
    if (!file->is_thumbnail)
        start_decoding(lane, &file->content);
    else if (!lane_start_thumbnail(lane, file->content.path, lane->request.size))
        pictures_store(pictures->decoded, lane->request, (Decoded){.head.fault = DECODE_NO_MEMORY});
}

/* Returns whether there was one to start. */
static bool start_close_up(Arrivals *arrivals, Lane *lane) {
    Page *page = arrivals->view->page;
    Pictures *pictures = page->pictures.decoded;
    CloseUp wanted;
    if (!page->pictures.unmagnified.width && pictures->close_up.file_key)
        pictures_set_close_up(pictures, (CloseUp){0});
    for (size_t i = 0; i < PICTURE_HELPERS; i++)
        if (lane_is_busy(&arrivals->lanes[i]) && arrivals->lanes[i].close_up.file_key)
            return false;
    if (arrivals->is_moving || !close_up_is_wanted(arrivals->view, &wanted))
        return false;
    float zoom = (float)wanted.whole.width / (float)page->pictures.unmagnified.width;
    aim(lane, PAGE_OWN_PICTURE,
        (PictureRequest){.file_key = wanted.file_key, .size = wanted.whole, .zoom = zoom});
    lane->close_up = wanted;
    DecodeRequest request = pictures_decode_request(pictures, lane->request);
    request.part = wanted.part;
    request.most_pixels = 0;
    lane_start_decoding(lane, &page_own_picture(page)->content, &request);
    return true;
}

static bool is_settled(Pictures *pictures, PictureRequest request) {
    return pictures_find(pictures, request, 0, &(Picture){0}) || pictures_failure(pictures, request.file_key);
}

static Lane *lane_with(Arrivals *arrivals, PictureRequest request) {
    for (size_t i = 0; i < PICTURE_HELPERS; i++)
        if (lane_is_busy(&arrivals->lanes[i]) && arrivals->lanes[i].request.key == request.key)
            return &arrivals->lanes[i];
    return NULL;
}

static void start_ahead(Arrivals *arrivals, Lane *lane) {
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
    Size size = picture_scaled(header.size,
                               picture_usual_scale(arrivals->ahead_room, header.size, arrivals->ahead_fills));
    PictureRequest request =
        page_file_request(&(PagePictures){.decoded = &engine->pictures, .is_alone = true}, &file, size);
    if (is_settled(&engine->pictures, request) || lane_with(arrivals, request))
        return;
    aim(lane, 0, request);
    start_decoding(lane, &file.content);
}

void arrivals_look_ahead(Arrivals *arrivals, const char *path, Size room, bool fills) {
    if (!format_is(format_by_name(slice_of(path)), KIND_PICTURE))
        return;
    string_set(arrivals->ahead, sizeof arrivals->ahead, slice_of(path));
    arrivals->ahead_room = room;
    arrivals->ahead_fills = fills;
}

static void take_close_up(const Page *page, CloseUp close_up) {
    Pictures *pictures = &page->engine->pictures;
    pictures_set_close_up(pictures, close_up);
    if (!close_up.decoded.head.fault)
        return;
    char buffer[256];
    Writer cause = writer_over(buffer, sizeof buffer);
    decode_write_fault(close_up.decoded.head.fault, &pictures->rules, &cause);
    diagnostics_report(&page->engine->diagnostics, SEVERITY_WARNING,
                       &(Source){.name = slice_of(page->location.path)}, NULL, "magnified, the picture %s",
                       writer_string(&cause));
}

/* Waits for it. Returns whether there is something new to paint. */
static bool take_result(Arrivals *arrivals, Lane *lane) {
    PagePictures *pictures = pictures_of(arrivals);
    Decoded decoded = lane_finish(lane);
    if (!is_for_page(arrivals, lane)) {
        if (lane->close_up.file_key)
            helper_release_output(&decoded.output);
        else
            pictures_store(pictures->decoded, lane->request, decoded);
        return false;
    }
    lane->close_up.decoded = decoded;
    if (lane->close_up.file_key)
        take_close_up(arrivals->view->page, lane->close_up);
    else
        page_pictures_grant(pictures, lane->picture, lane->request, decoded);
    view_note_picture(arrivals->view, lane->picture);
    if (lane->is_wanted_twice)
        view_invalidate(arrivals->view);
    return true;
}

/* Drops the oldest wishes as far as they need no decoding of their own. Returns whether any of those can be
 * painted. */
static bool drop_needless_wishes(Arrivals *arrivals) {
    PagePictures *pictures = pictures_of(arrivals);
    bool has_news = false;
    for (const PictureWish *wish; (wish = page_pictures_wish(pictures)); page_pictures_drop_wish(pictures)) {
        if (!view_shows_picture(arrivals->view, wish->id))
            continue;
        PictureRequest request = page_pictures_request(pictures, *wish);
        Lane *lane = lane_with(arrivals, request);
        if (lane) {
            lane->is_wanted_twice |= is_for_page(arrivals, lane) && lane->picture != wish->id;
            lane->picture = wish->id;
            continue;
        }
        if (!is_settled(pictures->decoded, request) || page_file(pictures->files, wish->id)->is_outdated)
            break;
        view_note_picture(arrivals->view, wish->id);
        has_news = true;
    }
    return has_news;
}

/* Another helper for it costs little: its library loads at once, and all of them together stay within the
 * memory of one even if each holds its whole picture. */
static bool is_light(const Arrivals *arrivals, const PictureWish *wish) {
    const PagePictures *pictures = pictures_of(arrivals);
    const PageFile *file = page_file(pictures->files, wish->id);
    uint64_t bytes = (uint64_t)file->size.width * (uint64_t)file->size.height * sizeof(uint32_t);
    return !file->is_drawing && !file->is_thumbnail && !file->is_camera &&
           bytes <= helper_memory_limit(&pictures->decoded->rules) / PICTURE_HELPERS;
}

/* NULL while `most_at_once` are at pictures that are still expected soon. */
static Lane *free_lane(Arrivals *arrivals, int most_at_once) {
    enum { FOR_SLOW_ONES = 1 };
    Lane *found = NULL;
    int under_way = 0;
    for (int i = PICTURE_HELPERS; i-- > 0;) {
        Lane *lane = &arrivals->lanes[i];
        under_way += lane_is_busy(lane) && !lane_is_slow(lane);
        if (!lane_is_busy(lane) && i < most_at_once + FOR_SLOW_ONES)
            found = lane;
    }
    return under_way < most_at_once ? found : NULL;
}

/* Returns whether there is something new to paint. */
static bool start_wishes(Arrivals *arrivals) {
    for (bool has_news = false;;) {
        has_news |= drop_needless_wishes(arrivals);
        const PictureWish *wish = page_pictures_wish(pictures_of(arrivals));
        Lane *lane = wish ? free_lane(arrivals, is_light(arrivals, wish) ? crew_count_cores() : 1) : NULL;
        if (!lane)
            return has_news;
        start_oldest_wish(arrivals, lane);
        if (!lane_is_busy(lane))
            return true;
    }
}

bool arrivals_advance(Arrivals *arrivals) {
    PagePictures *pictures = pictures_of(arrivals);
    bool has_news = false;
    for (size_t i = 0; i < PICTURE_HELPERS; i++)
        if (lane_is_done(&arrivals->lanes[i]))
            has_news |= take_result(arrivals, &arrivals->lanes[i]);
    has_news |= start_wishes(arrivals);
    Lane *lane = free_lane(arrivals, 1);
    if (has_news || !lane || page_pictures_wish(pictures))
        return has_news;
    page_pictures_end_round(pictures);
    if (start_close_up(arrivals, lane))
        return false;
    if (arrivals->ahead[0])
        start_ahead(arrivals, lane);
    arrivals->ahead[0] = '\0';
    return false;
}

/* Whoever waits for every picture needs only one lane, and always finds that free. */
bool arrivals_wait(Arrivals *arrivals) {
    PagePictures *pictures = pictures_of(arrivals);
    Lane *lane = &arrivals->lanes[0];
    if (drop_needless_wishes(arrivals))
        return true;
    if (page_pictures_wish(pictures)) {
        start_oldest_wish(arrivals, lane);
    } else {
        page_pictures_end_round(pictures);
        if (!start_close_up(arrivals, lane))
            return false;
    }
    if (lane_is_busy(lane))
        take_result(arrivals, lane);
    return true;
}

void arrivals_wish_for_frame(Arrivals *arrivals) {
    Painter painter = view_painter(arrivals->view);
    painter_ask_for_pictures(&painter, view_visible_rect(arrivals->view));
}

void arrivals_wait_for_frame(Arrivals *arrivals) {
    View *view = arrivals->view;
    PagePictures *pictures = pictures_of(arrivals);
    Lane *lane = &arrivals->lanes[0];
    bool shows_more =
        view->is_invalid || memcmp(&view->wanted.scroll, &view->shown.scroll, sizeof(Point)) != 0;
    if (!shows_more || (!pictures->ids.count && !pictures->pdf.count) || view->wanted.is_blank ||
        page_pictures_wish(pictures))
        return;
    arrivals_wish_for_frame(arrivals);
    size_t room = cache_largest_block(&pictures->decoded->cache) / 4 * 3;
    for (const PictureWish *wish; (wish = page_pictures_wish(pictures));) {
        PictureRequest request = page_pictures_request(pictures, *wish);
        size_t bytes = (size_t)request.size.width * (size_t)request.size.height * sizeof(uint32_t);
        if (bytes > room)
            return;
        room -= bytes;
        if (is_settled(pictures->decoded, request))
            page_pictures_drop_wish(pictures);
        else
            start_oldest_wish(arrivals, lane);
        if (lane_is_busy(lane))
            page_pictures_grant(pictures, lane->picture, request, lane_finish(lane));
    }
}

bool arrivals_are_due(const Arrivals *arrivals) {
    for (size_t i = 0; i < PICTURE_HELPERS; i++)
        if (lane_is_busy(&arrivals->lanes[i]) && is_for_page(arrivals, &arrivals->lanes[i]))
            return true;
    return page_pictures_wish(pictures_of(arrivals));
}

bool arrivals_are_near(const Arrivals *arrivals) {
    for (const Lane *lane = arrivals->lanes; lane < arrivals->lanes + PICTURE_HELPERS; lane++)
        if (lane_is_busy(lane) && !lane_is_slow(lane))
            return arrivals_are_due(arrivals);
    return false;
}
