/* Writing text and tags comes first. put_element then decides whether an element's content may be spread
 * over lines without changing what it shows. */
#include "engine/markup/tidy.h"

#include "base/utf8.h"

#define CRUFT_COMMENT " html_fmt: Next line is cruft "
#define INLINE_CRUFT_COMMENT " html_fmt: Next item is cruft "
#define START_COMMENT " html_fmt: Following start tag is replacement for a missing one "
#define END_COMMENT " html_fmt: Following end tag is replacement for a missing one "

enum { WRAP_COLUMN = 100 };

typedef struct {
    const Tree *tree;
    const Grammar *grammar;
    TidyComments comments;
    Writer *out;
    size_t depth, column;
    int verbatim;     /* how many preformatted elements are open */
    bool wants_line;  /* a block edge was passed: what comes next starts a line */
    bool wants_space; /* white space was passed */
    bool in_text;     /* the line holds inline content, so adding space could show */
    bool wrote_text;  /* the last thing written was text */
    bool cut_off;     /* <plaintext> has begun, and nothing can end it */
} Tidy;

static void put(Tidy *tidy, Slice text) {
    writer_put(tidy->out, text);
    tidy->column += text.length;
}

static void put_string(Tidy *tidy, const char *string) {
    put(tidy, slice_of(string));
}

/* Writes the white space that is due before the next item. */
static void begin_item(Tidy *tidy) {
    if (tidy->wants_line || (tidy->wants_space && tidy->column >= WRAP_COLUMN)) {
        if (tidy->column)
            writer_put_byte(tidy->out, '\n');
        writer_repeat(tidy->out, ' ', 2 * tidy->depth);
        tidy->column = 2 * tidy->depth;
    } else if (tidy->wants_space) {
        put_string(tidy, " ");
    }
    tidy->wants_line = tidy->wants_space = tidy->wrote_text = false;
}

static void break_line(Tidy *tidy) {
    tidy->wants_line = !tidy->verbatim;
    tidy->in_text = tidy->verbatim;
}

/* Markup that shows nothing gets a line of its own wherever that cannot add visible space. */
static void put_aside(Tidy *tidy, const char *open, Slice text, const char *close) {
    if (!tidy->in_text)
        break_line(tidy);
    begin_item(tidy);
    put_string(tidy, open);
    put(tidy, text);
    put_string(tidy, close);
    if (!tidy->in_text)
        break_line(tidy);
}

static void put_comment(Tidy *tidy, Slice text) {
    put_aside(tidy, "<!--", text, "-->");
}

static void put_escaped(Tidy *tidy, Slice text, bool in_attribute) {
    while (text.length) {
        const char *start = text.data;
        uint32_t character = utf8_cut(&text);
        const char *reference = character == '&'                   ? "&amp;"
                                : character == '<'                 ? "&lt;"
                                : character == '>'                 ? "&gt;"
                                : character == NO_BREAK_SPACE      ? "&#160;"
                                : character == '\r'                ? "&#13;"
                                : character == '"' && in_attribute ? "&quot;"
                                                                   : NULL;
        put(tidy, reference ? slice_of(reference) : slice_between(start, text.data));
    }
}

static void put_text(Tidy *tidy, Slice text) {
    if (tidy->verbatim) {
        begin_item(tidy);
        put_escaped(tidy, text, false);
        return;
    }
    while (text.length) {
        tidy->wants_space |= ascii_is_space(text.data[0]);
        Slice word = slice_cut_word(&text);
        if (!word.length)
            break;
        begin_item(tidy);
        put_escaped(tidy, word, false);
        tidy->in_text = tidy->wrote_text = true;
    }
}

static uint32_t traits_of(const Tidy *tidy, NodeId element) {
    const Node *node = tree_node(tidy->tree, element);
    return node->space == NAMESPACE_PLAIN
               ? tidy->grammar->rules[names_entry(&tidy->tree->names, node->name)->symbol].traits
               : 0;
}

