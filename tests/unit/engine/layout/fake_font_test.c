/* The core on its own: every letter is as wide as the font's size, and nothing knows of SDL or files. */
#include "engine/layout/layout.h"
#include "engine/markup/builder.h"
#include "engine/scene/hit_test.h"
#include "engine/style/sheets/css.h"
#include "unit/unit.h"

typedef struct {
    Tree tree;
    RuleTable rules;
    Cascade cascade;
    Layout layout;
    DisplayList list;
    Arena scratch;
    int measurements;
    Measurer measurer;
} Core;

static FontMetrics square_font(void *core, const FontRequest *request) {
    (void)core;
    Length size = length_from_pixels(request->size);
    return (FontMetrics){(FontId)request->size, size * 4 / 5,  size / 5,      size,
                         request->size / 2,     request->size, request->size, request->size,
                         request->size,         0.8f};
}

static float square_width(void *core, FontId font, Slice text, uint32_t next) {
    (void)next;
    ((Core *)core)->measurements++;
    return (float)(font * text.length);
}

static FontMetrics same_font(void *core, FontId font, Slice text) {
    (void)text;
    return square_font(core, &(FontRequest){.size = (float)font});
}

static bool never_breaks(BreakContext before, uint32_t next) {
    (void)before;
    (void)next;
    return false;
}

static void lay_out(Core *core, Slice markup) {
    static const Diagnostics silent;
    Arena memory = *unit_arena();
    Grammar grammar;
    *core = (Core){.scratch = arena_carve(&memory, 1 << 20, "scratch"),
                   .measurer = {core, square_font, square_width, same_font, never_breaks, NULL, NULL, NULL}};
    assert_true(grammar_parse(
        &grammar, &(Source){.text = SLICE("DOCUMENT contains <*>\n<*> contains <*> PCDATA WHITESPACE")}, NULL,
        &memory, &silent));
    assert_true(tree_init(&core->tree, (Source){.text = markup}, arena_carve(&memory, 8 << 20, "tree")));
    assert_true(
        builder_parse(&core->tree, &(BuildOptions){&grammar, SYNTAX_XML, false, &silent}, core->scratch));
    core->rules = (RuleTable){.tree = &core->tree,
                              .device = {.viewport = {100, 100}, .zoom = 1},
                              .diagnostics = &silent,
                              .scratch = &core->scratch};
    assert_true(rules_init(&core->rules, arena_carve(&memory, 1 << 20, "rules")));
    Slice sheet = SLICE(
        "doc { font-size: 10px } p { display: block } t { display: table } c { display: table-cell } a { -placard-anchor: 'x' }"
        "r { display: flex; padding: 1px } k { display: flex; flex-flow: column wrap; padding: 1px } g { display: grid; grid: auto / auto 1fr }");
    css_parse_sheet(&core->rules,
                    rules_add_sheet(&core->rules, (Source){.text = sheet}, SLICE(""), ORIGIN_AUTHOR), sheet);
    assert_true(cascade_init(&core->cascade, &core->rules, &core->measurer, SLICE(""),
                             arena_carve(&memory, 1 << 20, "styles")));
    core->layout = (Layout){.tree = &core->tree,
                            .cascade = &core->cascade,
                            .measurer = &core->measurer,
                            .scratch = &core->scratch,
                            .viewport = {100, 100}};
    layout_run(&core->layout, arena_carve(&memory, 16 << 20, "layout"), WHOLE_DOCUMENT);
    display_list_build(&core->list, &core->layout, memory);
    assert_null(memory.ledger->exhausted);
}

static Slice repeated(const char *before, const char *after, int count) {
    Writer text = writer_in(unit_arena());
    writer_put_string(&text, "<doc>");
    for (int i = 0; i < 2 * count; i++)
        writer_put_string(&text, i < count ? before : after);
    return writer_keep(&text, unit_arena());
}

TEST(a_line_takes_what_fits_exactly_and_its_last_space_hangs) {
    Core core;
    lay_out(&core, SLICE("<doc>aaaa bbbbb cc</doc>"));
    const Fragment *first = layout_fragment(&core.layout, 1),
                   *second = layout_fragment(&core.layout, first->next);
    assert_true(rect_equal(area_snapped(first->area), (Rect){0, 0, 100, 10}));
    assert_true(rect_equal(area_snapped(second->area), (Rect){0, 10, 20, 10}));
}

TEST(a_wrapped_link_is_touched_on_both_lines_and_not_between) {
    Core core;
    lay_out(&core, SLICE("<doc>aaaaaa <a>bbb ccc</a> dddddd</doc>"));
    assert_int_equal(hit_test(&core.list, (Point){80, 5}, (Point){0}, 0), 1);
    assert_int_equal(hit_test(&core.list, (Point){10, 15}, (Point){0}, 0), 1);
    assert_int_equal(hit_test(&core.list, (Point){50, 5}, (Point){0}, 0), 0);
    assert_int_equal(hit_test(&core.list, (Point){65, 5}, (Point){0}, 6), 1);
}

TEST(nested_tables_cost_measurements_in_proportion_to_their_depth) {
    Core core;
    lay_out(&core, repeated("<t><c>word word</c><c>", "</c></t>", 3));
    int shallow = core.measurements;
    lay_out(&core, repeated("<t><c>word word</c><c>", "</c></t>", 30));
    assert_in_range(core.measurements, 5 * shallow, 12 * shallow);
}

TEST(a_screenful_meets_as_few_items_on_a_long_page_as_on_a_short_one) {
    Core core;
    lay_out(&core, repeated("<p>word</p>", "", 10000));
    assert_int_equal(core.list.size.height, 100000);
    for (int band = 0; band < core.list.band_count; band++)
        assert_in_range(core.list.starts[band + 1] - core.list.starts[band], 0, 30);
}

TEST(equal_styles_are_stored_once) {
    Core core;
    lay_out(&core, repeated("<p>word</p>", "", 1000));
    assert_in_range(core.cascade.styles.count, 3, 5);
}

TEST(nested_flex_and_grid_containers_cost_no_more_than_the_square_of_their_depth) {
    static const char *const kinds[][2] = {{"<r><p>word word</p>", "</r>"},
                                           {"<k><p>word word</p>", "</k>"},
                                           {"<g><p>word word</p>", "</g>"},
                                           {"<r><k><g><t><c>word word", "</c></t></g></k></r>"}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        Core core;
        lay_out(&core, repeated(kinds[i][0], kinds[i][1], 4));
        int shallow = core.measurements;
        lay_out(&core, repeated(kinds[i][0], kinds[i][1], 40));
        assert_in_range(core.measurements, 5 * shallow, 100 * shallow);
    }
}
