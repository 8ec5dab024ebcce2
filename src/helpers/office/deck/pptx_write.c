#include "helpers/office/deck/pptx_write.h"

#include "helpers/office/deck/links.h"
#include "helpers/office/deck/pptx.h"
#include "helpers/office/deck/steps.h"
#include "sources/data/package.h"

#define RELATIONSHIPS "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
#define DRAWING "xmlns:a='http://schemas.openxmlformats.org/drawingml/2006/main'"
/* Not white: to LibreOffice, clear white means the automatic colour. */
#define CLEAR_FILL \
    "<a:solidFill " DRAWING "><a:srgbClr val='808080'><a:alpha val='0'/></a:srgbClr></a:solidFill>"

/* A slide at one of its steps, or without those a layout or a master. */
typedef struct {
    Deck *deck;
    const Slide *slide;
    const Step *step;
    Slice part;
    const Element *relationships;
    Copy copy;
    GString *added; /* relationships */
    const Element *hidden_paragraph;
    int paragraph; /* that came last in its shape */
} Rewriting;

static Slice parameter_of(Slice action, const char *name) {
    Slice rest = slice_skip(action, slice_find(action, slice_of(name)) + strlen(name));
    return slice_cut(&rest, '&');
}

static const char *link_of(const Rewriting *rewriting, const Element *click) {
    Slice action = element_text(click, "action");
    Slice target = pptx_follow(rewriting->relationships, rewriting->part, element_text(click, "id"));
    int page = 0;
    if (slice_starts_with(action, "ppaction://hlinkshowjump"))
        return link_of_jump(
            rewriting->deck, rewriting->slide,
            slice_word_index(parameter_of(action, "jump="),
                             "nextslide previousslide firstslide lastslide lastslideviewed endshow"));
    if (slice_starts_with(action, "ppaction://hlinksldjump"))
        return link_to_slide(deck_find_slide(rewriting->deck, target));
    slice_to_integer(parameter_of(action, "slideindex="), 1, LIMIT_PDF_PAGES, &page);
    if (!action.length || slice_starts_with(action, "ppaction://hlink"))
        return link_to_file(target, page);
    if (slice_word_index(action, "ppaction://media ppaction://noaction") < 0)
        deck_note_loss(rewriting->deck, rewriting->slide,
                       "a button that runs a program, a macro or a custom show does nothing");
    return NULL;
}

/* Returns the attributes by which an element names it. */
static const char *relate(Rewriting *rewriting, const char *link) {
    size_t number = rewriting->added->len;
    g_string_append_printf(rewriting->added,
                           "<Relationship Id='placard%zu' Type='" RELATIONSHIPS
                           "/hyperlink' Target='%s' TargetMode='External'/>",
                           number, link);
    return g_strdup_printf("xmlns:placard='" RELATIONSHIPS "' placard:id='placard%zu'", number);
}

/* LibreOffice makes no link of a group, so each shape in it gets the group's. */
static void link_shape(Rewriting *rewriting, const Element *properties) {
    const char *link = NULL;
    for (const Element *shape = properties; !link && (shape = element_ancestor(shape, PPTX_SHAPES));) {
        const Element *click = element_child(element_find(shape, "cNvPr"), "hlinkClick");
        link = click ? link_of(rewriting, click) : NULL;
        link = link ? link : link_of_trigger(rewriting->slide, rewriting->step, pptx_shape_id(shape));
    }
    if (link)
        copy_prepend(&rewriting->copy, properties,
                     g_strdup_printf("<a:hlinkClick " DRAWING " %s/>", relate(rewriting, link)));
}

static void link_text(Rewriting *rewriting, const Element *click) {
    const char *link = element_is(click->parent, "rPr") ? link_of(rewriting, click) : NULL;
    if (link)
        copy_retag(&rewriting->copy, click, "id action", relate(rewriting, link));
    else
        copy_skip(&rewriting->copy, click->whole);
}

