/* An element's stream values: X's precedence picks a rule for each property, and its value is evaluated. */
#include "engine/style/sheets/pattern.h"
#include "engine/style/sheets/stream.h"

#define INHERITED_BIT(name, values, inherited) | (uint64_t)(inherited) << STREAM_##name
static const uint64_t inherited_properties = 0 STREAM_PROPERTIES(INHERITED_BIT);

typedef struct {
    StreamState *state;
    const Tree *tree;
    NodeId element;
    uint32_t parent_values;
    uint32_t winners[STREAM_PROPERTY_COUNT];
    NodeId
        path[LIMIT_TREE_DEPTH + LIMIT_GRAMMAR_RUBIES + 4]; /* from the root down, found when first needed */
    int depth;
} Resolver;

bool stream_state_init(StreamState *state, RuleTable *rules, Pool values, Arena *arena) {
    *state = (StreamState){rules, values, {.arena = arena}};
    return POOL_ADD(&state->values, StreamValues);
}

Slice stream_text(const StreamState *state, uint32_t values, StreamProperty property) {
    return names_text(&state->rules->tree->names,
                      POOL_AT(&state->values, StreamValues, values)->values[property]);
}

static bool is_true(Slice value) {
    return slice_word_index(slice_trim(value), "true on yes 1") >= 0;
}

bool stream_is_true(const StreamState *state, uint32_t values, StreamProperty property) {
    return is_true(stream_text(state, values, property));
}

static void find_path(Resolver *resolver) {
    for (NodeId id = resolver->element; id > NODE_ROOT && resolver->depth < (int)COUNT_OF(resolver->path);
         id = tree_node(resolver->tree, id)->parent)
        resolver->depth++;
    NodeId id = resolver->element;
    for (int level = resolver->depth; level-- > 0; id = tree_node(resolver->tree, id)->parent)
        resolver->path[level] = id;
}

/* Scores each level of the path as X does: a name beats "?", which beats a level that "*" passed over,
 * and a tight binding beats a loose one. Runs of tight parts are placed as early as they fit, which
 * scores best. `scores` has one more entry, for the property's own binding. */
static void score_levels(Resolver *resolver, const Rule *rule, uint8_t *scores) {
    const SelectorPart *last =
                           POOL_AT(&resolver->state->rules->parts, SelectorPart, rule->selector.last_part),
                       *part = last, *named[LIMIT_SELECTOR_PARTS];
    int count = 0, level = 0;
    while (part->join != JOIN_START)
        part--;
    for (; part <= last; part++)
        if (part->kind != PART_ROOT && !part->options)
            named[count++] = part;
    memset(scores, 0, (size_t)resolver->depth);
    scores[resolver->depth] = rule->ends_tight;
    for (int first = 0, end = 1; first < count; first = end++) {
        while (end < count && named[end]->join == JOIN_CHILD)
            end++;
        if (end == count && rule->ends_tight)
            level = int_max(0, resolver->depth - (end - first));
        for (int i = first; i < end && level + i - first < resolver->depth; i++) {
            Slice name = names_text(&resolver->tree->names, named[i]->name);
            if (named[i]->kind == PART_ANY ||
                slice_equal_folded(tree_name(resolver->tree, resolver->path[level + i - first]), name))
                continue;
            level++;
            i = first - 1;
        }
        for (int i = first; i < end && level < resolver->depth; i++)
            scores[level++] = (uint8_t)((named[i]->kind == PART_ANY ? 2 : 4) +
                                        (i ? named[i]->join == JOIN_CHILD : rule->starts_tight));
    }
}

static bool beats(Resolver *resolver, uint32_t challenger, uint32_t holder) {
    const RuleTable *table = resolver->state->rules;
    const Rule *a = rules_rule(table, challenger), *b = rules_rule(table, holder);
    const Sheet *sheet_a = rules_sheet(table, a), *sheet_b = rules_sheet(table, b);
    if (sheet_a->origin != sheet_b->origin)
        return sheet_a->origin > sheet_b->origin;
    if (sheet_a->rank != sheet_b->rank)
        return sheet_a->rank > sheet_b->rank;
    if (!a->stream_id != !b->stream_id)
        return a->stream_id;
    if (a->is_conditional != b->is_conditional)
        return a->is_conditional;
    if (!resolver->depth)
        find_path(resolver);
    uint8_t scores_a[COUNT_OF(resolver->path) + 1], scores_b[COUNT_OF(resolver->path) + 1];
    score_levels(resolver, a, scores_a);
    score_levels(resolver, b, scores_b);
    int order = memcmp(scores_a, scores_b, (size_t)resolver->depth + 1);
    return order ? order > 0 : challenger > holder;
}

static void pick_winners(Resolver *resolver, const Pool *matched, uint32_t first) {
    for (uint32_t i = first; i < matched->count; i++) {
        uint32_t index = *POOL_AT(matched, uint32_t, i);
        const Rule *rule = rules_rule(resolver->state->rules, index);
        uint32_t *winner =
            rule->is_stream ? &resolver->winners[rules_declarations(resolver->state->rules, rule)->property]
                            : NULL;
        if (winner && (!*winner || beats(resolver, index, *winner)))
            *winner = index;
    }
}

