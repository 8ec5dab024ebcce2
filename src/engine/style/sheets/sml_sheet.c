/*   sheet:      <style> definition* </style>
 *   definition: <name> (display | size | color)* </name>
 *   display:    <display> "block" | "inline" | "fileref" | "picture" </display>
 *   size:       <size> pixels </size>
 *   color:      <color> <red> byte </red> <green> byte </green> <blue> byte </blue> </color>
 */
#include "engine/style/sheets/sml_sheet.h"

#include "engine/markup/builder.h"

typedef struct {
    RuleTable *table;
    Sheet *sheet;
    Tree tree;
} Parser;

#define FAIL(parser, node, ...) \
    (diagnostics_report((parser)->table->diagnostics, SEVERITY_ERROR, &(parser)->tree.source, \
                        tree_position(&(parser)->tree, node), __VA_ARGS__), \
     false)

static void declare(Parser *parser, const char *property, Slice value) {
    RuleTable *table = parser->table;
    rules_add_declaration(
        table,
        (Declaration){.property = property_find(&table->properties, slice_of(property)), .value = value});
}

static bool holds_no_text(Parser *parser, NodeId element) {
    for (NodeId id = tree_node(&parser->tree, element)->first_child; id;
         id = tree_node(&parser->tree, id)->next)
        if (tree_node(&parser->tree, id)->kind == NODE_TEXT &&
            !slice_is_blank(node_text(tree_node(&parser->tree, id))))
            return FAIL(parser, id, "<%.*s> holds only elements, not text",
                        SLICE_ARGUMENTS(tree_name(&parser->tree, element)));
    return true;
}

/* Names are case sensitive, so this is stricter than slice_word_index. */
static int exact_index(Slice word, const char *words) {
    int index = slice_word_index(word, words);
    return index >= 0 && slice_equal(word, slice_word_at(words, index)) ? index : -1;
}

static bool parse_integer(Parser *parser, NodeId element, int minimum, int maximum, int *integer) {
    Slice text = slice_trim(tree_text_content(&parser->tree, element));
    return slice_to_integer(text, minimum, maximum, integer) ||
           FAIL(parser, element, "<%.*s> must be a whole number from %d to %d, not \"%.*s\"",
                SLICE_ARGUMENTS(tree_name(&parser->tree, element)), minimum, maximum,
                SLICE_ARGUMENTS(slice_head(text, 40)));
}

static bool parse_display(Parser *parser, NodeId element) {
    static const char *const kinds = "block inline fileref picture";
    Slice text = slice_trim(tree_text_content(&parser->tree, element));
    int kind = slice_word_index(text, kinds);
    if (kind < 0)
        return FAIL(parser, element, "<display> must be block, inline, fileref or picture, not \"%.*s\"",
                    SLICE_ARGUMENTS(slice_head(text, 40)));
    declare(parser, "display", kind == 0 ? SLICE("block") : SLICE("inline"));
    declare(parser, "-placard-role", kind >= 2 ? slice_word_at(kinds, kind) : SLICE("none"));
    return true;
}

static bool parse_size(Parser *parser, NodeId element) {
    int pixels;
    if (!parse_integer(parser, element, 1, LIMIT_FONT_SIZE, &pixels))
        return false;
    Writer value = writer_in(&parser->table->arena);
    writer_format(&value, "%dpx", pixels);
    declare(parser, "font-size", writer_keep(&value, &parser->table->arena));
    return true;
}

static bool parse_color(Parser *parser, NodeId element) {
    int channels[3] = {0};
    for (NodeId id = tree_first_element(&parser->tree, element); id;
         id = tree_next_element(&parser->tree, id)) {
        int channel = exact_index(tree_name(&parser->tree, id), "red green blue");
        if (channel < 0)
            return FAIL(parser, id, "expected <red>, <green> or <blue>, not <%.*s>",
                        SLICE_ARGUMENTS(tree_name(&parser->tree, id)));
        if (!parse_integer(parser, id, 0, 255, &channels[channel]))
            return false;
    }
    Writer value = writer_in(&parser->table->arena);
    writer_format(&value, "rgb(%d,%d,%d)", channels[0], channels[1], channels[2]);
    declare(parser, "color", writer_keep(&value, &parser->table->arena));
    return holds_no_text(parser, element);
}

static bool parse_definition(Parser *parser, NodeId element) {
    static bool (*const parsers[])(Parser *, NodeId) = {parse_display, parse_size, parse_color};
    RuleTable *table = parser->table;
    Rule rule = {.first_declaration = table->declarations.count};
    for (NodeId id = tree_first_element(&parser->tree, element); id;
         id = tree_next_element(&parser->tree, id)) {
        int index = exact_index(tree_name(&parser->tree, id), "display size color");
        if (index < 0)
            return FAIL(parser, id, "expected <display>, <size> or <color>, not <%.*s>",
                        SLICE_ARGUMENTS(tree_name(&parser->tree, id)));
        if (!parsers[index](parser, id))
            return false;
    }
    rule.declaration_count = table->declarations.count - rule.first_declaration;
    if (selector_parse(tree_name(&parser->tree, element), table->tree, &table->parts, table->scratch, NULL,
                       &rule.selector))
        rules_add(table, parser->sheet, rule);
    return holds_no_text(parser, element);
}

static bool parse_sheet(Parser *parser) {
    NodeId root = tree_first_element(&parser->tree, NODE_ROOT);
    if (!slice_equal(tree_name(&parser->tree, root), SLICE("style")))
        return FAIL(parser, root, "the root element of a style sheet must be <style>");
    for (NodeId id = tree_first_element(&parser->tree, root); id; id = tree_next_element(&parser->tree, id))
        if (!parse_definition(parser, id))
            return false;
    return holds_no_text(parser, root);
}

bool sml_sheet_parse(RuleTable *table, Sheet *sheet, const Grammar *generic) {
    Parser parser = {.table = table, .sheet = sheet};
    /* The sheet's own tree is dropped afterwards, so it stays out of the page's accounts. */
    size_t mark = table->scratch->used;
    Ledger ledger = {0};
    Arena memory = arena_carve(table->scratch, arena_share(table->scratch, 90), "a style sheet");
    memory.ledger = &ledger;
    Arena lexer_memory = arena_carve(&memory, arena_share(&memory, 2), "a style sheet");
    BuildOptions options = {.grammar = generic, .syntax = SYNTAX_SML, .diagnostics = table->diagnostics};
    bool parsed =
        !tree_init(&parser.tree, sheet->source, memory) ||
        (builder_parse(&parser.tree, &options, lexer_memory) && (ledger.exhausted || parse_sheet(&parser)));
    if (ledger.exhausted)
        ledger_note_exhausted(table->scratch->ledger, "a style sheet");
    arena_rewind(table->scratch, mark);
    return parsed;
}
