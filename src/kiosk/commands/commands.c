/* A function for each command, then the table, whose words are both a command's usage and the way its
 * arguments are read. After each command the screen catches up, so that the next one sees its result. */
#include "kiosk/commands/commands.h"

#include "base/utf8.h"
#include "engine/scene/layout_dump.h"
#include "kiosk/commands/call.h"
#include "kiosk/commands/desk_commands.h"
#include "kiosk/commands/link_words.h"
#include "kiosk/commands/machine_commands.h"
#include "kiosk/commands/owner_commands.h"
#include "kiosk/commands/pdf_links.h"
#include "kiosk/commands/privacy.h"
#include "kiosk/commands/screenshot.h"
#include "shell/browser/links.h"
#include "shell/browser/searching.h"
#include "shell/compositor/link_walk.h"
#include "shell/compositor/scrolling.h"
#include "shell/compositor/stage_frame.h"
#include "shell/search/results.h"

#include <inttypes.h>
#include <math.h>

enum { SCRIPT_FINGER = -2 };

/* A script has no event loop, so this is where it hears of changed files and finished indexing. */
static void catch_up(const Call *call) {
    if (!call->context->has_virtual_clock)
        return;
    loop_poll(call->loop);
    searching_finish(&call->kiosk->browser.searching);
}

enum { LONGEST_WATCHED_WAIT = 15 * 60000, WATCHED_END = 2000 };

static void pass_time(Call *call, int64_t duration) {
    Loop *loop = call->loop;
    int64_t end = loop->now + duration;
    /* A script's day would take hours if every frame of it were decoded. */
    if (call->context->has_virtual_clock && duration > LONGEST_WATCHED_WAIT)
        call_page(call)->engine->players.media.unseen_until = end - WATCHED_END;
    /* On a live screen the event loop runs the timers. */
    for (int64_t next; call->context->has_virtual_clock && (next = loop_next_deadline(loop)) <= end;) {
        loop_advance(loop, time_later(next, loop->now));
        online_wait(&call->session->online, UNTIL_SETTLED);
        stage_show(call->stage);
    }
    loop->now = end;
}

static void touch(Call *call, InputKind kind, int finger, int x, int y) {
    kiosk_input(call->kiosk, &(Input){.kind = kind, .finger = SCRIPT_FINGER - finger, .point = {x, y}});
    stage_show(call->stage);
}

static bool run_press(Call *call) {
    touch(call, INPUT_PRESS, 0, call->numbers[0], call->numbers[1]);
    return true;
}
static bool run_move(Call *call) {
    touch(call, INPUT_MOVE, 0, call->numbers[0], call->numbers[1]);
    return true;
}
static bool run_release(Call *call) {
    touch(call, INPUT_RELEASE, 0, call->numbers[0], call->numbers[1]);
    return true;
}
static bool run_cancel(Call *call) {
    touch(call, INPUT_CANCEL, 0, 0, 0);
    return true;
}
static bool run_tap(Call *call) {
    return run_press(call) && run_release(call);
}

