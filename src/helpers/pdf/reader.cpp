#include "helpers/pdf/reader.h"

#include <cmath>
#include <cstring>
#include <memory>
#include <poppler-document.h>
#include <poppler-image.h>
#include <poppler-page-renderer.h>
#include <poppler-page-transition.h>
#include <poppler-page.h>
#include <poppler-toc.h>

static std::unique_ptr<poppler::document> document;
static poppler::byte_array last_text;

static std::unique_ptr<poppler::page> page_at(int page) {
    return std::unique_ptr<poppler::page>(document->create_page(page - 1));
}

static const char *keep(const poppler::ustring &text) {
    last_text = text.to_utf8();
    last_text.push_back('\0');
    return last_text.data();
}

PopplerOpening reader_open(const char *bytes, int size) {
    poppler::set_debug_error_function([](const std::string &, void *) {}, nullptr);
    document.reset(poppler::document::load_from_raw_data(bytes, size));
    if (!document)
        return POPPLER_REFUSED;
    return document->is_locked() ? POPPLER_LOCKED : POPPLER_OPENED;
}

void reader_close(void) {
    document.reset();
}

int reader_page_count(void) {
    return document->pages();
}

bool reader_has_outline(void) {
    std::unique_ptr<poppler::toc> outline(document->create_toc());
    return outline && outline->root() && !outline->root()->children().empty();
}

/* ISO 32000, table 162. A direction is in degrees, against the clock from left to right. */
static Transition transition_of(const poppler::page_transition *given) {
    static const TransitionKind pushes[] = {TRANSITION_PUSH_RIGHT, TRANSITION_PUSH_UP, TRANSITION_PUSH_LEFT,
                                            TRANSITION_PUSH_DOWN};
    /* Some programs give every page an empty one. */
    if (!given || given->type() == poppler::page_transition::replace)
        return Transition{TRANSITION_USUAL, 0};
    int time = static_cast<int>(1000 * std::fmax(0, std::fmin(60, given->durationReal())));
    if (given->type() == poppler::page_transition::push)
        return Transition{pushes[static_cast<unsigned>(given->angle()) / 90 % 4], time};
    return Transition{TRANSITION_FADE, time};
}

PageShape reader_page_shape(int number) {
    auto page = page_at(number);
    if (!page)
        return PageShape{};
    poppler::rectf box = page->page_rect(poppler::crop_box);
    auto orientation = page->orientation();
    PageShape shape{box.width(), box.height(), orientation != poppler::page::portrait,
                    std::fmax(0, std::fmin(86400, page->duration())), transition_of(page->transition())};
    if (orientation == poppler::page::landscape || orientation == poppler::page::seascape)
        std::swap(shape.width, shape.height);
    return shape;
}

const char *reader_title(void) {
    return keep(document->get_title());
}

const char *reader_words(int number) {
    auto page = page_at(number);
    return page ? keep(page->text(poppler::rectf(), poppler::page::non_raw_non_physical_layout)) : "";
}

bool reader_draw(int number, double scale, PageSlice slice, uint32_t *pixels) {
    const double points_per_inch = 72;
    auto page = page_at(number);
    poppler::page_renderer renderer;
    renderer.set_render_hints(poppler::page_renderer::antialiasing |
                              poppler::page_renderer::text_antialiasing);
    double resolution = scale * points_per_inch;
    poppler::image image =
        renderer.render_page(page.get(), resolution, resolution, slice.x, slice.y, slice.width, slice.height);
    if (!image.is_valid() || image.width() < slice.width || image.height() < slice.height)
        return false;
    for (ptrdiff_t y = 0; y < slice.height; y++)
        std::memcpy(pixels + y * slice.width, image.const_data() + y * image.bytes_per_row(),
                    static_cast<size_t>(slice.width) * sizeof *pixels);
    return true;
}
