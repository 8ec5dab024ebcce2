#include "cli/document.h"

#include "base/clock.h"
#include "browser/fragment.h"
#include "cli/output.h"
#include "kiosk/time_zone.h"
#include "kiosk/unlisted.h"
#include "kiosk/zones.h"
#include "layout/layout_dump.h"
#include "markup/tidy.h"
#include "markup/token_trace.h"
#include "markup/tree_dump.h"
#include "media/save.h"
#include "media/scale.h"
#include "page/locate.h"
#include "page/pipeline.h"
#include "page/rehearsal.h"
#include "page/sheets.h"
#include "paint/pixels.h"
#include "screen/screen.h"
#include "view/stage.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { ALL_MEMORY_PERCENT = 100 };

/* A slow server is not waited for once there is a copy of everything. */
static void fetch(Page *page, const Location *location) {
    Web *web = page->engine->web;
    int64_t deadline = clock_read(CLOCK_MONOTONIC) + SERVER_PATIENCE;
    while (web) {
        WebState before = web_take_state(web);
        bool is_whole = page_rehearse(page, location) >= AWAITS_RETRY;
        WebState state = web_take_state(web);
        if (!state.pending && state.changes == before.changes)
            return;
        for (; state.pending; state = web_take_state(web)) {
            int left = (int)time_later(0, deadline - clock_read(CLOCK_MONOTONIC));
            if (!web_wait(web, is_whole ? left : -1) && is_whole)
                return;
        }
    }
}

bool document_prepare(Engine *engine, const Settings *settings, const char *argument, Page *page,
                      Location *location) {
    *page = (Page){.engine = engine, .viewport = settings->size.width ? settings->size : DEFAULT_SIZE};
    page->zoom = settings_zoom(settings, page->viewport);
    if (settings->time_zone[0])
        time_zone_use(settings->time_zone);
    engine->now = settings->clock ? time_zone_unix_time(settings->clock) : clock_read(CLOCK_REALTIME);
    static Unlisted unlisted;
    unlisted.engine = engine;
    engine->listing = unlisted_listing(&unlisted);
    engine->zones = zones_chooser(settings);
    const char *cause = location_from_argument(location, argument) ? NULL : load_status_text(LOAD_TOO_LONG);
    if (!cause) {
        engine_reach_web(engine, location, engine->now);
        cause = engine_open_set(engine, location, settings->root);
    }
    /* Only its answer says whether a URL is a zip. */
    if (!cause && engine->web && !set_is_on_disk(&engine->set)) {
        location_from_argument(location, argument);
        fetch(page, location);
        engine_open_set(engine, location, settings->root);
    }
    if (cause)
        print_error(argument, cause);
    return !cause;
}

static bool locate(Page *page, Location *location) {
    fetch(page, location);
    LoadStatus status = page_locate(page, location);
    if (status != LOAD_OK)
        page_show_status(page, location, status);
    return status == LOAD_OK;
}

bool document_load(Page *page, Location *location) {
    bool is_shown = locate(page, location) && page_load(page, location, EXTENT_WHOLE);
    WebState state = page->engine->web ? web_take_state(page->engine->web) : (WebState){0};
    page_keep_files(page, !state.trouble && !state.pending);
    return is_shown;
}

/* Paints the top left of the page, or of a PDF the place that was named, with all its pictures. */
static void paint_page(Page *page, Bitmap target) {
    Loop loop = {0};
    Stage stage = {.waits_for_pictures = true};
    stage_start(&stage, page, &loop);
    view_attach(&stage.view, target, 0);
    if (page->markup.pdf.view == PDF_COLUMN)
        fragment_go(&stage);
    stage_show(&stage);
}

static void paint_shortage(Page *page, Bitmap target) {
    char buffer[256];
    Writer notice = writer_over(buffer, sizeof buffer);
    page_report_shortage(page, &notice);
    Canvas canvas = canvas_over(target, bitmap_rect(&target), page->engine->gamma);
    Painter painter = page_painter(page);
    notice_paint(&canvas, &painter.typesetter, page->viewport, writer_text(&notice), SLICE(""));
}

static size_t bytes_of(Size size) {
    return (size_t)size.width * (size_t)size.height * sizeof(uint32_t);
}

/* It has room below it for a second picture as large. Without pixels after reporting that there is no memory.
 */
static Bitmap reserve_picture(Size size, const char *path) {
    Bitmap bitmap = {memory_reserve(2 * bytes_of(size)), size.width, size.height, size.width};
    if (!bitmap.pixels)
        print_error(path, "not enough memory for a picture of that size");
    return bitmap;
}

