/* A document that has been edited looks as its tree would if it were loaded, and does not grow. */
#include "base/bitmap.h"
#include "base/diagnostics.h"
#include "document/page/edits.h"
#include "document/page/engine.h"
#include "document/page/page.h"
#include "document/page/pipeline.h"
#include "document/page/room.h"
#include "engine/markup/tree.h"
#include "platform/loop.h"
#include "platform/replace.h"
#include "shell/compositor/change.h"
#include "shell/compositor/stage.h"
#include "shell/compositor/stage_frame.h"
#include "sources/sets/files.h"
#include "sources/sets/location.h"
#include "sources/sets/path.h"
#include "unit/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { WIDTH = 240, HEIGHT = 200, MOST_NODES = 60 };

typedef struct {
    Stage stage;
    uint32_t pixels[WIDTH * HEIGHT];
} Shown;

typedef struct {
    Engine engine;
    Loop loop;
    Shown edited, fresh;
} Bench;

static void ignore(void *context, const Diagnostic *diagnostic) {
    (void)context;
    (void)diagnostic;
}

static void load(Shown *shown, const char *path) {
    Location location = location_of_file(slice_of(path));
    stage_leave_layout(&shown->stage);
    assert_true(page_load(shown->stage.view.page, &location, EXTENT_WHOLE));
    stage_show(&shown->stage);
}

static void open_shown(Bench *bench, Shown *shown) {
    Page *page = page_open(&bench->engine, PAGE_MAIN);
    page->setup = (PageSetup){{WIDTH, HEIGHT}, 1, .is_editable = true};
    stage_start(&shown->stage, page, &bench->loop);
    stage_attach(&shown->stage, (Bitmap){shown->pixels, WIDTH, HEIGHT, WIDTH}, 0);
}

static Bench *open_bench(void) {
    Bench *bench = ARENA_TAKE(unit_arena(), Bench, 1);
    Path path;
    assert_true(engine_open(&bench->engine, &(EngineOptions){.memory = 64 << 20, .gamma = 1},
                            (Diagnostics){.listen = ignore}));
    open_shown(bench, &bench->edited);
    open_shown(bench, &bench->fresh);
    path_join(path, sizeof path, slice_of(bench->engine.share),
              SLICE("tests/shell/browser/pages/edited.html"));
    load(&bench->edited, path);
    return bench;
}

static void close_bench(Bench *bench) {
    stage_close(&bench->edited.stage);
    stage_close(&bench->fresh.stage);
    engine_close(&bench->engine);
}

/* The comments keep neighbouring texts apart. */
static void write_markup(const Tree *tree, NodeId id, Writer *out) {
    const Node *node = tree_node(tree, id);
    if (node->kind == NODE_TEXT) {
        writer_put(out, node_text(node));
        writer_put_string(out, tree_html_tag(tree, node->parent) == NAME_style ? "" : "<!---->");
        return;
    }
    writer_format(out, "<%.*s", SLICE_ARGUMENTS(tree_name(tree, id)));
    for (const Attribute *each = tree_attributes(tree, id);
         each < tree_attributes(tree, id) + node->attribute_count; each++)
        writer_format(out, " %.*s='%.*s'", SLICE_ARGUMENTS(names_text(&tree->names, each->name)),
                      SLICE_ARGUMENTS(attribute_value(each)));
    writer_put_byte(out, '>');
    for (NodeId child = node->first_child; child; child = tree_node(tree, child)->next)
        write_markup(tree, child, out);
    writer_format(out, "</%.*s>", SLICE_ARGUMENTS(tree_name(tree, id)));
}

static Rect difference_of(const Bench *bench) {
    Rect all = {0};
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        if (bench->edited.pixels[i] != bench->fresh.pixels[i])
            all = rect_union(all, (Rect){i % WIDTH, i / WIDTH, 1, 1});
    return all;
}

static void compare_with_fresh_load(Bench *bench, int step) {
    static char buffer[1 << 16];
    char path[] = "/tmp/placard-edited-XXXXXX.html";
    const Tree *tree = &bench->edited.stage.view.page->tree;
    Writer html = writer_over(buffer, sizeof buffer);
    writer_put_string(&html, "<!DOCTYPE html>");
    write_markup(tree, tree_first_element(tree, NODE_ROOT), &html);
    int file = mkstemps(path, (int)strlen(".html"));
    assert_true(file_write(file, writer_text(&html)));
    close(file);
    load(&bench->fresh, path);
    unlink(path);
    Rect wrong = difference_of(bench);
    if (rect_is_empty(wrong))
        return;
    stage_invalidate(&bench->edited.stage);
    stage_show(&bench->edited.stage);
    fprintf(stderr, "%s\n", strstr(writer_string(&html), "<body"));
    fail_msg("step %d: %dx%d pixels at %d, %d were %s wrongly", step, wrong.width, wrong.height, wrong.x,
             wrong.y, rect_is_empty(difference_of(bench)) ? "repainted" : "laid out");
}

