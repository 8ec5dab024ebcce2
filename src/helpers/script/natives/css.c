/* Selectors, media queries and declarations, as the engine reads them. */
#include "engine/style/sheets/media.h"
#include "engine/style/values/color.h"
#include "engine/style/variables.h"
#include "helpers/script/natives/native.h"
#include "helpers/script/wrappers.h"

static Tree *const tree = &host.nodes.tree;

typedef struct {
    Ledger ledger;
    Pool parts;
    Matcher matcher;
    uint32_t list; /* the last selector, which names the one before it */
} Query;

static bool open_query(Query *query, Slice text, NodeId scope) {
    enum { PART_BYTES = 1 << 18 };
    Arena work = host.work;
    *query = (Query){.matcher = {tree, &query->parts, host.nodes.marks,
                                 .scope = tree_is_element(tree, scope) ? scope : 0}};
    work.ledger = &query->ledger;
    query->parts = pool_carve(&work, PART_BYTES, sizeof(SelectorPart), "selectors");
    POOL_ADD(&query->parts, SelectorPart);
    do {
        Selector selector;
        if (!selector_parse(css_take_until(&text, ","), tree, &query->parts, &work, NULL, &selector))
            return false;
        if (selector.pseudo)
            continue;
        POOL_AT(&query->parts, SelectorPart, selector.last_part)->alternative = query->list;
        query->list = selector.last_part;
    } while (css_take_delimiter(&text, ','));
    return true;
}

static bool query_matches(Query *query, NodeId id) {
    uint32_t part = tree_is_element(tree, id) ? query->list : 0;
    while (part && !selector_matches(&query->matcher, part, id))
        part = POOL_AT(&query->parts, SelectorPart, part)->alternative;
    return part;
}

/* These three give undefined for a selector that is not valid. */
static JSValue select_inside(const Arguments *in) {
    Query query;
    if (!open_query(&query, in->texts[0], in->nodes[0]))
        return JS_UNDEFINED;
    /* Making a wrapper runs JavaScript, which must leave `host.work` alone. */
    JSValue found = JS_NewArray(host.js);
    double wanted = in->numbers[0];
    for (NodeId id = in->nodes[0]; wanted > 0 && (id = tree_following(tree, id, in->nodes[0]));) {
        if (!query_matches(&query, id))
            continue;
        native_append(found, wrapper_of(id));
        wanted--;
    }
    return found;
}

static JSValue matches(const Arguments *in) {
    Query query;
    return open_query(&query, in->texts[0], in->nodes[0]) ? native_bool(query_matches(&query, in->nodes[0]))
                                                          : JS_UNDEFINED;
}

static JSValue closest(const Arguments *in) {
    Query query;
    if (!open_query(&query, in->texts[0], in->nodes[0]))
        return JS_UNDEFINED;
    NodeId id = in->nodes[0];
    while (id && !query_matches(&query, id))
        id = tree_node(tree, id)->parent;
    return wrapper_of(id);
}

static JSValue media(const Arguments *in) {
    const double *numbers = in->numbers;
    Device device = {{(int)numbers[0], (int)numbers[1]},
                     (float)numbers[2],
                     .prefers_dark = numbers[3] == 1,
                     .moves = numbers[4] == 1};
    return native_bool(media_matches(in->texts[0], &device));
}

static const PropertyIndex *property_index(void) {
    static PropertyIndex index;
    if (!index.ids.arena)
        property_index_init(&index, &tree->text);
    return &index;
}

static JSValue knows(const Arguments *in) {
    return native_bool(property_find(property_index(), in->texts[0]) != PROPERTY_UNKNOWN);
}

/* The names and values of its longhands, in turn. null if the value is not valid. */
static JSValue expand(const Arguments *in) {
    static const Style parent;
    enum { NAME_BYTES = 1 << 18 };
    PropertyId id = property_find(property_index(), in->texts[0]);
    Slice value = in->texts[1];
    Ledger ledger = {0};
    Arena work = host.work;
    work.ledger = &ledger;
    /* Values are interned as they are read, and a script may make new ones for ever. */
    Names names;
    Pool entries = pool_carve(&work, NAME_BYTES, sizeof(NameEntry), "");
    Arena text = arena_carve(&work, arena_share(&work, 50), "");
    *POOL_ADD(&entries, NameEntry) = (NameEntry){.text = SLICE("")};
    names = (Names){entries, {.arena = &text}, &text};
    ValueContext context = {.units.zoom = 1,
                            .parent = &parent,
                            .names = &names,
                            .scratch = &work,
                            .quirks = tree->mode == MODE_QUIRKS};
    Longhands longhands = {0};
    bool is_opaque = id == PROPERTY_UNKNOWN || id == PROPERTY_CUSTOM || variables_are_used(value);
    if (!is_opaque && !property_expand(property_index(), id, value, &context, &longhands))
        return JS_NULL;
    JSValue list = JS_NewArray(host.js);
    for (size_t i = 0; i < longhands.count; i++) {
        native_append(list, native_text(slice_of(properties[longhands.ids[i]].name)));
        native_append(list, native_text(slice_trim(longhands.values[i])));
    }
    return list;
}

/* Cuts a text at each delimiter that lies outside brackets and strings. A block ends with its brace. */
static JSValue split(const Arguments *in) {
    JSValue list = JS_NewArray(host.js);
    for (Slice rest = in->texts[0]; !css_is_finished(rest);) {
        while (css_peek(rest).kind == CSS_HTML_COMMENT)
            css_next(&rest);
        const char *start = css_peek(rest).source.data;
        Slice piece = css_take_until(&rest, in->texts[1].data);
        const char *end =
            css_next(&rest).delimiter == '{' ? (css_take_block(&rest, '}'), rest.data) : slice_end(piece);
        if (start && start < end)
            native_append(list, native_text(slice_trim(slice_between(start, end))));
    }
    return list;
}

/* As 0xAARRGGBB, or null. */
static JSValue color(const Arguments *in) {
    Slice rest = in->texts[0];
    Color parsed;
    return color_parse_css(&rest, color_from_rgb(0, 0, 0), &parsed) && css_is_finished(rest)
               ? native_number(parsed)
               : JS_NULL;
}

const Native css_natives[] = {
    {"select", "ntd", select_inside}, {"matches", "nt", matches}, {"closest", "nt", closest},
    {"media", "tddddd", media},       {"knows", "t", knows},      {"expand", "tt", expand},
    {"split", "tt", split},           {"color", "t", color},      {0},
};
