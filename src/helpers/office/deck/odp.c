#include "helpers/office/deck/odp.h"

#include "helpers/office/deck/links.h"
#include "media/pictures/pdf_protocol.h"
#include "sources/sets/mime.h"
#include "sources/sets/path.h"
#include "sources/sets/url.h"

#include <math.h>

static const Element *find_named(const Element *list, Slice name) {
    FOR_EACH_CHILD(list, child)
        if (slice_equal(element_text(child, "style:name"), name))
            return child;
    return NULL;
}

const Element *odp_page_style(const Element *page) {
    const Element *styles = element_child(element_ancestor(page, "document-content"), "automatic-styles");
    return find_named(styles, element_text(page, "draw:style-name"));
}

Slice odp_shape_id(const Element *shape) {
    Slice id = element_text(shape, "id");
    return id.length || !element_is(shape, "frame") ? id : shape->tag.source;
}

/* The zip counts as a folder, so an address that leaves it starts with "../". */
Slice odp_outer_address(Slice address) {
    return slice_starts_with(address, "../") ? slice_skip(address, strlen("../")) : address;
}

/* "0.5s", or "PT1M30S". */
static int milliseconds_of(Slice text) {
    const double one_day = 86400;
    double seconds = 0, number;
    for (; text.length; text = slice_skip(text, 1))
        if (slice_cut_number(&text, &number))
            seconds += number * (slice_starts_with(text, "H") ? 3600 : slice_starts_with(text, "M") ? 60 : 1);
    return (int)(1000 * fmax(0, fmin(one_day, seconds)));
}

static int time_of(const Element *element, const char *attribute) {
    Slice text = element_text(element, attribute);
    return slice_ends_with(text, "s") ? milliseconds_of(text) : 0;
}

static double millimetres_of(const Element *element, const char *attribute) {
    static const double factors[] = {1, 10, 25.4, 25.4 / 72, 25.4 / 6};
    Slice text = element_text(element, attribute);
    double number = 0;
    slice_cut_number(&text, &number);
    return number * factors[int_max(0, slice_word_index(text, "mm cm in pt pc"))];
}

static int units_of(const Element *frame, const char *attribute, double whole) {
    return (int)round(PDF_UNITS * fmax(-10, fmin(10, millimetres_of(frame, attribute) / whole)));
}

static void read_transition(Deck *deck, Slide *slide, const Element *properties) {
    int speed = slice_word_index(element_text(properties, "transition-speed"), "medium slow");
    int time = time_of(
        element_find(element_find(element_child(slide->root, "par"), "par"), "transitionFilter"), "dur");
    int way = slice_word_index(element_text(properties, "subtype"), "fromRight fromLeft fromBottom fromTop");
    bool pushes = element_says(properties, "smil:type", "pushWipe") && way >= 0;
    if (element_says(properties, "transition-type", "automatic"))
        slide->time = int_max(1, time_of(properties, "duration"));
    if (!element_text(properties, "smil:type").length)
        return;
    slide->transition = (Transition){pushes ? (TransitionKind)(TRANSITION_PUSH_LEFT + way) : TRANSITION_FADE,
                                     time ? time : 750 + 250 * speed};
    if (!pushes && !element_says(properties, "smil:type", "fade"))
        deck_note_loss(deck, slide, "the transition becomes a fade");
}

static void read_effect(Deck *deck, Slide *slide, const Element *node) {
    enum { INSTANT = 10 };
    int start = slice_word_index(element_text(node, "node-type"), "on-click with-previous after-previous");
    int kind = slice_word_index(element_text(node, "preset-class"), "entrance exit media-call");
    Effect effect = {kind < 0 ? CUE_IS_LOST : (CueKind)kind,       (EffectStart)start, time_of(node, "begin"),
                     .shape = element_text(node, "targetElement"), WHOLE_SHAPE,        WHOLE_SHAPE};
    if (element_says(element_find(node, "command"), "command", "stop pause"))
        effect.kind = CUE_STOPS;
    FOR_EACH_INSIDE(node, part) {
        effect.duration = int_max(effect.duration, time_of(part, "begin") + time_of(part, "dur"));
        if (!effect.shape.length)
            effect.shape = element_text(part, "targetElement");
    }
    effect.is_instant = effect.duration < INSTANT;
    if (effect.kind <= CUE_HIDES && !effect.is_instant &&
        !element_says(node, "preset-id", "ooo-entrance-fade-in ooo-exit-fade-out"))
        deck_note_loss(deck, slide, "an effect becomes a fade");
    Slice trigger = SLICE("");
    for (const Element *outer = node->parent; outer != slide->root; outer = outer->parent) {
        Slice begin = element_text(outer, "begin");
        size_t event = slice_find(begin, SLICE(".click"));
        trigger = event < begin.length ? slice_head(begin, event) : trigger;
    }
    if (effect.shape.length)
        slide_add_effect(deck, slide, trigger, effect);
}