/* It keeps its room, so that the rest stay where they are. */
static void hide_in_paragraph(Copy *copy, const Element *element) {
    if (element_is(element, "ln noFill solidFill gradFill blipFill pattFill effectLst highlight hlinkClick "
                            "buNone buChar buAutoNum buBlip"))
        copy_skip(copy, element->whole);
    else if (element_is(element, "rPr"))
        copy_prepend(copy, element, CLEAR_FILL);
    else if (element_is(element, "r fld") && !element_child(element, "rPr"))
        copy_prepend(copy, element, "<a:rPr " DRAWING ">" CLEAR_FILL "</a:rPr>");
    else if (element_is(element, "pPr"))
        copy_prepend(copy, element, "<a:buNone " DRAWING "/>");
}

static void begin_paragraph(Rewriting *rewriting, const Element *paragraph) {
    Slice shape = pptx_shape_id(element_ancestor(paragraph, PPTX_SHAPES));
    if (!step_hides(rewriting->slide, rewriting->step, shape, ++rewriting->paragraph))
        return;
    rewriting->hidden_paragraph = paragraph;
    if (!element_child(paragraph, "pPr"))
        copy_prepend(&rewriting->copy, paragraph, "<a:pPr " DRAWING "><a:buNone/></a:pPr>");
}

/* A step that is drawn behind the slides would have a number of its own. */
static void fix_slide_number(Rewriting *rewriting, const Element *field) {
    const Element *look = element_child(field, "rPr");
    Slice look_text = look ? look->whole : SLICE("");
    copy_skip(&rewriting->copy, field->whole);
    g_string_append_printf(rewriting->copy.out, "<a:r " DRAWING ">%.*s<a:t>%d</a:t></a:r>",
                           SLICE_ARGUMENTS(look_text), rewriting->slide->number);
}

static const Medium *medium_around(const Rewriting *rewriting, const Element *element) {
    const Element *picture = rewriting->slide ? element_ancestor(element, "pic") : NULL;
    return picture ? slide_find_medium(rewriting->slide, pptx_shape_id(picture)) : NULL;
}

static void rewrite_element(Rewriting *rewriting, const Element *element) {
    Copy *copy = &rewriting->copy;
    const Slide *slide = rewriting->slide;
    const Medium *medium = element_is(element, "blip") ? medium_around(rewriting, element) : NULL;
    if (rewriting->hidden_paragraph && element < rewriting->hidden_paragraph->after)
        hide_in_paragraph(copy, element);
    else if (element_is(element, "timing transition videoFile quickTimeFile audioFile wavAudioFile media") ||
             (element_is(element, PPTX_SHAPES) &&
              step_hides(slide, rewriting->step, pptx_shape_id(element), WHOLE_SHAPE)))
        copy_skip(copy, element->whole);
    else if (element_is(element, "cNvPr"))
        link_shape(rewriting, element);
    else if (element_is(element, "hlinkClick"))
        link_text(rewriting, element);
    else if (element_is(element, "txBody"))
        rewriting->paragraph = -1;
    else if (element_is(element, "p"))
        begin_paragraph(rewriting, element);
    else if (slide && !step_is_in_place(slide, rewriting->step) && element_is(element, "fld") &&
             element_says(element, "type", "slidenum"))
        fix_slide_number(rewriting, element);
    else if (slide && !step_is_in_place(slide, rewriting->step) && element_says(element, "type", "sldNum"))
        copy_retag(copy, element, "type", "");
    else if (medium && medium->kind == MEDIUM_ANIMATION)
        copy_prepend(copy, element, "<a:alphaModFix " DRAWING " amt='0'/>");
}

