/* The grammar file's parser. A statement is a line and the indented lines after it.
 *
 *   statement: list-name "=" symbols
 *            | symbols "->" symbols
 *            | symbols "contains" symbols ("then" symbols)*
 *            | symbols "is" trait+
 *            | symbols "excludes" symbols ("unless-within" symbols)? "unless-quirks"?
 *            | symbols ("yields-to" | "end-stops-at" | "means" | "replaces") symbols
 *            | "FOREIGN" "spells" word+
 *   symbols:   (tag | list-name | keyword)* ("except" (tag | list-name | keyword)*)?
 *
 * The first pass finds the tags and lists, so that the second may use them in any order. */
#include "engine/markup/grammar.h"

#define VERB_WORDS "-> contains is excludes yields-to end-stops-at means replaces spells"
#define KEYWORDS "<*> PCDATA WHITESPACE EOF DOCUMENT FOREIGN BRIDGE"

typedef struct {
    SymbolSet set;
    Symbol count, items[LIMIT_GRAMMAR_SYMBOLS];
} Symbols;

typedef struct {
    Slice name, definition;
    Source *source;
    enum { LIST_UNREAD, LIST_BEING_READ, LIST_READ } state;
    Symbols *symbols;
} List;

typedef struct {
    Grammar *grammar;
    Arena *arena;
    const Diagnostics *diagnostics;
    Source *source;
    Slice rest; /* of the statement */
    Slice names[LIMIT_GRAMMAR_SYMBOLS];
    uint16_t slots[2 * LIMIT_GRAMMAR_SYMBOLS]; /* the symbols, by the hash of their names */
    List lists[LIMIT_GRAMMAR_LISTS];
    unsigned list_count, exclusion_count;
} Parser;

static bool fail(Parser *parser, Slice word, const char *cause) {
    diagnostics_report(parser->diagnostics, SEVERITY_ERROR, parser->source, word.data, "%s%s%.*s%s", cause,
                       word.length ? ": \"" : "", SLICE_ARGUMENTS(slice_head(word, 60)),
                       word.length ? "\"" : "");
    return false;
}

/* Empty at the end of the statement, and then placed just after its last word. */
static Slice next_word(Slice *rest) {
    Slice after_last = slice_head(*rest, 0), word;
    while ((word = slice_cut_word(rest)).length && word.data[0] == '#')
        slice_cut(rest, '\n');
    return word.length ? word : after_last;
}

static Slice peek_word(const Parser *parser) {
    Slice rest = parser->rest;
    return next_word(&rest);
}

static bool take_word(Parser *parser, const char *word) {
    return slice_is(peek_word(parser), word) && next_word(&parser->rest).length;
}

static bool has_verb(Slice line) {
    for (Slice word; (word = next_word(&line)).length;)
        if (slice_word_index(word, "= " VERB_WORDS) >= 0)
            return true;
    return false;
}

static Slice next_statement(Slice *text) {
    const char *start = text->data;
    Slice first = slice_cut(text, '\n');
    /* An indented line that would bring a second verb is a statement of its own. */
    for (bool is_whole = false; slice_starts_with(*text, " ") || slice_starts_with(*text, "\t");) {
        Slice after = *text, line = slice_cut(&after, '\n');
        is_whole = is_whole || has_verb(first);
        if (is_whole && has_verb(line))
            break;
        first = line;
        *text = after;
    }
    return slice_between(start, text->data);
}

/* The name inside <name> or </name>, or an empty slice. */
static Slice tag_name(Slice word) {
    if (word.length < 3 || word.data[0] != '<' || !slice_ends_with(word, ">"))
        return (Slice){0};
    Slice name = slice_skip(slice_head(word, word.length - 1), word.data[1] == '/' ? 2 : 1);
    for (size_t i = 0; i < name.length; i++)
        if (i == 0 ? !ascii_is_letter(name.data[i])
                   : name.data[i] == '<' || name.data[i] == '>' || name.data[i] == '/')
            return (Slice){0};
    return name;
}