/* Without a duration, the finger rests before it lifts, so the page does not fly on. */
static bool run_drag(Call *call) {
    enum { DEFAULT_DURATION = 250, REST = 150, MOST_STEPS = 120 };
    const int *at = call->numbers;
    int64_t duration = call->count > 4 ? int_max(0, at[4]) : DEFAULT_DURATION,
            steps = int_clamp((int)(duration / FRAME_TIME), 2, MOST_STEPS), start = call->loop->now;
    /* A live screen cannot wait, so there the drag is dated back instead. */
    if (!call->context->has_virtual_clock)
        start = call->loop->now -= duration + (call->count > 4 ? 0 : REST);
    run_press(call);
    for (int64_t step = 1; step <= steps; step++) {
        pass_time(call, start + duration * step / steps - call->loop->now);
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

/* `point` counts from the view's corner. */
static bool tap_at(Call *call, const View *view, Point point) {
    Point corner = view_corner(view);
    point = display_screen_point(&call->stage->display, (Point){corner.x + point.x, corner.y + point.y});
    call->numbers[0] = point.x;
    call->numbers[1] = point.y;
    return run_tap(call);
}

/* False if it has no place to touch. */
static bool tap_link(Call *call, View *view, LinkId id) {
    View *page = &call->stage->view;
    Point point;
    gestures_cancel(&call->stage->gestures);
    if (view->level == LEVEL_IN_ZONE && !view_is_seen(view))
        view_scroll_to(page, view_page_point(page, view_corner(view)));
    if (!link_walk_reveal(view, id, &point))
        return false;
    return tap_at(call, view, point);
}

static bool tap_link_in(Call *call, View *view) {
    const Layout *layout = &view->page->layout;
    for (int match = MATCH_WHOLE; match <= MATCH_FILE; match++)
        for (LinkId id = 1; id < layout->links.count; id++)
            if (link_says(layout, layout_link(layout, id), call->text, (LinkMatch)match) &&
                tap_link(call, view, id))
                return true;
    return false;
}

/* A script can make a button of anything. */
static bool tap_words(Call *call, View *view) {
    const DisplayList *list = &view->page->list;
    for (uint32_t i = 0; view->page->tree.is_scripted && i < list->items.count; i++) {
        const Item *item = display_item(list, i);
        if (item->kind != ITEM_TEXT ||
            !slice_has_same_words(box_text(layout_box(list->layout, item->box)), call->text))
            continue;
        Rect place = display_item_place(list, item, view->wanted.scroll);
        if (!rect_overlaps(place, view_visible_rect(view)) &&
            view_scroll_to(view, (Point){0, place.y - view_viewport(view).height / 2}))
            place = display_item_place(list, item, view->wanted.scroll);
        place = rect_intersection(place, view_visible_rect(view));
        if (!rect_is_empty(place))
            return tap_at(call, view,
                          (Point){place.x + place.width / 2 - view->wanted.scroll.x,
                                  place.y + place.height / 2 - view->wanted.scroll.y});
    }
    return false;
}

/* The page comes first, then its zones, and then the keys on the screen. */
static bool tap_link_anywhere(Call *call) {
    View *keys = &call->kiosk->browser.ui.panel.overlay.view;
    View *dialog = &call->kiosk->browser.ui.dialog.cover.view;
    Overlay *chooser = &call->kiosk->browser.ui.chooser.cover;
    if (dialog->page || overlay_is_shown(chooser))
        return tap_link_in(call, dialog->page ? dialog : &chooser->view);
    if (tap_link_in(call, &call->stage->view))
        return true;
    FOR_EACH_VIEW(&call->stage->views, view)
        if (view->level == LEVEL_IN_ZONE && view_root(view) == &call->stage->view && tap_link_in(call, view))
            return true;
    if ((keys->page && tap_link_in(call, keys)) || tap_words(call, &call->stage->view))
        return true;
    FOR_EACH_VIEW(&call->stage->views, view)
        if (view->level == LEVEL_IN_ZONE && view_root(view) == &call->stage->view && tap_words(call, view))
            return true;
    return false;
}

/* A link's whole text counts first, then one line of it, as of a tile, then a picture's alt text, then its
 * file, then the words under a link in a PDF. */
static bool run_tap_link(Call *call) {
    bool has_words = !slice_is_blank(call->text);
    if (has_words && tap_link_anywhere(call))
        return true;
    LinkId id = has_words ? pdf_link_lay_out(call->stage, pdf_link_find(call_page(call), call->text)) : 0;
    return (id && tap_link(call, &call->stage->view, id)) ||
           call_fail(call, "the page has no link \"%s\"", call->text);
}

static bool run_key(Call *call) {
    Input input;
    if (!input_from_key_name(call->text, &input))
        return call_fail(call, "there is no key \"%s\"", call->text);
    kiosk_input(call->kiosk, &input);
    return true;
}

static bool run_type(Call *call) {
    while (call->text.length)
        kiosk_input(call->kiosk, &(Input){.kind = INPUT_TEXT, .character = utf8_cut(&call->text)});
    return true;
}

/* A relative name is tried from the page, then from the working directory. */
static bool run_open(Call *call) {
    const DocumentSet *set = &call_page(call)->engine->set;
    char argument[LIMIT_URL_BYTES];
    Location location;
    FileInfo info;
    if (call->context->sender != SENDER_OPERATOR)
        return links_follow_from_home(call->session, call->text) ||
               call_fail(call, "cannot show \"%s\"", call->text);
    bool is_from_outside =
        set_aim(set, page_base(call_page(call)), call->text, &location, &info) != LOAD_OK &&
        string_set(argument, sizeof argument, call->text) && location_from_argument(&location, argument) &&
        location.scheme == SCHEME_FILE && set_find(set, location.path, &info) == LOAD_OK;
    bool is_open = is_from_outside ? session_open(call->session, &location, HISTORY_ADDS)
                                   : links_follow(call->session, call->text);
    return is_open || call_fail(call, "cannot show \"%s\"", call->text);
}

static bool run_search(Call *call) {
    Location location = search_page_location(call->text, false);
    return session_open(call->session, &location, HISTORY_ADDS);
}

static bool run_back(Call *call) {
    session_go(call->session, -1);
    return true;
}
static bool run_forward(Call *call) {
    session_go(call->session, 1);
    return true;
}
static bool run_home(Call *call) {
    return session_open(call->session, &call->session->home, HISTORY_ADDS) ||
           call_fail(call, "cannot show the home page%s", SLICE(""));
}
static bool run_reload(Call *call) {
    return session_reload(call->session) || call_page(call)->fault.of_server ||
           call_fail(call, "cannot show the page again%s", SLICE(""));
}
static bool run_next(Call *call) {
    return kiosk_turn(call->kiosk, 1) || call_fail(call, "nothing comes after this page%s", SLICE(""));
}
static bool run_previous(Call *call) {
    return kiosk_turn(call->kiosk, -1) || call_fail(call, "nothing comes before this page%s", SLICE(""));
}
static bool run_quit(Call *call) {
    return call->kiosk->has_quit = true;
}
static bool run_scroll(Call *call) {
    stage_finish_layout(call->stage);
    scrolling_move(&call->stage->view, (Point){call->numbers[1], call->numbers[0]});
    return true;
}

static bool run_wait(Call *call) {
    double duration;
    if (!slice_cut_number(&call->text, &duration) || call->text.length || duration < 0 || duration > 1e12)
        return call_fail(call, "usage: wait MS%s", SLICE(""));
    if (call->context->has_virtual_clock)
        pass_time(call, (int64_t)duration);
    else
        call->context->pause = (int64_t)duration;
    return true;
}

static bool run_repaint(Call *call) {
    stage_invalidate(call->stage);
    return true;
}

static bool run_location(Call *call) {
    if (sender_is_remote(call->context->sender))
        privacy_write_location(call->session, call->context->out);
    else
        set_write_location(&call_page(call)->engine->set, &call_page(call)->location, call->context->out);
    writer_put_byte(call->context->out, '\n');
    return true;
}

static bool run_title(Call *call) {
    for (Slice words = slice_of(call_page(call)->title); words.length;) {
        writer_put(call->context->out, slice_cut_word(&words));
        if (words.length)
            writer_put_byte(call->context->out, ' ');
    }
    writer_put_byte(call->context->out, '\n');
    return true;
}

static bool run_text(Call *call) {
    const Layout *layout = &call_page(call)->layout;
    if (call->kiosk->orders.alert[0]) {
        writer_put_string(call->context->out, call->kiosk->orders.alert);
        writer_put_byte(call->context->out, '\n');
        return true;
    }
    layout_dump_text(layout, layout_box(layout, layout->root), call->context->out);
    const Dialog *dialog = &call->kiosk->browser.ui.dialog;
    if (dialog->state == DIALOG_OPEN) {
        writer_put_string(call->context->out, dialog->text);
        writer_put_byte(call->context->out, '\n');
    }
    return true;
}

static bool run_spoken(Call *call) {
    speech_take_transcript(&call->session->narrator.speech, call->context->out);
    return true;
}

static bool run_stats(Call *call) {
    const SearchIndex *search = &call->kiosk->browser.searching.index;
    const Display *display = &call->stage->display;
    const Ui *ui = &call->kiosk->browser.ui;
    const View *view = &call->stage->view;
    const Page *page = call_page(call);
    Writer *out = call->context->out;
    size_t memory = page->engine->glyphs.masks.used + page->engine->pictures.cache.used;
    for (const Page *each = page->engine->pages; each; each = each->next)
        memory += page_memory_used(&each->memory);
    if (search->is_started && atomic_load(&search->is_finished))
        memory += search->ledger.used;
    writer_format(out,
                  "{\"frames\":%" PRIu64 ",\"pixels_painted\":%" PRIu64 ",\"pixels_presented\":%" PRIu64
                  ",\"memory_used\":%zu,\"scroll_y\":%d,\"page_height\":%d",
                  display->frames, display->pixels_painted, display->pixels_presented, memory,
                  view->wanted.scroll.y, page->list.size.height);
    writer_format(out, ",\"scroll_x\":%d,\"page_width\":%d,\"zoom\":%.3g,\"blank\":%s,\"notice\":",
                  view->wanted.scroll.x, page->list.size.width, page->setup.zoom,
                  ui_is_dark(ui) ? "true" : "false");
    writer_put_json_string(out, slice_of(ui->notice.text));
    writer_format(out, ",\"video_frames_shown\":%" PRIu64 ",\"video_frames_dropped\":%" PRIu64 "}\n",
                  call->stage->playback.frames_shown, page->engine->players.media.frames_dropped);
    return true;
}

/* In `arguments`, each word is a whole number unless it is the only one and ends in TEXT, URL, FILE, NAME or
 * MS. */
typedef struct {
    const char *name, *arguments;
    bool (*run)(Call *call);
    bool is_activity; /* it stands for a visitor, though it sends no input */
} Command;

static const Command commands[] = {
    {"open", "URL", run_open, true},
    {"back", "", run_back, true},
    {"forward", "", run_forward, true},
    {"home", "", run_home, true},
    {"reload", "", run_reload, false},
    {"next", "", run_next, false},
    {"previous", "", run_previous, false},
    {"volume", "[TEXT]", run_volume, false},
    {"brightness", "[TEXT]", run_brightness, false},
    {"set", "TEXT", run_set, false},
    {"add", "TEXT", run_add, false},
    {"status", "", run_status, false},
    {"pair", "", run_pair, false},
    {"publish", "", run_publish, false},
    {"desk", "TEXT", run_desk, false},
    {"screen", "NAME", run_screen, false},
    {"alert", "TEXT", run_alert, false},
    {"pattern", "[TEXT]", run_pattern, false},
    {"refresh", "", run_refresh, false},
    {"notice", "TEXT", run_notice, false},
    {"reboot", "", run_reboot, false},
    {"update", "[TEXT]", run_update, false},
    {"machine", "", run_machine, false},
    {"quit", "", run_quit, false},
    {"tap", "X Y", run_tap, false},
    {"press", "X Y", run_press, false},
    {"move", "X Y", run_move, false},
    {"release", "X Y", run_release, false},
    {"cancel", "", run_cancel, false},
    {"drag", "X1 Y1 X2 Y2 [MS]", run_drag, false},
    {"pinch", "X Y FROM TO", run_pinch, false},
    {"tap-link", "TEXT", run_tap_link, false},
    {"scroll", "DY [DX]", run_scroll, true},
    {"key", "NAME", run_key, false},
    {"type", "TEXT", run_type, false},
    {"search", "TEXT", run_search, true},
    {"wait", "MS", run_wait, false},
    {"screenshot", "[TEXT]", run_screenshot, false},
    {"repaint", "", run_repaint, false},
    {"location", "", run_location, false},
    {"title", "", run_title, false},
    {"text", "", run_text, false},
    {"spoken", "", run_spoken, false},
    {"stats", "", run_stats, false},
};

bool command_parse_text(Slice rest, Writer *text) {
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
        call->numbers[call->count] = (int)fmax(-LARGEST, fmin(LARGEST, number));
    }
    return slice_is_blank(rest);
}

static bool parse_arguments(Slice line, Slice usage, Writer *text, Call *call) {
    if (slice_is(usage, "[TEXT]") && slice_is_blank(line))
        return true;
    if (slice_word_index(usage, "TEXT [TEXT] URL FILE NAME MS") < 0)
        return parse_numbers(line, usage, call);
    bool is_read = command_parse_text(slice_trim(line), text);
    call->text = writer_text(text);
    return is_read;
}

/* Returns NULL, or why this may not be done from afar now. */
static const char *refusal_of(const Command *command, const Call *call) {
    bool is_covered = call->stage->views.is_blank && command->run == run_screenshot;
    bool reads_screen = command->run == run_screenshot || command->run == run_title ||
                        (command->run == run_text && !call->kiosk->orders.alert[0]);
    if (command->run == run_quit)
        return call->context->sender == SENDER_BROKER ? "the broker may not make a screen quit"
                                                      : "the owner's page may not make a screen quit";
    if (command->run == run_desk || command->run == run_spoken ||
        (command->run == run_pair && call->context->sender == SENDER_BROKER))
        return "that may be asked only at the screen itself";
    return reads_screen && !is_covered && privacy_shows_typing(call->session)
               ? N_("a visitor's typing is on the screen")
               : NULL;
}

static bool run(const Command *command, Call *call) {
    bool is_remote = sender_is_remote(call->context->sender), had_quit = call->kiosk->has_quit;
    const char *refusal = is_remote ? refusal_of(command, call) : NULL;
    if (refusal)
        return call_fail(call, "%s", slice_of(refusal));
    catch_up(call);
    if (!page_viewer(call_page(call))->is_pixels)
        stage_finish_layout(call->stage);
    if (command->is_activity)
        visit_note(call->kiosk);
    bool succeeded = command->run(call);
    /* Nor may it by a key. */
    if (is_remote)
        call->kiosk->has_quit = had_quit;
    if (command->run == run_text || command->run == run_tap_link)
        pdfs_forget_transcript(&call_page(call)->engine->pdfs);
    if (command->is_activity)
        navigation_refit(&call->session->navigation);
    catch_up(call);
    stage_show(call->stage);
    if (!call->context->has_virtual_clock || !call_page(call)->engine->web)
        return succeeded;
    bool names_page = command->run == run_open || command->run == run_home;
    if (!online_wait(&call->session->online, UNTIL_COMPLETE) && succeeded && names_page)
        succeeded = call_fail(call, "cannot show \"%s\"", call->text);
    stage_show(call->stage);
    return succeeded;
}

static bool has_link_saying(const Layout *layout, Slice words) {
    for (LinkId id = 1; id < layout->links.count; id++)
        if (link_says(layout, layout_link(layout, id), words, MATCH_LINE))
            return true;
    return false;
}

/* Going through the motions misses for whatever words are lacking. */
static bool lacks_words(Stage *stage, Slice name, Slice argument) {
    Page *page = stage->view.page;
    const Layout *layout = &page->layout;
    char buffer[LIMIT_COMMAND_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    if (!page->pictures.pdf.count || slice_word_index(name, "text tap-link") < 0)
        return false;
    stage_finish_layout(stage);
    if (slice_is(name, "tap-link"))
        return command_parse_text(slice_trim(argument), &text) &&
               !has_link_saying(layout, writer_text(&text)) &&
               pdf_link_find(page, writer_text(&text)).is_pending;
    if (!pdfs_are_reading(&page->engine->pdfs))
        layout_dump_text(layout, layout_box(layout, layout->root), &text);
    return pdfs_are_reading(&page->engine->pdfs);
}

static int64_t patience_for(Kiosk *kiosk, Slice line) {
    /* A camera's pictures never stop coming, so each wait has an end. */
    enum { FOR_PIXELS = 4000, FOR_WORDS = 60000 };
    Stage *stage = &kiosk->browser.stage;
    Slice name = slice_cut_word(&line);
    if (lacks_words(stage, name, line))
        return FOR_WORDS;
    bool is_unfinished = stage_awaits_pictures(stage) || stage->display.fading.pixels;
    bool is_opening = page_viewing(stage->view.page)->state == VIEWING_IS_OPENING;
    return is_opening || (is_unfinished && slice_is(name, "screenshot")) ? FOR_PIXELS : 0;
}

bool command_must_wait(Kiosk *kiosk, Slice line, int64_t *since, int64_t now) {
    int64_t patience = patience_for(kiosk, line);
    jobs_start_waiting(&kiosk->engine->jobs);
    jobs_follow(&kiosk->engine->jobs, kiosk_loop(kiosk));
    if (!*since)
        *since = now;
    if (now >= *since + patience)
        *since = 0;
    return *since;
}

bool command_run(CommandContext *context, Slice line) {
    Browser *browser = &context->kiosk->browser;
    Call call = {.context = context,
                 .kiosk = context->kiosk,
                 .session = &browser->session,
                 .stage = &browser->stage,
                 .loop = browser->stage.views.loop};
    Slice name = slice_cut_word(&line);
    if (!name.length || name.data[0] == '#')
        return true;
    const Command *command = commands;
    while (!slice_is(name, command->name))
        if (++command == commands + COUNT_OF(commands))
            return call_fail(&call, "unknown command \"%s\"", name);
    char buffer[LIMIT_COMMAND_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    if (parse_arguments(line, slice_of(command->arguments), &text, &call))
        return run(command, &call);
    writer_format(context->fault, "usage: %s %s", command->name, command->arguments);
    return false;
}
