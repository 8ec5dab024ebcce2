/* Selectors: a run of parts in a pool, written left to right and matched right to left. */
#pragma once

#include "base/limits.h"
#include "engine/style/marks.h"

typedef enum {
    PART_ANY,
    PART_TYPE,
    PART_TYPE_ANY_CASE,
    PART_ID,
    PART_CLASS,
    PART_ATTRIBUTE,
    PART_POSITION, /* :nth-child() and its relatives */
    PART_IS,
    PART_NOT,
    PART_HAS,
    PART_ANCHOR, /* inside :has(), the element that it is asked of */
    /* In the order of STATE_WORDS. */
    PART_LINK,
    PART_VISITED,
    PART_ANY_LINK,
    PART_ACTIVE,
    PART_HOVER,
    PART_ROOT,
    PART_EMPTY,
    PART_TARGET,
    PART_CHECKED,
    PART_DISABLED,
    PART_ENABLED,
    PART_FOCUS,
    PART_FOCUS_VISIBLE,
    PART_FOCUS_WITHIN,
    PART_REQUIRED,
    PART_PLACEHOLDER_SHOWN,
    PART_OPEN,
    PART_POPOVER_OPEN,
    PART_MODAL,
    PART_OPTIONAL,
    PART_WRITABLE,
    PART_READ_ONLY,
    PART_VALID,
    PART_INVALID,
    PART_DEFAULT,
    PART_INDETERMINATE,
    PART_DEFINED,
    PART_SCOPE,
    PART_NEVER,
    PART_LANGUAGE,
    PART_DIRECTION, /* its options say whether it asks for right to left */
} PartKind;

/* How a part is joined to the one before it. */
typedef enum {
    JOIN_START,
    JOIN_SAME,
    JOIN_DESCENDANT,
    JOIN_CHILD,
    JOIN_NEXT_SIBLING,
    JOIN_LATER_SIBLING
} Join;
typedef enum {
    PSEUDO_NONE,
    PSEUDO_BEFORE,
    PSEUDO_AFTER,
    PSEUDO_FIRST_LINE,
    PSEUDO_FIRST_LETTER,
    PSEUDO_MARKER,
    PSEUDO_PLACEHOLDER,
    PSEUDO_TRACK, /* of a slider or a gauge */
    PSEUDO_LEVEL, /* its thumb or its bar */
    PSEUDO_UNSHOWN
} Pseudo;
enum { COUNT_FROM_END = 1, COUNT_OF_TYPE = 2, COUNT_BOTH_WAYS = 4 };

typedef struct {
    uint8_t kind, join;
    char comparison; /* of an attribute: '=', '~', '|', '^', '$', '*', or 0 for its presence */
    uint8_t options; /* of an attribute, whether case is ignored; of a position, how to count;
                        in a stream pattern, that the part was implied and not written */
    Name name, value;
    int32_t step, offset; /* of a position: step * n + offset */
    uint32_t list;        /* of :is() and :not(): the last part of its last selector */
    uint32_t alternative; /* on the last part of a selector in such a list: that of the one before */
} SelectorPart;

typedef struct {
    uint32_t last_part; /* never 0 */
    uint32_t specificity;
    Pseudo pseudo;
} Selector;

/* Appends the parts of `text`, which holds one selector. False when it is not valid. In a nested rule,
 * `outer` is what "&" stands for: the last selector of a list, with the list's specificity. Else it is NULL.
 */
bool selector_parse(Slice text, Tree *tree, Pool *parts, Arena *scratch, const Selector *outer,
                    Selector *selector);

/* What matching needs to know beyond the tree. */
typedef struct {
    const Tree *tree;
    const Pool *parts;
    Marks marks;
    NodeId pressed, anchor;
    NodeId scope;   /* what :scope means; 0 for the root */
    NodeId subject; /* the element whose style is being found */
    bool (*is_visited)(void *context, Slice href);
    void *context;
    /* The last answers to "which child is this?", so that counting along a long list stays linear. */
    struct {
        NodeId node;
        int32_t position;
    } counted[4][16];
    uint32_t steps_left;
    bool only_recolors; /* the rule that is being matched */
} Matcher;

bool selector_matches(Matcher *matcher, uint32_t last_part, NodeId element);
