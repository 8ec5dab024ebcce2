/* Sheets, read with the forward-compatible rules of CSS1, 7.1: whatever is not understood is
 * skipped as a whole declaration, rule set or at-rule, by matching brackets and quotes.
 *
 *   stylesheet:  (CDO | CDC | at-rule | ruleset)*
 *   at-rule:     at-keyword any* (";" | block)
 *   ruleset:     selector ("," selector)* "{" (declaration | ";" | ruleset | at-rule)* "}"
 *   declaration: property ":" value ("!" "important")?
 */
#include "engine/style/sheets/css.h"

#include "engine/style/animation.h"
#include "engine/style/drawing.h"
#include "engine/style/sheets/media.h"
#include "engine/style/variables.h"
#include "engine/style/vocabulary.h"

/* The selectors of a rule set. */
typedef struct {
    const Selector *list;
    size_t count;
    Selector all; /* for the "&" of the rules nested in it */
} Selectors;

typedef struct Parser {
    RuleTable *table;
    Sheet *sheet;
    const struct Parser *importer;
    int depth;
    bool imports_are_over;
    uint32_t layer;
    const Selectors *outer; /* NULL outside any rule set */
    uint32_t condition;
    const Vocabulary *vocabulary; /* NULL while every rule is read */
} Parser;

static void parse_statements(Parser *parser, Slice rest);

/* Other sheets than the author's hold for frames too, which have not been read yet. */
static void parse_sheet(Parser parser, Slice text) {
    enum { LARGE_SHEET = 16 << 10 };
    Vocabulary vocabulary;
    if (text.length > LARGE_SHEET && parser.sheet->origin == ORIGIN_AUTHOR &&
        !parser.table->tree->may_be_edited) {
        vocabulary_gather(&vocabulary, parser.table->tree);
        parser.vocabulary = &vocabulary;
    }
    parse_statements(&parser, text);
}

static void remark(RuleTable *table, Source *source, Slice text, const char *what) {
    if (!source || !table->diagnostics->wants_remarks)
        return;
    text = slice_trim(slice_between(css_peek(text).source.data, slice_end(text)));
    diagnostics_report(table->diagnostics, SEVERITY_REMARK, source, text.data,
                       "Placard ignores the %s \"%.*s\"", what, SLICE_ARGUMENTS(slice_head(text, 60)));
}

static bool is_valid(RuleTable *table, const Declaration *declaration) {
    static const Style parent;
    ValueContext context = {.units.zoom = 1,
                            .parent = &parent,
                            .names = &table->tree->names,
                            .scratch = table->scratch,
                            .quirks = table->tree->mode == MODE_QUIRKS};
    Longhands longhands;
    size_t mark = table->scratch->used;
    bool valid =
        declaration->custom_name || declaration->property == PROPERTY_CUSTOM ||
        variables_are_used(declaration->value) ||
        property_expand(&table->properties, declaration->property, declaration->value, &context, &longhands);
    arena_rewind(table->scratch, mark);
    return valid;
}

static bool parse_declaration(RuleTable *table, Slice text, Declaration *declaration) {
    CssToken name = css_next(&text);
    char buffer[CSS_NAME_CAPACITY];
    if (name.kind != CSS_IDENT || !css_take_delimiter(&text, ':'))
        return false;
    Slice spelt = css_name(&name, buffer), whole = text;
    *declaration =
        (Declaration){.property = property_find(&table->properties, spelt), .value = slice_trim(text)};
    if (declaration->property == PROPERTY_UNKNOWN && drawing_has_property(spelt))
        declaration->property = PROPERTY_CUSTOM;
    bool is_drawn =
        declaration->property < property_count && properties[declaration->property].flags & IS_DRAWN;
    if (declaration->property == PROPERTY_CUSTOM || is_drawn)
        declaration->custom_name = value_intern(&name, &table->tree->names, table->scratch);
    if (slice_find_byte(text, '!') < text.length) {
        declaration->value = slice_trim(css_take_until(&text, "!"));
        declaration->important = css_take_delimiter(&text, '!');
        if (declaration->important && (!css_take_keyword(&text, "important") || !css_is_finished(text)))
            return false;
    }
    bool is_unchecked = declaration->property == PROPERTY_CUSTOM ||
                        slice_find_byte(declaration->value, '(') < declaration->value.length;
    if (slice_is(spelt, "--") || (is_unchecked && !variables_may_stand(whole)))
        return false;
    return declaration->property != PROPERTY_UNKNOWN;
}

