#include "helpers/office/deck/odp_write.h"

#include "helpers/office/deck/links.h"
#include "helpers/office/deck/odp.h"
#include "helpers/office/deck/steps.h"

#define SHAPES "frame custom-shape rect ellipse circle line polygon polyline path connector caption measure g"
#define NAMESPACE(prefix, name) " xmlns:" prefix "='urn:oasis:names:tc:opendocument:xmlns:" name ":1.0'"
#define XLINK " xmlns:xlink='http://www.w3.org/1999/xlink'"

/* A slide at one of its steps, or without those the masters. */
typedef struct {
    Deck *deck;
    const Slide *slide;
    const Step *step;
    Copy copy;
} Rewriting;

/* A slide without a name of its own is called by a word and its number. */
static const char *link_to(const Rewriting *rewriting, Slice address) {
    const Deck *deck = rewriting->deck;
    if (!slice_starts_with(address, "#"))
        return link_to_file(odp_outer_address(address), 0);
    char *name = g_uri_unescape_segment(address.data + 1, slice_end(address), NULL);
    const Slide *slide = deck_find_slide(deck, name ? slice_of(name) : slice_skip(address, 1));
    size_t digits = address.length;
    int number;
    while (ascii_is_digit(address.data[digits - 1]))
        digits--;
    if (!slide && slice_to_integer(slice_skip(address, digits), 1, deck->slide_count, &number))
        slide = &deck->slides[number - 1];
    return link_to_slide(slide);
}

static const char *link_of_shape(const Rewriting *rewriting, const Element *shape) {
    const Element *listener = element_child(element_child(shape, "event-listeners"), "event-listener");
    int jump =
        slice_word_index(element_text(listener, "action"), "next-page previous-page first-page last-page");
    if (element_is(shape->parent, "a"))
        return link_to(rewriting, element_text(shape->parent, "href"));
    if (element_says(listener, "action", "show"))
        return link_to(rewriting, element_text(listener, "href"));
    if (jump >= 0 || element_says(listener, "action", "stop"))
        return link_of_jump(rewriting->deck, rewriting->slide, jump >= 0 ? jump : JUMP_END);
    if (listener && !element_says(listener, "action", "none sound"))
        deck_note_loss(rewriting->deck, rewriting->slide,
                       "a button that runs a program or a macro does nothing");
    return link_of_trigger(rewriting->slide, rewriting->step, odp_shape_id(shape));
}

/* LibreOffice makes no link of a group, so each shape in it gets the group's. */
static void write_listener(Rewriting *rewriting, const Element *shape) {
    const char *link = NULL;
    for (const Element *outer = shape; outer && !link; outer = element_ancestor(outer, "g"))
        link = link_of_shape(rewriting, outer);
    if (!link || element_is(shape, "g"))
        return;
    char *listener = g_strdup_printf(
        "<office:event-listeners><presentation:event-listener" NAMESPACE("presentation", "presentation")
            NAMESPACE("script", "script") XLINK
        " xmlns:dom='http://www.w3.org/2001/xml-events' script:event-name='dom:click'"
        " presentation:action='show' xlink:href='%s'/></office:event-listeners>",
        link);
    /* A frame takes its kind from its first child. */
    if (!element_is(shape, "frame") || !shape->inside.length) {
        copy_prepend(&rewriting->copy, shape, listener);
        return;
    }
    copy_up_to(&rewriting->copy, slice_end(shape->inside));
    g_string_append(rewriting->copy.out, listener);
}

/* It keeps its room, so that the rest stay where they are. */
static void hide_paragraph(Copy *copy, const Element *paragraph) {
    copy_up_to(copy, paragraph->inside.data);
    for (Slice rest = paragraph->inside; rest.length;) {
        Slice text = slice_head(rest, slice_find_byte(rest, '<'));
        Slice tag = slice_skip(slice_head(rest, slice_find_byte(rest, '>') + 1), text.length);
        bool is_link = slice_starts_with(tag, "<text:a ") || slice_starts_with(tag, "</text:a>");
        if (text.length)
            g_string_append_printf(copy->out, "<text:span text:style-name='placard-unseen'>%.*s</text:span>",
                                   SLICE_ARGUMENTS(text));
        g_string_append_len(copy->out, tag.data, is_link ? 0 : (gssize)tag.length);
        rest = slice_skip(rest, text.length + tag.length);
    }
    copy->copied = slice_end(paragraph->inside);
}

static bool is_hidden(const Rewriting *rewriting, const Element *element) {
    return element && step_hides(rewriting->slide, rewriting->step, odp_shape_id(element), WHOLE_SHAPE);
}

static void rewrite_inside(Rewriting *rewriting, const Element *parent, int depth);

/* Its parts are written under another name. */
static void rewrite_as(Rewriting *rewriting, const Element *element, const char *name, int depth) {
    Copy *copy = &rewriting->copy;
    copy_skip(copy, element->tag.source);
    if (name)
        g_string_append_printf(copy->out, "<%s>", name);
    rewrite_inside(rewriting, element, depth);
    copy_skip(copy, slice_between(slice_end(element->inside), slice_end(element->whole)));
    if (name)
        g_string_append_printf(copy->out, "</%s>", name);
}

