/* The builder's answer to each kind of token. */
#include "engine/markup/builder_internal.h"
#include "engine/markup/doctype.h"

static bool in_foreign_content(Builder *builder) {
    return builder_current(builder)->symbol == SYMBOL_FOREIGN;
}

static NodeId add_leaf(Builder *builder, NodeKind kind, Slice text) {
    NodeId node = builder_new_node(builder, kind);
    if (node)
        node_set_text(tree_node(builder->tree, node), text);
    return node;
}

static void add_cruft(Builder *builder, NodeKind kind, Slice text) {
    if (builder->lexer.stopped)
        return;
    diagnostics_report(builder->options.diagnostics, SEVERITY_REMARK, &builder->tree->source,
                       builder->position, "%.*s is out of place",
                       SLICE_ARGUMENTS(kind == NODE_TEXT ? SLICE("this text") : slice_head(text, 40)));
    NodeId node = kind == NODE_TEXT || builder->options.keeps_stray_tags ? add_leaf(builder, kind, text) : 0;
    if (!node)
        return;
    tree_node(builder->tree, node)->flags = NODE_CRUFT;
    tree_insert(builder->tree, builder_current(builder)->node, node, 0);
}

static void insert_text(Builder *builder, Slice text, Symbol symbol) {
    bool holds_text = symbol == SYMBOL_PCDATA || builder_contains(builder, builder->top, SYMBOL_PCDATA);
    if (builder->formatting_count && holds_text &&
        !builder_open_is(builder, builder->top, TRAITS_RAW & ~TRAIT_PLAINTEXT))
        formatting_reopen(builder);
    NodeId node = add_leaf(builder, NODE_TEXT, text);
    if (node)
        builder_insert(builder, builder->top, node, symbol);
}

static void on_data(Builder *builder, const Token *token) {
    Slice text = token->has_references ? builder_decode(builder, token->text, false) : token->text;
    if (builder->drops_newline && slice_starts_with(text, "\n"))
        text = slice_skip(text, 1);
    if (!text.length)
        return;
    Slice words = slice_trim_start(text);
    bool is_raw = builder_open_is(builder, builder->top, TRAITS_RAW);
    if (words.length && !is_raw) {
        builder->has_substance = true;
        builder->comment_parent = 0;
    }
    if (is_raw || in_foreign_content(builder) || builder_accepts(builder, builder->top, SYMBOL_PCDATA)) {
        insert_text(builder, text, SYMBOL_PCDATA);
        return;
    }
    /* Leading space stays where it is, unless all of the text moves out of a table. */
    if (!words.length || !builder_open_is(builder, builder->top, TRAIT_FOSTERING)) {
        Slice space = slice_head(text, text.length - words.length);
        if (space.length && builder_contains(builder, builder->top, SYMBOL_WHITESPACE))
            insert_text(builder, space, SYMBOL_WHITESPACE);
        if (!words.length)
            return;
        text = words;
    }
    if (builder_make_room(builder, SYMBOL_PCDATA, &builder_rule(builder, SYMBOL_PCDATA)->rubies))
        insert_text(builder, text, SYMBOL_PCDATA);
    else
        add_cruft(builder, NODE_TEXT, text);
}

/* The level of the open element that an end tag of this name would close, or 0. */
static int find_in_scope(Builder *builder, Name name) {
    const SymbolRule *rule = builder_rule(builder, builder_name_entry(builder, name)->symbol);
    if (!builder_name_entry(builder, name)->open_count && !(rule->traits & TRAIT_HEADING))
        return 0;
    for (int level = builder->top; level > 0; level--) {
        if (builder->stack[level].name == name ||
            builder_open_is(builder, level, rule->traits & TRAIT_HEADING))
            return level;
        if (symbol_set_has(&rule->end_stops_at, builder->stack[level].symbol))
            break;
    }
    return 0;
}