bool css_next_declaration(RuleTable *table, Slice *rest, Source *source, Declaration *declaration) {
    for (CssToken first; (first = css_peek(*rest)).kind != CSS_END;) {
        /* A block ends a nested rule. */
        Slice text = css_take_until(rest, slice_starts_with(first.text, "--") ? ";" : ";{");
        bool has_block = css_next(rest).delimiter == '{';
        if (has_block)
            css_take_block(rest, '}');
        if (!has_block && parse_declaration(table, text, declaration)) {
            /* Values are otherwise checked only when an element first needs them. */
            if (source && table->diagnostics->wants_remarks && !is_valid(table, declaration))
                remark(table, source, text, "value in");
            return true;
        }
        if (first.delimiter != ';' && !has_block)
            remark(table, source, text, "declaration");
    }
    return false;
}

static Source *source_for_remarks(Parser *parser) {
    return parser->sheet->origin == ORIGIN_AUTHOR ? &parser->sheet->source : NULL;
}

/* The declarations make one rule for each selector, and the nested rules follow. Returns whether any were
 * added. */
static bool parse_block(Parser *parser, const Selectors *selectors, Slice block) {
    RuleTable *table = parser->table;
    Rule rule = {.first_declaration = table->declarations.count,
                 .layer = parser->layer,
                 .condition = parser->condition};
    Declaration declaration;
    bool only_recolors = true;
    for (Slice rest = block; css_next_declaration(table, &rest, source_for_remarks(parser), &declaration);) {
        rule.declaration_count += rules_add_declaration(table, declaration);
        rule.reads_attributes |= attributes_are_used(declaration.value) &&
                                 (declaration.property >= property_count ||
                                  properties[declaration.property].type != &value_content);
        only_recolors = only_recolors && property_only_recolors(declaration.property);
    }
    for (size_t i = 0; rule.declaration_count && i < selectors->count; i++) {
        rule.selector = selectors->list[i];
        rule.only_recolors = only_recolors && rule.selector.pseudo == PSEUDO_NONE;
        if (rule.selector.pseudo != PSEUDO_UNSHOWN)
            rules_add(table, parser->sheet, rule);
    }
    if (slice_find_byte(block, '{') < block.length && parser->depth < LIMIT_SHEET_NESTING)
        parse_statements(&(Parser){table, parser->sheet, parser->importer, parser->depth + 1, true,
                                   parser->layer, selectors, parser->condition, parser->vocabulary},
                         block);
    return table->declarations.count > rule.first_declaration;
}

/* One selector that cannot be read drops the whole rule set. */
static void parse_ruleset(Parser *parser, Slice text, Slice block) {
    if (parser->vocabulary && !vocabulary_allows(parser->vocabulary, text)) {
        parser->imports_are_over = true;
        return;
    }
    RuleTable *table = parser->table;
    size_t mark = table->scratch->used;
    uint32_t first_part = table->parts.count;
    Selector *list = ARENA_EXTEND(table->scratch, Selector, 0);
    size_t capacity = 1;
    for (size_t i = 0; i < text.length; i++)
        capacity += text.data[i] == ',';
    Selectors selectors = {.list = list};
    bool valid = ARENA_EXTEND(table->scratch, Selector, capacity);
    for (Slice rest = text; valid && (!selectors.count || css_take_delimiter(&rest, ','));) {
        Selector *own = &list[selectors.count++];
        valid = selector_parse(css_take_until(&rest, ","), table->tree, &table->parts, table->scratch,
                               parser->outer ? &parser->outer->all : NULL, own);
        if (!valid || own->pseudo)
            continue;
        POOL_AT(&table->parts, SelectorPart, own->last_part)->alternative = selectors.all.last_part;
        selectors.all.last_part = own->last_part;
        selectors.all.specificity = (uint32_t)int_max((int)selectors.all.specificity, (int)own->specificity);
    }
    if (!valid || !parse_block(parser, &selectors, block))
        pool_truncate(&table->parts, first_part);
    if (valid)
        parser->imports_are_over = true;
    else
        remark(table, source_for_remarks(parser), text, "selector");
    arena_rewind(table->scratch, mark);
}

