/* The selector parser.
 *
 *   selector: compound (combinator compound)* pseudo-element?
 *   compound: (name | "*")? (hash | "." name | "[" attribute "]" | ":" pseudo-class)*
 */
#include "engine/style/sheets/selector.h"

#include "engine/style/values/values.h"

#define STATE_WORDS \
    "link visited any-link active hover root empty target checked disabled enabled focus focus-visible focus-within required placeholder-shown open popover-open modal " \
    "optional read-write read-only valid invalid default indeterminate defined scope"

enum { WEIGHT_TYPE = 1, WEIGHT_CLASS = 1 << 8, WEIGHT_ID = 1 << 16, WEIGHT_MOST = (1 << 24) - 1 };

typedef struct {
    Tree *tree;
    Pool *pool;
    Arena *scratch;
    int depth;
    const Selector *outer;
    bool is_relative;
    Slice rest;
    /* Gathered here first, because the lists inside :is() must reach the pool before them. */
    SelectorPart parts[LIMIT_SELECTOR_PARTS];
    size_t count;
    Selector selector;
} Parser;

static bool parse_selector(Parser *parser);

static Name intern(Parser *parser, const CssToken *token) {
    return value_intern(token, &parser->tree->names, parser->scratch);
}

static Name intern_markup_name(Parser *parser, const CssToken *token) {
    Names *names = &parser->tree->names;
    Name name = intern(parser, token);
    return parser->tree->case_sensitive ? name : names_intern_folded(names, names_text(names, name));
}

/* attribute: name (("~" | "|" | "^" | "$" | "*")? "=" (name | string) "i"?)? */
static bool parse_attribute(Parser *parser, Slice inside, SelectorPart *part) {
    CssToken token = css_next(&inside);
    if (token.kind != CSS_IDENT)
        return false;
    part->name = intern_markup_name(parser, &token);
    if (css_is_finished(inside))
        return true;
    part->comparison = css_next(&inside).delimiter;
    if (!part->comparison || (part->comparison != '=' && (!strchr("~|^$*", part->comparison) ||
                                                          css_next_or_space(&inside).delimiter != '=')))
        return false;
    token = css_next(&inside);
    part->value = intern(parser, &token);
    part->options =
        css_take_keyword_of(&inside, "s i") == 1 ||
        (parser->tree->is_html && slice_word_index(names_text(&parser->tree->names, part->name),
                                                   "type align valign lang dir rel frame rules clear") >= 0);
    return (token.kind == CSS_IDENT || token.kind == CSS_STRING) && css_is_finished(inside);
}

/* position: "odd" | "even" | integer | integer? "n" (("+" | "-") integer)? */
static bool parse_position(Slice inside, SelectorPart *part) {
    enum { LARGEST = 1 << 24 };
    char buffer[32];
    Writer joined = writer_over(buffer, sizeof buffer);
    while (inside.length)
        writer_put(&joined, slice_cut_word(&inside));
    Slice text = writer_text(&joined);
    if (slice_is(text, "odd") || slice_is(text, "even"))
        text = slice_is(text, "odd") ? SLICE("2n+1") : SLICE("2n");
    size_t n = slice_find_folded(text, SLICE("n"));
    if (n == text.length)
        return slice_to_integer(text, -LARGEST, LARGEST, &part->offset);
    Slice step = slice_head(text, n), offset = slice_skip(text, n + 1);
    part->step = slice_is(step, "-") ? -1 : 1;
    bool is_bare = !step.length || slice_is(step, "-") || slice_is(step, "+");
    return (is_bare || slice_to_integer(step, -LARGEST, LARGEST, &part->step)) &&
           (!offset.length ||
            (!ascii_is_digit(offset.data[0]) && slice_to_integer(offset, -LARGEST, LARGEST, &part->offset)));
}

/* :is() and :where() pass over a selector that they cannot read; :not() does not. */
static bool parse_list(Parser *parser, Slice inside, SelectorPart *part, uint32_t *weight) {
    *weight = 0;
    do {
        Parser inner = {.tree = parser->tree,
                        .pool = parser->pool,
                        .scratch = parser->scratch,
                        .depth = parser->depth + 1,
                        .outer = parser->outer,
                        .is_relative = part->kind == PART_HAS,
                        .rest = css_take_until(&inside, ",")};
        if (inner.depth > LIMIT_SHEET_NESTING || !parse_selector(&inner) || inner.selector.pseudo) {
            if (part->kind != PART_IS)
                return false;
            continue;
        }
        POOL_AT(parser->pool, SelectorPart, inner.selector.last_part)->alternative = part->list;
        part->list = inner.selector.last_part;

        if (inner.selector.specificity > *weight)
            *weight = inner.selector.specificity;
    } while (css_take_delimiter(&inside, ','));
    return true;
}

