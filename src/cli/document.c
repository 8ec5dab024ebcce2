/* render, dump and tidy. */
#include "base/clock.h"
#include "cli/cli.h"
#include "image/scale.h"
#include "layout/layout_dump.h"
#include "markup/tidy.h"
#include "markup/token_trace.h"
#include "markup/tree_dump.h"
#include "paint/pixels.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { ALL_MEMORY_PERCENT = 100 };

/* A slow server is not waited for once there is a copy of everything. */
static void fetch(Page *page, const Location *location) {
    Web *web = page->engine->web;
    for (int64_t deadline = clock_read(CLOCK_MONOTONIC) + SERVER_PATIENCE; web;) {
        WebState before = web_take_state(web);
        bool is_whole = page_rehearse(page, location) >= AWAITS_RETRY;
        WebState state = web_take_state(web);
        if (!state.pending && state.changes == before.changes)
            return;
        for (; state.pending; state = web_take_state(web))
            if (!web_wait(web, is_whole ? (int)(deadline > clock_read(CLOCK_MONOTONIC)
                                                    ? deadline - clock_read(CLOCK_MONOTONIC)
                                                    : 0)
                                        : -1) &&
                is_whole)
                return;
    }
}

bool document_prepare(Engine *engine, const char *argument, Page *page, Location *location) {
    const Settings *settings = &engine->settings;
    *page = (Page){.engine = engine,
                   .viewport = settings->size.width ? settings->size : DEFAULT_SIZE,
                   .zoom = settings->zoom};
    const char *cause = location_from_argument(location, argument) ? NULL : load_status_text(LOAD_TOO_LONG);
    if (!cause) {
        engine_reach_web(engine, location, clock_read(CLOCK_REALTIME));
        cause = sets_open_for(engine, location);
    }
    if (!cause && engine->set.url[0]) {
        location_from_argument(location, engine->set.url);
        fetch(page, location);
        sets_open_for(engine, location);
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

static Slice report_shortage(Page *page, char *buffer, size_t capacity) {
    Writer text = writer_over(buffer, capacity);
    if (!page_shortage(page))
        return SLICE("");
    page_describe_shortage(page, &text);
    diagnostics_report(&page->engine->diagnostics, SEVERITY_WARNING,
                       &(Source){.name = slice_of(page->location.path)}, NULL, "%s", writer_string(&text));
    return writer_text(&text);
}

bool document_save_picture(Page *page, Size size, int width, const char *path) {
    size_t bytes = (size_t)size.width * (size_t)size.height * sizeof(uint32_t);
    Bitmap whole = {memory_reserve(2 * bytes), size.width, size.height, size.width}, saved = whole;
    if (!whole.pixels)
        return !print_error(path, "not enough memory for a picture of that size");
    Painter painter = page_painter(page);
    Canvas canvas = {whole, {0, 0}, bitmap_rect(&whole), page->engine->gamma, false};
    while (painter_paint(&painter, &canvas), page->has_lost_picture)
        page_lay_out(page, EXTENT_WHOLE);
    char buffer[256];
    Slice notice = width ? SLICE("") : report_shortage(page, buffer, sizeof buffer);
    if (notice.length)
        chrome_notice(&canvas, &painter.typesetter, page->viewport, notice);

    int degrees = 90 * page->engine->settings.quarter_turns;
    Rect turned = rect_rotated(canvas.clip, size, degrees);
    uint8_t unchanged[256];
    for (size_t level = 0; level < sizeof unchanged; level++)
        unchanged[level] = (uint8_t)level;
    if (width && width < size.width) {
        saved = (Bitmap){bitmap_at(&whole, 0, size.height), width,
                         int_max(1, size.height * width / size.width), width};
        scale_down(&whole, (Orientation){0}, &saved, unchanged);
    } else if (degrees) {
        saved = (Bitmap){bitmap_at(&whole, 0, size.height), turned.width, turned.height, turned.width};
        pixels_rotate(&saved, &whole, canvas.clip, degrees);
    }
    const char *cause = pictures_save_png(&page->engine->pictures, &saved, path);
    memory_release(whole.pixels, 2 * bytes);
    return !cause || !print_error(path, cause);
}

/* --size is the screen's, so a screen on its side lays pages out the other way round. */
static void turn_viewport(Page *page) {
    if (page->engine->settings.quarter_turns % 2)
        page->viewport = (Size){page->viewport.height, page->viewport.width};
}

int run_render(Engine *engine, const char *argument) {
    Page page;
    Location location;
    if (!document_prepare(engine, argument, &page, &location))
        return EXIT_FAILURE;
    turn_viewport(&page);
    bool is_shown = document_load(&page, &location);
    Size size = {page.viewport.width,
                 engine->settings.full_page ? page.list.size.height : page.viewport.height};
    if ((int64_t)size.width * size.height > LIMIT_RENDER_PIXELS)
        return print_error(argument, "the picture would have more than 250 million pixels");
    return document_save_picture(&page, size, 0, engine->settings.output) && is_shown ? EXIT_SUCCESS
                                                                                      : EXIT_FAILURE;
}

/* Standard input is taken for HTML, as html_fmt takes it. */
static bool read_standard_input(Page *page) {
    page_reset(page, &(Location){.path = "<stdin>"});
    Writer in = writer_in(&page->memory);
    ssize_t got = 1;
    for (in.capacity /= 2; in.length < in.capacity &&
                           ((got = read(STDIN_FILENO, in.buffer + in.length, in.capacity - in.length)) > 0 ||
                            (got < 0 && errno == EINTR));)
        in.length += got > 0 ? (size_t)got : 0;
    in.overflowed = in.length == in.capacity;
    page->source = (Source){.name = SLICE("<stdin>"), .text = writer_keep(&in, &page->memory)};
    page->syntax = SYNTAX_HTML;
    decode_source(&page->engine->decoder, &page->source, SLICE(""), &page->memory, &page->diagnostics);
    return got >= 0 || !print_error("<stdin>", strerror(errno));
}

/* A text file is taken for markup here, since that is what was asked for. */
static bool read_markup(Engine *engine, const char *argument, Page *page) {
    Location location;
    if (!document_prepare(engine, argument, page, &location))
        return false;
    if (!strcmp(argument, "-") || !strcmp(argument, "/dev/stdin"))
        return read_standard_input(page);
    page->reads_text_as_markup = true;
    return locate(page, &location) && page_read(page, &location);
}

static bool choose_grammar(Engine *engine, Asset shipped, Source *own, Grammar *grammar) {
    bool has_own = engine->settings.grammar[0];
    return (!has_own || engine_read_file(engine, engine->settings.grammar, own)) &&
           grammar_parse(grammar, has_own ? own : &engine->assets[shipped],
                         has_own ? &engine->assets[ASSET_STRICT_GRAMMAR] : NULL, &engine->lasting,
                         &engine->diagnostics);
}

static int finish_output(Page *page, Writer *out) {
    char buffer[256];
    writer_flush(out);
    report_shortage(page, buffer, sizeof buffer);
    return EXIT_SUCCESS;
}

int run_tidy(Engine *engine, const char *argument) {
    Page page;
    Source source;
    Grammar grammar;
    if (!choose_grammar(engine, ASSET_STRICT_GRAMMAR, &source, &grammar) ||
        !read_markup(engine, argument, &page))
        return EXIT_FAILURE;
    if (page.syntax == SYNTAX_SML)
        page.syntax = SYNTAX_XML;
    bool is_html = page.syntax == SYNTAX_HTML || page.syntax == SYNTAX_XHTML;
    if (engine->settings.grammar[0])
        engine->generic_grammar = grammar;
    if (!page_parse(&page, &grammar, true, ALL_MEMORY_PERCENT))
        return EXIT_FAILURE;
    /* Half a document must never be mistaken for a tidy one. */
    if (page_shortage(&page))
        return print_error(argument, "the document does not fit in memory; raise --memory");
    char buffer[STREAM_BUFFER_BYTES];
    Writer out = writer_to_stdout(buffer);
    tidy_write(&page.tree, is_html ? &grammar : &engine->generic_grammar,
               engine->settings.no_added_tag_comment ? TIDY_ADD_TAGS_SILENTLY : TIDY_COMMENT_ON_ADDED_TAGS,
               &out);
    writer_flush(&out);
    return EXIT_SUCCESS;
}

static bool dump_tree(Engine *engine, const char *argument, Page *page, Writer *out) {
    Source source;
    Grammar grammar;
    if (!choose_grammar(engine, ASSET_BROWSER_GRAMMAR, &source, &grammar) ||
        !read_markup(engine, argument, page))
        return false;
    if (engine->settings.grammar[0])
        engine->generic_grammar = grammar;
    bool may_have_empty_elements = page->syntax == SYNTAX_SGML || page->syntax == SYNTAX_XML;
    if (!page_parse(page, &grammar, false, may_have_empty_elements ? 80 : ALL_MEMORY_PERCENT))
        return false;
    /* Only a stream sheet can say which of their elements have no end tag. */
    page->diagnostics.listen = NULL;
    if (may_have_empty_elements)
        page_attach_sheets(page);
    tree_dump_write(&page->tree, page->scratch, out);
    return true;
}

int run_dump(Engine *engine, const char *what, const char *argument) {
    Page page;
    Location location;
    char buffer[STREAM_BUFFER_BYTES];
    Writer out = writer_to_stdout(buffer);
    if (!strcmp(what, "tree"))
        return dump_tree(engine, argument, &page, &out) ? finish_output(&page, &out) : EXIT_FAILURE;
    if (!strcmp(what, "tokens")) {
        if (!read_markup(engine, argument, &page))
            return EXIT_FAILURE;
        token_trace_write(page.source.text, page.memory, &out);
        return finish_output(&page, &out);
    }
    if (!document_prepare(engine, argument, &page, &location))
        return EXIT_FAILURE;
    turn_viewport(&page);
    if (!document_load(&page, &location))
        return EXIT_FAILURE;
    if (!strcmp(what, "text"))
        layout_dump_text(&page.layout, layout_box(&page.layout, page.layout.root), &out);
    else
        (strcmp(what, "style") ? layout_dump_boxes : layout_dump_styles)(&page.layout, &out);
    return finish_output(&page, &out);
}
