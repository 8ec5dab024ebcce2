/* Each subcommand loads one document as far as it needs to: `tidy` only parses it, the dumps style or lay
 * it out, and `render` paints it. */
#include "app/document.h"

#include "app/output.h"
#include "document/page/locate.h"
#include "document/page/pipeline.h"
#include "document/page/server_files.h"
#include "document/page/sheets.h"
#include "engine/markup/tidy.h"
#include "engine/markup/token_trace.h"
#include "engine/markup/tree_dump.h"
#include "engine/scene/layout_dump.h"
#include "graphics/paint/pixels.h"
#include "kiosk/schedule/time_zone.h"
#include "kiosk/show/unlisted.h"
#include "kiosk/show/zones.h"
#include "media/pictures/save.h"
#include "media/pictures/scale.h"
#include "platform/clock.h"
#include "screen/screen.h"
#include "shell/browser/fragment.h"
#include "shell/compositor/stage.h"
#include "shell/compositor/stage_frame.h"

#include "document/access/names.h"
#include "platform/words.h"
#include "shell/compositor/change.h"
#include "sources/sets/share_links.h"
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { ALL_MEMORY_PERCENT = 100 };

/* A slow server is not waited for once there is a copy of everything. */
static void fetch(Still *still, const Location *location) {
    Page *page = still_page(still);
    Web *web = page->engine->web;
    int64_t deadline = clock_read(CLOCK_MONOTONIC) + SERVER_PATIENCE;
    while (web) {
        WebState before = web_take_state(web);
        page->is_draft = true;
        bool is_whole = page_fetch(page, location, page) >= AWAITS_RETRY;
        zones_follow(&still->zones);
        FOR_EACH_PART(page, part)
            is_whole &= !page_files_are_awaited(&part->files);
        zones_close(&still->zones);
        page_leave(page);
        page->is_draft = false;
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

bool document_prepare(Engine *engine, const Settings *settings, const char *argument, Still *still,
                      Location *location) {
    Page *page = page_open(engine, PAGE_MAIN);
    if (!page)
        return !print_error("placard", "not enough memory");
    page->setup.viewport = settings->size.width ? settings->size : DEFAULT_SIZE;
    page->setup.zoom = settings_zoom(settings, page->setup.viewport);
    if (settings->time_zone[0])
        time_zone_use(settings->time_zone);
    engine->now = settings->clock ? time_zone_unix_time(settings->clock) : clock_read(CLOCK_REALTIME);
    static Unlisted unlisted;
    unlisted.engine = engine;
    engine->listing = unlisted_listing(&unlisted);
    *still = (Still){.loop.clock_offset = engine->now};
    stage_start(&still->stage, page, &still->loop);
    notice_start(&still->notice, &still->stage);
    zones_start(&still->zones, &still->stage, settings);
    scripts_start(&still->scripts, &still->stage);
    const char *cause = location_from_argument(location, argument) ? NULL : load_status_text(LOAD_TOO_LONG);
    if (!cause) {
        share_link_resolve(location);
        engine_reach_web(engine, location, engine->now);
        cause = engine_open_set(engine, location, settings->root);
    }
    /* Only its answer says whether a URL is a zip. */
    if (!cause && engine->web && !set_is_on_disk(&engine->set)) {
        location_from_argument(location, argument);
        share_link_resolve(location);
        fetch(still, location);
        engine_open_set(engine, location, settings->root);
    }
    if (cause)
        print_error(argument, cause);
    return !cause;
}

static bool locate(Still *still, Location *location) {
    Page *page = still_page(still);
    fetch(still, location);
    LoadStatus status = page_locate(page, location);
    if (status != LOAD_OK)
        page_show_status(page, location, status);
    return status == LOAD_OK;
}

/* They may add pictures and sheets that a server has yet to send. */
static void run_scripts(Still *still) {
    enum { MOST_ROUNDS = 4 };
    View *view = &still->stage.view;
    Web *web = view->page->engine->web;
    view->wanted.place = (Rect){0, 0, view->page->setup.viewport.width, view->page->setup.viewport.height};
    view->wanted.scroll = (Point){0};
    for (int round = 0; round < MOST_ROUNDS; round++) {
        do
            zones_follow(&still->zones);
        while (scripts_follow(&still->scripts));
        if (!web || !view->page->scripts.load ||
            !(page_files_are_awaited(&view->page->files) || page_files_are_stale(&view->page->files)))
            return;
        while (web_take_state(web).pending)
            web_wait(web, -1);
        view_renew(view);
    }
}

bool document_load(Still *still, Location *location) {
    Page *page = still_page(still);
    zones_close(&still->zones);
    page_leave(page);
    bool is_shown = locate(still, location) && page_load(page, location, EXTENT_WHOLE);
    run_scripts(still);
    WebState state = page->engine->web ? web_take_state(page->engine->web) : (WebState){0};
    FOR_EACH_PART(page, part)
        page_keep_files(part, !state.trouble && !state.pending);
    return is_shown;
}

/* Paints the top left of the page, or of a file with parts the place that was named, with all its pictures.
 */
static void paint_page(Still *still, Bitmap target) {
    Stage *stage = &still->stage;
    stage_attach(stage, target, 0);
    if (page_has_parts(stage->view.page) && !page_is_picture(stage->view.page))
        fragment_go(stage);
    stage_show(stage);
}

/* On the first screen, however long the picture is. */
static void paint_shortage(Still *still) {
    Stage *stage = &still->stage;
    Rect whole = stage->view.wanted.place;
    stage->view.wanted.place.height = int_min(whole.height, still_page(still)->setup.viewport.height);
    notice_tell_of_losses(&still->notice);
    notice_follow(&still->notice);
    stage->view.wanted.place = whole;
    stage_show(stage);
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

bool document_save_thumbnail(Still *still, int width, const char *path) {
    Bitmap whole = reserve_picture(still_page(still)->setup.viewport, path);
    if (!whole.pixels)
        return false;
    paint_page(still, whole);
    width = int_min(width, whole.width);
    Bitmap small = {bitmap_at(&whole, 0, whole.height), width, int_max(1, whole.height * width / whole.width),
                    width};
    /* A screen's pixels have no alpha. */
    for (uint32_t *pixel = whole.pixels; pixel < small.pixels; pixel++)
        *pixel |= COLOR_BLACK;
    scale_down(&whole, &small);
    return save_and_release(whole, small, path);
}

static bool save_picture(Still *still, Size size, int degrees, const char *path) {
    Bitmap whole = reserve_picture(size, path), saved = whole;
    if (!whole.pixels)
        return false;
    paint_page(still, whole);
    if (page_shortage(still_page(still)) || still_page(still)->scripts.has_failed)
        paint_shortage(still);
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
        page->setup.viewport = (Size){page->setup.viewport.height, page->setup.viewport.width};
}

int run_render(Engine *engine, const Settings *settings, const char *argument) {
    static Still still; /* its scripts run until the program ends */
    Location location;
    if (!document_prepare(engine, settings, argument, &still, &location))
        return EXIT_FAILURE;
    turn_viewport(still_page(&still), settings);
    still_page(&still)->setup.look.shows_all_pages = settings->full_page && !location.fragment[0];
    bool is_shown = document_load(&still, &location);
    Size size = {still_page(&still)->setup.viewport.width, settings->full_page
                                                               ? still_page(&still)->list.size.height
                                                               : still_page(&still)->setup.viewport.height};
    if ((int64_t)size.width * size.height > LIMIT_RENDER_PIXELS)
        return print_error(argument, "the picture would have more than 250 million pixels");
    bool is_saved = save_picture(&still, size, 90 * settings->quarter_turns, settings->output);
    return is_saved && is_shown ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* Standard input is taken for HTML, as html_fmt takes it. */
static bool read_standard_input(Page *page) {
    page_reset(page, &(Location){.path = "<stdin>"}, (Room){0});
    Writer in = writer_in(&page->memory.pool);
    ssize_t got = 1;
    for (in.capacity /= 2; in.length < in.capacity &&
                           ((got = read(STDIN_FILENO, writer_room(&in), in.capacity - in.length)) > 0 ||
                            (got < 0 && errno == EINTR));)
        in.length += got > 0 ? (size_t)got : 0;
    in.overflowed = in.length == in.capacity;
    page->markup.source = (Source){.name = SLICE("<stdin>"), .text = writer_keep(&in, &page->memory.pool)};
    page->markup.syntax = SYNTAX_HTML;
    decode_source(&page->engine->decoder, &page->markup.source, (EncodingHints){0}, &page->memory.pool,
                  &page->diagnostics);
    return got >= 0 || !print_error("<stdin>", strerror(errno));
}

typedef enum { AS_WRITTEN, AS_FILLED } Reading;

/* A text file is taken for markup here, since that is what was asked for. */
static bool read_markup(Engine *engine, const Settings *settings, const char *argument, Still *still,
                        Reading reading) {
    Location location;
    if (!document_prepare(engine, settings, argument, still, &location))
        return false;
    Page *page = still_page(still);
    page->setup.keeps_template = reading == AS_WRITTEN;
    if (!strcmp(argument, "-") || !strcmp(argument, "/dev/stdin"))
        return read_standard_input(page);
    page->setup.reads_text_as_markup = true;
    return locate(still, &location) && page_read(page, &location);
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
    Still still;
    Source source;
    Grammar grammar;
    if (!choose_grammar(engine, settings, ASSET_STRICT_GRAMMAR, &source, &grammar) ||
        !read_markup(engine, settings, argument, &still, AS_WRITTEN))
        return EXIT_FAILURE;
    if (still_page(&still)->markup.syntax == SYNTAX_SML)
        still_page(&still)->markup.syntax = SYNTAX_XML;
    bool is_html =
        still_page(&still)->markup.syntax == SYNTAX_HTML || still_page(&still)->markup.syntax == SYNTAX_XHTML;
    if (settings->grammar[0])
        engine->generic_grammar = grammar;
    if (!page_parse(still_page(&still), &grammar, true, ALL_MEMORY_PERCENT))
        return EXIT_FAILURE;
    /* Half a document must never be mistaken for a tidy one. */
    if (page_shortage(still_page(&still)))
        return print_error(argument, "the document does not fit in memory; raise --memory");
    char buffer[STREAM_BUFFER_BYTES];
    Writer out = writer_to_stdout(buffer);
    tidy_write(&still_page(&still)->tree, is_html ? &grammar : &engine->generic_grammar,
               settings->no_added_tag_comment ? TIDY_ADD_TAGS_SILENTLY : TIDY_COMMENT_ON_ADDED_TAGS, &out);
    writer_flush(&out);
    return EXIT_SUCCESS;
}

static bool dump_tree(Engine *engine, const Settings *settings, const char *argument, Still *still,
                      Writer *out) {
    Source source;
    Grammar grammar;
    if (!choose_grammar(engine, settings, ASSET_BROWSER_GRAMMAR, &source, &grammar) ||
        !read_markup(engine, settings, argument, still, AS_FILLED))
        return false;
    Page *page = still_page(still);
    if (settings->grammar[0])
        engine->generic_grammar = grammar;
    bool may_have_empty_elements = page->markup.syntax == SYNTAX_SGML || page->markup.syntax == SYNTAX_XML;
    if (!page_parse(page, &grammar, false, may_have_empty_elements ? 80 : ALL_MEMORY_PERCENT))
        return false;
    /* Only a stream sheet can say which of their elements have no end tag. */
    page->diagnostics.listen = NULL;
    if (may_have_empty_elements)
        sheets_attach(page);
    tree_dump_write(&page->tree, page->memory.scratch, out);
    return true;
}

static bool dump_data(Still *still, Location *location, Writer *out) {
    Page *page = still_page(still);
    page->setup.look.shows_all_pages = true;
    if (!locate(still, location))
        return false;
    page->setup.data_out = out;
    bool is_read = page_read(page, location);
    page_keep_files(page, false);
    writer_put_string(out, page->data.templates ? "\n" : "{}\n");
    return is_read;
}

int run_dump(Engine *engine, const Settings *settings, const char *what, const char *argument) {
    static Still still; /* its scripts run until the program ends */
    Location location;
    char buffer[STREAM_BUFFER_BYTES];
    Writer out = writer_to_stdout(buffer);
    words_keep_english();
    if (!strcmp(what, "tree"))
        return dump_tree(engine, settings, argument, &still, &out) ? finish_output(still_page(&still), &out)
                                                                   : EXIT_FAILURE;
    if (!strcmp(what, "tokens")) {
        if (!read_markup(engine, settings, argument, &still, AS_WRITTEN))
            return EXIT_FAILURE;
        token_trace_write(still_page(&still)->markup.source.text, still_page(&still)->memory.pool, &out);
        return finish_output(still_page(&still), &out);
    }
    if (!document_prepare(engine, settings, argument, &still, &location))
        return EXIT_FAILURE;
    turn_viewport(still_page(&still), settings);
    if (!strcmp(what, "data"))
        return dump_data(&still, &location, &out) ? finish_output(still_page(&still), &out) : EXIT_FAILURE;
    still_page(&still)->setup.look.shows_all_pages = !strcmp(what, "text") && !location.fragment[0];
    if (!document_load(&still, &location))
        return EXIT_FAILURE;
    if (!strcmp(what, "text"))
        layout_dump_text(&still_page(&still)->layout,
                         layout_box(&still_page(&still)->layout, still_page(&still)->layout.root), &out);
    else if (!strcmp(what, "access"))
        layout_dump_elements(&still_page(&still)->layout, aria_write_fields, &out);
    else
        (strcmp(what, "style") ? layout_dump_boxes : layout_dump_styles)(&still_page(&still)->layout, &out);
    return finish_output(still_page(&still), &out);
}
