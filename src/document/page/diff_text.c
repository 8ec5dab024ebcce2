#include "document/page/diff_text.h"
#include "engine/markup/references.h"

enum { MOST_RUNS = 16, LONGEST_RUN = 1024 };

typedef struct {
    NodeId node;
    Slice before, after; /* as they stand in the markup */
} TextRun;

static size_t common_length(Slice a, Slice b) {
    enum { BLOCK = 512 };
    size_t length = 0, most = a.length < b.length ? a.length : b.length;
    while (length + BLOCK <= most && !memcmp(a.data + length, b.data + length, BLOCK))
        length += BLOCK;
    while (length < most && a.data[length] == b.data[length])
        length++;
    return length;
}

static NodeId text_node_at(const Tree *tree, size_t offset) {
    const Node *nodes = tree_node(tree, 0);
    for (NodeId id = 1; id < tree->nodes.count; id++)
        if (nodes[id].source_offset == offset && nodes[id].kind == NODE_TEXT && !nodes[id].frame)
            return id;
    return 0;
}

static Slice decoded(Slice markup, char buffer[2 * LONGEST_RUN]) {
    Writer text = writer_over(buffer, 2 * (size_t)LONGEST_RUN);
    references_decode(markup, REFERENCES_IN_TEXT, &text);
    return writer_text(&text);
}

/* Whether the parser makes one text node of it wherever it has made one of another such. */
static bool is_plain(Slice run) {
    return run.length <= LONGEST_RUN && !slice_is_blank(run) && slice_find_byte(run, '\r') == run.length &&
           slice_find_byte(run, '\0') == run.length;
}

static bool is_simple(const Tree *tree, const TextRun *run) {
    char buffer[2 * LONGEST_RUN];
    if (!run->node || !is_plain(run->before) || !is_plain(run->after))
        return false;
    const Node *node = tree_node(tree, run->node);
    return slice_word_index(tree_name(tree, node->parent),
                            "style script xmp plaintext noembed noframes iframe") < 0 &&
           (run->after.data[0] != '\n' || run->before.data[0] == '\n') &&
           slice_equal(decoded(run->before, buffer), node_text(node));
}

static Slice cut_run(Slice *rest) {
    Slice run = slice_head(*rest, slice_find_byte(*rest, '<'));
    *rest = slice_skip(*rest, run.length);
    return run;
}

static void move_offsets(Tree *tree, size_t from, uint32_t by) {
    Node *nodes = tree_node(tree, 0);
    for (NodeId id = 1; by && id < tree->nodes.count; id++)
        if (nodes[id].source_offset > from)
            nodes[id].source_offset += by;
}

bool diff_text(Edits *edits, Slice before, Slice after) {
    Tree *tree = &edits->page->tree;
    const char *start = before.data;
    TextRun runs[MOST_RUNS];
    size_t count = 0;
    for (size_t same; (same = common_length(before, after)) < before.length || same < after.length; count++) {
        size_t tag_end = slice_find_last_byte(slice_head(before, same), '>');
        if (tag_end == same || count == MOST_RUNS)
            return false;
        before = slice_skip(before, tag_end + 1);
        after = slice_skip(after, tag_end + 1);
        runs[count].node = text_node_at(tree, (size_t)(before.data - start));
        runs[count].before = cut_run(&before);
        runs[count].after = cut_run(&after);
        if (!is_simple(tree, &runs[count]))
            return false;
    }
    while (count--) {
        char buffer[2 * LONGEST_RUN];
        const TextRun *run = &runs[count];
        edits_set_text(edits, run->node, decoded(run->after, buffer));
        move_offsets(tree, (size_t)(run->before.data - start),
                     (uint32_t)(run->after.length - run->before.length));
    }
    return true;
}