static bool is_played_by_us(const Rewriting *rewriting, const Element *element) {
    const Medium *medium =
        rewriting->slide ? slide_find_medium(rewriting->slide, odp_shape_id(element->parent)) : NULL;
    return element_is(element, "plugin") || (medium && medium->kind == MEDIUM_ANIMATION);
}

static void rewrite_element(Rewriting *rewriting, const Element *element, int depth) {
    Copy *copy = &rewriting->copy;
    const char *link =
        slice_is(element->tag.text, "text:a") ? link_to(rewriting, element_text(element, "href")) : NULL;
    if (element_is(element, "p h") && is_hidden(rewriting, element)) {
        hide_paragraph(copy, element);
    } else if (element_is(element, "par event-listeners notes") || is_hidden(rewriting, element)) {
        copy_skip(copy, element->whole);
    } else if (element_is(element, "plugin image") && is_played_by_us(rewriting, element)) {
        copy_skip(copy, element->whole);
        g_string_append(copy->out, element_is(element, "plugin") && element_child(element->parent, "image")
                                       ? ""
                                       : "<draw:text-box/>");
    } else if (element_is(element, "list-item") && is_hidden(rewriting, element_child(element, "p"))) {
        rewrite_as(rewriting, element, "text:list-header", depth);
    } else if (element_is(element, "a") && !link) {
        rewrite_as(rewriting, element, NULL, depth);
    } else {
        if (link)
            copy_retag(copy, element, "href", g_strdup_printf("xlink:href='%s'", link));
        if (element_is(element, SHAPES) && !element_is(element, "frame"))
            write_listener(rewriting, element);
        rewrite_inside(rewriting, element, depth);
        if (element_is(element, "frame"))
            write_listener(rewriting, element);
    }
}

static void rewrite_inside(Rewriting *rewriting, const Element *parent, int depth) {
    enum { DEEPEST = 100 };
    FOR_EACH_CHILD(parent, child)
        if (depth < DEEPEST)
            rewrite_element(rewriting, child, depth + 1);
}

/* A step that is drawn behind the slides is not hidden, and does not show the number that it has there. */
static void write_style_of_steps(const Slide *slide, GString *out) {
    const Element *properties = element_child(odp_page_style(slide->root), "drawing-page-properties");
    g_string_append_printf(out, "<style:style style:name='placard-%d' style:family='drawing-page'>",
                           slide->number);
    if (properties) {
        Copy copy = {out, properties->whole.data};
        copy_retag(&copy, properties, "visibility display-page-number",
                   "presentation:display-page-number='false'");
        copy_up_to(&copy, slice_end(properties->whole));
    }
    g_string_append(out, "</style:style>");
}

static char *write_styles(const Deck *deck) {
    GString *out = g_string_new("<style:style" NAMESPACE("style", "style") NAMESPACE(
        "fo",
        "xsl-fo-compatible") " xmlns:loext='urn:org:documentfoundation:names:experimental:office:xmlns:loext:1.0'"
                             " style:name='placard-unseen' style:family='text'>"
                             "<style:text-properties fo:color='#808080' loext:opacity='0%'/></style:style>");
    FOR_EACH_SLIDE(deck, slide)
        if (odp_page_style(slide->root))
            write_style_of_steps(slide, out);
    return out->str;
}

static void write_page(Deck *deck, const Slide *slide, const Step *step, GString *out) {
    Rewriting rewriting = {deck, slide, step, {out, slide->root->whole.data}};
    if (!step_is_in_place(slide, step))
        copy_retag(&rewriting.copy, slide->root, "name style-name id",
                   g_strdup_printf("draw:name='placard-%d' draw:style-name='placard-%d'", step->page,
                                   slide->number));
    rewrite_inside(&rewriting, slide->root, 0);
    copy_up_to(&rewriting.copy, slice_end(slide->root->whole));
}

static void rewrite_masters(Deck *deck) {
    const Element *root = elements_read(deck_read(deck, SLICE("styles.xml")));
    const Element *masters = element_child(root, "master-styles");
    if (!element_find(masters, "a event-listener"))
        return;
    Rewriting rewriting = {deck, .copy = copy_begin(root->whole)};
    rewrite_inside(&rewriting, masters, 0);
    copy_up_to(&rewriting.copy, slice_end(root->whole));
    deck_write(deck, SLICE("styles.xml"), rewriting.copy.out);
}

void odp_write(Deck *deck) {
    const Element *root = element_ancestor(deck->slides->root, "document-content");
    const Element *styles = element_child(root, "automatic-styles");
    Copy copy = copy_begin(root->whole);
    if (styles)
        copy_prepend(&copy, styles, write_styles(deck));
    FOR_EACH_SLIDE(deck, slide) {
        copy_skip(&copy, slide->root->whole);
        if (slide->is_hidden)
            g_string_append_len(copy.out, slide->root->whole.data, (gssize)slide->root->whole.length);
        else
            write_page(deck, slide, slide->last, copy.out);
    }
    FOR_EACH_SLIDE(deck, slide)
        for (guint i = 0; i < slide->steps->len; i++)
            if (!step_is_in_place(slide, slide_step(slide, i)))
                write_page(deck, slide, slide_step(slide, i), copy.out);
    copy_up_to(&copy, slice_end(root->whole));
    deck_write(deck, SLICE("content.xml"), copy.out);
    rewrite_masters(deck);
}
