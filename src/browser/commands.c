#include "browser/commands.h"

#include "base/utf8.h"
#include "browser/search_page.h"
#include "layout/layout_dump.h"

#include <inttypes.h>
#include <poll.h>

enum { MOST_ARGUMENTS = 5, FRAME_TIME = 16, SCRIPT_FINGER = -2 };

typedef struct {
    CommandContext *context;
    Browser *browser;
    Slice text; /* the one argument of a command that takes text */
    int numbers[MOST_ARGUMENTS];
    size_t count;
    int64_t duration;
} Call;

static bool fail(Call *call, const char *format, Slice subject) {
    char text[128];
    string_set(text, sizeof text, subject);
    writer_format(call->context->fault, format, text);
    return false;
}

/* A script has no event loop, so this is where it hears of changed files and finished indexing. */
static void catch_up(Browser *browser) {
    Watcher *watcher = &browser->sets.watcher;
    if (watcher_take(watcher) || poll(&(struct pollfd){watcher->mounts, POLLPRI, 0}, 1, 0) > 0)
        sets_note_change(browser);
    if (browser->timers[TIMER_SEARCH] == NEVER)
        return;
    search_index_wait(&browser->search);
    browser_set_timer(browser, TIMER_SEARCH, 0);
    browser_advance(browser, browser->now);
}

static void pass_time(Call *call, int64_t duration) {
    Browser *browser = call->browser;
    int64_t end = browser->now + duration;
    for (int64_t next; (next = browser_next_deadline(browser)) <= end; browser_show(browser)) {
        browser_advance(browser, next > browser->now ? next : browser->now);
        if (call->context->has_virtual_clock)
            online_wait(browser, true);
    }
    browser->now = end;
}

static void touch(Call *call, InputKind kind, int finger, int x, int y) {
    browser_input(call->browser, &(Input){.kind = kind, .finger = SCRIPT_FINGER - finger, .point = {x, y}});
    browser_show(call->browser);
}

static bool run_press(Call *call) {
    return touch(call, INPUT_PRESS, 0, call->numbers[0], call->numbers[1]), true;
}
static bool run_move(Call *call) {
    return touch(call, INPUT_MOVE, 0, call->numbers[0], call->numbers[1]), true;
}
static bool run_release(Call *call) {
    return touch(call, INPUT_RELEASE, 0, call->numbers[0], call->numbers[1]), true;
}
static bool run_tap(Call *call) {
    return run_press(call) && run_release(call);
}

/* Without a duration, the finger rests before it lifts, so the page does not fly on. */
static bool run_drag(Call *call) {
    enum { DEFAULT_DURATION = 250, REST = 150, MOST_STEPS = 120 };
    const int *at = call->numbers;
    Browser *browser = call->browser;
    int64_t duration = call->count > 4 ? int_max(0, at[4]) : DEFAULT_DURATION,
            steps = int_clamp((int)(duration / FRAME_TIME), 2, MOST_STEPS), start = browser->now;
    /* A live screen cannot wait, so there the drag is dated back instead. */
    if (!call->context->has_virtual_clock)
        start = browser->now -= duration + (call->count > 4 ? 0 : REST);
    run_press(call);
    for (int64_t step = 1; step <= steps; step++) {
        pass_time(call, start + duration * step / steps - browser->now);
        touch(call, INPUT_MOVE, 0, at[0] + (int)((at[2] - at[0]) * step / steps),
              at[1] + (int)((at[3] - at[1]) * step / steps));
    }
    if (call->count <= 4)
        pass_time(call, REST);
    touch(call, INPUT_RELEASE, 0, at[2], at[3]);
    return true;
}

static bool run_pinch(Call *call) {
    int x = call->numbers[0], y = call->numbers[1], from = call->numbers[2] / 2, to = call->numbers[3] / 2;
    for (int finger = 0; finger < 2; finger++)
        touch(call, INPUT_PRESS, finger, x + (finger ? from : -from), y);
    for (int finger = 0; finger < 2; finger++)
        touch(call, INPUT_MOVE, finger, x + (finger ? to : -to), y);
    for (int finger = 0; finger < 2; finger++)
        touch(call, INPUT_RELEASE, finger, x + (finger ? to : -to), y);
    return true;
}

