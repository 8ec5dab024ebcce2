#include "engine/style/rules.h"

bool rules_init(RuleTable *table, Arena memory) {
    size_t sheets = LIMIT_SHEETS * sizeof(Sheet), share = arena_share(&memory, 5);
    table->sheets = pool_carve(&memory, sheets < share ? sheets : share, sizeof(Sheet), "style sheets");
    table->fonts = pool_carve(&memory, arena_share(&memory, 2), sizeof(FontRule), "font rules");
    table->rules = pool_carve(&memory, arena_share(&memory, 24), sizeof(Rule), "style rules");
    table->parts = pool_carve(&memory, arena_share(&memory, 36), sizeof(SelectorPart), "selectors");
    table->declarations =
        pool_carve(&memory, arena_share(&memory, 52), sizeof(Declaration), "style declarations");
    table->arena = arena_carve(&memory, SIZE_MAX, "the index of style rules");
    table->buckets = (Map){.arena = &table->arena};
    table->frames[table->frame_count++] = (Frame){.document = NODE_ROOT, .viewport = table->device.viewport};
    return property_index_init(&table->properties, &table->arena) && POOL_ADD(&table->rules, Rule) &&
           POOL_ADD(&table->parts, SelectorPart);
}

Sheet *rules_add_sheet(RuleTable *table, Source source, Slice url, Origin origin) {
    if (table->sheets.count == LIMIT_SHEETS) {
        diagnostics_report(table->diagnostics, SEVERITY_WARNING, &source, NULL,
                           "not used, because a page may have only %d style sheets", LIMIT_SHEETS);
        return NULL;
    }
    Sheet *sheet = POOL_ADD(&table->sheets, Sheet);
    if (sheet)
        *sheet = (Sheet){.source = source,
                         .base = names_intern(&table->tree->names, url),
                         .origin = origin,
                         .frame = (uint8_t)(table->frame_count - 1),
                         .until_offset = UINT32_MAX};
    return sheet;
}

bool rules_add_declaration(RuleTable *table, Declaration declaration) {
    Declaration *added = POOL_ADD(&table->declarations, Declaration);
    if (added)
        *added = declaration;
    return added;
}

/* Keys ignore case, so that one index serves every mode; matching then settles it. */
static uint64_t key_of(PartKind kind, Slice name) {
    return hash_mix(slice_hash_folded(name), kind);
}

static uint16_t filter_slot(uint64_t key) {
    return (uint16_t)(1 + (key >> 20) % (COUNT_OF((AncestorFilter){0}.counts) - 1));
}

/* How well a part narrows the search: 0 not at all, up to 3 for an id. */
static int part_key(const RuleTable *table, const SelectorPart *part, uint64_t *key) {
    PartKind kind = part->kind == PART_TYPE_ANY_CASE ? PART_TYPE : (PartKind)part->kind;
    int strength = kind == PART_ID ? 3 : kind == PART_CLASS ? 2 : kind == PART_TYPE;
    if (strength)
        *key = key_of(kind, names_text(&table->tree->names, part->name));
    return strength;
}

void rules_add(RuleTable *table, const Sheet *sheet, Rule rule) {
    uint64_t bucket = key_of(PART_ANY, SLICE("")), key = 0;
    int best = 0;
    size_t ancestors = 0;
    enum { SUBJECT, ANCESTOR, SIBLING } place = SUBJECT;
    for (const SelectorPart *part = POOL_AT(&table->parts, SelectorPart, rule.selector.last_part);; part--) {
        int strength = part_key(table, part, &key);
        if (place == SUBJECT && strength > best) {
            best = strength;
            bucket = key;
        }
        if (place == ANCESTOR && strength && ancestors < COUNT_OF(rule.ancestor_keys))
            rule.ancestor_keys[ancestors++] = filter_slot(key);
        if (part->join == JOIN_START)
            break;
        if (part->join != JOIN_SAME)
            place = part->join <= JOIN_CHILD ? ANCESTOR : SIBLING;
    }
    if (rule.stream_id)
        bucket = key_of(PART_TARGET, names_text(&table->tree->names, rule.stream_id));
    rule.sheet = (uint16_t)(sheet - POOL_AT(&table->sheets, Sheet, 0));
    rule.next = map_get(&table->buckets, bucket);
    Rule *added = POOL_ADD(&table->rules, Rule);
    if (!added)
        return;
    *added = rule;
    map_put(&table->buckets, bucket, table->rules.count - 1);
}

/* Steps through the keys of an element: its tag, its id, then its classes. */
typedef struct {
    Slice tag, id, classes;
} Keys;

static Keys keys_of(const Tree *tree, NodeId element) {
    return (Keys){tree_name(tree, element), tree_attribute(tree, element, NAME_id),
                  tree_attribute(tree, element, NAME_class)};
}

static bool next_key(Keys *keys, uint64_t *key) {
    PartKind kind = keys->tag.length ? PART_TYPE : keys->id.length ? PART_ID : PART_CLASS;
    Slice name = kind == PART_TYPE ? keys->tag : kind == PART_ID ? keys->id : slice_cut_word(&keys->classes);
    if (kind == PART_ID)
        keys->id.length = 0;
    keys->tag.length = 0;
    *key = key_of(kind, name);
    return name.length;
}

void ancestor_filter_update(AncestorFilter *filter, const Tree *tree, NodeId element, int change) {
    uint64_t key;
    for (Keys keys = keys_of(tree, element); next_key(&keys, &key);) {
        uint16_t *count = &filter->counts[filter_slot(key)];
        if (*count != UINT16_MAX)
            *count = (uint16_t)(*count + change);
    }
}

static bool passes(const AncestorFilter *filter, const Rule *rule) {
    for (size_t i = 0; filter && i < COUNT_OF(rule->ancestor_keys) && rule->ancestor_keys[i]; i++)
        if (!filter->counts[rule->ancestor_keys[i]])
            return false;
    return true;
}

static void match_bucket(const RuleTable *table, Matcher *matcher, const AncestorFilter *filter,
                         NodeId element, uint64_t key, Pool *matched) {
    uint32_t offset = tree_node(table->tree, element)->source_offset,
             frame = tree_node(table->tree, element)->frame;
    for (uint32_t index = map_get(&table->buckets, key); index; index = rules_rule(table, index)->next) {
        const Rule *rule = rules_rule(table, index);
        const Sheet *sheet = rules_sheet(table, rule);
        matcher->only_recolors = rule->only_recolors;
        if (!passes(filter, rule) || offset < sheet->from_offset || offset >= sheet->until_offset ||
            (sheet->origin == ORIGIN_AUTHOR && sheet->frame != frame) ||
            !selector_matches(matcher, rule->selector.last_part, element))
            continue;
        uint32_t *added = POOL_ADD(matched, uint32_t);
        if (added)
            *added = index;
    }
}

void rules_match(const RuleTable *table, Matcher *matcher, const AncestorFilter *filter, NodeId element,
                 Pool *matched) {
    uint64_t key = key_of(PART_ANY, SLICE(""));
    Keys keys = keys_of(table->tree, element);
    do
        match_bucket(table, matcher, filter, element, key, matched);
    while (next_key(&keys, &key));
}

void rules_match_stream_id(const RuleTable *table, Matcher *matcher, NodeId element, Slice id,
                           Pool *matched) {
    match_bucket(table, matcher, NULL, element, key_of(PART_TARGET, id), matched);
}
