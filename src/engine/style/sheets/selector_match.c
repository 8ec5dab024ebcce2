/* Matching a selector against an element. */
#include "engine/style/sheets/selector.h"

#include "engine/style/states.h"

/* Saying how far a failure reaches keeps backtracking from taking exponential time. */
typedef enum { MATCHES, FAILS_HERE, FAILS_FOR_SIBLINGS, FAILS_FOR_ANCESTORS } Outcome;

static Outcome match_from(Matcher *matcher, uint32_t index, NodeId element);

static bool is_same(Slice a, Slice b, bool any_case) {
    return any_case ? slice_equal_folded(a, b) : slice_equal(a, b);
}

static bool has_word(Slice words, Slice wanted, bool any_case) {
    for (Slice word; (word = slice_cut_word(&words)).length;)
        if (is_same(word, wanted, any_case))
            return true;
    return false;
}

static bool value_matches(Slice value, char comparison, Slice wanted, bool any_case) {
    if (!value.data || value.length < wanted.length)
        return false;
    bool has_prefix = is_same(slice_head(value, wanted.length), wanted, any_case);
    switch (comparison) {
    case '=': return has_prefix && value.length == wanted.length;
    case '|': return has_prefix && (value.length == wanted.length || value.data[wanted.length] == '-');
    case '~': return has_word(value, wanted, any_case);
    case '^': return wanted.length && has_prefix;
    case '$':
        return wanted.length && is_same(slice_skip(value, value.length - wanted.length), wanted, any_case);
    case '*': return (any_case ? slice_find_folded : slice_find)(value, wanted) < value.length;
    default: return true;
    }
}

static NodeId neighbour(const Tree *tree, NodeId element, unsigned options) {
    NodeId id = element;
    do
        id = options & COUNT_FROM_END ? tree_next_element(tree, id) : tree_previous_element(tree, id);
    while (id && options & COUNT_OF_TYPE && tree_node(tree, id)->name != tree_node(tree, element)->name);
    return id;
}

static int32_t position_of(Matcher *matcher, NodeId element, unsigned options) {
    const Tree *tree = matcher->tree;
    const Node *node = tree_node(tree, element);
    size_t slot = (size_t)(hash_mix(node->parent, options & COUNT_OF_TYPE ? node->name : 0) %
                           COUNT_OF(matcher->counted[0]));
    NodeId known = matcher->counted[options][slot].node;
    int32_t *position = &matcher->counted[options][slot].position;
    if (known && known == neighbour(tree, element, options & COUNT_OF_TYPE)) {
        *position += options & COUNT_FROM_END ? -1 : 1;
    } else if (known != element) {
        *position = 1;
        for (NodeId id = element; (id = neighbour(tree, id, options));)
            ++*position;
    }
    matcher->counted[options][slot].node = element;
    return *position;
}

static bool list_matches(Matcher *matcher, uint32_t list, NodeId element);

/* Among the siblings that match the list; 0 if it is none of them. */
static int32_t position_among(Matcher *matcher, uint32_t list, NodeId element, unsigned options) {
    int32_t position = list_matches(matcher, list, element);
    while (position && matcher->steps_left && (element = neighbour(matcher->tree, element, options)))
        position += list_matches(matcher, list, element);
    return position;
}

static bool position_matches(Matcher *matcher, const SelectorPart *part, NodeId element) {
    unsigned options = part->options & (COUNT_FROM_END | COUNT_OF_TYPE);
    if (part->options & COUNT_BOTH_WAYS && neighbour(matcher->tree, element, options | COUNT_FROM_END))
        return false;
    if (part->step == 0 && part->offset == 1 && !part->list)
        return !neighbour(matcher->tree, element, options);
    int32_t position = part->list ? position_among(matcher, part->list, element, options)
                                  : position_of(matcher, element, options);
    int32_t distance = position - part->offset;
    if (!position)
        return false;
    return part->step ? distance % part->step == 0 && distance / part->step >= 0 : distance == 0;
}