/* Within the body, or the body itself. */
static NodeId random_node(const Tree *tree, NodeKind kind, int *count) {
    NodeId body = tree_find_tag(tree, NAME_body), chosen = 0;
    int alike = 0;
    *count = 0;
    for (NodeId id = body; id; id = tree_following(tree, id, body), ++*count)
        if (tree_node(tree, id)->kind == kind && !random_below(++alike))
            chosen = id;
    return chosen;
}

static Slice random_text(void) {
    static const char *const texts[] = {"09:41",
                                        "11:11",
                                        "9:59",
                                        " open ",
                                        "closed  today",
                                        "It is ",
                                        " ",
                                        "\u05E9\u05DC\u05D5\u05DD",
                                        "a rather longer run of words, which has to wrap"};
    return slice_of(texts[random_below(random_below(2) ? 3 : (int)COUNT_OF(texts))]);
}

static bool holds(const Tree *tree, NodeId outer, NodeId inner) {
    while (inner && inner != outer)
        inner = tree_node(tree, inner)->parent;
    return inner;
}

static void edit_at_random(Edits *edits, int kind) {
    const Tree *tree = &edits->page->tree;
    int count;
    NodeId element = random_node(tree, NODE_ELEMENT, &count), other = random_node(tree, NODE_ELEMENT, &count);
    NodeId text = random_node(tree, NODE_TEXT, &count),
           sibling = random_below(2) ? tree_node(tree, element)->first_child : 0;
    bool is_body = element == tree_find_tag(tree, NAME_body);
    char style[64];
    snprintf(style, sizeof style, "margin-left: %dpx; color: #%06x", random_below(30), random_below(1 << 24));
    if (kind < 4 && text)
        edits_set_text(edits, text, random_text());
    else if (kind == 4)
        edits_set_attribute(edits, element, SLICE("class"),
                            is_body ? SLICE("a") : random_word("a b c d e f g h i j k"));
    else if (kind == 5)
        edits_set_attribute(edits, element, SLICE("style"), slice_of(style));
    else if (kind == 6)
        edits_set_attribute(edits, element, random_word("class style"), (Slice){0});
    else if (kind == 7 && !holds(tree, element, other))
        edits_move(edits, element, other, 0);
    else if ((kind == 8 || count > MOST_NODES) && !is_body)
        edits_remove(edits, random_below(2) && text ? text : element);
    else if (count <= MOST_NODES && kind % 2)
        edits_insert(edits, element, sibling, NODE_ELEMENT, NAMESPACE_PLAIN,
                     random_word("div div span em section"));
    else if (count <= MOST_NODES)
        edits_insert(edits, element, sibling, NODE_TEXT, NAMESPACE_PLAIN, random_text());
}

static void edit_batch(Bench *bench, int count) {
    ViewChange change;
    view_begin_edits(&bench->edited.stage.view, &change);
    while (count--)
        edit_at_random(&change.edits, random_below(14));
    view_end_edits(&change);
}

TEST(edits_give_the_pixels_of_a_fresh_load) {
    Bench *bench = open_bench();
    for (int step = 0; step < 1500; step++) {
        edit_batch(bench, random_below(3) ? 1 : 1 + random_below(4));
        stage_show(&bench->edited.stage);
        compare_with_fresh_load(bench, step);
    }
    close_bench(bench);
}

TEST(a_million_edits_leave_the_memory_where_it_was) {
    enum { BATCHES = 2000, BATCH = 500, EARLY = BATCHES / 5 };
    Bench *bench = open_bench();
    const Page *page = bench->edited.stage.view.page;
    size_t early_peak = 0, late_peak = 0;
    for (int batch = 0; batch < BATCHES; batch++) {
        edit_batch(bench, BATCH);
        size_t *peak = batch < EARLY ? &early_peak : &late_peak, used = page_memory_used(&page->memory);
        *peak = used > *peak ? used : *peak;
    }
    stage_show(&bench->edited.stage);
    compare_with_fresh_load(bench, BATCHES);
    assert_null(page_shortage(page));
    assert_in_range(late_peak, 1, early_peak + early_peak / 10);
    assert_in_range(late_peak, 1, 2 << 20);
    close_bench(bench);
}
