#include "view/pdf_arrivals.h"

#include "formats/formats.h"
#include "formats/pdf.h"
#include "view/pdf_sight.h"

#include <stdlib.h>

/* How often a page that waits for many answers, or for a conversion, is written again. */
enum { RETELL_AFTER = 500 };

static Pdfs *pdfs_of(const PdfArrivals *arrivals) {
    return &arrivals->view->page->engine->pdfs;
}

static PdfPages *pages_of(const PdfArrivals *arrivals) {
    return &arrivals->view->page->pictures.pdf;
}

static PdfJob *job_of(const PdfArrivals *arrivals, const PdfLane *lane) {
    return &pdfs_of(arrivals)->jobs[lane - arrivals->lanes];
}

static void note_progress(void *context) {
    ((PdfArrivals *)context)->has_answers = true;
}

static void open_lanes(PdfArrivals *arrivals) {
    View *view = arrivals->view;
    if (arrivals->has_lanes)
        return;
    for (size_t i = 0; i < PDF_JOBS; i++)
        lane_open(&arrivals->lanes[i].lane, view->loop, view->page->engine,
                  &pdfs_of(arrivals)->jobs[i].helper);
    loop_add_timer(view->loop, &arrivals->progress_timer, note_progress, arrivals);
    if (pdfs_of(arrivals)->jobs[0].helper.is_busy)
        lane_follow_helper(&arrivals->lanes[0].lane);
    else
        lane_rest(&arrivals->lanes[0].lane);
    pdfs_of(arrivals)->has_head_start = false;
    arrivals->has_lanes = true;
}

static void aim_ahead(PdfArrivals *arrivals, const char *path, int number) {
    string_set(arrivals->next.path, sizeof arrivals->next.path, slice_of(path));
    arrivals->next.number = number;
}

/* What was under way for the page before still ends up in the cache. */
static void notice_new_page(PdfArrivals *arrivals) {
    const Page *page = arrivals->view->page;
    if (pages_of(arrivals)->is_known)
        return;
    pages_of(arrivals)->is_known = true;
    for (size_t i = 0; i < PDF_JOBS; i++)
        arrivals->lanes[i].page = 0;
    arrivals->has_looked_ahead = arrivals->has_answers = false;
    arrivals->next.path[0] = '\0';
    if (page->markup.pdf.view == PDF_SLIDE && page->look.scale == 0)
        aim_ahead(arrivals, page->location.path, page->markup.pdf.page + 1);
}

void pdf_arrivals_look_ahead(PdfArrivals *arrivals, const char *path, int number) {
    if (!format_is_paged(format_by_name(slice_of(path))))
        return;
    notice_new_page(arrivals);
    aim_ahead(arrivals, path, number);
    pdfs_of(arrivals)->is_used = true;
}

static void start(PdfArrivals *arrivals, PdfLane *lane, const PdfWish *wish) {
    pdfs_start(pdfs_of(arrivals), job_of(arrivals, lane), wish);
    lane_follow_helper(&lane->lane);
    lane->page = 0;
}

/* Waits for it. */
static unsigned take_result(PdfArrivals *arrivals, PdfLane *lane) {
    PdfJob *job = job_of(arrivals, lane);
    lane_rest(&lane->lane);
    pdfs_finish(pdfs_of(arrivals), job);
    arrivals->has_answers |=
        job->wish.question.topic < PDF_LINKS || job->wish.question.topic == PDF_CONVERSION;
    if (!lane->page)
        return 0;
    pdf_sight_renew(arrivals->view, lane->page, lane->renewed);
    lane->page = 0;
    return NEWS_PIXELS;
}

static bool is_being_drawn(const PdfArrivals *arrivals, uint64_t file_key, int number) {
    for (const PdfJob *job = pdfs_of(arrivals)->jobs; job < pdfs_of(arrivals)->jobs + PDF_READERS; job++)
        if (job->helper.is_busy && job->wish.question.topic == PDF_PIXELS &&
            job->wish.question.file_key == file_key && job->wish.question.page == number)
            return true;
    return false;
}

/* As many rows of the tiles under `part` as may be asked for at once. */
static Rect first_rows(const Cache *cache, TileSet set, Size shown, Rect part) {
    Rect rows = tiles_under(set, shown, part);
    int64_t most = tiles_most_pixels(cache) / int_max(1, rows.width) / TILE_SIDE * TILE_SIDE;
    rows.height = (int)time_earlier(rows.height, time_later(TILE_SIDE, most));
    return rows;
}