static bool has_same_words(Slice a, Slice b) {
    for (Slice word; slice_equal(word = slice_cut_word(&a), slice_cut_word(&b));)
        if (!word.length)
            return true;
    return false;
}

typedef enum { MATCH_WHOLE, MATCH_LINE, MATCH_ALTERNATIVE } LinkMatch;

static bool link_says(const Layout *layout, const Link *link, Slice wanted, LinkMatch match) {
    const Box *scope = layout_box(layout, link->box);
    if (match == MATCH_ALTERNATIVE) {
        for (const Box *box = link->is_hotspot ? NULL : scope; box; box = box_following(layout, box, scope))
            if (box->kind == BOX_PICTURE &&
                has_same_words(tree_attribute(layout->tree, box->node, NAME_alt), wanted))
                return true;
        return has_same_words(tree_attribute(layout->tree, link->node, NAME_alt), wanted);
    }
    char buffer[LIMIT_COMMAND_BYTES];
    Writer writer = writer_over(buffer, sizeof buffer);
    layout_dump_text(layout, scope, &writer);
    for (Slice text = writer_text(&writer); match == MATCH_LINE && text.length;)
        if (has_same_words(slice_cut(&text, '\n'), wanted))
            return true;
    return has_same_words(writer_text(&writer), wanted);
}

/* A link's whole text counts first, then one line of it, as of a tile, then a picture's alt text. */
static bool run_tap_link(Call *call) {
    Browser *browser = call->browser;
    const Layout *layout = &browser->page.layout;
    Point point;
    for (int match = MATCH_WHOLE; match <= MATCH_ALTERNATIVE && !slice_is_blank(call->text); match++) {
        for (LinkId id = 1; id < layout->links.count; id++) {
            if (!link_says(layout, layout_link(layout, id), call->text, (LinkMatch)match))
                continue;
            gestures_cancel(browser);
            if (!keys_reveal_link(browser, id, &point))
                continue;
            point = view_screen_point(&browser->view, point);
            call->numbers[0] = point.x;
            call->numbers[1] = point.y;
            return run_tap(call);
        }
    }
    return fail(call, "the page has no link \"%s\"", call->text);
}

static bool run_key(Call *call) {
    static const char *const aliases[][2] = {{"return", "enter"},  {"esc", "escape"},  {"prior", "pageup"},
                                             {"next", "pagedown"}, {"pgup", "pageup"}, {"pgdn", "pagedown"},
                                             {"f5", "reload"}};
    char buffer[32];
    Writer joined = writer_over(buffer, sizeof buffer);
    for (size_t i = 0; i < call->text.length; i++)
        if (call->text.length == 1 || !strchr("_- ", call->text.data[i]))
            writer_put_byte(&joined, call->text.data[i]);
    Slice name = writer_text(&joined);
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (slice_is(name, aliases[i][0]))
            name = slice_of(aliases[i][1]);
    int key = slice_word_index(name, KEY_NAMES);
    if (key < 0 && name.length != 1)
        return fail(call, "there is no key \"%s\"", call->text);
    browser_input(call->browser, &(Input){.kind = key < 0 ? INPUT_TEXT : INPUT_KEY,
                                          .key = (Key)int_max(0, key),
                                          .character = (uint8_t)name.data[0]});
    return true;
}

static bool run_type(Call *call) {
    while (call->text.length)
        browser_input(call->browser, &(Input){.kind = INPUT_TEXT, .character = utf8_cut(&call->text)});
    return true;
}

/* A relative name is tried from the page, then from the working directory. */
static bool run_open(Call *call) {
    Browser *browser = call->browser;
    const DocumentSet *set = &browser->engine->set;
    char argument[LIMIT_URL_BYTES];
    Location location;
    FileInfo info;
    bool is_from_outside = set_aim(set, page_base(&browser->page), call->text, &location, &info) != LOAD_OK &&
                           string_set(argument, sizeof argument, call->text) &&
                           location_from_argument(&location, argument) && location.scheme == SCHEME_FILE &&
                           set_find(set, location.path, &info) == LOAD_OK;
    return (is_from_outside ? navigation_open(browser, &location, HISTORY_ADDS)
                            : links_follow(browser, call->text)) ||
           fail(call, "cannot show \"%s\"", call->text);
}

