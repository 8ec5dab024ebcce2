#include "shell/compositor/thumbnail.h"

#include "document/page/pipeline.h"
#include "graphics/paint/painter.h"
#include "media/pictures/scale.h"
#include "shell/compositor/draft.h"

enum { PATIENCE = 10000 };

void thumbnail_start(Thumbnail *thumbnail, Views *views, const char *path, PictureRequest request) {
    Engine *engine = views->engine;
    View *view = &thumbnail->view;
    *thumbnail = (Thumbnail){.request = request, .deadline = views->loop->now + PATIENCE, .is_paused = true};
    if (!view_open(view, views, page_open(engine, PAGE_THUMBNAIL), LEVEL_HIDDEN)) {
        pictures_store(&engine->pictures, request, (Decoded){.head.fault = DECODE_NO_MEMORY});
        return;
    }
    Location location = location_of_file(slice_of(path));
    view->wanted.place = (Rect){0, 0, THUMBNAIL_PAGE_WIDTH, THUMBNAIL_PAGE_HEIGHT};
    view->page->setup = (PageSetup){view_viewport(view), 1, .look.fills = true};
    draft_load_guarded(view->page, &location, EXTENT_FIRST_SCREEN);
}

/* A film often starts with black, so its tile is from a little way in. */
void thumbnail_hold_recordings(Thumbnail *thumbnail) {
    Page *page = thumbnail->view.page;
    if (!page)
        return;
    Player *own = page_own_player(page);
    if (own && own->recording.is_known && !thumbnail->has_sought) {
        player_seek(own, &page->engine->players.media, own->recording.facts.length / 10);
        thumbnail->has_sought = true;
    }
    FOR_EACH_PART(page, part)
        FOR_EACH_RECORDING(&part->recordings, recording) {
            if (!recording->player)
                continue;
            recording->player->wants_still |= recording->player->state == PLAYER_PLAYING;
            player_pause(recording->player);
        }
}

static void paint_small(const View *view, const Bitmap *whole, const Bitmap *small) {
    Canvas canvas = canvas_over(*whole, bitmap_rect(whole), view->all->engine->gamma);
    Painter painter = view_painter(view);
    painter_paint(&painter, &canvas);
    /* A screen's pixels have no alpha. */
    for (uint32_t *pixel = whole->pixels; pixel < bitmap_at(whole, 0, whole->height); pixel++)
        *pixel |= COLOR_BLACK;
    scale_down(whole, small);
}

void thumbnail_finish(Thumbnail *thumbnail) {
    enum { WHOLE_BYTES = sizeof(uint32_t) * THUMBNAIL_PAGE_WIDTH * THUMBNAIL_PAGE_HEIGHT };
    View *view = &thumbnail->view;
    Size size = thumbnail->request.size;
    Decoded result = {.head = {.size = size, .frames = 1, .plays = 1, .is_opaque = true}};
    uint32_t *words = memory_reserve(decoded_bytes(&result.head));
    Bitmap whole = {memory_reserve(WHOLE_BYTES), THUMBNAIL_PAGE_WIDTH, THUMBNAIL_PAGE_HEIGHT,
                    THUMBNAIL_PAGE_WIDTH};
    result.output = (HelperOutput){words, words ? decoded_bytes(&result.head) : 0};
    if (view->page->fault.is_set || !words || !whole.pixels)
        result.head.fault = DECODE_DAMAGED;
    else
        paint_small(view, &whole, &(Bitmap){words + 1, size.width, size.height, size.width});
    memory_release(whole.pixels, WHOLE_BYTES);
    pictures_store(&view->all->engine->pictures, thumbnail->request, result);
    view_close(view);
}
