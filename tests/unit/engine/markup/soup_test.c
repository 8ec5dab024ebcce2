/* Properties of the tree builder and of tidy, on random tag soup. */
#include "engine/markup/builder.h"
#include "engine/markup/tidy.h"
#include "kiosk/settings/settings.h"
#include "unit/unit.h"

#include <stdio.h>

#define TAGS \
    "html head body p div span b i a em font nobr ul li dl dd dt h1 h2 table caption colgroup col tbody tr td th " \
    "form button select option br hr img pre meta blockquote center object x-y svg g"

enum { ROUNDS = 1500, MOST_TOKENS = 60, SOUP_BYTES = 1 << 16 };

static void open_grammar(Grammar *grammar, Asset asset) {
    Engine engine;
    Settings settings;
    settings_init(&settings);
    assert_true(engine_open(&engine, &settings.engine, (Diagnostics){0}));
    Source source = {.text = arena_copy(unit_arena(), engine.assets[asset].text)};
    engine_close(&engine);
    assert_true(grammar_parse(grammar, &source, NULL, unit_arena(), &(Diagnostics){0}));
}

/* Each word is different, so that each can be looked for afterwards. */
static Slice make_soup(char *buffer, int *words) {
    Writer soup = writer_over(buffer, SOUP_BYTES);
    *words = 0;
    for (int tokens = random_below(MOST_TOKENS); tokens > 0; tokens--) {
        int kind = random_below(10);
        Slice tag = random_word(TAGS);
        if (kind < 7)
            writer_format(&soup,
                          kind < 4    ? "<%.*s>"
                          : kind == 4 ? "<%.*s id=x>"
                                      : "</%.*s>",
                          SLICE_ARGUMENTS(tag));
        else if (kind < 9)
            writer_format(&soup, "w%d.", (*words)++);
        else
            writer_put_string(&soup, random_below(3) ? " " : "<!--c-->");
    }
    return writer_text(&soup);
}

static void parse(Tree *tree, Slice text, const Grammar *grammar, bool keeps_stray_tags, Arena memory) {
    assert_true(tree_init(tree, (Source){.text = text}, arena_carve(&memory, 4 << 20, "the tree")));
    assert_true(builder_parse(
        tree, &(BuildOptions){grammar, SYNTAX_HTML, keeps_stray_tags, &(Diagnostics){0}}, memory));
    assert_null(memory.ledger->exhausted);
}

static void assert_text_survives(Tree *tree, int words) {
    Slice text = tree_text_content(tree, NODE_ROOT);
    for (int word = 0; word < words; word++) {
        char wanted[16];
        snprintf(wanted, sizeof wanted, "w%d.", word);
        if (slice_find(text, slice_of(wanted)) == text.length)
            fail_msg("%s is lost from %.*s", wanted, SLICE_ARGUMENTS(tree->source.text));
    }
}

static Symbol symbol_of(const Tree *tree, NodeId id) {
    const Node *node = tree_node(tree, id);
    if (node->kind == NODE_TEXT)
        return slice_is_blank(node_text(node)) ? SYMBOL_WHITESPACE : SYMBOL_PCDATA;
    return id == NODE_ROOT ? SYMBOL_DOCUMENT : names_entry(&tree->names, node->name)->symbol;
}

static void assert_obeys(const Tree *tree, const Grammar *grammar) {
    for (NodeId parent = NODE_ROOT; parent; parent = tree_following(tree, parent, NODE_ROOT)) {
        const SymbolRule *rule = &grammar->rules[symbol_of(tree, parent)];
        int step = 0;
        if (tree_node(tree, parent)->space != NAMESPACE_PLAIN)
            continue;
        for (NodeId id = tree_node(tree, parent)->first_child; id; id = tree_node(tree, id)->next) {
            const Node *node = tree_node(tree, id);
            if (node->flags & NODE_CRUFT || (node->kind != NODE_ELEMENT && node->kind != NODE_TEXT))
                continue;
            if (!symbol_set_has(&rule->content[step], symbol_of(tree, id)))
                fail_msg("<%.*s> holds <%.*s> in %.*s", SLICE_ARGUMENTS(tree_name(tree, parent)),
                         SLICE_ARGUMENTS(tree_name(tree, id)), SLICE_ARGUMENTS(tree->source.text));
            step += node->kind == NODE_ELEMENT && step < rule->last_step;
        }
        assert_int_equal(step, rule->last_step);
    }
}

static void check_soup(Asset asset) {
    Grammar grammar;
    open_grammar(&grammar, asset);
    char *buffer = arena_take_bytes(unit_arena(), SOUP_BYTES);
    for (int round = 0, words; round < ROUNDS; round++) {
        Tree tree;
        parse(&tree, make_soup(buffer, &words), &grammar, false, *unit_arena());
        assert_obeys(&tree, &grammar);
        assert_text_survives(&tree, words);
    }
}

TEST(soup_obeys_the_browser_grammar_and_keeps_its_text) {
    check_soup(ASSET_BROWSER_GRAMMAR);
}

TEST(soup_obeys_the_strict_grammar_and_keeps_its_text) {
    check_soup(ASSET_STRICT_GRAMMAR);
}

static Slice tidied(Slice text, const Grammar *grammar, TidyComments comments, char *buffer) {
    Tree tree;
    Writer out = writer_over(buffer, SOUP_BYTES);
    parse(&tree, text, grammar, true, *unit_arena());
    tidy_write(&tree, grammar, comments, &out);
    assert_false(out.overflowed);
    return writer_text(&out);
}

TEST(tidying_soup_twice_changes_nothing_more) {
    Grammar grammar;
    open_grammar(&grammar, ASSET_STRICT_GRAMMAR);
    char *buffers = arena_take_bytes(unit_arena(), 3 * SOUP_BYTES);
    for (int round = 0, words; round < ROUNDS; round++) {
        TidyComments comments = round % 2 ? TIDY_ADD_TAGS_SILENTLY : TIDY_COMMENT_ON_ADDED_TAGS;
        Slice soup = make_soup(buffers, &words),
              once = tidied(soup, &grammar, comments, buffers + SOUP_BYTES),
              twice = tidied(once, &grammar, comments, buffers + 2 * SOUP_BYTES);
        if (!slice_equal(once, twice))
            printf("%.*s\n--- once\n%.*s--- twice\n%.*s", SLICE_ARGUMENTS(soup), SLICE_ARGUMENTS(once),
                   SLICE_ARGUMENTS(twice));
        assert_true(slice_equal(once, twice));
    }
}