static bool list_matches(Matcher *matcher, uint32_t list, NodeId element) {
    for (; list; list = POOL_AT(matcher->parts, SelectorPart, list)->alternative)
        if (match_from(matcher, list, element) == MATCHES)
            return true;
    return false;
}

/* Tries each element that a selector of the list could end on: those inside, and those that follow. */
static bool has_match(Matcher *matcher, uint32_t list, NodeId element) {
    const Tree *tree = matcher->tree;
    NodeId outer_anchor = matcher->anchor;
    bool found = false;
    matcher->anchor = element;
    for (; list && !found; list = POOL_AT(matcher->parts, SelectorPart, list)->alternative) {
        const SelectorPart *second = POOL_AT(matcher->parts, SelectorPart, list);
        while (second[-1].join != JOIN_START)
            second--;
        NodeId scope = second->join >= JOIN_NEXT_SIBLING ? tree_node(tree, element)->parent : element;
        for (NodeId id = element; !found && matcher->steps_left && (id = tree_following(tree, id, scope));)
            found = tree_is_element(tree, id) && match_from(matcher, list, id) == MATCHES;
    }
    matcher->anchor = outer_anchor;
    return found;
}

static bool is_within(const Tree *tree, NodeId node, NodeId element) {
    while (node && node != element)
        node = tree_node(tree, node)->parent;
    return node;
}

static bool link_matches(Matcher *matcher, PartKind kind, NodeId element) {
    Name tag = tree_html_tag(matcher->tree, element);
    Slice href =
        tag == NAME_a || tag == NAME_area ? tree_attribute(matcher->tree, element, NAME_href) : (Slice){0};
    if (!href.data || kind == PART_ANY_LINK)
        return href.data;
    return (matcher->is_visited && matcher->is_visited(matcher->context, href)) == (kind == PART_VISITED);
}

static bool is_empty(const Tree *tree, NodeId element) {
    for (NodeId id = tree_node(tree, element)->first_child; id; id = tree_node(tree, id)->next)
        if (tree_is_element(tree, id) || tree_node(tree, id)->kind == NODE_TEXT)
            return false;
    return true;
}

static Slice language_of(const Tree *tree, NodeId element) {
    while (element && !tree_attribute(tree, element, NAME_lang).data)
        element = tree_node(tree, element)->parent;
    return tree_attribute(tree, element, NAME_lang);
}

static bool is_right_to_left(const Tree *tree, NodeId element) {
    while (element && slice_word_index(tree_attribute(tree, element, NAME_dir), "ltr rtl") < 0)
        element = tree_node(tree, element)->parent;
    return slice_is(tree_attribute(tree, element, NAME_dir), "rtl");
}

static bool has_attribute(const Tree *tree, NodeId element, Slice name) {
    Name known = names_find(&tree->names, name);
    return known && tree_attribute(tree, element, known).data;
}

/* By its markup alone. */
static bool field_matches(const Tree *tree, PartKind kind, NodeId element) {
    Slice tag = tree_name(tree, element), type = tree_attribute(tree, element, NAME_type);
    bool is_field = slice_word_index(tag, "input textarea select") >= 0;
    bool is_required = tree_attribute(tree, element, NAME_required).data;
    bool takes_text =
        is_field && !slice_is(tag, "select") &&
        slice_word_index(type, "checkbox radio range color file hidden button submit reset image") < 0;
    bool is_writable =
        takes_text && !has_attribute(tree, element, SLICE("readonly")) && !state_is_disabled(tree, element);
    bool lacks_text = is_writable && is_required && !tree_attribute(tree, element, NAME_value).length &&
                      !tree_node(tree, element)->first_child;
    switch (kind) {
    case PART_OPTIONAL: return is_field && !is_required;
    case PART_WRITABLE: return is_writable;
    case PART_READ_ONLY: return !is_writable;
    case PART_VALID: return is_field && !lacks_text;
    case PART_INVALID: return lacks_text;
    case PART_DEFAULT:
        return has_attribute(tree, element, slice_is(tag, "option") ? SLICE("selected") : SLICE("checked"));
    default: return slice_is(tag, "progress") && !tree_attribute(tree, element, NAME_value).data;
    }
}