/* Sheets write attribute names in upper case, whatever the document does. */
static Slice attribute_named(const Resolver *resolver, Slice name) {
    const Attribute *attributes = tree_attributes(resolver->tree, resolver->element);
    for (uint32_t i = 0; i < tree_node(resolver->tree, resolver->element)->attribute_count; i++) {
        Slice own_name = names_text(&resolver->tree->names, attributes[i].name);
        /* In SGML, a bare ISMAP is short for ISMAP="ISMAP". */
        bool is_bare =
            !attributes[i].length && (attributes[i].value < resolver->tree->source.text.data ||
                                      attributes[i].value > slice_end(resolver->tree->source.text));
        if (slice_equal_folded(own_name, name))
            return is_bare ? own_name : attribute_value(&attributes[i]);
    }
    return SLICE("");
}

/* operand: "!" attribute | "$" property | text */
static Slice evaluate_operand(const Resolver *resolver, Slice operand) {
    Slice name = slice_skip(operand, 1);
    if (!name.length || !ascii_is_letter(name.data[0]))
        return operand;
    if (operand.data[0] == '!')
        return attribute_named(resolver, name);
    if (operand.data[0] != '$')
        return operand;
    int property = stream_property_find(name);
    return property < 0 ? SLICE("")
                        : stream_text(resolver->state, resolver->parent_values, (StreamProperty)property);
}

/* argument: '"' text '"' | operand */
static Slice cut_argument(const Resolver *resolver, Slice *arguments) {
    *arguments = slice_trim_start(*arguments);
    if (!slice_starts_with(*arguments, "\""))
        return evaluate_operand(resolver, slice_trim(slice_cut(arguments, ',')));
    *arguments = slice_skip(*arguments, 1);
    Slice quoted = slice_cut(arguments, '"');
    slice_cut(arguments, ',');
    return quoted;
}

/* value: "@ifmatch(" argument "," argument "," argument ("," argument)? ")" | operand */
static Slice evaluate(const Resolver *resolver, StreamProperty property) {
    if (!resolver->winners[property])
        return SLICE("");
    Slice value = rules_declarations(resolver->state->rules,
                                     rules_rule(resolver->state->rules, resolver->winners[property]))
                      ->value;
    if (!slice_starts_with(value, "@ifmatch") || !slice_ends_with(value, ")"))
        return evaluate_operand(resolver, value);
    Slice arguments = slice_head(value, value.length - 1);
    slice_cut(&arguments, '(');
    Slice subject = cut_argument(resolver, &arguments), pattern = cut_argument(resolver, &arguments),
          when_matched = cut_argument(resolver, &arguments);
    return pattern_matches(pattern, subject) ? when_matched : cut_argument(resolver, &arguments);
}

static int integer_of(Slice value) {
    int integer = 0;
    slice_to_integer(slice_trim(value), -1000, 1000, &integer);
    return integer;
}

static uint32_t share(StreamState *state, const StreamValues *values) {
    uint64_t key = slice_hash((Slice){(const char *)values, sizeof *values});
    uint32_t index = map_get(&state->shared, key);
    StreamValues *added = index ? NULL : POOL_ADD(&state->values, StreamValues);
    if (!added)
        return index;
    memcpy(added, values, sizeof *values);
    map_put(&state->shared, key, state->values.count - 1);
    return state->values.count - 1;
}

uint32_t stream_resolve(StreamState *state, Matcher *matcher, NodeId element, Pool *matched,
                        uint32_t parent_values) {
    Resolver resolver = {
        .state = state, .tree = state->rules->tree, .element = element, .parent_values = parent_values};
    pick_winners(&resolver, matched, 0);
    uint32_t without_id = matched->count;
    Slice id = evaluate(&resolver, STREAM_id);
    if (id.length)
        rules_match_stream_id(state->rules, matcher, element, id, matched);
    pick_winners(&resolver, matched, without_id);

    const StreamValues *parent = POOL_AT(&state->values, StreamValues, parent_values);
    StreamValues values;
    memset(&values, 0, sizeof values);
    values.size = parent->size;
    for (int i = 0; i < STREAM_PROPERTY_COUNT; i++) {
        Slice value = evaluate(&resolver, (StreamProperty)i);
        if (inherited_properties >> i & 1)
            values.values[i] = parent->values[i];
        if (!resolver.winners[i] || !stream_value_is_legal((StreamProperty)i, value))
            continue;
        if (i == STREAM_size)
            values.size =
                int_clamp(integer_of(value) + (ascii_is_digit(slice_trim(value).data[0]) ? 0 : parent->size),
                          -1000, 1000);
        if (i == STREAM_raise)
            values.raise_step =
                integer_of(value) - integer_of(stream_text(state, parent_values, STREAM_raise));
        values.own |= (uint64_t)1 << i;
        /* The id has done its work, and leaving it out lets records be shared. */
        values.values[i] = i == STREAM_id ? NAME_NONE : names_intern(&state->rules->tree->names, value);
    }
    values.in_table = parent->in_table || is_true(evaluate(&resolver, STREAM_table));
    values.in_row = parent->in_row || (values.in_table && is_true(evaluate(&resolver, STREAM_tablerow)));
    return share(state, &values);
}