/* Returns whether there is something to paint at once. */
static bool grant(PdfArrivals *arrivals, PdfLane *lane, PictureId id) {
    PdfPages *pages = pages_of(arrivals);
    const PdfFile *file = &pdf_page_document(pages, id)->file;
    PageWant want = *pdf_page_want(pages, id);
    Rect part = want.is_ahead ? want.part
                              : rect_intersection(want.part, pdf_sight_of(arrivals->view, id, want.shown));
    TileSet set = pdf_pages_tile_set(pages, file->key, pdf_page_number(id), want.shown);
    Rect rows = first_rows(pages->pdfs->tiles, set, want.shown, part),
         renewed = tiles_place(set, want.shown, rows);
    Rect lacking = pdf_pages_has_failed(pages, id) ? (Rect){0} : tiles_lacking(pages->pdfs->tiles, set, rows);
    Rect below = {part.x, rect_bottom(renewed), part.width, part.height};
    pdf_pages_reduce_want(pages, id, rect_intersection(part, below));
    if (rect_is_empty(lacking)) {
        if (!want.is_ahead)
            pdf_sight_renew(arrivals->view, id, renewed);
        return !want.is_ahead;
    }
    PdfWish wish = pdfs_wish_for_pixels(pages->pdfs, file, pdf_page_number(id), set.whole, lacking);
    start(arrivals, lane, &wish);
    lane->page = want.is_ahead ? 0 : id;
    lane->renewed = renewed;
    return false;
}

static PictureId next_want(const PdfArrivals *arrivals, bool is_ahead) {
    const PdfPages *pages = pages_of(arrivals);
    /* Under a pinch, the size that it lacks is gone in a moment. */
    if (arrivals->view->page->look.is_in_motion)
        return 0;
    for (PictureId id = 0; (id = pdf_pages_next_want(pages, id));)
        if (pdf_page_want(pages, id)->is_ahead == is_ahead &&
            !is_being_drawn(arrivals, pdf_page_document(pages, id)->file.key, pdf_page_number(id)))
            return id;
    return 0;
}

/* Goes on until the lane is busy. Returns whether there is something to paint at once. */
static bool grant_wants(PdfArrivals *arrivals, PdfLane *lane, bool is_ahead) {
    bool has_news = false;
    for (PictureId id; !lane_is_busy(&lane->lane) && (id = next_want(arrivals, is_ahead));)
        has_news |= grant(arrivals, lane, id);
    return has_news;
}

static void draw_next_slide(PdfArrivals *arrivals, PdfLane *lane) {
    const Page *page = arrivals->view->page;
    Pdfs *pdfs = pdfs_of(arrivals);
    NextSlide *next = &arrivals->next;
    FileInfo info;
    Reader reader = page_reader(page);
    const Format *format =
        set_find(pdfs->set, next->path, &info) == LOAD_OK ? format_of_file(&reader, next->path) : NULL;
    PdfFile file = format_pdf_file(format, next->path, &info);
    Size shown = format_is_paged(format)
                     ? pdf_slide_size(pdfs, &file, next->number, page->viewport, page->look.fills)
                     : (Size){0};
    if (format_is_paged(format) && pdfs_recall(pdfs, &file, PDF_SURVEY, 0).is_pending &&
        !pdfs_recall(pdfs, &file, PDF_CONVERSION, 0).fault)
        return;
    TileSet set = pdf_pages_tile_set(pages_of(arrivals), file.key, next->number, shown);
    Rect lacking = tiles_lacking(
        pdfs->tiles, set, first_rows(pdfs->tiles, set, shown, (Rect){0, 0, shown.width, shown.height}));
    if (!rect_is_empty(lacking) && !pdfs_recall(pdfs, &file, PDF_PIXELS, next->number).fault &&
        !is_being_drawn(arrivals, file.key, next->number)) {
        PdfWish wish = pdfs_wish_for_pixels(pdfs, &file, next->number, set.whole, lacking);
        start(arrivals, lane, &wish);
    }
    next->path[0] = '\0';
}

/* Once for each half of the reach, since a page is read from its start for any part of it. */
static void look_ahead(PdfArrivals *arrivals) {
    View *view = arrivals->view;
    Point scroll = view->wanted.scroll, from = arrivals->looked_from;
    if (view->page->markup.pdf.view != PDF_COLUMN || view->wanted.is_blank ||
        (arrivals->has_looked_ahead &&
         abs(scroll.y - from.y) + abs(scroll.x - from.x) <= pdf_sight_reach(view) / 2))
        return;
    pdf_sight_look_ahead(view, arrivals->has_looked_ahead && scroll.y < from.y ? -1 : 1);
    arrivals->has_looked_ahead = true;
    arrivals->looked_from = scroll;
}

/* NULL while one is at something that is still expected soon. If both are slow, one at a page that has left
 * the screen gives way to a page that is on it. */
static PdfLane *free_reader(PdfArrivals *arrivals) {
    PdfLane *found = NULL, *needless = NULL;
    for (PdfLane *lane = arrivals->lanes + PDF_READERS; lane-- > arrivals->lanes;) {
        const PdfQuestion *question = &job_of(arrivals, lane)->wish.question;
        if (!lane_is_busy(&lane->lane))
            found = lane;
        else if (!lane_is_slow(&lane->lane))
            return NULL;
        else if (question->topic >= PDF_LINKS &&
                 (!lane->page || !view_shows_picture(arrivals->view, lane->page)))
            needless = lane;
    }
    if (found || !needless || !(next_want(arrivals, false) || pdfs_of(arrivals)->is_page_waiting))
        return found;
    lane_rest(&needless->lane);
    helper_stop(needless->lane.helper);
    return needless;
}