static bool run_search(Call *call) {
    Location location = {.scheme = SCHEME_OWN, .path = "search"};
    while (call->text.length)
        search_page_edit(&location, utf8_cut(&call->text));
    string_set(location.fragment, sizeof location.fragment, SLICE("results"));
    return navigation_open(call->browser, &location, HISTORY_ADDS);
}

static bool run_back(Call *call) {
    return navigation_go(call->browser, -1), true;
}
static bool run_forward(Call *call) {
    return navigation_go(call->browser, 1), true;
}
static bool run_home(Call *call) {
    return navigation_open(call->browser, &call->browser->home, HISTORY_ADDS) ||
           fail(call, "cannot show the home page%s", SLICE(""));
}
static bool run_reload(Call *call) {
    online_check(call->browser);
    return navigation_reload(call->browser) || call->browser->page.failure ||
           fail(call, "cannot show the page again%s", SLICE(""));
}
static bool run_quit(Call *call) {
    return call->browser->has_quit = true;
}
static bool run_scroll(Call *call) {
    return browser_scroll_by(call->browser, call->numbers[1], call->numbers[0]), true;
}

static bool run_wait(Call *call) {
    double duration;
    if (!slice_cut_number(&call->text, &duration) || call->text.length || duration < 0 || duration > 1e12)
        return fail(call, "usage: wait MS%s", SLICE(""));
    if (call->context->has_virtual_clock)
        pass_time(call, (int64_t)duration);
    else
        call->context->pause = (int64_t)duration;
    return true;
}

static bool run_screenshot(Call *call) {
    char path[LIMIT_URL_BYTES];
    string_set(path, sizeof path, call->text);
    arrivals_wait(call->browser);
    const char *cause =
        pictures_save_png(&call->browser->engine->pictures, &call->browser->view.screen, path);
    return !cause || fail(call, "cannot write the screenshot: %s", slice_of(cause));
}

static bool run_repaint(Call *call) {
    return view_invalidate(&call->browser->view), true;
}

static bool run_location(Call *call) {
    set_write_location(&call->browser->engine->set, &call->browser->page.location, call->context->out);
    writer_put_byte(call->context->out, '\n');
    return true;
}

static bool run_title(Call *call) {
    for (Slice words = slice_of(call->browser->page.title); words.length;) {
        writer_put(call->context->out, slice_cut_word(&words));
        if (words.length)
            writer_put_byte(call->context->out, ' ');
    }
    writer_put_byte(call->context->out, '\n');
    return true;
}

static bool run_text(Call *call) {
    const Layout *layout = &call->browser->page.layout;
    layout_dump_text(layout, layout_box(layout, layout->root), call->context->out);
    return true;
}

static bool run_stats(Call *call) {
    const Browser *browser = call->browser;
    const View *view = &browser->view;
    const Page *page = &browser->page;
    Writer *out = call->context->out;
    size_t memory = page->ledger.used + page->layout_ledger.used + browser->engine->glyphs.masks.used +
                    browser->engine->pictures.cache.used;
    if (browser->search.is_started && atomic_load(&browser->search.is_finished))
        memory += browser->search.ledger.used;
    writer_format(out,
                  "{\"frames\":%" PRIu64 ",\"pixels_painted\":%" PRIu64 ",\"pixels_presented\":%" PRIu64
                  ",\"memory_used\":%zu,\"scroll_y\":%d,\"page_height\":%d",
                  view->frames, view->pixels_painted, view->pixels_presented, memory, view->wanted.scroll.y,
                  page->list.size.height);
    writer_format(out, ",\"scroll_x\":%d,\"page_width\":%d,\"zoom\":%.3g,\"blank\":%s,\"notice\":",
                  view->wanted.scroll.x, page->list.size.width, page->zoom,
                  view->wanted.is_blank ? "true" : "false");
    writer_put_json_string(out, slice_of(view->wanted.notice));
    writer_put_string(out, "}\n");
    return true;
}