static bool save_and_release(Bitmap reserved, Bitmap saved, const char *path) {
    const char *cause = picture_save_png(&saved, path);
    memory_release(reserved.pixels, 2 * bytes_of((Size){reserved.width, reserved.height}));
    return !cause || !print_error(path, cause);
}

bool document_save_thumbnail(Page *page, int width, const char *path) {
    Bitmap whole = reserve_picture(page->viewport, path);
    if (!whole.pixels)
        return false;
    paint_page(page, whole);
    width = int_min(width, whole.width);
    Bitmap small = {bitmap_at(&whole, 0, whole.height), width, int_max(1, whole.height * width / whole.width),
                    width};
    /* A screen's pixels have no alpha. */
    for (uint32_t *pixel = whole.pixels; pixel < small.pixels; pixel++)
        *pixel |= COLOR_BLACK;
    scale_down(&whole, &small);
    return save_and_release(whole, small, path);
}

static bool save_picture(Page *page, Size size, int degrees, const char *path) {
    Bitmap whole = reserve_picture(size, path), saved = whole;
    if (!whole.pixels)
        return false;
    paint_page(page, whole);
    if (page_shortage(page))
        paint_shortage(page, whole);
    if (degrees) {
        Rect turned = rect_rotated(bitmap_rect(&whole), size, degrees);
        saved = (Bitmap){bitmap_at(&whole, 0, size.height), turned.width, turned.height, turned.width};
        pixels_rotate(&saved, &whole, bitmap_rect(&whole), degrees);
    }
    return save_and_release(whole, saved, path);
}

/* --size is the screen's, so a screen on its side lays pages out the other way round. */
static void turn_viewport(Page *page, const Settings *settings) {
    if (settings->quarter_turns % 2)
        page->viewport = (Size){page->viewport.height, page->viewport.width};
}