static void start_wish(PdfArrivals *arrivals, PdfLane *lane) {
    PdfWish wish;
    if (!lane_is_busy(&lane->lane) &&
        pdfs_take_wish(pdfs_of(arrivals), lane == &arrivals->lanes[PDF_CONVERTER], &wish))
        start(arrivals, lane, &wish);
}

/* One that the screen has waited for keeps its place, or the slides after it could stop it time and again. */
static void follow_conversions(PdfArrivals *arrivals) {
    Pdfs *pdfs = pdfs_of(arrivals);
    Helper *helper = &pdfs->jobs[PDF_CONVERTER].helper;
    if (pdfs->is_page_waiting || !helper->is_busy)
        helper_set_ahead(helper, !pdfs->is_page_waiting);
    if (pdfs->is_page_waiting || (pdfs->wish_count && !helper->is_busy && pdfs_may_convert_ahead(pdfs)))
        start_wish(arrivals, &arrivals->lanes[PDF_CONVERTER]);
}

unsigned pdf_arrivals_link(PdfArrivals *arrivals) {
    bool may_link =
        pages_of(arrivals)->count && !arrivals->is_moving && !arrivals->view->page->layout.is_partial;
    return may_link && pdf_sight_link(arrivals->view) ? NEWS_LINKS : 0;
}

static unsigned keep_reader_busy(PdfArrivals *arrivals, PdfLane *lane) {
    if (grant_wants(arrivals, lane, false))
        return NEWS_PIXELS;
    if (lane_is_busy(&lane->lane))
        return 0;
    unsigned news = pdf_arrivals_link(arrivals);
    start_wish(arrivals, lane);
    if (arrivals->next.path[0] && !lane_is_busy(&lane->lane))
        draw_next_slide(arrivals, lane);
    start_wish(arrivals, lane);
    if (!lane_is_busy(&lane->lane))
        look_ahead(arrivals);
    grant_wants(arrivals, lane, true);
    return news;
}

/* A menu waits for many titles, and is not written again for each. */
static unsigned tell_page(PdfArrivals *arrivals) {
    const Pdfs *pdfs = pdfs_of(arrivals);
    int64_t now = arrivals->view->loop->now;
    if (!pdfs->is_page_waiting || arrivals->is_moving)
        return 0;
    if (arrivals->view->page->markup.pdf.view == PDF_CONVERTING && !timer_is_set(&arrivals->progress_timer))
        timer_set(&arrivals->progress_timer, RETELL_AFTER);
    bool expects_more = !arrivals->view->page->markup.pdf.view && pdfs->jobs[0].helper.is_busy &&
                        !lane_is_slow(&arrivals->lanes[0].lane) && now < arrivals->told_at + RETELL_AFTER;
    if (!arrivals->has_answers || expects_more)
        return 0;
    arrivals->has_answers = false;
    arrivals->told_at = now;
    return NEWS_ANSWERS;
}

unsigned pdf_arrivals_advance(PdfArrivals *arrivals) {
    Pdfs *pdfs = pdfs_of(arrivals);
    if (!pdfs->is_used)
        return 0;
    open_lanes(arrivals);
    notice_new_page(arrivals);
    /* Each is painted before the next can push it out of the cache. */
    for (PdfLane *lane = arrivals->lanes; lane < arrivals->lanes + PDF_JOBS; lane++)
        if (lane_is_done(&lane->lane) && take_result(arrivals, lane))
            return NEWS_PIXELS;
    /* Nothing is begun for a page that is about to be written again. */
    if (arrivals->view->page->markup.pdf.view && tell_page(arrivals))
        return NEWS_ANSWERS;
    PdfLane *reader = free_reader(arrivals);
    unsigned news = reader ? keep_reader_busy(arrivals, reader) : 0;
    follow_conversions(arrivals);
    if (!pdfs->jobs[0].helper.process)
        pdfs_forget_copy(pdfs);
    return news | tell_page(arrivals);
}

unsigned pdf_arrivals_wait(PdfArrivals *arrivals) {
    if (!pages_of(arrivals)->count)
        return 0;
    open_lanes(arrivals);
    PdfLane *lane = &arrivals->lanes[0];
    unsigned news = grant_wants(arrivals, lane, false) ? NEWS_PIXELS : 0;
    if (lane_is_busy(&lane->lane))
        news |= take_result(arrivals, lane);
    return news;
}

bool pdf_arrivals_are_due(const PdfArrivals *arrivals) {
    const PdfPages *pages = pages_of(arrivals);
    for (size_t i = 0; i < PDF_READERS; i++)
        if (pages->is_known && arrivals->lanes[i].page)
            return true;
    for (PictureId id = 0; (id = pdf_pages_next_want(pages, id));)
        if (!pdf_page_want(pages, id)->is_ahead)
            return true;
    return arrivals->view->page->markup.pdf.view == PDF_OPENING && pdfs_of(arrivals)->is_page_waiting;
}