/* In `arguments`, each word is a whole number unless it is the only one and ends in TEXT, URL, FILE, NAME or
 * MS. */
static const struct {
    const char *name, *arguments;
    bool (*run)(Call *call);
    bool is_activity; /* it stands for a visitor, though it sends no input */
} commands[] = {
    {"open", "URL", run_open, true},
    {"back", "", run_back, true},
    {"forward", "", run_forward, true},
    {"home", "", run_home, true},
    {"reload", "", run_reload, false},
    {"quit", "", run_quit, false},
    {"tap", "X Y", run_tap, false},
    {"press", "X Y", run_press, false},
    {"move", "X Y", run_move, false},
    {"release", "X Y", run_release, false},
    {"drag", "X1 Y1 X2 Y2 [MS]", run_drag, false},
    {"pinch", "X Y FROM TO", run_pinch, false},
    {"tap-link", "TEXT", run_tap_link, false},
    {"scroll", "DY [DX]", run_scroll, true},
    {"key", "NAME", run_key, false},
    {"type", "TEXT", run_type, false},
    {"search", "TEXT", run_search, true},
    {"wait", "MS", run_wait, false},
    {"screenshot", "FILE", run_screenshot, false},
    {"repaint", "", run_repaint, false},
    {"location", "", run_location, false},
    {"title", "", run_title, false},
    {"text", "", run_text, false},
    {"stats", "", run_stats, false},
};

/* The rest of the line, without its double quotes. Inside those, a backslash keeps a quote or a backslash. */
static bool parse_text(Slice rest, Writer *text) {
    bool is_quoted = false;
    for (size_t i = 0; i < rest.length; i++) {
        bool is_escape = is_quoted && rest.data[i] == '\\' && i + 1 < rest.length &&
                         (rest.data[i + 1] == '"' || rest.data[i + 1] == '\\');
        if (rest.data[i] == '"')
            is_quoted = !is_quoted;
        else
            writer_put_byte(text, rest.data[i += is_escape]);
    }
    return rest.length && !is_quoted;
}

static bool parse_numbers(Slice rest, Slice usage, Call *call) {
    enum { LARGEST = 100000000 };
    for (Slice name; (name = slice_cut_word(&usage)).length; call->count++) {
        Slice word = slice_cut_word(&rest);
        double number;
        if (!word.length && name.data[0] == '[')
            break;
        if (!slice_cut_number(&word, &number) || word.length)
            return false;
        call->numbers[call->count] = number > LARGEST ? LARGEST : number < -LARGEST ? -LARGEST : (int)number;
    }
    return slice_is_blank(rest);
}

bool command_run(CommandContext *context, Slice line) {
    Browser *browser = context->browser;
    Call call = {.context = context, .browser = browser};
    Slice name = slice_cut_word(&line);
    if (!name.length || name.data[0] == '#')
        return true;
    size_t index = 0;
    while (index < COUNT_OF(commands) && !slice_is(name, commands[index].name))
        index++;
    if (index == COUNT_OF(commands))
        return fail(&call, "unknown command \"%s\"", name);

    char buffer[LIMIT_COMMAND_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    Slice usage = slice_of(commands[index].arguments);
    if (slice_word_index(usage, "TEXT URL FILE NAME MS") >= 0 ? !parse_text(slice_trim(line), &text)
                                                              : !parse_numbers(line, usage, &call)) {
        writer_format(context->fault, "usage: %s %s", commands[index].name, commands[index].arguments);
        return false;
    }
    call.text = writer_text(&text);
    if (context->has_virtual_clock)
        catch_up(browser);
    if (commands[index].is_activity)
        kiosk_note_activity(browser);
    bool succeeded = commands[index].run(&call);
    if (commands[index].is_activity)
        navigation_refit(browser);
    if (context->has_virtual_clock)
        catch_up(browser);
    browser_show(browser);
    if (!context->has_virtual_clock || !browser->engine->web)
        return succeeded;
    bool names_page = commands[index].run == run_open || commands[index].run == run_home;
    if (!online_wait(browser, false) && succeeded && names_page)
        succeeded = fail(&call, "cannot show \"%s\"", call.text);
    browser_show(browser);
    return succeeded;
}