static uint16_t *symbol_slot(Parser *parser, Slice name) {
    size_t index = (size_t)(slice_hash_folded(name) % COUNT_OF(parser->slots));
    while (parser->slots[index] && !slice_equal_folded(parser->names[parser->slots[index]], name))
        index = (index + 1) % COUNT_OF(parser->slots);
    return &parser->slots[index];
}

static List *find_list(Parser *parser, Slice name) {
    for (unsigned i = 0; i < parser->list_count; i++)
        if (slice_equal(parser->lists[i].name, name))
            return &parser->lists[i];
    return NULL;
}

static bool declare_names(Parser *parser) {
    Slice first = next_word(&parser->rest);
    if (slice_starts_with(first, "@") && take_word(parser, "=")) {
        List *list = find_list(parser, first);
        if (list && list->source == parser->source)
            return fail(parser, first, "this list is defined twice");
        if (!list && parser->list_count == LIMIT_GRAMMAR_LISTS)
            return fail(parser, first, "too many lists");
        if (!list)
            list = &parser->lists[parser->list_count++];
        *list = (List){first, parser->rest, parser->source, LIST_UNREAD, NULL};
    }
    for (Slice word = first; word.length; word = next_word(&parser->rest)) {
        Slice name = tag_name(word);
        uint16_t *slot = name.length ? symbol_slot(parser, name) : NULL;
        if (!slot || *slot)
            continue;
        if (parser->grammar->count == LIMIT_GRAMMAR_SYMBOLS)
            return fail(parser, word, "too many different tags");
        *slot = parser->grammar->count++;
        parser->names[*slot] = name;
    }
    return true;
}

static void symbols_add(Symbols *symbols, Symbol symbol) {
    if (symbol_set_has(&symbols->set, symbol))
        return;
    symbols->set.bits[symbol / 32] |= 1u << (symbol % 32);
    symbols->items[symbols->count++] = symbol;
}

static bool parse_symbols(Parser *parser, Symbols *symbols);

static bool expect_end(Parser *parser) {
    return !peek_word(parser).length ||
           fail(parser, peek_word(parser), "expected a <tag>, a @list or the end of the statement");
}

/* Recursion ends because no list is entered twice. */
static bool read_list(Parser *parser, List *list, Slice use) {
    if (list->state == LIST_BEING_READ)
        return fail(parser, use, "this list refers to itself");
    if (list->state == LIST_READ)
        return true;
    list->state = LIST_BEING_READ;
    list->symbols = ARENA_TAKE(parser->arena, Symbols, 1);
    if (!list->symbols)
        return fail(parser, use, "out of memory (raise --memory)");
    Slice rest = parser->rest;
    Source *source = parser->source;
    parser->rest = list->definition;
    parser->source = list->source;
    if (!parse_symbols(parser, list->symbols) || !expect_end(parser))
        return false;
    parser->rest = rest;
    parser->source = source;
    list->state = LIST_READ;
    return true;
}

static bool parse_terms(Parser *parser, Symbols *symbols) {
    for (Slice word; (word = peek_word(parser)).length; next_word(&parser->rest)) {
        int keyword = slice_word_index(word, KEYWORDS);
        if (keyword >= 0) {
            symbols_add(symbols, (Symbol)keyword);
        } else if (slice_is(word, "ELEMENTS")) {
            symbols_add(symbols, SYMBOL_OTHER);
            for (Symbol symbol = SYMBOL_FIRST_NAMED; symbol < parser->grammar->count; symbol++)
                symbols_add(symbols, symbol);
        } else if (word.data[0] == '@') {
            List *list = find_list(parser, word);
            if (!list)
                return fail(parser, word, "no such list");
            if (!read_list(parser, list, word))
                return false;
            for (Symbol i = 0; i < list->symbols->count; i++)
                symbols_add(symbols, list->symbols->items[i]);
        } else if (word.data[0] == '<') {
            if (!tag_name(word).length)
                return fail(parser, word, "malformed tag");
            if (word.data[1] == '/')
                return fail(parser, word, "an end tag can stand only alone before \"->\"");
            symbols_add(symbols, *symbol_slot(parser, tag_name(word)));
        } else {
            break;
        }
    }
    return true;
}