static bool parse_pseudo_function(Parser *parser, Slice name, SelectorPart *part, uint32_t *weight) {
    Slice inside = css_take_block(&parser->rest, ')');
    int index = slice_word_index(name, "nth-child nth-last-child nth-of-type nth-last-of-type");
    if (index >= 0) {
        part->kind = PART_POSITION;
        part->options = (uint8_t)index;
        size_t of = index < COUNT_OF_TYPE ? slice_find_folded(inside, SLICE("of")) : inside.length;
        if (of < inside.length && !parse_list(parser, slice_skip(inside, of + 2), part, weight))
            return false;
        *weight += of < inside.length ? WEIGHT_CLASS : 0;
        return parse_position(slice_head(inside, of), part);
    }
    if (slice_word_index(name, "host host-context state") >= 0) {
        part->kind = PART_NEVER;
        return true;
    }
    if (slice_is(name, "dir")) {
        int direction = css_take_keyword_of(&inside, "ltr rtl");
        part->kind = direction < 0 ? PART_NEVER : PART_DIRECTION;
        part->options = direction == 1;
        return true;
    }
    if (slice_is(name, "lang")) {
        CssToken language = css_next(&inside);
        part->kind = PART_LANGUAGE;
        part->value = intern(parser, &language);
        return language.kind == CSS_IDENT && css_is_finished(inside);
    }
    index = slice_word_index(name, "not is where has");
    part->kind = index == 0 ? PART_NOT : index == 3 ? PART_HAS : PART_IS;
    if (index < 0 || !parse_list(parser, inside, part, weight))
        return false;
    if (index == 2)
        *weight = 0;
    return true;
}

static bool parse_pseudo(Parser *parser, SelectorPart *part, uint32_t *weight) {
    CssToken token = css_next_or_space(&parser->rest);
    bool two_colons = token.delimiter == ':';
    if (two_colons)
        token = css_next_or_space(&parser->rest);
    char buffer[CSS_NAME_CAPACITY];
    Slice name = css_name(&token, buffer);
    if (token.kind == CSS_FUNCTION && two_colons &&
        slice_word_index(name, "part slotted highlight picker") >= 0) {
        css_take_block(&parser->rest, ')');
        parser->selector.pseudo = PSEUDO_UNSHOWN;
        return true;
    }
    if (token.kind == CSS_FUNCTION)
        return !two_colons && parse_pseudo_function(parser, name, part, weight);
    if (token.kind != CSS_IDENT)
        return false;

    int index = slice_word_index(
        name,
        two_colons
            ? "before after first-line first-letter marker placeholder -webkit-progress-bar -webkit-progress-value"
            : "before after first-line first-letter");
    int alias =
        two_colons ? slice_word_index(
                         name, "-webkit-input-placeholder -webkit-slider-runnable-track -webkit-slider-thumb")
                   : -1;
    if (alias >= 0)
        index = PSEUDO_PLACEHOLDER - PSEUDO_BEFORE + alias;
    /* Sliders and progress bars share their parts, so the name says which is meant. */
    if (index >= PSEUDO_TRACK - PSEUDO_BEFORE)
        *part = (SelectorPart){.kind = PART_TYPE, .name = alias >= 0 ? NAME_input : NAME_progress};
    if (index >= 0 || two_colons) {
        parser->selector.pseudo = index >= 0 ? (Pseudo)(PSEUDO_BEFORE + index) : PSEUDO_UNSHOWN;
        *weight = WEIGHT_TYPE;
        return parser->selector.pseudo != PSEUDO_UNSHOWN || slice_starts_with(name, "-webkit-") ||
               slice_word_index(
                   name, "selection backdrop file-selector-button details-content target-text cue") >= 0;
    }
    if ((index = slice_word_index(name, STATE_WORDS)) >= 0) {
        part->kind = (uint8_t)(PART_LINK + index);

        return true;
    }
    if ((index = slice_word_index(
             name, "first-child last-child first-of-type last-of-type only-child - only-of-type")) >= 0) {
        *part = (SelectorPart){.kind = PART_POSITION, .options = (uint8_t)index, .offset = 1};
        return true;
    }
    part->kind = PART_NEVER;
    return slice_word_index(
               name,
               "autofill -webkit-autofill host fullscreen user-valid user-invalid in-range out-of-range") >=
           0;
}