/* Writes a part with `markup` at the end of its element `list`. */
static void extend(Deck *deck, Slice name, const Element *root, const Element *list, const GString *markup) {
    Copy copy = copy_begin(root->whole);
    if (list->tag.self_closing)
        copy_prepend(&copy, list, "");
    else
        copy_up_to(&copy, slice_end(list->inside));
    g_string_insert(copy.out, list->tag.self_closing ? strrchr(copy.out->str, '<') - copy.out->str : -1,
                    markup->str);
    copy_up_to(&copy, slice_end(root->whole));
    deck_write(deck, name, copy.out);
}

static void rewrite(Rewriting rewriting, const Element *root, Slice name) {
    Path path;
    rewriting.copy = copy_begin(root->whole);
    rewriting.added = g_string_new("");
    copy_retag(&rewriting.copy, root, "show", "");
    FOR_EACH_INSIDE(root, element)
        if (!copy_has_passed(&rewriting.copy, element))
            rewrite_element(&rewriting, element);
    copy_up_to(&rewriting.copy, slice_end(root->whole));
    deck_write(rewriting.deck, name, rewriting.copy.out);
    if (rewriting.relationships)
        extend(rewriting.deck, package_relationships_of(name, path), rewriting.relationships,
               rewriting.relationships, rewriting.added);
}

static void rewrite_shared_parts(Deck *deck, const Element *types) {
    FOR_EACH_CHILD(types, type) {
        Slice kind = element_text(type, "ContentType"), part = slice_skip(element_text(type, "PartName"), 1);
        bool is_shared = slice_ends_with(kind, "slideLayout+xml") || slice_ends_with(kind, "slideMaster+xml");
        const Element *root = is_shared ? elements_read(deck_read(deck, part)) : NULL;
        if (element_find(root, "hlinkClick"))
            rewrite((Rewriting){deck, .part = part, .relationships = pptx_relationships(deck, part)}, root,
                    part);
    }
}

typedef struct {
    GString *types, *relationships, *entries;
} Additions;

static Slice add_slide(const Slide *slide, const Step *step, const Element *list, Additions *additions) {
    enum { UNUSED_IDS = 2100000000 };
    char *name = g_strdup_printf("%.*s/placard%d.xml", SLICE_ARGUMENTS(path_folder(slide->name)), step->page);
    g_string_append_printf(additions->types,
                           "<Override PartName='/%s' ContentType='application/"
                           "vnd.openxmlformats-officedocument.presentationml.slide+xml'/>",
                           name);
    g_string_append_printf(additions->relationships,
                           "<Relationship Id='placard%d' Type='" RELATIONSHIPS "/slide' Target='/%s'/>",
                           step->page, name);
    g_string_append_printf(additions->entries,
                           "<%.*s id='%d' xmlns:placard='" RELATIONSHIPS "' placard:id='placard%d'/>",
                           SLICE_ARGUMENTS(list[1].tag.text), UNUSED_IDS + step->page, step->page);
    return slice_of(name);
}

void pptx_write(Deck *deck) {
    Path path;
    Slice part = pptx_main_part(deck);
    const Element *root = elements_read(deck_read(deck, part)), *list = element_child(root, "sldIdLst");
    const Element *types = elements_read(deck_read(deck, SLICE("[Content_Types].xml")));
    const Element *relationships = pptx_relationships(deck, part);
    Additions additions = {g_string_new(""), g_string_new(""), g_string_new("")};
    rewrite_shared_parts(deck, types);
    FOR_EACH_SLIDE(deck, slide)
        for (guint i = 0; i < slide->steps->len; i++) {
            const Step *step = slide_step(slide, i);
            rewrite((Rewriting){deck, slide, step, slide->name, slide->relationships, .paragraph = -1},
                    slide->root,
                    step_is_in_place(slide, step) ? slide->name : add_slide(slide, step, list, &additions));
        }
    extend(deck, part, root, list, additions.entries);
    extend(deck, package_relationships_of(part, path), relationships, relationships, additions.relationships);
    if (types)
        extend(deck, SLICE("[Content_Types].xml"), types, types, additions.types);
}