static void put_start_tag(Tidy *tidy, NodeId element) {
    const Tree *tree = tidy->tree;
    const Node *node = tree_node(tree, element);
    begin_item(tidy);
    put_string(tidy, "<");
    put(tidy, tree_name(tree, element));
    for (uint32_t i = 0; i < node->attribute_count; i++) {
        const Attribute *attribute = &tree_attributes(tree, element)[i];
        Slice name = names_text(&tree->names, attribute->name), value = attribute_value(attribute);
        /* The output is UTF-8 whatever the input was, and must not claim otherwise. */
        if (node->name == NAME_meta && slice_is(name, "charset"))
            value = SLICE("utf-8");
        if (node->name == NAME_meta && attribute->name == NAME_content &&
            slice_find_folded(value, SLICE("charset=")) < value.length)
            value = SLICE("text/html; charset=utf-8");
        put_string(tidy, " ");
        put(tidy, name);
        put_string(tidy, "=\"");
        put_escaped(tidy, value, true);
        put_string(tidy, "\"");
    }
    put_string(tidy, node->flags & NODE_SELF_CLOSED ? "/>" : ">");
}

static void put_end_tag(Tidy *tidy, NodeId element) {
    begin_item(tidy);
    put_string(tidy, "</");
    put(tidy, tree_name(tidy->tree, element));
    put_string(tidy, ">");
}

static void comment_on_added_tag(Tidy *tidy, NodeId element, NodeFlag added) {
    if (tidy->comments == TIDY_COMMENT_ON_ADDED_TAGS && tree_node(tidy->tree, element)->flags & added)
        put_comment(tidy, added == NODE_START_SUPPLIED ? SLICE(START_COMMENT) : SLICE(END_COMMENT));
}

static void put_children(Tidy *tidy, NodeId parent);

static void put_raw_element(Tidy *tidy, NodeId element, uint32_t traits) {
    put_start_tag(tidy, element);
    for (NodeId id = tree_node(tidy->tree, element)->first_child; id; id = tree_node(tidy->tree, id)->next) {
        Slice text = node_text(tree_node(tidy->tree, id));
        if (traits & TRAIT_PREFORMATTED && slice_starts_with(text, "\n"))
            put_string(tidy, "\n");
        if (traits & TRAIT_RCDATA)
            put_escaped(tidy, text, false);
        else
            put(tidy, text);
    }
    tidy->cut_off = traits & TRAIT_PLAINTEXT;
    if (!tidy->cut_off)
        put_end_tag(tidy, element);
}

static bool keeps_its_spaces(const Tidy *tidy, NodeId element) {
    Slice style = tree_attribute(tidy->tree, element, NAME_style);
    return traits_of(tidy, element) & TRAIT_PREFORMATTED ||
           slice_find_folded(style, SLICE("white-space")) < style.length;
}

static void put_content(Tidy *tidy, NodeId element, bool is_block) {
    bool verbatim = keeps_its_spaces(tidy, element);
    tidy->verbatim += verbatim;
    tidy->depth += is_block;
    if (is_block)
        break_line(tidy);
    const Node *first = tree_node(tidy->tree, tree_node(tidy->tree, element)->first_child);
    /* The parser drops one line end after <pre>. */
    if (traits_of(tidy, element) & TRAIT_PREFORMATTED && first->kind == NODE_TEXT &&
        slice_starts_with(node_text(first), "\n"))
        put_string(tidy, "\n");
    put_children(tidy, element);
    if (tidy->cut_off)
        return;
    comment_on_added_tag(tidy, element, NODE_END_SUPPLIED);
    tidy->depth -= is_block;

    if (tree_html_tag(tidy->tree, element) == NAME_body && !verbatim) {
        /* As html_fmt prints it: </body> is never indented, since space before it belongs to the body. */
        if (tidy->wrote_text)
            put_string(tidy, "\n");
        tidy->wants_line = tidy->wants_space = false;
    } else if (is_block) {
        break_line(tidy);
    }
    put_end_tag(tidy, element);
    tidy->verbatim -= verbatim;
}

/* In a vocabulary whose blocks are unknown, an element is laid out as one if it holds no text itself
 * and its children already stand apart. */