static bool typed_matches(Matcher *matcher, PartKind kind, NodeId element) {
    const Tree *tree = matcher->tree;
    Marks *marks = &matcher->marks;
    const Field *field = fields_find(marks->fields, element);
    uint8_t state = !field ? 0 : marks->looks_back ? field->earlier_state : field->state;
    if (field_type(tree, element) <= FIELD_TIME)
        marks_note_question(marks, matcher->subject, element);
    if (kind != PART_PLACEHOLDER_SHOWN)
        return field ? (kind == PART_INVALID) == !!(state & FIELD_IS_INVALID)
                     : field_matches(tree, kind, element);
    bool is_empty =
        !tree_attribute(tree, element, NAME_value).length && !tree_node(tree, element)->first_child;
    return tree_attribute(tree, element, NAME_placeholder).data &&
           (field ? state & FIELD_IS_EMPTY : is_empty);
}

/* The states that a visitor changes. */
static bool state_matches(Matcher *matcher, PartKind kind, NodeId element) {
    Marks *marks = &matcher->marks;
    const Attention *attention = marks_attention(marks);
    marks_note_question(marks, matcher->subject, element);
    switch (kind) {
    case PART_TARGET: return element == attention->target;
    case PART_FOCUS: return element == attention->focused;
    case PART_FOCUS_VISIBLE: return element == attention->focused && attention->is_focus_visible;
    case PART_FOCUS_WITHIN: return is_within(matcher->tree, attention->focused, element);
    case PART_CHECKED: return state_is_checked(marks, element);
    case PART_POPOVER_OPEN: return state_is_shown_popover(marks, element);
    case PART_MODAL: return state_is_modal(marks, element);
    default: return state_is_open(marks, element);
    }
}

/* Recolouring reaches only the boxes inside the pressed one. */
static void note_reaction(const Matcher *matcher, NodeId element) {
    Node *node = tree_node(matcher->tree, element);
    node->flags |= NODE_REACTS;
    if (!matcher->only_recolors || !is_within(matcher->tree, matcher->subject, element))
        node->flags |= NODE_RESHAPES;
}