static void open_element(Builder *builder, const Token *token, Name name, Symbol symbol, Namespace space) {
    NodeId element = builder_new_node(builder, NODE_ELEMENT);
    if (!element)
        return;
    Node *node = tree_node(builder->tree, element);
    Name spelling = builder_name_entry(builder, name)->foreign_spelling;
    node->name = space != NAMESPACE_PLAIN && spelling ? spelling : name;
    node->space = (uint8_t)space;
    builder_add_attributes(builder, element, token);
    /* A form among table rows is left empty, and the rows carry on. */
    bool among_rows = builder_open_is(builder, builder->top, TRAIT_FOSTERING) &&
                      builder_contains(builder, builder->top, symbol);
    builder_insert(builder, builder->top, element, symbol);

    uint32_t traits = builder_rule(builder, symbol)->traits;
    if (space != NAMESPACE_PLAIN) {
        symbol = traits & TRAIT_BRIDGE ? SYMBOL_BRIDGE : SYMBOL_FOREIGN;
        traits = 0;
    }
    if (token->self_closing && (space != NAMESPACE_PLAIN || builder->options.syntax != SYNTAX_HTML)) {
        node->flags |= NODE_SELF_CLOSED;
        return;
    }
    if (traits & TRAIT_EMPTY || (among_rows && traits & TRAIT_UNNESTED))
        return;
    builder_push(builder, element, name, symbol);
    if (traits & TRAIT_FORMATTING)
        formatting_remember(builder, element);
    if (builder->lexer.dialect == DIALECT_XML)
        return;
    builder->drops_newline = traits & TRAIT_PREFORMATTED;
    builder->lexer.content = traits & TRAIT_RCDATA      ? CONTENT_RCDATA
                             : traits & TRAIT_CDATA     ? CONTENT_CDATA
                             : traits & TRAIT_SCRIPT    ? CONTENT_SCRIPT
                             : traits & TRAIT_PLAINTEXT ? CONTENT_PLAINTEXT
                                                        : CONTENT_MARKUP;
}

/* Start tags that act on an element already open. True when that was all there is to do. */
static bool affect_open_element(Builder *builder, const Token *token, Name name, const SymbolRule *rule) {
    bool is_open = builder_name_entry(builder, name)->open_count;
    if (rule->traits & TRAIT_STRUCTURAL && is_open) {
        int level = 1;
        while (builder->stack[level].name != name)
            level++;
        /* Merging copies the attributes there are, so it stops before that can get slow. */
        enum { MOST_MERGED = 64 };
        NodeId element = builder->stack[level].node;
        if (!builder->options.keeps_stray_tags &&
            tree_node(builder->tree, element)->attribute_count < MOST_MERGED)
            builder_add_attributes(builder, element, token);
        add_cruft(builder, NODE_STRAY_TAG, token->source);
        return true;
    }
    if (rule->traits & TRAIT_TOGGLING && is_open && find_in_scope(builder, name)) {
        builder_pop_through(builder, find_in_scope(builder, name), END_SUPPLIED);
        return true;
    }
    if (rule->traits & TRAIT_UNNESTED && rule->traits & TRAIT_FORMATTING) {
        formatting_end_earlier(builder, name);
    } else if (rule->traits & TRAIT_UNNESTED && is_open) {
        add_cruft(builder, NODE_STRAY_TAG, token->source);
        return true;
    }
    if (rule->replaces && !builder->has_substance && builder->top >= 2 &&
        builder->stack[2].symbol == rule->replaces) {
        NodeId replaced = builder->stack[2].node;
        builder_pop_through(builder, 2, END_SUPPLIED);
        tree_detach(builder->tree, replaced);
        builder->formatting_count = 0;
        if (builder_current(builder)->step)
            builder_current(builder)->step--;
    }
    return false;
}

/* Past the limit, elements become siblings instead of children, as they do in Chromium. */
static void keep_within_depth(Builder *builder) {
    if (builder->top >= LIMIT_TREE_DEPTH && !builder->reported_depth) {
        builder->reported_depth = true;
        diagnostics_report(
            builder->options.diagnostics, SEVERITY_WARNING, &builder->tree->source, builder->position,
            "elements are nested more than %d deep; deeper ones are placed side by side", LIMIT_TREE_DEPTH);
    }
    while (builder->top >= LIMIT_TREE_DEPTH)
        builder_pop(builder, END_SUPPLIED);
}

