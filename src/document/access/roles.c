#include "document/access/roles.h"

#include "engine/style/fields.h"

enum {
    PRESSED = ARIA_IS_WIDGET | ARIA_IS_NAMED_BY_CONTENT,
    TICKED = PRESSED | ARIA_IS_CHECKABLE,
    FILLED = ARIA_IS_WIDGET | ARIA_HAS_VALUE
};

/* The last four have no role in ARIA. */
static const AriaRole roles[] = {
    {"link", N_("link"), PRESSED},
    {"button", N_("button"), PRESSED},
    {"tab", N_("tab"), PRESSED},
    {"menuitem", N_("button"), PRESSED},
    {"checkbox", N_("check box"), TICKED},
    {"radio", N_("radio button"), TICKED},
    {"switch", N_("switch"), TICKED},
    {"textbox", N_("text field"), FILLED},
    {"searchbox", N_("text field"), FILLED},
    {"spinbutton", N_("text field"), FILLED},
    {"combobox", N_("list"), FILLED},
    {"listbox", N_("list"), FILLED},
    {"slider", N_("slider"), FILLED},
    {"progressbar", N_("progress bar"), ARIA_HAS_VALUE},
    {"heading", N_("heading"), ARIA_IS_NAMED_BY_CONTENT},
    {"img", N_("picture"), 0},
    {"date", N_("date"), FILLED},
    {"time", N_("time"), FILLED},
    {"video", N_("video"), ARIA_IS_WIDGET},
    {"audio", N_("sound"), ARIA_IS_WIDGET},
};

#define UNSPOKEN_ROLES \
    "alert alertdialog application article banner cell complementary contentinfo dialog document figure form generic " \
    "grid group list listitem log main menu menubar navigation note option region row search separator status table " \
    "tablist tabpanel timer toolbar tooltip tree treeitem"

static const AriaRole *role_named(Slice name) {
    name = slice_word_index(name, "doc-backlink doc-biblioref doc-glossref doc-noteref") >= 0 ? SLICE("link")
                                                                                              : name;
    for (size_t i = 0; i < COUNT_OF(roles); i++)
        if (slice_is(name, roles[i].name))
            return &roles[i];
    return NULL;
}

static const char *role_of_control(const Tree *tree, NodeId element) {
    FieldType type = field_type(tree, element);
    int rows = 0;
    if (type <= FIELD_NUMBER && type != FIELD_PASSWORD && field_attribute(tree, element, "list").length)
        return "combobox";
    switch (type) {
    case FIELD_SEARCH: return "searchbox";
    case FIELD_NUMBER: return "spinbutton";
    case FIELD_DATE: return "date";
    case FIELD_TIME: return "time";
    case FIELD_RANGE: return "slider";
    case FIELD_CHECKBOX: return "checkbox";
    case FIELD_RADIO: return "radio";
    case FIELD_SELECT:
        return field_attribute(tree, element, "multiple").data ||
                       slice_to_integer(tree_attribute(tree, element, NAME_size), 2, INT32_MAX, &rows)
                   ? "listbox"
                   : "combobox";
    case FIELD_HIDDEN:
    case FIELD_NONE: return "";
    default: return type <= FIELD_AREA ? "textbox" : "button";
    }
}

static const char *role_of_tag(const Tree *tree, NodeId element) {
    Slice alternative = tree_attribute(tree, element, NAME_alt);
    switch (tree_html_tag(tree, element)) {
    case NAME_a:
    case NAME_area: return tree_attribute(tree, element, NAME_href).data ? "link" : "";
    case NAME_summary: return "button";
    case NAME_img: return alternative.data && !alternative.length ? "" : "img";
    case NAME_progress:
    case NAME_meter: return "progressbar";
    case NAME_video: return "video";
    case NAME_audio: return "audio";
    default: break;
    }
    if (tree_node(tree, element)->space == NAMESPACE_SVG && slice_is(tree_name(tree, element), "svg"))
        return "img";
    return slice_word_index(tree_name(tree, element), "h1 h2 h3 h4 h5 h6") >= 0
               ? "heading"
               : role_of_control(tree, element);
}

const AriaRole *aria_role(const Tree *tree, NodeId node) {
    if (!tree_is_element(tree, node))
        return NULL;
    const AriaRole *own = role_named(slice_of(role_of_tag(tree, node)));
    for (Slice words = field_attribute(tree, node, "role"), word; (word = slice_cut_word(&words)).length;) {
        /* What can be worked cannot be mere decoration. */
        if (slice_word_index(word, "none presentation") >= 0)
            return own && own->flags & ARIA_IS_WIDGET ? own : NULL;
        if (role_named(word) || slice_word_index(word, UNSPOKEN_ROLES) >= 0)
            return role_named(word);
    }
    return own;
}

bool aria_is_true(const Tree *tree, NodeId element, const char *attribute) {
    return tree_is_element(tree, element) && slice_is(field_attribute(tree, element, attribute), "true");
}

int aria_heading_level(const Tree *tree, NodeId heading) {
    int level = 1 + slice_word_index(tree_name(tree, heading), "h1 h2 h3 h4 h5 h6");
    slice_to_integer(field_attribute(tree, heading, "aria-level"), 1, 99, &level);
    return level ? level : 2;
}