static bool part_matches(Matcher *matcher, const SelectorPart *part, NodeId element) {
    const Tree *tree = matcher->tree;
    const Node *node = tree_node(tree, element);
    Slice name = names_text(&tree->names, part->name), value = names_text(&tree->names, part->value);
    switch ((PartKind)part->kind) {
    case PART_ANY: return true;
    case PART_TYPE:
        return node->name == part->name ||
               (node->space != NAMESPACE_PLAIN && slice_equal_folded(tree_name(tree, element), name));
    case PART_TYPE_ANY_CASE: return slice_equal_folded(tree_name(tree, element), name);
    case PART_ID:
        return value_matches(tree_attribute(tree, element, NAME_id), '=', name, tree->mode == MODE_QUIRKS);
    case PART_CLASS:
        return has_word(tree_attribute(tree, element, NAME_class), name, tree->mode == MODE_QUIRKS);
    case PART_ATTRIBUTE:
        if (part->name == NAME_open && !part->comparison)
            return state_matches(matcher, PART_OPEN, element);
        return value_matches(tree_attribute(tree, element, part->name), part->comparison, value,
                             part->options);
    case PART_POSITION: return position_matches(matcher, part, element);
    case PART_IS: return list_matches(matcher, part->list, element);
    case PART_NOT: return !list_matches(matcher, part->list, element);
    case PART_HAS: return has_match(matcher, part->list, element);
    case PART_ANCHOR: return element == matcher->anchor;
    case PART_LINK:
    case PART_VISITED:
    case PART_ANY_LINK: return link_matches(matcher, (PartKind)part->kind, element);
    case PART_ACTIVE:
    case PART_HOVER: note_reaction(matcher, element); return is_within(tree, matcher->pressed, element);
    case PART_SCOPE: return matcher->scope ? element == matcher->scope : !tree_is_element(tree, node->parent);
    case PART_ROOT: return !tree_is_element(tree, node->parent);
    case PART_EMPTY: return is_empty(tree, element);
    case PART_TARGET:
    case PART_FOCUS:
    case PART_FOCUS_VISIBLE:
    case PART_FOCUS_WITHIN:
    case PART_CHECKED:
    case PART_POPOVER_OPEN:
    case PART_MODAL:
    case PART_OPEN: return state_matches(matcher, (PartKind)part->kind, element);
    case PART_DISABLED:
    case PART_ENABLED:
        return slice_word_index(tree_name(tree, element), "input button select option textarea fieldset") >=
                   0 &&
               state_is_disabled(tree, element) == (part->kind == PART_DISABLED);
    case PART_REQUIRED: return tree_attribute(tree, element, NAME_required).data;
    case PART_PLACEHOLDER_SHOWN:
    case PART_VALID:
    case PART_INVALID: return typed_matches(matcher, (PartKind)part->kind, element);
    case PART_LANGUAGE: return value_matches(language_of(tree, element), '|', value, true);
    case PART_DIRECTION: return is_right_to_left(tree, element) == part->options;
    case PART_OPTIONAL:
    case PART_WRITABLE:
    case PART_READ_ONLY:
    case PART_DEFAULT:
    case PART_INDETERMINATE: return field_matches(tree, (PartKind)part->kind, element);
    case PART_DEFINED:
        return slice_find_byte(tree_name(tree, element), '-') == tree_name(tree, element).length;
    case PART_NEVER: break;
    }
    return false;
}

/* Recursion is bounded by LIMIT_SELECTOR_PARTS and LIMIT_SHEET_NESTING. */
static Outcome match_from(Matcher *matcher, uint32_t index, NodeId element) {
    const Tree *tree = matcher->tree;
    if (!matcher->steps_left)
        return FAILS_FOR_ANCESTORS;
    matcher->steps_left--;
    uint32_t first = index;
    while (POOL_AT(matcher->parts, SelectorPart, first)->join == JOIN_SAME)
        first--;
    for (uint32_t i = first; i <= index; i++)
        if (!part_matches(matcher, POOL_AT(matcher->parts, SelectorPart, i), element))
            return FAILS_HERE;

    Join join = (Join)POOL_AT(matcher->parts, SelectorPart, first)->join;
    if (join == JOIN_START)
        return MATCHES;
    if (join == JOIN_DESCENDANT || join == JOIN_CHILD) {
        while (tree_is_element(tree, element = tree_node(tree, element)->parent)) {
            Outcome outcome = match_from(matcher, first - 1, element);
            if (outcome == MATCHES || outcome == FAILS_FOR_ANCESTORS)
                return outcome;
            if (join == JOIN_CHILD)
                return FAILS_FOR_SIBLINGS;
        }
        return FAILS_FOR_ANCESTORS;
    }
    while ((element = tree_previous_element(tree, element))) {
        Outcome outcome = match_from(matcher, first - 1, element);
        if (outcome != FAILS_HERE || join == JOIN_NEXT_SIBLING)
            return outcome;
    }
    return FAILS_FOR_SIBLINGS;
}

bool selector_matches(Matcher *matcher, uint32_t last_part, NodeId element) {
    matcher->steps_left = LIMIT_SELECTOR_STEPS;
    matcher->subject = element;
    return match_from(matcher, last_part, element) == MATCHES;
}
