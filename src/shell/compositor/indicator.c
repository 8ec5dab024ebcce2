#include "shell/compositor/indicator.h"

enum { STAYS = 700, FADE_STEP = 50, FADE_STEPS = 5, OPACITY = 200 };

Rect indicator_rect(const View *view) {
    Size viewport = view_viewport(view);
    int width = finger_size(viewport) / 7, track = viewport.height - width,
        height = view->page->list.size.height;
    if (height <= viewport.height || track <= 0)
        return (Rect){0};
    int length =
        int_clamp((int)((int64_t)track * viewport.height / height), int_min(track, 6 * width), track);
    int top = (int)((int64_t)(track - length) * view->wanted.scroll.y / (height - viewport.height));
    return (Rect){viewport.width - width * 3 / 2, width / 2 + top, width, length};
}

void indicator_paint(const View *view, const Canvas *canvas) {
    Rect rect = view->wanted.indicator_opacity ? indicator_rect(view) : (Rect){0};
    Rounded shape = rounded_evenly(rect, rect.width / 2);
    if (rect_overlaps(rect, canvas->clip))
        canvas_fill_rounded(canvas, &shape, NULL,
                            color_with_alpha(0x7B8794, (unsigned)view->wanted.indicator_opacity));
}

void indicator_flash(View *view) {
    view->wanted.indicator_opacity = OPACITY;
    view->indicator_fades_at = view->all->loop->now + STAYS;
}

int64_t indicator_fade(View *view) {
    int64_t now = view->all->loop->now;
    if (view->wanted.indicator_opacity && now >= view->indicator_fades_at) {
        view->wanted.indicator_opacity -= OPACITY / FADE_STEPS;
        view->indicator_fades_at = now + FADE_STEP;
    }
    return view->wanted.indicator_opacity ? view->indicator_fades_at : NEVER;
}
