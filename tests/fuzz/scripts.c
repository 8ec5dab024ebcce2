/* The two ends of a script's edits. Each line of the input is a step: up to five numbers, and then two texts,
 * with a bar before each. */
#include "base/utf8.h"
#include "document/page/pipeline.h"
#include "document/scripting/computed.h"
#include "document/scripting/geometry.h"
#include "fuzz/rig.h"
#include "helpers/script/journal.h"

#define PAGE \
    "<style>.a{float:left}b{display:grid}</style><p class=a>one <b>two</b></p><table><td>three</table>" \
    "<input><select><option>four</select><textarea>five</textarea><svg><g/></svg>"

static bool cut_step(Slice *input, Message *step) {
    Slice line = slice_cut(input, '\n'), numbers = slice_cut(&line, '|');
    Slice first = slice_cut(&line, '|');
    *step = (Message){
        .texts = {slice_head(first, utf8_valid_length(first)), slice_head(line, utf8_valid_length(line))}};
    int number;
    step->kind = slice_to_integer(slice_cut_word(&numbers), 0, 99, &number) ? (MessageKind)number : 0;
    for (size_t i = 0; i < 5 && slice_to_integer(slice_cut_word(&numbers), -9, 1 << 20, &number); i++)
        step->numbers[i] = number;
    return input->length || first.length;
}

static Slice open_page(Mirror *mirror) {
    static char turn[1 << 14];
    Writer out = writer_over(turn, sizeof turn);
    Location location = rig_save("scripted.html", SLICE(PAGE));
    page_load(rig.page, &location, EXTENT_WHOLE);
    rig.page->tree.may_be_edited = rig.page->tree.is_scripted = true;
    bool is_open = mirror_open(mirror, rig.page) && mirror_write_tree(mirror, &out);
    assert(is_open);
    return writer_text(&out);
}

static void apply(Edits *edits) {
    if (!edits_apply(edits))
        page_rebuild(rig.page);
    *edits = (Edits){.page = rig.page};
}

/* The helper may have been taken over. */
HARNESS(script_edits) {
    Mirror mirror;
    open_page(&mirror);
    Edits edits = {.page = rig.page};
    for (Message step; rig.page->tree.is_scripted && cut_step(&input, &step);) {
        if (message_is_edit(&step)) {
            if (!mirror_edit(&mirror, &edits, &step))
                break;
            continue;
        }
        apply(&edits);
        NodeId element = rig.page->tree.is_scripted ? mirror_element(&mirror, &step, 0) : 0;
        if (!element)
            continue;
        geometry_of(&mirror, element, (Point){0}, true);
        geometry_element_at(rig.page, (Point){(int)step.numbers[1], (int)step.numbers[2]}, (Point){0});
        computed_write(&mirror, element, message_index(&step, 1, PSEUDO_AFTER), step.texts[0], &rig.out);
    }
    apply(&edits);
    mirror_close(&mirror);
}

static NodeId live_node(const Nodes *nodes, double number) {
    NodeId id = NODE_ROOT + (NodeId)(number < 0 ? 0 : number) % (nodes->tree.nodes.count - 1);
    return tree_node(&nodes->tree, id)->flags & NODE_IS_REMOVED ? NODE_ROOT : id;
}

static void change(Journal *journal, const Message *step) {
    static const char *const tags[] = {"p", "b", "td", "input", "style"};
    Nodes *nodes = journal->nodes;
    Tree *tree = &nodes->tree;
    NodeId id = live_node(nodes, step->numbers[0]), other = live_node(nodes, step->numbers[1]);
    bool is_element = tree_is_element(tree, id);
    Name name = names_intern(&tree->names, step->kind % 2 ? SLICE("class") : SLICE("style"));
    NodeId child = 0;
    if (id == NODE_ROOT)
        return;
    switch ((unsigned)step->kind % 10) {
    case 0: child = nodes_create(nodes, NODE_ELEMENT, 0, slice_of(tags[other % COUNT_OF(tags)])); break;
    case 1: child = nodes_create(nodes, NODE_TEXT, 0, step->texts[0]); break;
    case 2:
        child = other != NODE_ROOT && nodes->live_count < 200 ? nodes_copy(nodes, tree, other, true) : 0;
        break;
    case 3: child = other != NODE_ROOT && !nodes_contain(nodes, other, id) ? other : 0; break;
    case 4: journal_detach(journal, id); break;
    case 5: journal_detach(journal, id), nodes_free(nodes, id); break;
    case 6:
    case 7:
        if (is_element)
            journal_set_attribute(journal, id, name, step->texts[0].length ? step->texts[0] : (Slice){0});
        break;
    default:
        if (is_element)
            journal_toggle(journal, id);
        else
            journal_set_text(journal, id, step->texts[0]);
    }
    if (!child || !is_element)
        return;
    journal_detach(journal, child);
    journal_insert(journal, id, child, step->numbers[2] > 0 ? tree_node(tree, id)->first_child : 0);
}

static void flush(Journal *journal, Mirror *mirror) {
    Edits edits = {.page = rig.page};
    journal_flush(journal);
    Slice turn = writer_text(journal->out);
    for (Message edit; message_cut(&turn, &edit);) {
        bool is_sound = mirror_edit(mirror, &edits, &edit);
        assert(is_sound);
    }
    journal->out->length = 0;
    apply(&edits);
}

static void assert_alike(const Tree *helpers, const Mirror *mirror) {
    const Tree *own = &mirror->page->tree;
    NodeId id = NODE_ROOT, mirrored = NODE_ROOT;
    for (; id && mirrored;
         id = tree_following(helpers, id, NODE_ROOT), mirrored = tree_following(own, mirrored, NODE_ROOT)) {
        const Node *node = tree_node(helpers, id), *copy = tree_node(own, mirrored);
        assert(mirror->nodes[mirrored].number == id && mirror->nodes[copy->parent].number == node->parent);
        assert(node->kind != NODE_TEXT || slice_equal(node_text(node), node_text(copy)));
        assert(
            slice_equal(tree_attribute(helpers, id, NAME_class), tree_attribute(own, mirrored, NAME_class)));
        assert(
            slice_equal(tree_attribute(helpers, id, NAME_style), tree_attribute(own, mirrored, NAME_style)));
    }
    assert(!id && !mirrored);
}

/* Whatever a script does to the DOM, the page ends up the same. */
HARNESS(script_dom) {
    enum { MOST_STEPS = 60, FLUSH = 99 };
    static char turn[1 << 22];
    static Nodes nodes;
    Writer out = writer_over(turn, sizeof turn);
    Journal journal = {&nodes, .out = &out};
    Mirror mirror;
    Message step;
    nodes_open(&nodes);
    for (Slice first = open_page(&mirror); message_cut(&first, &step);)
        journal_take(&journal, &step);
    for (int i = 0; i < MOST_STEPS && cut_step(&input, &step); i++) {
        if ((int)step.kind == FLUSH)
            flush(&journal, &mirror);
        else
            change(&journal, &step);
    }
    flush(&journal, &mirror);
    if (!page_shortage(rig.page) && nodes.live_count < LIMIT_TREE_DEPTH)
        assert_alike(&nodes.tree, &mirror);
    mirror_close(&mirror);
    journal_close(&journal);
    nodes_close(&nodes);
    assert(!nodes.text_bytes);
}