static SelectorPart outer_part(const Parser *parser) {
    return parser->outer ? (SelectorPart){.kind = PART_IS, .list = parser->outer->last_part}
                         : (SelectorPart){.kind = PART_ROOT};
}

static bool parse_simple(Parser *parser, CssToken token, Join join) {
    SelectorPart part = {0};
    uint32_t weight = WEIGHT_CLASS;
    if (parser->selector.pseudo || parser->count == LIMIT_SELECTOR_PARTS)
        return false;
    if (token.kind == CSS_IDENT || token.delimiter == '*') {
        if (join == JOIN_SAME)
            return false;
        if (token.kind == CSS_IDENT)
            part = (SelectorPart){.kind = PART_TYPE, .name = intern_markup_name(parser, &token)};
        weight = token.kind == CSS_IDENT ? WEIGHT_TYPE : 0;
    } else if (token.kind == CSS_HASH) {
        if (css_peek(token.text).kind != CSS_IDENT)
            return false;
        part = (SelectorPart){.kind = PART_ID, .name = intern(parser, &token)};
        weight = WEIGHT_ID;
    } else if (token.delimiter == '.') {
        token = css_next_or_space(&parser->rest);
        if (token.kind != CSS_IDENT)
            return false;
        part = (SelectorPart){.kind = PART_CLASS, .name = intern(parser, &token)};
    } else if (token.delimiter == '&') {
        part = outer_part(parser);
        weight = parser->outer ? parser->outer->specificity : 0;
    } else if (token.delimiter == '[') {
        part.kind = PART_ATTRIBUTE;
        if (!parse_attribute(parser, css_take_block(&parser->rest, ']'), &part))
            return false;
    } else if (token.delimiter != ':' || !parse_pseudo(parser, &part, &weight)) {
        return false;
    }
    part.join = (uint8_t)join;
    parser->parts[parser->count++] = part;
    parser->selector.specificity =
        (uint32_t)int_min(WEIGHT_MOST, (int)(parser->selector.specificity + weight));
    return true;
}

static bool parse_selector(Parser *parser) {
    Join join = JOIN_START;
    /* A nested selector that leaves "&" out, or starts with a combinator, has it at its start. */
    char first = css_peek(parser->rest).delimiter;
    bool implies_outer =
        parser->outer && !parser->depth &&
        ((first && strchr(">+~", first)) || slice_find_byte(parser->rest, '&') == parser->rest.length);
    if (implies_outer || parser->is_relative) {
        parser->parts[parser->count++] =
            implies_outer ? outer_part(parser) : (SelectorPart){.kind = PART_ANCHOR};
        parser->selector.specificity = implies_outer ? parser->outer->specificity : 0;
        join = JOIN_DESCENDANT;
    }
    if (css_is_finished(parser->rest))
        return false;
    for (CssToken token; (token = css_next_or_space(&parser->rest)).kind != CSS_END;) {
        const char *combinator = token.delimiter ? strchr(">+~", token.delimiter) : NULL;
        if (token.kind == CSS_SPACE) {
            if (join == JOIN_SAME)
                join = JOIN_DESCENDANT;
        } else if (combinator) {
            if (join != JOIN_SAME && join != JOIN_DESCENDANT)
                return false;
            join = *combinator == '>'   ? JOIN_CHILD
                   : *combinator == '+' ? JOIN_NEXT_SIBLING
                                        : JOIN_LATER_SIBLING;
        } else {
            if (!parse_simple(parser, token, join))
                return false;
            join = JOIN_SAME;
        }
    }
    if (join != JOIN_SAME && join != JOIN_DESCENDANT)
        return false;
    for (size_t i = 0; i < parser->count; i++) {
        SelectorPart *part = POOL_ADD(parser->pool, SelectorPart);
        if (!part)
            return false;
        *part = parser->parts[i];
    }
    parser->selector.last_part = parser->pool->count - 1;
    return true;
}

bool selector_parse(Slice text, Tree *tree, Pool *parts, Arena *scratch, const Selector *outer,
                    Selector *selector) {
    Parser parser = {.tree = tree, .outer = outer, .pool = parts, .scratch = scratch, .rest = text};
    bool valid = parse_selector(&parser);
    *selector = parser.selector;
    return valid;
}