static bool is_supported(const void *context, Slice function, Slice inside) {
    RuleTable *table = ((const Parser *)context)->table;
    Declaration declaration;
    if (function.length)
        return slice_is(function, "selector") &&
               selector_parse(inside, table->tree, &table->parts, table->scratch, NULL, &(Selector){0});
    return parse_declaration(table, inside, &declaration) && is_valid(table, &declaration);
}

/* The bits that number the layers inside this one, or 0 at the deepest level. */
static uint32_t bits_inside(uint32_t layer) {
    static const uint32_t levels[] = {0xFF000000, 0xFC0000, 0x3E000, 0x1E00, 0x1C0, 0x38, 0x7, 0};
    const uint32_t *level = levels;
    while (layer & *level)
        level++;
    return *level;
}

/* A layer's number has some bits for each level of its name, which count down in the order of first mention.
 * A layer without a name is known by its place in the sheet. Levels past the seventh count as that. */
static uint32_t find_layer(RuleTable *table, uint32_t layer, Slice name) {
    name = slice_trim(name);
    do {
        uint32_t bits = bits_inside(layer), one = bits & -bits;
        uint64_t siblings = hash_pair('L', layer),
                 key = hash_mix(siblings,
                                name.length ? slice_hash(slice_cut(&name, '.')) : (uintptr_t)name.data);
        if (!bits)
            break;
        if (!map_get(&table->buckets, key)) {
            uint32_t earlier = map_get(&table->buckets, siblings);
            map_put(&table->buckets, siblings, earlier + 1);
            map_put(&table->buckets, key, layer | (earlier < bits / one ? bits - earlier * one : one));
        }
        layer = map_get(&table->buckets, key);
    } while (name.length);
    return layer;
}

/* import: "@import" (string | url) ("layer" | "layer(" name ")")? media-queries? ";" */
static void parse_import(Parser *parser, Slice prelude) {
    RuleTable *table = parser->table;
    Names *names = &table->tree->names;
    CssToken target = css_next(&prelude), next = css_peek(prelude);
    uint32_t layer = parser->layer;
    if (css_name_is(&next, "layer")) {
        css_next(&prelude);
        layer = find_layer(
            table, layer, next.kind == CSS_FUNCTION ? css_take_block(&prelude, ')') : slice_head(prelude, 0));
    }
    if (parser->imports_are_over || (target.kind != CSS_STRING && target.kind != CSS_URL) ||
        !media_matches(prelude, &table->device))
        return;
    if (parser->depth == LIMIT_SHEET_NESTING || table->sheets.count == LIMIT_SHEETS) {
        diagnostics_report(table->diagnostics, SEVERITY_WARNING, &parser->sheet->source, target.source.data,
                           "not imported, because a page may have %d style sheets, nested %d deep",
                           LIMIT_SHEETS, LIMIT_SHEET_NESTING);
        return;
    }
    Source source;
    Slice url, reference = names_text(names, value_intern(&target, names, table->scratch));
    if (!table->loader.load(table->loader.context, names_text(names, parser->sheet->base), reference,
                            &parser->sheet->source, target.source.data, &source, &url))
        return;
    for (const Parser *outer = parser; outer; outer = outer->importer)
        if (slice_equal(names_text(names, outer->sheet->base), url))
            return;
    Parser inner = {.table = table,
                    .sheet = rules_add_sheet(table, source, url, parser->sheet->origin),
                    .importer = parser,
                    .depth = parser->depth + 1,
                    .layer = layer};
    if (inner.sheet)
        parse_sheet(inner, source.text);
}