static bool parse_symbols(Parser *parser, Symbols *symbols) {
    Symbols named = {0}, excepted = {0};
    if (!parse_terms(parser, &named) || (take_word(parser, "except") && !parse_terms(parser, &excepted)))
        return false;
    *symbols = (Symbols){0};
    for (Symbol i = 0; i < named.count; i++)
        if (!symbol_set_has(&excepted.set, named.items[i]))
            symbols_add(symbols, named.items[i]);
    return true;
}

static bool parse_rubies(Parser *parser, Rubies *rubies) {
    Slice first = peek_word(parser);
    Symbols tags;
    if (!parse_symbols(parser, &tags))
        return false;
    if (tags.count > LIMIT_GRAMMAR_RUBIES)
        return fail(parser, first, "too many rubies for one token");
    *rubies = (Rubies){0};
    for (; rubies->count < tags.count; rubies->count++) {
        if (tags.items[rubies->count] < SYMBOL_FIRST_NAMED)
            return fail(parser, first, "only named start tags can be supplied");
        rubies->tags[rubies->count] = tags.items[rubies->count];
    }
    return true;
}

/* The right side of a statement fills in a model rule, which is then copied to each subject. */
typedef enum {
    VERB_RUBIES,
    VERB_CONTAINS,
    VERB_IS,
    VERB_EXCLUDES,
    VERB_YIELDS_TO,
    VERB_END_STOPS_AT,
    VERB_MEANS,
    VERB_REPLACES,
    VERB_SPELLS
} Verb;

static bool parse_content(Parser *parser, SymbolRule *model) {
    for (Symbols symbols; parse_symbols(parser, &symbols); model->last_step++) {
        model->content[model->last_step] = symbols.set;
        Slice word = peek_word(parser);
        take_word(parser, "NOTHING");
        if (!take_word(parser, "then"))
            return true;
        if (model->last_step + 1 == LIMIT_GRAMMAR_STEPS)
            return fail(parser, word, "too many steps");
    }
    return false;
}

static bool parse_traits(Parser *parser, SymbolRule *model) {
    for (Slice word; (word = next_word(&parser->rest)).length;) {
        int trait = slice_word_index(word, TRAIT_WORDS);
        if (trait < 0)
            return fail(parser, word, "unknown trait");
        model->traits |= 1u << trait;
    }
    return true;
}

static bool parse_exclusion(Parser *parser, SymbolRule *model) {
    if (parser->exclusion_count == LIMIT_GRAMMAR_EXCLUSIONS)
        return fail(parser, peek_word(parser), "too many exclusions");
    model->imposes = 1u << parser->exclusion_count++;
    Symbols barred, lifting = {0};
    if (!parse_symbols(parser, &barred) ||
        (take_word(parser, "unless-within") && !parse_symbols(parser, &lifting)))
        return false;
    if (take_word(parser, "unless-quirks"))
        parser->grammar->standards_only |= model->imposes;
    for (Symbol i = 0; i < barred.count; i++)
        parser->grammar->rules[barred.items[i]].barred_by |= model->imposes;
    for (Symbol i = 0; i < lifting.count; i++)
        parser->grammar->rules[lifting.items[i]].lifts |= model->imposes;
    return true;
}

static bool parse_object(Parser *parser, Verb verb, SymbolRule *model) {
    Slice first = peek_word(parser);
    Symbols symbols;
    switch (verb) {
    case VERB_RUBIES: return parse_rubies(parser, &model->rubies);
    case VERB_CONTAINS: return parse_content(parser, model);
    case VERB_IS: return parse_traits(parser, model);
    case VERB_EXCLUDES: return parse_exclusion(parser, model);
    case VERB_SPELLS:
        parser->grammar->spellings = parser->rest;
        parser->rest.length = 0;
        return true;
    case VERB_YIELDS_TO:
    case VERB_END_STOPS_AT:
        if (!parse_symbols(parser, &symbols))
            return false;
        model->yields_to = model->end_stops_at = symbols.set;
        return true;
    case VERB_MEANS:
    case VERB_REPLACES:
        if (!parse_symbols(parser, &symbols))
            return false;
        if (symbols.count != 1 || symbols.items[0] < SYMBOL_FIRST_NAMED)
            return fail(parser, first, "expected exactly one tag");
        model->means = model->replaces = symbols.items[0];
        return true;
    }
    return false;
}

