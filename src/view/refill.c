#include "view/refill.h"

#include "page/pipeline.h"
#include "view/likeness.h"

typedef struct {
    KeptMotion motion;
    int64_t marquees_started_at;
    size_t picture_count;
    struct {
        uint64_t key;
        uint32_t frame;
    } pictures[LIMIT_ANIMATIONS];
} Running;

static void keep_running(const Page *page, Running *running) {
    motion_keep(&page->layout, &running->motion);
    running->marquees_started_at = page->marquees_started_at;
    running->picture_count = page->pictures.animation_count;
    for (size_t i = 0; i < running->picture_count; i++) {
        const PageFile *file = page_file(&page->files, page->pictures.animations[i].id);
        running->pictures[i].key = page_file_key(file);
        running->pictures[i].frame = file->frame;
    }
}

static void resume_running(Page *page, const Running *running) {
    page->kept_motion = page->motion.kept = NULL;
    page->marquees_started_at = running->marquees_started_at;
    for (uint32_t id = 1; running->picture_count && id <= page->files.records.count; id++)
        for (size_t i = 0; i < running->picture_count; i++)
            if (page_file_key(page_file(&page->files, id)) == running->pictures[i].key)
                page_file(&page->files, id)->frame = running->pictures[i].frame;
}

/* What it has noted by the numbers of the old page's records would mean nothing in the new one. */
static bool is_settled(const View *view) {
    const Sight *shown = &view->shown, *wanted = &view->wanted;
    return !view->is_invalid && !view->changed_picture_count && !view->scrolled_plane && !shown->focused &&
           !wanted->focused && !shown->pressed && !shown->touched && !shown->highlight.data &&
           !page_marks(view->page)->changed.first && shown->scroll.x == wanted->scroll.x &&
           shown->scroll.y == wanted->scroll.y;
}

bool refill_stage(Stage *stage) {
    View *view = &stage->view;
    Page *page = view->page;
    Running running;
    Likeness before;
    bool was_settled = is_settled(view);
    Point scroll = view->wanted.scroll;
    likeness_take(&before, view);
    keep_running(page, &running);
    page_save_changes(page);
    stage_leave_layout(stage);
    page->kept_motion = &running.motion;
    page->engine->now = loop_unix_time(view->loop);
    bool is_shown = page_load(page, &page->location, EXTENT_WHOLE);
    resume_running(page, &running);
    bool has_moved = view_scroll_to(view, scroll);
    stage_enter_layout(stage);
    view->is_invalid = !was_settled || has_moved;
    likeness_compare(&before, view);
    /* Pictures that are not repainted must go on coming and moving all the same. */
    arrivals_wish_for_frame(&stage->arrivals);
    stage_hold(stage, PICTURE_PATIENCE);
    return is_shown;
}
