/* A function for each message that is no edit, and a table of them at the end. A run of edits is one change
 * of the view, which is laid out before the next such message is looked at. */
#include "shell/scripts/turn.h"

#include "base/utf8.h"
#include "document/forms/constraints.h"
#include "document/page/scrolls.h"
#include "document/scripting/computed.h"
#include "document/scripting/geometry.h"
#include "engine/scene/layout_dump.h"
#include "platform/memory.h"
#include "shell/compositor/change.h"

#include <math.h>

#define NONSENSE "its scripts were stopped: their helper made no sense"

/* From two of a message's numbers. */
static Point point_of(const Script *script, const Message *message, size_t place) {
    double zoom = script->view->page->setup.zoom, most = 4.0 * LIMIT_PAGE_PIXELS;
    return (Point){(int)lround(fmax(-most, fmin(most, message->numbers[place] * zoom))),
                   (int)lround(fmax(-most, fmin(most, message->numbers[place + 1] * zoom)))};
}

static void take_canvas(Script *script, const Message *message) {
    Page *page = script->view->page;
    NodeId element = mirror_element(&script->mirror, message, 0);
    size_t offset = message_index(message, 1, LIMIT_CANVAS_BYTES) / sizeof(uint32_t);
    int width = (int)message_index(message, 2, LIMIT_SCREEN_SIDE),
        height = (int)message_index(message, 3, LIMIT_SCREEN_SIDE);
    if (!element || offset + (size_t)width * (size_t)height > LIMIT_CANVAS_BYTES / sizeof(uint32_t))
        return;
    uint32_t *pixels = (void *)script->channel.memory->canvases;
    canvases_set(&script->canvases, element, (Bitmap){pixels + offset, width, height, width});
    page->scripts.canvases = script->canvases;
    for (PictureId id = 1; id <= page->files.records.count; id++)
        if (page_file(&page->files, id)->canvas == element)
            view_note_picture(script->view, id);
}

static void take_log(Script *script, const Message *message) {
    LogLevel level = message_index(message, 0, LOG_EXCEPTION);
    /* `check` fails on a warning, and what a page merely says is no fault. */
    bool is_remark = level != LOG_EXCEPTION && script->view->page->diagnostics.wants_remarks;
    script->has_thrown |= level == LOG_EXCEPTION;
    script_report(script, is_remark ? SEVERITY_REMARK : SEVERITY_WARNING, message->texts[0],
                  message_index(message, 1, INT32_MAX), message_index(message, 2, INT32_MAX),
                  message->texts[1]);
}

static void take_store(Script *script, const Message *message) {
    /* A card wears out with writing. */
    enum { SAVE_DELAY = 60000 };
    Scripts *all = script->all;
    storage_obey(&all->storage, requests_storage_origin(script->view->page), message);
    if (all->storage.is_unsaved && all->storage.path[0] && !timer_is_set(&all->save_timer))
        timer_set(&all->save_timer, SAVE_DELAY);
}

static void take_request(Script *script, const Message *message) {
    if (!requests_add(&script->requests, message))
        script_fail(script, SLICE(NONSENSE));
}

static void take_abort(Script *script, const Message *message) {
    requests_abort(&script->requests, message_index(message, 0, UINT32_MAX));
}

static void take_play(Script *script, const Message *message) {
    playing_obey(&script->playing, &script->mirror, message, script->is_touched);
}

static void take_hold(Script *script, const Message *message) {
    (void)message;
    if (script->all->touched == script)
        gestures_cancel(&script->all->stage->gestures);
}

static void take_scroll(Script *script, const Message *message) {
    View *view = script->view;
    PlaneId plane = geometry_scroller(&script->mirror, mirror_element(&script->mirror, message, 0));
    Point before = plane ? plane_at(&view->page->list.planes, plane)->scroll : (Point){0};
    if (message->numbers[0] == 0)
        view_scroll_to(view, point_of(script, message, 1));
    else if (plane && scrolls_move(view->page, plane, point_of(script, message, 1)))
        view_note_plane(view, plane, before);
}

static void answer_geometry(Script *script, const Message *message) {
    Message answer = geometry_of(&script->mirror, mirror_node(&script->mirror, message, 0),
                                 script->view->wanted.scroll, message->numbers[1] != 0);
    script_answer(script, &answer);
}

static void answer_text(Script *script, const Writer *text, double number) {
    Slice whole = writer_text(text);
    script_answer(
        script, &(Message){MESSAGE_ANSWER, {number}, .texts = {slice_head(whole, utf8_valid_length(whole))}});
}

static void answer_style(Script *script, const Message *message) {
    char buffer[4 * LIMIT_URL_BYTES];
    Writer value = writer_over(buffer, sizeof buffer);
    NodeId element = mirror_element(&script->mirror, message, 0);
    if (element)
        computed_write(&script->mirror, element, message_index(message, 1, PSEUDO_AFTER), message->texts[0],
                       &value);
    answer_text(script, &value, 0);
}

static void answer_hit(Script *script, const Message *message) {
    const View *view = script->view;
    NodeId element = geometry_element_at(view->page, view_page_point(view, point_of(script, message, 0)),
                                         view->wanted.scroll);
    script_answer(script, &(Message){MESSAGE_ANSWER, .numbers = {mirror_number(&script->mirror, element)}});
}

static void answer_words(Script *script, const Message *message) {
    const Box *box = mirror_box(&script->mirror, mirror_element(&script->mirror, message, 0));
    char *room = memory_reserve(LIMIT_SCRIPT_FILE_BYTES);
    Writer words = writer_over(room, room ? LIMIT_SCRIPT_FILE_BYTES : 0);
    layout_dump_text(&script->view->page->layout, box, &words);
    answer_text(script, &words, box != NULL);
    memory_release(room, LIMIT_SCRIPT_FILE_BYTES);
}

