#include "shell/compositor/close_up.h"

/* A margin gives the smoothing something to go by at the screen's edges. */
static Rect part_of(Rect seen, Size shown, Size whole) {
    enum { MARGIN = 2 };
    Rect part = rect_from_edges((int)((int64_t)seen.x * whole.width / shown.width),
                                (int)((int64_t)seen.y * whole.height / shown.height),
                                (int)((int64_t)rect_right(seen) * whole.width / shown.width),
                                (int)((int64_t)rect_bottom(seen) * whole.height / shown.height));
    return rect_intersection(rect_grown(part, MARGIN), (Rect){0, 0, whole.width, whole.height});
}

static bool covers(const CloseUp *present, const CloseUp *wanted) {
    if (present->file_key != wanted->file_key)
        return false;
    /* What has failed once is not tried again at every move. */
    if (present->decoded.head.fault)
        return true;
    return present->whole.width == wanted->whole.width && present->whole.height == wanted->whole.height &&
           rect_equal(rect_union(present->part, wanted->part), present->part);
}

bool close_up_is_wanted(const View *view, CloseUp *wanted) {
    const Page *page = view->page;
    Pictures *pictures = page->pictures.decoded;
    const PageFile *file = page_own_picture(page);
    if (!page->pictures.unmagnified.width || !file || !file->size.width || file->is_camera ||
        view->all->is_blank)
        return false;
    PictureRequest coarse = page_file_request(&page->pictures, file, page->pictures.unmagnified);
    Picture picture;
    if (!pictures_find(pictures, coarse, 0, &picture) || picture.delay)
        return false;
    Rect place = page_viewing(page)->place;
    Size shown = {place.width, place.height};
    Size whole = file->is_drawing || shown.width < file->size.width
                     ? shown
                     : (Size){file->size.width, file->size.height};
    Rect seen = rect_moved(rect_intersection(view_visible_rect(view), place), -place.x, -place.y);
    *wanted = (CloseUp){.file_key = coarse.file_key, .whole = whole, .part = part_of(seen, shown, whole)};
    return whole.width > coarse.size.width && !covers(&pictures->close_up, wanted);
}
