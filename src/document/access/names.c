#include "document/access/names.h"

#include "base/utf8.h"
#include "document/forms/localise.h"
#include "document/forms/values.h"
#include "engine/style/states.h"

enum { TEXT_BYTES = 2048 };

typedef struct {
    const Layout *layout;
    NodeId named;
    Writer *out;
    size_t start;
    bool owes_space, is_in_reference;
} Naming;

/* Returns whether it had any words. Icon fonts keep their pictures in the private use area. */
static bool put(Naming *naming, Slice text) {
    size_t before = naming->out->length;
    while (text.length) {
        uint32_t character = utf8_cut(&text);
        if (character == SOFT_HYPHEN || character == ZERO_WIDTH_SPACE ||
            (character >= 0xE000 && character < 0xF900))
            continue;
        if (character <= ' ' || character == NO_BREAK_SPACE) {
            naming->owes_space = true;
            continue;
        }
        if (naming->owes_space && naming->out->length > naming->start)
            writer_put_byte(naming->out, ' ');
        writer_put_character(naming->out, character);
        naming->owes_space = false;
    }
    return naming->out->length > before;
}

static bool put_tree_text(Naming *naming, NodeId element) {
    char buffer[TEXT_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    control_write_text(naming->layout->tree, element, &text);
    return put(naming, writer_text(&text));
}

const Box *aria_box_of(const Layout *layout, NodeId element) {
    for (BoxId id = 1; id < layout->boxes.count; id++)
        if (layout_box(layout, id)->node == element && !(layout_box(layout, id)->flags & BOX_ANONYMOUS))
            return layout_box(layout, id);
    return NULL;
}

bool aria_hides(const Layout *layout, const Box *box) {
    return box->flags & BOX_MARKER || aria_is_true(layout->tree, box->node, "aria-hidden");
}

NodeId aria_labelled_control(const Tree *tree, NodeId label) {
    Slice wanted = tree_attribute(tree, label, NAME_for);
    if (tree_html_tag(tree, label) != NAME_label)
        return 0;
    NodeId id = wanted.data ? control_find_id(tree, label, wanted) : label;
    while (!wanted.data && id && (field_type(tree, id) == FIELD_NONE || field_type(tree, id) == FIELD_HIDDEN))
        id = tree_following(tree, id, label);
    return id;
}

static void put_element(Naming *naming, NodeId element, const Box *box);

/* Recursion is as deep as the box tree. */
static void put_children(Naming *naming, const Box *parent) {
    const Layout *layout = naming->layout;
    FOR_EACH_CHILD(layout, box, parent) {
        bool stands_apart = box->kind >= BOX_LINE_BREAK;
        if (aria_hides(layout, box) || naming->out->overflowed)
            continue;
        naming->owes_space |= stands_apart;
        if (box->kind == BOX_TEXT && !box_style(layout, box)->visibility)
            put(naming, box_text(box));
        else if (box->flags & BOX_ANONYMOUS || box_style(layout, box)->visibility)
            put_children(naming, box);
        else if (box->node != naming->named)
            put_element(naming, box->node, box);
        naming->owes_space |= stands_apart;
    }
}

/* Another element that names it may well be hidden. */
static void put_other(Naming *naming, NodeId element) {
    const Box *box = aria_box_of(naming->layout, element);
    bool was_in_reference = naming->is_in_reference;
    naming->is_in_reference = naming->owes_space = true;
    if (box)
        put_element(naming, element, box);
    else
        put_tree_text(naming, element);
    naming->is_in_reference = was_in_reference;
}

static bool put_references(Naming *naming, NodeId element) {
    const Tree *tree = naming->layout->tree;
    size_t before = naming->out->length;
    Slice ids = naming->is_in_reference ? SLICE("") : field_attribute(tree, element, "aria-labelledby");
    for (Slice id; (id = slice_cut_word(&ids)).length;)
        if (control_find_id(tree, element, id))
            put_other(naming, control_find_id(tree, element, id));
    return naming->out->length > before;
}

static bool put_labels(Naming *naming, NodeId control) {
    const Tree *tree = naming->layout->tree;
    size_t before = naming->out->length;
    NodeId document = tree_document_of(tree, control);
    Slice own = tree_attribute(tree, control, NAME_id);
    for (NodeId id = document; id; id = tree_following(tree, id, document)) {
        if (tree_html_tag(tree, id) != NAME_label)
            continue;
        Slice wanted = tree_attribute(tree, id, NAME_for);
        if (wanted.data ? own.length && slice_equal(wanted, own) : aria_labelled_control(tree, id) == control)
            put_other(naming, id);
    }
    return naming->out->length > before;
}

static bool put_native_name(Naming *naming, NodeId element) {
    const Tree *tree = naming->layout->tree;
    Name tag = tree_html_tag(tree, element);
    bool has_labels = field_type(tree, element) != FIELD_NONE || tag == NAME_progress || tag == NAME_meter;
    if (has_labels && element == naming->named && !naming->is_in_reference && put_labels(naming, element))
        return true;
    if (tag == NAME_img || tag == NAME_area || field_type(tree, element) == FIELD_IMAGE)
        return put(naming, tree_attribute(tree, element, NAME_alt)) ||
               (tag == NAME_img && tree_attribute(tree, element, NAME_alt).data);
    NodeId title = tree_node(tree, element)->space == NAMESPACE_SVG ? tree_first_element(tree, element) : 0;
    return title && slice_is(tree_name(tree, title), "title") && put_tree_text(naming, title);
}

static void put_element(Naming *naming, NodeId element, const Box *box) {
    const Tree *tree = naming->layout->tree;
    const AriaRole *role = aria_role(tree, element);
    bool is_named = element == naming->named && !naming->is_in_reference;
    size_t before = naming->out->length;
    /* A control inside another's label stands for its value. */
    if (element != naming->named && role && role->flags & ARIA_HAS_VALUE) {
        char buffer[TEXT_BYTES];
        Writer value = writer_over(buffer, sizeof buffer);
        aria_write_value(naming->layout, element, &value);
        put(naming, writer_text(&value));
        return;
    }
    if (put_references(naming, element) || put(naming, field_attribute(tree, element, "aria-label")) ||
        put_native_name(naming, element))
        return;
    if (box && (!is_named || (role && role->flags & ARIA_IS_NAMED_BY_CONTENT)))
        put_children(naming, box);
    if (naming->out->length == before && (is_named || role) &&
        !put(naming, tree_attribute(tree, element, NAME_title)))
        put(naming, tree_attribute(tree, element, NAME_placeholder));
}

void aria_write_name(const Layout *layout, NodeId element, const Box *box, Writer *out) {
    if (tree_is_element(layout->tree, element))
        put_element(&(Naming){layout, element, out, out->length, false, false}, element, box);
}

void aria_write_content(const Layout *layout, const Box *box, Writer *out) {
    put_children(&(Naming){layout, 0, out, out->length, false, false}, box);
}

void aria_write_value(const Layout *layout, NodeId control, Writer *out) {
    const Tree *tree = layout->tree;
    const Marks *marks = layout_marks(layout);
    FieldType type = field_type(tree, control);
    Slice stated = field_attribute(tree, control, "aria-valuetext");
    stated = stated.length ? stated : field_attribute(tree, control, "aria-valuenow");
    if (type == FIELD_NONE && (stated.length || !aria_role_is(aria_role(tree, control), "progressbar"))) {
        writer_put(out, stated);
    } else if (type == FIELD_NONE) {
        writer_format(out, "%.0f %%", 100 * state_level(marks, control, false));
    } else if (type == FIELD_DATE || type == FIELD_TIME) {
        char buffer[32];
        Writer value = writer_over(buffer, sizeof buffer);
        values_write(marks, control, &value);
        localise_control(writer_text(&value), out);
    } else if (type <= FIELD_RANGE && type != FIELD_PASSWORD) {
        values_write(marks, control, out);
    }
    size_t start = out->length;
    for (NodeId id = type == FIELD_SELECT ? control : 0; id; id = tree_following(tree, id, control)) {
        if (tree_html_tag(tree, id) != NAME_option || !state_is_checked(marks, id))
            continue;
        writer_put_string(out, out->length > start ? ", " : "");
        control_write_option(tree, id, true, out);
    }
}

void aria_write_fields(const Layout *layout, const Box *box, Writer *out) {
    char buffer[8 * TEXT_BYTES];
    Writer name = writer_over(buffer, sizeof buffer);
    const AriaRole *role = box_style(layout, box)->visibility ? NULL : aria_role(layout->tree, box->node);
    for (const Box *around = box; role && around; around = layout_box(layout, around->parent))
        role = aria_hides(layout, around) ? NULL : role;
    if (role)
        aria_write_name(layout, box->node, box, &name);
    writer_format(out, ",\"role\":\"%s\",\"name\":", role ? role->name : "");
    writer_put_json_string(out, writer_text(&name));
}