static void on_start_tag(Builder *builder, const Token *token) {
    Name name = builder_intern(builder, token->text);
    if (!name)
        return;
    Symbol symbol = builder_name_entry(builder, name)->symbol;
    const SymbolRule *rule = builder_rule(builder, symbol);
    keep_within_depth(builder);
    if (name != builder->stack[1].name)
        builder->comment_parent = 0;

    while (in_foreign_content(builder) && rule->traits & TRAIT_NATIVE)
        builder_pop(builder, END_SUPPLIED);
    if (in_foreign_content(builder)) {
        open_element(builder, token, name, symbol,
                     (Namespace)tree_node(builder->tree, builder_current(builder)->node)->space);
        return;
    }
    if (rule->means) {
        symbol = rule->means;
        name = builder->symbol_names[symbol];
        rule = builder_rule(builder, symbol);
    }
    if (rule->traits & TRAIT_SUBSTANTIAL)
        builder->has_substance = true;
    if (affect_open_element(builder, token, name, rule))
        return;
    if (!builder_accepts(builder, builder->top, symbol) &&
        !builder_make_room(builder, symbol, &rule->rubies)) {
        add_cruft(builder, NODE_STRAY_TAG, token->source);
        return;
    }
    if (builder->formatting_count && !(rule->traits & TRAIT_BLOCK))
        formatting_reopen(builder);
    open_element(builder, token, name, symbol,
                 !(rule->traits & TRAIT_FOREIGN) ? NAMESPACE_PLAIN
                 : name == NAME_svg              ? NAMESPACE_SVG
                                                 : NAMESPACE_MATH);
}

/* The last of an end tag's rubies is the start tag that it lacks; the others make room for that. */
static bool supply_start_for_end_tag(Builder *builder, const SymbolRule *rule) {
    Rubies rubies = rule->end_rubies;
    if (!rubies.count)
        return false;
    Symbol wanted = rubies.tags[--rubies.count];
    keep_within_depth(builder);
    while (in_foreign_content(builder))
        builder_pop(builder, END_SUPPLIED);
    if (!builder_make_room(builder, wanted, &rubies))
        return false;
    if (!(builder_rule(builder, wanted)->traits & (TRAIT_BLOCK | TRAIT_STRUCTURAL)))
        formatting_reopen(builder);
    builder_supply_start_tag(builder, wanted);
    return !builder->lexer.stopped;
}

static void on_end_tag(Builder *builder, const Token *token) {
    /* Nearly every end tag closes the current element, which needs no look-up. */
    Name name = builder_current(builder)->name;
    if (!slice_equal(names_text(&builder->tree->names, name), token->text))
        name = builder_intern(builder, token->text);
    if (!name)
        return;
    const SymbolRule *rule = builder_rule(builder, builder_name_entry(builder, name)->symbol);
    builder->comment_parent = 0;
    for (int level = builder->top;
         tree_node(builder->tree, builder->stack[level].node)->space != NAMESPACE_PLAIN; level--) {
        if (builder->stack[level].name != name)
            continue;
        builder_pop_through(builder, level, END_WRITTEN);
        return;
    }
    if (rule->traits & TRAIT_FORMATTING && formatting_end(builder, name))
        return;

    int level = find_in_scope(builder, name);
    if ((!level || (rule->traits & TRAIT_STRUCTURAL && builder->stack[level].step < rule->last_step)) &&
        supply_start_for_end_tag(builder, rule))
        level = rule->traits & TRAIT_STRUCTURAL ? find_in_scope(builder, name) : builder->top;
    if (!level) {
        add_cruft(builder, NODE_STRAY_TAG, token->source);
    } else if (rule->traits & TRAIT_STRUCTURAL) {
        /* It stays open to the end of the file, because content may yet follow. */
        tree_node(builder->tree, builder->stack[level].node)->flags |= NODE_SELF_CLOSED;
        builder->comment_parent = builder->stack[level - 1].node;
    } else if (rule->traits & TRAIT_UNNESTED && !(rule->traits & TRAIT_FORMATTING)) {
        while (builder->top > level && builder_open_is(builder, builder->top, TRAIT_OPTIONAL_END))
            builder_pop(builder, END_SUPPLIED);
        builder_remove_open(builder, level);
    } else {
        builder_pop_through(builder, level, END_WRITTEN);
    }
}

static bool begin_token(Builder *builder, const Token *token) {
    builder->position = token->source.data;
    return !builder->lexer.stopped &&
           (builder->options.syntax != SYNTAX_SML || sml_check_token(builder, token));
}

static void on_primary(void *context, const Token *token) {
    Builder *builder = context;
    if (!begin_token(builder, token))
        return;
    if (token->kind == TOKEN_DATA)
        on_data(builder, token);
    builder->drops_newline = false;
    if (token->kind == TOKEN_START_TAG)
        on_start_tag(builder, token);
    if (token->kind == TOKEN_END_TAG)
        on_end_tag(builder, token);
    if (builder_current(builder)->resumed)
        builder_pop(builder, END_WRITTEN);
    if (builder->options.syntax == SYNTAX_HTML)
        builder->lexer.allows_cdata_sections =
            tree_node(builder->tree, builder_current(builder)->node)->space != NAMESPACE_PLAIN;
}