static bool is_switched_on(const Element *plugin, const char *name) {
    FOR_EACH_CHILD(plugin, parameter)
        if (element_says(parameter, "name", name))
            return element_says(parameter, "value", "true");
    return false;
}

static void read_frame(Deck *deck, Slide *slide, const Element *frame) {
    const Element *plugin = element_child(frame, "plugin");
    Slice name = element_text(plugin ? plugin : element_child(frame, "image"), "href");
    name = slice_starts_with(name, "./") ? slice_skip(name, strlen("./")) : name;
    bool is_sound = slice_word_index(path_extension(name), SOUND_EXTENSIONS) >= 0;
    Medium medium = {
        is_sound ? MEDIUM_SOUND : MEDIUM_VIDEO,
        is_switched_on(plugin, "Loop") * MEDIUM_LOOPS | is_switched_on(plugin, "Mute") * MEDIUM_IS_MUTED,
        .place = {units_of(frame, "x", deck->width), units_of(frame, "y", deck->height),
                  units_of(frame, "width", deck->width), units_of(frame, "height", deck->height)},
        .name = deck_member_size(deck, name) ? name : link_within_set(odp_outer_address(name))};
    medium.kind = plugin ? medium.kind : MEDIUM_ANIMATION;
    if (plugin && url_is_web(name))
        deck_note_loss(deck, slide,
                       "a video or sound that is not in the file does not play; insert it from a file");
    else if (name.length)
        slide_add_medium(deck, slide, odp_shape_id(frame), medium, true);
}

static void read_slide(Deck *deck, Slide *slide) {
    const Element *properties = element_child(odp_page_style(slide->root), "drawing-page-properties");
    slide->is_hidden = element_says(properties, "visibility", "hidden");
    read_transition(deck, slide, properties);
    FOR_EACH_INSIDE(slide->root, element) {
        if (element_says(element, "node-type", "on-click with-previous after-previous"))
            read_effect(deck, slide, element);
        if (element_is(element, "sound audio"))
            deck_note_loss(deck, slide, "the sound of a transition, an effect or a button is not played");
    }
    FOR_EACH_INSIDE(slide->root, element)
        if (element_is(element, "frame"))
            read_frame(deck, slide, element);
}

static void read_fonts(Deck *deck, const Element *root) {
    const Element *faces = element_child(root, "font-face-decls");
    FOR_EACH_INSIDE(element_child(root, "automatic-styles"), properties) {
        Slice family = element_text(find_named(faces, element_text(properties, "font-name")), "font-family");
        deck_note_font(deck, slice_starts_with(family, "'")
                                 ? slice_head(slice_skip(family, 1), family.length - 2)
                                 : family);
    }
}

static void read_size(Deck *deck, const Element *page) {
    const Element *styles = elements_read(deck_read(deck, SLICE("styles.xml")));
    const Element *master =
        find_named(element_child(styles, "master-styles"), element_text(page, "master-page-name"));
    const Element *layout = element_child(
        find_named(element_child(styles, "automatic-styles"), element_text(master, "page-layout-name")),
        "page-layout-properties");
    deck->width = layout ? fmax(1, millimetres_of(layout, "page-width")) : 280;
    deck->height = layout ? fmax(1, millimetres_of(layout, "page-height")) : 157.5;
}

bool odp_read(Deck *deck) {
    const Element *root = elements_read(deck_read(deck, SLICE("content.xml")));
    const Element *body = element_child(element_child(root, "body"), "presentation");
    const Element *settings = element_child(body, "settings");
    if (!body)
        return false;
    read_size(deck, element_child(body, "page"));
    read_fonts(deck, root);
    deck->flags |= element_says(settings, "endless", "true") ? DECK_LOOPS : 0;
    deck->flags |= element_says(settings, "transition-on-click", "disabled") ? DECK_IS_KIOSK : 0;
    size_t count = 0;
    FOR_EACH_CHILD(body, page)
        count++;
    deck->slides = g_new0(Slide, count);
    FOR_EACH_CHILD(body, page)
        if (element_is(page, "page"))
            read_slide(deck, deck_add_slide(deck, element_text(page, "draw:name"), page));
    FOR_EACH_SLIDE(deck, slide)
        slide->time = element_says(settings, "force-manual", "true") ? 0 : slide->time;
    return true;
}