int run_render(Engine *engine, const Settings *settings, const char *argument) {
    Page page;
    Location location;
    if (!document_prepare(engine, settings, argument, &page, &location))
        return EXIT_FAILURE;
    turn_viewport(&page, settings);
    page.look.shows_all_pages = settings->full_page && !location.fragment[0];
    bool is_shown = document_load(&page, &location);
    Size size = {page.viewport.width, settings->full_page ? page.list.size.height : page.viewport.height};
    if ((int64_t)size.width * size.height > LIMIT_RENDER_PIXELS)
        return print_error(argument, "the picture would have more than 250 million pixels");
    bool is_saved = save_picture(&page, size, 90 * settings->quarter_turns, settings->output);
    return is_saved && is_shown ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* Standard input is taken for HTML, as html_fmt takes it. */
static bool read_standard_input(Page *page) {
    page_reset(page, &(Location){.path = "<stdin>"});
    Writer in = writer_in(&page->memory);
    ssize_t got = 1;
    for (in.capacity /= 2; in.length < in.capacity &&
                           ((got = read(STDIN_FILENO, writer_room(&in), in.capacity - in.length)) > 0 ||
                            (got < 0 && errno == EINTR));)
        in.length += got > 0 ? (size_t)got : 0;
    in.overflowed = in.length == in.capacity;
    page->markup.source = (Source){.name = SLICE("<stdin>"), .text = writer_keep(&in, &page->memory)};
    page->markup.syntax = SYNTAX_HTML;
    decode_source(&page->engine->decoder, &page->markup.source, (EncodingHints){0}, &page->memory,
                  &page->diagnostics);
    return got >= 0 || !print_error("<stdin>", strerror(errno));
}

typedef enum { AS_WRITTEN, AS_FILLED } Reading;

/* A text file is taken for markup here, since that is what was asked for. */
static bool read_markup(Engine *engine, const Settings *settings, const char *argument, Page *page,
                        Reading reading) {
    Location location;
    if (!document_prepare(engine, settings, argument, page, &location))
        return false;
    page->keeps_template = reading == AS_WRITTEN;
    if (!strcmp(argument, "-") || !strcmp(argument, "/dev/stdin"))
        return read_standard_input(page);
    page->reads_text_as_markup = true;
    return locate(page, &location) && page_read(page, &location);
}

static bool choose_grammar(Engine *engine, const Settings *settings, Asset shipped, Source *own,
                           Grammar *grammar) {
    bool has_own = settings->grammar[0];
    return (!has_own || engine_read_file(engine, settings->grammar, own)) &&
           grammar_parse(grammar, has_own ? own : &engine->assets[shipped],
                         has_own ? &engine->assets[ASSET_STRICT_GRAMMAR] : NULL, &engine->lasting,
                         &engine->diagnostics);
}

static int finish_output(Page *page, Writer *out) {
    char buffer[256];
    writer_flush(out);
    Writer unread = writer_over(buffer, sizeof buffer);
    if (page_shortage(page))
        page_report_shortage(page, &unread);
    return EXIT_SUCCESS;
}

int run_tidy(Engine *engine, const Settings *settings, const char *argument) {
    Page page;
    Source source;
    Grammar grammar;
    if (!choose_grammar(engine, settings, ASSET_STRICT_GRAMMAR, &source, &grammar) ||
        !read_markup(engine, settings, argument, &page, AS_WRITTEN))
        return EXIT_FAILURE;
    if (page.markup.syntax == SYNTAX_SML)
        page.markup.syntax = SYNTAX_XML;
    bool is_html = page.markup.syntax == SYNTAX_HTML || page.markup.syntax == SYNTAX_XHTML;
    if (settings->grammar[0])
        engine->generic_grammar = grammar;
    if (!page_parse(&page, &grammar, true, ALL_MEMORY_PERCENT))
        return EXIT_FAILURE;
    /* Half a document must never be mistaken for a tidy one. */
    if (page_shortage(&page))
        return print_error(argument, "the document does not fit in memory; raise --memory");
    char buffer[STREAM_BUFFER_BYTES];
    Writer out = writer_to_stdout(buffer);
    tidy_write(&page.tree, is_html ? &grammar : &engine->generic_grammar,
               settings->no_added_tag_comment ? TIDY_ADD_TAGS_SILENTLY : TIDY_COMMENT_ON_ADDED_TAGS, &out);
    writer_flush(&out);
    return EXIT_SUCCESS;
}

static bool dump_tree(Engine *engine, const Settings *settings, const char *argument, Page *page,
                      Writer *out) {
    Source source;
    Grammar grammar;
    if (!choose_grammar(engine, settings, ASSET_BROWSER_GRAMMAR, &source, &grammar) ||
        !read_markup(engine, settings, argument, page, AS_FILLED))
        return false;
    if (settings->grammar[0])
        engine->generic_grammar = grammar;
    bool may_have_empty_elements = page->markup.syntax == SYNTAX_SGML || page->markup.syntax == SYNTAX_XML;
    if (!page_parse(page, &grammar, false, may_have_empty_elements ? 80 : ALL_MEMORY_PERCENT))
        return false;
    /* Only a stream sheet can say which of their elements have no end tag. */
    page->diagnostics.listen = NULL;
    if (may_have_empty_elements)
        sheets_attach(page);
    tree_dump_write(&page->tree, page->scratch, out);
    return true;
}

static bool dump_data(Page *page, Location *location, Writer *out) {
    page->look.shows_all_pages = true;
    if (!locate(page, location))
        return false;
    page->data_out = out;
    bool is_read = page_read(page, location);
    page_keep_files(page, false);
    writer_put_string(out, page->data.is_filled ? "\n" : "{}\n");
    return is_read;
}

int run_dump(Engine *engine, const Settings *settings, const char *what, const char *argument) {
    Page page;
    Location location;
    char buffer[STREAM_BUFFER_BYTES];
    Writer out = writer_to_stdout(buffer);
    if (!strcmp(what, "tree"))
        return dump_tree(engine, settings, argument, &page, &out) ? finish_output(&page, &out) : EXIT_FAILURE;
    if (!strcmp(what, "tokens")) {
        if (!read_markup(engine, settings, argument, &page, AS_WRITTEN))
            return EXIT_FAILURE;
        token_trace_write(page.markup.source.text, page.memory, &out);
        return finish_output(&page, &out);
    }
    if (!document_prepare(engine, settings, argument, &page, &location))
        return EXIT_FAILURE;
    turn_viewport(&page, settings);
    if (!strcmp(what, "data"))
        return dump_data(&page, &location, &out) ? finish_output(&page, &out) : EXIT_FAILURE;
    page.look.shows_all_pages = !strcmp(what, "text") && !location.fragment[0];
    if (!document_load(&page, &location))
        return EXIT_FAILURE;
    if (!strcmp(what, "text"))
        layout_dump_text(&page.layout, layout_box(&page.layout, page.layout.root), &out);
    else
        (strcmp(what, "style") ? layout_dump_boxes : layout_dump_styles)(&page.layout, &out);
    return finish_output(&page, &out);
}