/* font-face: "@font-face" "{" (descriptor ":" value ";")* "}" */
static void parse_font_face(Parser *parser, Slice block) {
    RuleTable *table = parser->table;
    static const Style parent = {.font_weight = 400};
    ValueContext context = {.parent = &parent, .names = &table->tree->names, .scratch = table->scratch};
    const Property *weight = &properties[PROPERTY_FONT_WEIGHT];
    FontRule rule = {.base = parser->sheet->base,
                     .sheet = (uint16_t)(parser->sheet - POOL_AT(&table->sheets, Sheet, 0)),
                     .lightest = 400,
                     .boldest = 400};
    for (; !css_is_finished(block); css_next(&block)) {
        Slice value = css_take_until(&block, ";");
        int descriptor = css_take_keyword_of(&value, "font-family src font-weight font-style unicode-range");
        value = css_take_delimiter(&value, ':') ? slice_trim(value) : SLICE("");
        /* A descriptor cannot be important. */
        Slice after = value;
        css_take_until(&after, "!");
        if (!css_is_finished(after))
            continue;
        if (descriptor == 0)
            value_font_family.parse(&value, NULL, &context, &rule.family);
        if (descriptor == 1)
            rule.sources = value;
        if (descriptor == 2 && !value_font_weight.parse(&value, weight, &context, &rule.lightest))
            rule.lightest = 400;
        if (descriptor == 2 && !value_font_weight.parse(&value, weight, &context, &rule.boldest))
            rule.boldest = rule.lightest;
        if (descriptor == 3)
            rule.italic = !css_take_keyword(&value, "normal");
        if (descriptor == 4)
            rule.ranges = value;
    }
    FontRule *added = rule.family && rule.sources.length ? POOL_ADD(&table->fonts, FontRule) : NULL;
    if (added)
        *added = rule;
}

static void parse_at_rule(Parser *parser, Slice *rest) {
    CssToken keyword = css_next(rest);
    Slice prelude = css_take_until(rest, ";{");
    if (css_next(rest).delimiter != '{') {
        if (css_name_is(&keyword, "import"))
            parse_import(parser, prelude);
        while (css_name_is(&keyword, "layer") && !slice_is_blank(prelude))
            find_layer(parser->table, parser->layer, slice_cut(&prelude, ','));
        return;
    }
    Slice block = css_take_block(rest, '}');
    enum { FONT_FACE, KEYFRAMES, OLD_KEYFRAMES, PROPERTY, PAGE, MEDIA, SUPPORTS, LAYER, CONTAINER };
    char buffer[CSS_NAME_CAPACITY];
    int kind = slice_word_index(
        css_name(&keyword, buffer),
        "font-face keyframes -webkit-keyframes property page media supports layer container");
    if (kind == FONT_FACE)
        parse_font_face(parser, block);
    CssToken name = css_peek(prelude);
    if (kind == PROPERTY)
        variables_register(parser->table,
                           value_intern(&name, &parser->table->tree->names, parser->table->scratch), block);
    if (kind == KEYFRAMES || kind == OLD_KEYFRAMES)
        animation_define(parser->table, name.text, block);
    if (kind < 0 || parser->depth == LIMIT_SHEET_NESTING) {
        remark(parser->table, source_for_remarks(parser), keyword.source, "rule");
        return;
    }
    parser->imports_are_over = true;
    if (kind < MEDIA || (kind == MEDIA && !media_matches(prelude, &parser->table->device)) ||
        (kind == SUPPORTS && !condition_holds(prelude, is_supported, parser)))
        return;
    Parser inner = *parser;
    inner.depth++;
    if (kind == LAYER)
        inner.layer = find_layer(parser->table, parser->layer, prelude);
    if (kind == CONTAINER) {
        if (!rules_add_declaration(parser->table,
                                   (Declaration){.value = prelude, .custom_name = parser->condition}))
            return;
        inner.condition = parser->table->declarations.count;
        parser->table->has_conditions = true;
    }
    if (parser->outer)
        parse_block(&inner, parser->outer, block);
    else
        parse_statements(&inner, block);
}

static void parse_statements(Parser *parser, Slice rest) {
    for (CssKind next; (next = css_peek(rest).kind) != CSS_END;) {
        if (next == CSS_HTML_COMMENT) {
            css_next(&rest);
        } else if (next == CSS_AT_KEYWORD) {
            parse_at_rule(parser, &rest);
        } else {
            /* Inside a rule set, this passes over the declarations. */
            Slice selectors = css_take_until(&rest, !parser->outer                                 ? "{"
                                                    : slice_starts_with(css_peek(rest).text, "--") ? ";"
                                                                                                   : ";{");
            if (css_next(&rest).delimiter == '{')
                parse_ruleset(parser, selectors, css_take_block(&rest, '}'));
        }
    }
}

void css_parse_sheet(RuleTable *table, Sheet *sheet, Slice text) {
    parse_sheet((Parser){.table = table, .sheet = sheet}, text);
}