static bool holds_only_spaced_elements(const Tree *tree, NodeId element) {
    bool after_space = false;
    for (NodeId id = tree_node(tree, element)->first_child; id; id = tree_node(tree, id)->next) {
        const Node *node = tree_node(tree, id);
        if (node->kind == NODE_TEXT ? !slice_is_blank(node_text(node))
                                    : node->kind == NODE_ELEMENT && !after_space)
            return false;
        if (node->kind == NODE_TEXT || node->kind == NODE_ELEMENT)
            after_space = node->kind == NODE_TEXT;
    }
    return after_space && tree_first_element(tree, element);
}

static void put_element(Tidy *tidy, NodeId element) {
    const Tree *tree = tidy->tree;
    const Node *node = tree_node(tree, element);
    uint32_t traits = traits_of(tidy, element);
    bool is_block = tree->is_html ? traits & TRAIT_BLOCK : holds_only_spaced_elements(tree, element);
    bool has_own_line = tree->is_html ? is_block || tree_html_tag(tree, node->parent) == NAME_head
                                      : node->parent == NODE_ROOT || (!tidy->in_text && tidy->wants_line);
    comment_on_added_tag(tidy, element, NODE_START_SUPPLIED);
    if (has_own_line)
        break_line(tidy);
    tidy->in_text = true;

    if (node->flags & NODE_SELF_CLOSED || traits & TRAIT_EMPTY) {
        put_start_tag(tidy, element);
    } else if (traits & TRAITS_RAW && !tree_first_element(tree, element)) {
        put_raw_element(tidy, element, traits);
    } else {
        put_start_tag(tidy, element);
        put_content(tidy, element, is_block);
    }
    if (has_own_line && (tree->is_html || is_block || tree_node(tree, node->next)->kind != NODE_ELEMENT))
        break_line(tidy);
    else
        tidy->in_text = true;
}

static void put_cruft(Tidy *tidy, const Node *node) {
    put_comment(tidy, tidy->in_text ? SLICE(INLINE_CRUFT_COMMENT) : SLICE(CRUFT_COMMENT));
    if (node->kind == NODE_TEXT)
        put_text(tidy, node_text(node));
    else
        put_aside(tidy, "", node_text(node), "");
}

/* Recursion is as deep as the tree, which the builder limits. */
static void put_children(Tidy *tidy, NodeId parent) {
    for (NodeId id = tree_node(tidy->tree, parent)->first_child; id && !tidy->cut_off;
         id = tree_node(tidy->tree, id)->next) {
        const Node *node = tree_node(tidy->tree, id);
        if (node->flags & NODE_CRUFT)
            put_cruft(tidy, node);
        else if (node->kind == NODE_ELEMENT)
            put_element(tidy, id);
        else if (node->kind == NODE_TEXT)
            put_text(tidy, node_text(node));
        else if (node->kind == NODE_DOCTYPE)
            put_aside(tidy, "<!DOCTYPE", node_text(node), ">");
        else if (node->kind == NODE_INSTRUCTION && slice_starts_with(node_text(node), "xml "))
            put_aside(tidy, "<?", SLICE("xml version=\"1.0\" encoding=\"UTF-8\"?"), ">");
        else if (node->kind == NODE_INSTRUCTION)
            put_aside(tidy, "<?", node_text(node), ">");
        /* An earlier run's cruft comments are written afresh with their cruft. */
        else if (!slice_equal(node_text(node), SLICE(CRUFT_COMMENT)) &&
                 !slice_equal(node_text(node), SLICE(INLINE_CRUFT_COMMENT)))
            put_comment(tidy, node_text(node));
    }
}

void tidy_write(const Tree *tree, const Grammar *grammar, TidyComments comments, Writer *out) {
    Tidy tidy = {.tree = tree, .grammar = grammar, .comments = comments, .out = out, .wants_line = true};
    put_children(&tidy, NODE_ROOT);
    if (!tidy.cut_off)
        writer_put_byte(out, '\n');
}