static void set_mode(Builder *builder, DocumentMode mode) {
    builder->tree->mode = builder->options.syntax == SYNTAX_HTML ? mode : MODE_STANDARDS;
    builder->exclusion_mask =
        builder->tree->mode == MODE_QUIRKS ? ~builder->options.grammar->standards_only : UINT32_MAX;
}

static void on_auxiliary(void *context, const Token *token) {
    Builder *builder = context;
    if (!begin_token(builder, token))
        return;
    builder->drops_newline = false;
    NodeKind kind = token->kind == TOKEN_COMMENT       ? NODE_COMMENT
                    : token->kind == TOKEN_INSTRUCTION ? NODE_INSTRUCTION
                                                       : NODE_DOCTYPE;
    if (kind == NODE_DOCTYPE) {
        if (builder->has_doctype || builder->stack[1].node) {
            add_cruft(builder, NODE_STRAY_TAG, token->source);
            return;
        }
        builder->has_doctype = true;
        set_mode(builder, doctype_parse(token->text).mode);
    }
    NodeId node = add_leaf(builder, kind, token->text);
    if (node)
        tree_insert(builder->tree,
                    builder->comment_parent ? builder->comment_parent : builder_current(builder)->node, node,
                    0);
}

static void on_problem(void *context, const Token *token) {
    Builder *builder = context;
    if (begin_token(builder, token))
        diagnostics_report(builder->options.diagnostics, SEVERITY_REMARK, &builder->tree->source,
                           token->source.data, "%.*s", SLICE_ARGUMENTS(token->text));
}

static void on_end_of_file(Builder *builder) {
    builder->position = slice_end(builder->tree->source.text);
    if (builder->options.syntax == SYNTAX_SML && !builder->lexer.stopped)
        sml_check_end_of_file(builder);
    /* What is still open after a refusal or a full pool is nobody's fault. */
    static const Diagnostics silent;
    if (builder->lexer.stopped)
        builder->options.diagnostics = &silent;
    keep_within_depth(builder);
    builder_make_room(builder, SYMBOL_EOF, &builder_rule(builder, SYMBOL_EOF)->rubies);
    while (builder->top > 0) {
        Node *node = tree_node(builder->tree, builder_current(builder)->node);
        bool end_was_written = node->flags & NODE_SELF_CLOSED;
        node->flags &= (uint8_t)~NODE_SELF_CLOSED;
        builder_pop(builder, end_was_written ? END_WRITTEN : END_SUPPLIED);
    }
}

static void bind_grammar(Builder *builder) {
    const Grammar *grammar = builder->options.grammar;
    Names *names = &builder->tree->names;
    for (Symbol symbol = SYMBOL_FIRST_NAMED; symbol < grammar->count; symbol++) {
        builder->symbol_names[symbol] = names_intern_folded(names, grammar->rules[symbol].name);
        if (builder->symbol_names[symbol])
            names_entry(names, builder->symbol_names[symbol])->symbol = symbol;
        else
            builder->lexer.stopped = true;
    }
    for (Slice rest = grammar->spellings, word; (word = slice_cut_word(&rest)).length;) {
        Name folded = names_intern_folded(names, word), proper = names_intern(names, word);
        if (folded)
            names_entry(names, folded)->foreign_spelling = proper;
    }
}

bool builder_parse(Tree *tree, const BuildOptions *options, Arena scratch) {
    Syntax syntax = options->syntax;
    tree->is_html = syntax == SYNTAX_HTML || syntax == SYNTAX_XHTML;
    tree->case_sensitive = syntax == SYNTAX_XML || syntax == SYNTAX_SML;
    Builder builder = {
        .tree = tree, .options = *options, .stack = {{.node = NODE_ROOT, .symbol = SYMBOL_DOCUMENT}}};
    builder.lexer =
        (Lexer){.dialect = syntax == SYNTAX_HTML || syntax == SYNTAX_SGML ? DIALECT_HTML : DIALECT_XML,
                .primary = on_primary,
                .auxiliary = on_auxiliary,
                .problem = on_problem,
                .context = &builder,
                .parameters = pool_carve(&scratch, SIZE_MAX, sizeof(Parameter), "attributes"),
                .allows_cdata_sections = syntax != SYNTAX_HTML};
    set_mode(&builder, MODE_QUIRKS);
    bind_grammar(&builder);
    lexer_run(&builder.lexer, tree->source.text);
    on_end_of_file(&builder);
    return !builder.failed;
}