static void answer_validity(Script *script, const Message *message) {
    char buffer[512];
    Writer why = writer_over(buffer, sizeof buffer);
    NodeId control = mirror_element(&script->mirror, message, 0);
    bool is_control = control && field_type(&script->view->page->tree, control) != FIELD_NONE;
    bool is_valid = !is_control || constraints_check(page_marks(script->view->page), control, &why);
    answer_text(script, &why, is_valid);
}

static void answer_picture(Script *script, const Message *message) {
    Message answer = requests_measure_picture(script->view->page, message->texts[0]);
    script_answer(script, &answer);
}

/* Without a browser, nobody could answer it. */
static void dismiss_dialog(Script *script, const Message *message) {
    (void)message;
    script_answer(script, &(Message){.kind = MESSAGE_ANSWER});
}

static void take_await(Script *script, const Message *message) {
    script->state = SCRIPT_AWAITS_RESPONSE;
    script->awaited = message_index(message, 0, UINT32_MAX);
}

static void take_done(Script *script, const Message *message) {
    int64_t due = (int64_t)fmax(0, fmin(1e15, ceil(message->numbers[1])));
    script->state = SCRIPT_IDLE;
    script->is_half_shown = false;
    script->due = message->numbers[0] != 0 ? due : NEVER;
    script->interests = message_index(message, 2, UINT8_MAX);
    channel_note_use(&script->channel, HELPER_HOLDS_STATE);
    Page *page = script->view->page;
    if (page->scripts.has_failed && geometry_visible_amount(page)) {
        page->scripts.has_failed = false;
        page->scripts.complaint[0] = '\0';
    }
    if (message->numbers[3] != 0 && !script->has_loaded)
        script_judge_load(script);
}

static void take_fatal(Script *script, const Message *message) {
    script_report(script, SEVERITY_WARNING, message->texts[0], message_index(message, 0, INT32_MAX),
                  message_index(message, 1, INT32_MAX), message->texts[1]);
    script_fail(script, SLICE(""));
}

/* The browser has the first say. What neither takes is passed over. */
static void (*const takers[MESSAGE_KIND_COUNT])(Script *script, const Message *message) = {
    [MESSAGE_CANVAS] = take_canvas,       [MESSAGE_LOG] = take_log,
    [MESSAGE_STORE] = take_store,         [MESSAGE_REQUEST] = take_request,
    [MESSAGE_ABORT] = take_abort,         [MESSAGE_PLAY] = take_play,
    [MESSAGE_HOLD] = take_hold,           [MESSAGE_SCROLL] = take_scroll,
    [MESSAGE_GEOMETRY] = answer_geometry, [MESSAGE_STYLE] = answer_style,
    [MESSAGE_HIT] = answer_hit,           [MESSAGE_WORDS] = answer_words,
    [MESSAGE_VALIDITY] = answer_validity, [MESSAGE_PICTURE] = answer_picture,
    [MESSAGE_DIALOG] = dismiss_dialog,    [MESSAGE_AWAIT] = take_await,
    [MESSAGE_DONE] = take_done,           [MESSAGE_FATAL] = take_fatal,
};

/* A page reads the layout between two changes in order to start a transition from the first. */
static bool is_followed_by_question(Slice rest) {
    Message next;
    return message_cut(&rest, &next) && (next.kind == MESSAGE_GEOMETRY || next.kind == MESSAGE_STYLE);
}

static void fail_for_memory(Script *script, const char *shortage) {
    char buffer[200];
    Writer cause = writer_over(buffer, sizeof buffer);
    writer_format(&cause, "its scripts were stopped: there is no more room for %s; raise --memory", shortage);
    script_fail(script, writer_text(&cause));
}

/* Takes all the edits that follow the first, too. */
static void take_edits(Script *script, Message *message, Slice *rest) {
    Stage *stage = script->all->stage;
    View *view = script->view;
    Page *page = view->page;
    GestureAnchors anchors = gestures_anchors(&stage->gestures, view);
    ViewChange change;
    view_begin_edits(view, &change);
    bool was_short = page_shortage(page);
    bool is_sound = mirror_edit(&script->mirror, &change.edits, message);
    for (Slice after = *rest; is_sound && message_cut(&after, message) && message_is_edit(message);
         *rest = after)
        is_sound = mirror_edit(&script->mirror, &change.edits, message);
    const char *shortage = was_short ? NULL : page->memory.ledger.exhausted;
    canvases_tidy(&script->canvases, &page->tree);
    page->scripts.canvases = script->canvases;
    view_end_edits(&change);
    gestures_find_anchors(&stage->gestures, view, anchors);
    if (!script_is_current(script))
        return;
    script->is_half_shown = true;
    if (!is_sound)
        script_fail(script, SLICE(NONSENSE));
    else if (shortage || (!was_short && page_shortage(page)))
        fail_for_memory(script, shortage ? shortage : page_shortage(page));
    else if (script->state == SCRIPT_RUNNING && is_followed_by_question(*rest))
        timings_follow(&script->timings, &script->mirror,
                       script->interests & INTEREST_TIMING ? &script->news : NULL);
}

void turn_take(Script *script, Slice turn) {
    const ScriptHost *host = &script->all->host;
    for (Message message; message_cut(&turn, &message);) {
        bool ends_turn = message.kind >= MESSAGE_GEOMETRY;
        if (message_is_edit(&message))
            take_edits(script, &message, &turn);
        else if (!(host->obey && host->obey(host->owner, script, &message)) && takers[message.kind])
            takers[message.kind](script, &message);
        if (ends_turn || !script_is_current(script) || script->state == SCRIPT_STOPPED)
            return;
    }
    script_fail(script, SLICE(NONSENSE));
}
