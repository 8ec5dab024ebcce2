#include "shell/scripts/task.h"

#include "document/scripting/geometry.h"
#include "platform/clock.h"
#include "platform/words.h"
#include "sources/net/web_visitor.h"

static void set_deadline(Script *script) {
    script->deadline = clock_read(CLOCK_MONOTONIC) + SCRIPT_PATIENCE;
}

static void write_moment(const Script *script, Writer *out) {
    const Page *page = script->view->page;
    const Loop *loop = script->view->all->loop;
    double zoom = page->setup.zoom;
    Point scroll = script->view->wanted.scroll;
    message_write(
        out, &(Message){MESSAGE_TURN,
                        .numbers = {(double)loop_unix_time(loop), (double)loop->now, page->engine->jobs.waits,
                                    (double)page->engine->players.media.unseen_until,
                                    page->setup.viewport.width / zoom, page->setup.viewport.height / zoom,
                                    zoom, scroll.x / zoom, scroll.y / zoom}});
}

static void hand_over(Script *script, Writer *turn) {
    int64_t now = script_now(script);
    script->tasks_at_once = now == script->task_began_at ? script->tasks_at_once + 1 : 0;
    script->task_began_at = now;
    writer_put(turn, writer_text(&script->news));
    script->news.length = 0;
    set_deadline(script);
    channel_note_use(&script->channel, HELPER_WORKS_FOR_SCREEN);
    script_end_turn(script, turn);
}

static void write_start(Script *script, Writer *out) {
    const Page *page = script->view->page;
    const Engine *engine = page->engine;
    char address[2 * ENCODED_URL_BYTES], root[ENCODED_URL_BYTES];
    Writer url = writer_over(address, sizeof address);
    location_write(&page->location, &url);
    const char *encoding = page->markup.source.encoding;
    message_write(out,
                  &(Message){MESSAGE_START,
                             {page->tree.mode, page->rules.device.moves, page->rules.device.prefers_dark},
                             .texts = {writer_text(&url), location_url(slice_of(engine->set.root), root),
                                       slice_of(words_language()), slice_of(encoding ? encoding : "utf-8"),
                                       engine->assets[ASSET_BROWSER_GRAMMAR].text,
                                       engine->assets[ASSET_GENERIC_GRAMMAR].text}});
}

static uint64_t viewport_of(const Page *page) {
    Size size = page->setup.viewport;
    return hash_mix(hash_pair((uint64_t)size.width, (uint64_t)size.height),
                    (uint64_t)(page->setup.zoom * 1e6));
}

bool task_begin_first(Script *script) {
    Page *page = script->view->page;
    if (!script->news.buffer || !mirror_open(&script->mirror, page) ||
        !channel_open(&script->channel, &page->engine->helper_rules)) {
        script_fail(script, SLICE("its scripts cannot be started"));
        return false;
    }
    Writer turn = channel_begin_turn(&script->channel);
    write_moment(script, &turn);
    write_start(script, &turn);
    storage_write(&script->all->storage, requests_storage_origin(page), &turn);
    if (!mirror_write_tree(&script->mirror, &turn)) {
        script_report(script, SEVERITY_WARNING, SLICE(""), 0, 0,
                      SLICE("it is too long for its scripts to be run"));
        script_stop(script);
        return false;
    }
    /* What the visitor has left in it, if this is the way back. */
    script->has_typed =
        mirror_write_input(&script->mirror, true, &turn) || engine_serves_visitor(page->engine);
    script->viewport = viewport_of(page);
    script->filled_at = page->data.filled_at;
    script->page_serial = page->serial;
    script->inputs = script->all->inputs;
    script->fragment = slice_hash(slice_of(page->location.fragment));
    hand_over(script, &turn);
    return true;
}

void task_note_input(Script *script) {
    Engine *engine = script->view->page->engine;
    if (script->inputs == script->all->inputs)
        return;
    script->inputs = script->all->inputs;
    size_t length = script->news.length;
    script->has_typed |= mirror_write_input(&script->mirror, !script->all->has_finger, &script->news);
    if (script->news.overflowed)
        script->news = (Writer){script->news.buffer, script->news.capacity, .length = length};
    /* It may put what was typed into the address of a picture. */
    if (script->has_typed && engine->web)
        web_begin_private(engine->web);
}

/* The page's own position is in each TURN. */
static void note_scrolling(Script *script) {
    const Page *page = script->view->page;
    Point scroll = script->view->wanted.scroll;
    uint64_t hash = hash_pair((uint64_t)scroll.x, (uint64_t)scroll.y);
    const Pool *planes = &page->list.planes;
    for (PlaneId id = 1; id < planes->count; id++) {
        const Plane *plane = plane_at(planes, id);
        NodeId element = plane->kind == PLANE_SCROLLER ? layout_box(&page->layout, plane->box)->node : 0;
        MirrorNode *node = &script->mirror.nodes[element < script->mirror.capacity ? element : 0];
        if (!node->number || (node->scroll.x == plane->scroll.x && node->scroll.y == plane->scroll.y))
            continue;
        node->scroll = plane->scroll;
        script_tell(script, &(Message){MESSAGE_SCROLL, .numbers = {node->number}});
    }
    if (hash != script->scroll)
        script_tell(script, &(Message){.kind = MESSAGE_SCROLL});
    script->scroll = hash;
}

static void gather_news(Script *script) {
    Page *page = script->view->page;
    const ScriptHost *host = &script->all->host;
    task_note_input(script);
    if (host->write_news)
        host->write_news(host->owner, script);
    if (script->filled_at != page->data.filled_at && page->data.templates)
        mirror_write_texts(&script->mirror, &script->news);
    script->filled_at = page->data.filled_at;
    if (script->interests & INTEREST_SCROLL)
        note_scrolling(script);
    timings_follow(&script->timings, &script->mirror,
                   script->interests & INTEREST_TIMING ? &script->news : NULL);
    playing_write_news(&script->playing, &script->mirror, &script->news);
    /* Half a message would be the end of the helper. */
    if (script->news.overflowed)
        script->news = writer_over(script->news.buffer, script->news.capacity);
}

bool task_is_put_off(const Script *script) {
    enum { MOST_AT_ONCE = 400 };
    return script->tasks_at_once >= MOST_AT_ONCE && script_now(script) == script->task_began_at;
}

bool task_begin(Script *script) {
    const Page *page = script->view->page;
    int64_t now = script_now(script);
    if (task_is_put_off(script)) {
        script->due = now + FRAME_TIME;
        return false;
    }
    gather_news(script);
    bool is_due = script->due <= now && !script->view->all->is_blank;
    bool has_other_layout = script->viewport != viewport_of(page) ||
                            (script->page_serial != page->serial && script->interests & INTEREST_LAYOUT);
    if (!is_due && !has_other_layout && !script->news.length && !script->requests.count)
        return false;
    Writer turn = channel_begin_turn(&script->channel);
    write_moment(script, &turn);
    bool has_response = requests_write_response(&script->requests, 0, &turn);
    if (!is_due && !has_other_layout && !script->news.length && !has_response)
        return false;
    script->viewport = viewport_of(page);
    script->page_serial = page->serial;
    hand_over(script, &turn);
    return true;
}

bool task_resume(Script *script) {
    Writer turn = channel_begin_turn(&script->channel);
    if (!requests_write_response(&script->requests, script->awaited, &turn))
        return false;
    set_deadline(script);
    script_end_turn(script, &turn);
    return true;
}
