/* The one rule table, which all three sheet languages fill.
 *
 * Values stay slices of their sheet until the cascade needs them. Rules are indexed by the id, class
 * or tag at their right end, so an element meets only the rules that could match it. */
#pragma once

#include "engine/style/properties.h"
#include "engine/style/sheets/selector.h"

typedef enum { ORIGIN_DEFAULT, ORIGIN_USER, ORIGIN_AUTHOR } Origin;

/* What media queries and the stream sheets' conditions ask about. */
typedef struct {
    Size viewport;
    float zoom;
    enum { SCREEN_COLOR, SCREEN_GREY, SCREEN_BLACK_AND_WHITE } screen;
    bool delays_pictures, prefers_dark, moves, forces_colors;
    float text_growth; /* how much larger type is that is measured in shares of the screen; 0 for the same */
} Device;

typedef struct {
    Source source;
    Name base;
    Origin origin;
    uint8_t frame; /* an author's sheet holds only in its own document */
    /* A stream sheet inside the document holds from where it stands until one replaces it. */
    uint32_t from_offset, until_offset;
    int rank; /* among stream sheets, the higher wins whatever the patterns */
} Sheet;

typedef struct {
    Slice value;
    Name custom_name;    /* of a custom property, or of one that drawings have */
    PropertyId property; /* in a stream rule, a StreamProperty */
    bool important;
} Declaration;

typedef struct {
    Selector selector;
    uint32_t first_declaration, declaration_count;
    uint32_t next;      /* in its bucket */
    uint32_t layer;     /* of @layer: the higher gives way to the lower, and 0 is outside all */
    uint32_t condition; /* of @container: one more than the place of a declaration that has the query, and the
                         * next one outside it as its name; or 0 */
    uint16_t sheet;
    uint16_t ancestor_keys[3]; /* what the element's ancestors must have, for a quick refusal */
    bool is_stream;
    bool reads_attributes; /* so it gives each element another style */
    bool only_recolors;    /* its own element, so a press can apply it without a layout */
    /* Of a stream rule's pattern. */
    bool is_conditional, starts_tight, ends_tight;
    Name stream_id;
} Rule;

/* An @font-face rule. The slices are its descriptors as written. */
typedef struct {
    Name family, base;
    uint16_t sheet;
    bool italic;
    int32_t lightest, boldest;
    Slice sources, ranges;
} FontRule;

/* The page's own document is frame 0. Those of its <iframe> and <frame> elements follow. */
typedef struct {
    NodeId owner, document; /* `document` is 0 if it could not be shown */
    Name url, fragment;
    Size viewport;
    float root_font_size, root_zoom;
} Frame;

/* How a sheet reaches the sheets it imports. `load` returns false after reporting why. */
typedef struct {
    bool (*load)(void *context, Slice base, Slice url, Source *referrer, const char *position, Source *source,
                 Slice *sheet_url);
    void *context;
} SheetLoader;

typedef struct {
    Tree *tree;
    Device device;
    const Diagnostics *diagnostics;
    SheetLoader loader;
    Arena *scratch;
    Arena arena;
    Pool sheets, rules, parts, declarations, fonts;
    Map buckets;
    PropertyIndex properties;
    uint64_t stream_properties; /* a bit for each that some rule sets */
    bool has_stream_sheet, has_conditions;
    Frame frames[1 + LIMIT_FRAMES];
    uint8_t frame_count; /* new sheets belong to the last */
} RuleTable;

/* The caller sets the first five fields. Takes all of `memory`; false when that is too little. */
bool rules_init(RuleTable *table, Arena memory);

/* `url` is what the sheet's own URLs are relative to. NULL when there are too many sheets. */
Sheet *rules_add_sheet(RuleTable *table, Source source, Slice url, Origin origin);
bool rules_add_declaration(RuleTable *table, Declaration declaration);
void rules_add(RuleTable *table, const Sheet *sheet, Rule rule);

static inline Frame *rules_frame(RuleTable *table, NodeId node) {
    return &table->frames[tree_node(table->tree, node)->frame];
}

static inline Rule *rules_rule(const RuleTable *table, uint32_t index) {
    return POOL_AT(&table->rules, Rule, index);
}
static inline Sheet *rules_sheet(const RuleTable *table, const Rule *rule) {
    return POOL_AT(&table->sheets, Sheet, rule->sheet);
}
static inline const Declaration *rules_declarations(const RuleTable *table, const Rule *rule) {
    return POOL_AT(&table->declarations, Declaration, rule->first_declaration);
}

/* A counting Bloom filter of the tags, ids and classes of an element's ancestors. */
typedef struct {
    uint16_t counts[2048];
} AncestorFilter;

/* `change` is 1 on entering an element and -1 on leaving it. */
void ancestor_filter_update(AncestorFilter *filter, const Tree *tree, NodeId element, int change);

/* Appends to `matched`, a pool of uint32_t, the rules that match. `filter` may be NULL. */
void rules_match(const RuleTable *table, Matcher *matcher, const AncestorFilter *filter, NodeId element,
                 Pool *matched);
/* The same for the stream rules that start with "@id". */
void rules_match_stream_id(const RuleTable *table, Matcher *matcher, NodeId element, Slice id, Pool *matched);