static void apply(SymbolRule *rule, Verb verb, const SymbolRule *model) {
    rule->traits |= model->traits;
    rule->imposes |= model->imposes;
    switch (verb) {
    case VERB_RUBIES: rule->rubies = model->rubies; break;
    case VERB_CONTAINS:
        memcpy(rule->content, model->content, sizeof rule->content);
        rule->last_step = model->last_step;
        break;
    case VERB_YIELDS_TO: rule->yields_to = model->yields_to; break;
    case VERB_END_STOPS_AT: rule->end_stops_at = model->end_stops_at; break;
    case VERB_MEANS: rule->means = model->means; break;
    case VERB_REPLACES: rule->replaces = model->replaces; break;
    default: break;
    }
}

static bool parse_statement(Parser *parser) {
    Slice whole = parser->rest, first = next_word(&parser->rest);
    if (!first.length)
        return true;
    if (first.data[0] == '@' && take_word(parser, "="))
        return read_list(parser, find_list(parser, first), first);
    if (slice_starts_with(first, "</") && tag_name(first).length && take_word(parser, "->"))
        return parse_rubies(parser,
                            &parser->grammar->rules[*symbol_slot(parser, tag_name(first))].end_rubies) &&
               expect_end(parser);

    parser->rest = whole;
    Symbols subjects;
    if (!parse_symbols(parser, &subjects))
        return false;
    if (parser->rest.data == whole.data)
        return fail(parser, first, "a statement starts with a <tag>, a @list or a keyword such as PCDATA");
    Slice word = next_word(&parser->rest);
    int verb = slice_word_index(word, VERB_WORDS);
    if (verb < 0)
        return fail(parser, word, "expected \"=\", \"->\", \"contains\", \"is\" or another verb");
    SymbolRule model = {0};
    if (!parse_object(parser, (Verb)verb, &model) || !expect_end(parser))
        return false;
    for (Symbol i = 0; i < subjects.count; i++)
        apply(&parser->grammar->rules[subjects.items[i]], (Verb)verb, &model);
    return true;
}

static bool run_pass(Parser *parser, Source *source, bool (*handle_statement)(Parser *)) {
    for (Slice text = source ? source->text : SLICE(""); text.length;) {
        parser->source = source;
        parser->rest = next_statement(&text);
        if (!handle_statement(parser))
            return false;
    }
    return true;
}

static bool defines_content(Slice text) {
    for (Slice word; (word = next_word(&text)).length;)
        if (slice_is(word, "DOCUMENT"))
            return true;
    return false;
}

bool grammar_parse(Grammar *grammar, Source *source, Source *base, Arena *arena,
                   const Diagnostics *diagnostics) {
    *grammar = (Grammar){.count = SYMBOL_FIRST_NAMED};
    Parser parser = {.grammar = grammar, .arena = arena, .diagnostics = diagnostics};
    if (base && defines_content(source->text))
        base = NULL;
    if (!run_pass(&parser, base, declare_names) || !run_pass(&parser, source, declare_names))
        return false;

    grammar->rules = ARENA_TAKE(arena, SymbolRule, grammar->count);
    parser.source = source;
    if (!grammar->rules)
        return fail(&parser, (Slice){0}, "out of memory (raise --memory)");
    for (Symbol symbol = 0; symbol < grammar->count; symbol++)
        grammar->rules[symbol].name = parser.names[symbol];
    size_t mark = arena->used;
    bool parsed = run_pass(&parser, base, parse_statement) && run_pass(&parser, source, parse_statement);
    arena_rewind(arena, mark);
    return parsed;
}
