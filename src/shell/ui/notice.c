#include "shell/ui/notice.h"

#include "media/pictures/qr.h"
#include "platform/words.h"

enum { SMALLEST_TYPE = 11, MOST_LINES = 48 };

static void remove_text(void *notice) {
    notice_remove(notice);
}

static void remove_report(void *notice) {
    notice_report(notice, SLICE(""), NEVER);
}

void notice_start(Notice *notice, Stage *stage) {
    notice->panel = (Overlay){stage, "notice", .level = LEVEL_NOTICE};
    loop_add_timer(stage->views.loop, &notice->timer, remove_text, notice);
    loop_add_timer(stage->views.loop, &notice->report_timer, remove_report, notice);
}

void notice_show(Notice *notice, Slice text, int64_t duration) {
    Writer shown = writer_over(notice->text, sizeof notice->text);
    words_write(text.length ? text : slice_of(notice->report), &shown);
    writer_string(&shown);
    notice->is_report = !text.length;
    notice->is_of_data = slice_starts_with(text, DATA_COMPLAINT);
    notice->code[0] = '\0';
    notice->below = (Rect){0};
    timer_set(&notice->timer, duration);
}

void notice_report(Notice *notice, Slice text, int64_t duration) {
    bool has_other = notice->text[0] && !notice->is_report;
    string_set(notice->report, sizeof notice->report, text);
    timer_set(&notice->report_timer, duration);
    if (!has_other)
        notice_remove(notice);
}

void notice_tell_of_losses(Notice *notice) {
    enum { SHORTAGE_STAYS = 15000 };
    const Page *page = notice->panel.stage->view.page;
    const PageFile *own = page_own_picture(page);
    const PictureFailure *failure =
        own ? pictures_failure(&page->engine->pictures, page_file_key(own)) : NULL;
    char buffer[NOTICE_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    if (page_shortage(page) && !page->layout.is_partial) {
        page_report_shortage(page, &text);
        /* If nothing fitted, the notice is all that there is to see. */
        notice_show(notice, writer_text(&text), page->layout.root ? SHORTAGE_STAYS : NEVER);
    } else if (page->scripts.has_failed) {
        notice_show(notice, slice_of(page->scripts.complaint), NEVER);
    } else if (failure) {
        /* A picture by itself has no text to stand in for it. */
        char cause[400];
        Writer fault = writer_over(cause, sizeof cause);
        decode_write_fault(failure->fault, &page->engine->helper_rules, &fault);
        writer_format(&text, N_("This picture %s"), writer_string(&fault));
        writer_put_byte(&text, '.');
        notice_show(notice, writer_text(&text), NEVER);
    } else if (page->data.complaint[0]) {
        notice_show(notice, slice_of(page->data.complaint), NEVER);
    } else if (notice->is_of_data) {
        notice_remove(notice);
    }
}

/* Each module takes whole pixels, so that a phone reads it easily. */
static void add_code(Values *values, Slice code, Size room) {
    Bitmap modules = qr_draw(code, &values->memory);
    if (!modules.pixels)
        return;
    Writer encoded = writer_in(&values->memory);
    url_write_encoded(code, &encoded);
    values_add_text(values, values->root, "code", writer_keep(&encoded, &values->memory));
    values_add_number(values, values->root, "side",
                      int_max(1, int_min(room.width, room.height) * 2 / 5 / modules.width) * modules.width);
}

/* Returns whether it fits. */
static bool fill(Notice *notice, Size room, int size, int most_lines) {
    Values values;
    values_begin(&values);
    Datum *lines = datum_add(&values.memory, values.root, SLICE("lines"), DATUM_LIST);
    Slice rest = slice_of(notice->text);
    for (int count = 0; rest.length && count < most_lines; count++)
        values_add_text(&values, lines, "", slice_trim(slice_cut(&rest, '\n')));
    values_add_number(&values, values.root, "is_cut", rest.length > 0);
    values_add_number(&values, values.root, "size", size);
    if (notice->code[0])
        add_code(&values, slice_of(notice->code), room);
    overlay_show(&notice->panel, (Rect){0, 0, room.width, room.height}, &values);
    Rect panel = overlay_measure(&notice->panel, "panel");
    notice->size = (Size){int_min(panel.width, room.width), int_min(panel.height, room.height)};
    return panel.height + 2 * size <= room.height;
}

/* A long list is set smaller, so that it can be read all at once. Only then is it cut short. */
static void fit(Notice *notice, Size room) {
    int size = finger_size(room) * 4 / 11, lines = MOST_LINES;
    while (!fill(notice, room, size, lines) && lines > 1) {
        if (size > SMALLEST_TYPE)
            size = int_max(SMALLEST_TYPE, size * 7 / 8);
        else
            lines = lines * 7 / 8;
    }
}

/* Just below a control or, where there is no room, above it. */
static Point corner_by(Rect control, Size size, Size room) {
    enum { GAP = 6 };
    int below = rect_bottom(control) + GAP;
    int y = below + size.height <= room.height ? below : control.y - GAP - size.height;
    return (Point){int_clamp(control.x, 0, room.width - size.width),
                   int_clamp(y, 0, room.height - size.height)};
}

void notice_follow(Notice *notice) {
    const View *page = &notice->panel.stage->view;
    Size room = view_viewport(page);
    if (!notice->text[0]) {
        overlay_hide(&notice->panel);
        return;
    }
    uint64_t key = hash_mix(hash_mix(slice_hash(slice_of(notice->text)), slice_hash(slice_of(notice->code))),
                            hash_pair((uint64_t)room.width, (uint64_t)room.height));
    if (key != notice->fitted_for || !overlay_is_shown(&notice->panel))
        fit(notice, room);
    notice->fitted_for = key;
    Size size = notice->size;
    Point corner = {(room.width - size.width) / 2,
                    int_max(0, room.height - size.height - finger_size(room) * 4 / 11)};
    if (notice->below.width)
        corner =
            corner_by(rect_moved(notice->below, -page->wanted.scroll.x, -page->wanted.scroll.y), size, room);
    notice->panel.view.wanted.place = (Rect){corner.x, corner.y, size.width, size.height};
}
