#include "helpers/office/deck/pptx.h"

#include "helpers/office/deck/links.h"
#include "helpers/office/deck/pptx_timing.h"
#include "media/pictures/pdf_protocol.h"
#include "sources/data/package.h"
#include "sources/sets/url.h"

#include <math.h>

static Slice kept(Slice text) {
    return text.length ? slice_of(g_strndup(text.data, text.length)) : SLICE("");
}

const Element *pptx_relationships(const Deck *deck, Slice part) {
    Path path;
    return elements_read(deck_read(deck, package_relationships_of(part, path)));
}

static Slice follow_by_type(const Deck *deck, Slice part, const char *type) {
    Path path;
    Slice relationships = deck_read(deck, package_relationships_of(part, path));
    return kept(package_follow(relationships, part, RELATION_BY_TYPE, slice_of(type), path));
}

Slice pptx_main_part(const Deck *deck) {
    return follow_by_type(deck, SLICE(""), "officeDocument");
}

Slice pptx_follow(const Element *relationships, Slice part, Slice id) {
    Path path;
    FOR_EACH_CHILD(relationships, relationship) {
        if (!slice_equal(element_text(relationship, "Id"), id))
            continue;
        return element_says(relationship, "TargetMode", "External")
                   ? element_text(relationship, "Target")
                   : kept(package_follow(relationship->whole, part, RELATION_BY_ID, id, path));
    }
    return SLICE("");
}

Slice pptx_shape_id(const Element *shape) {
    return element_text(element_find(shape, "cNvPr"), "id");
}

static void read_transition(Deck *deck, Slide *slide, const Element *transition) {
    int speed = slice_word_index(element_text(transition, "spd"), "med slow");
    int time = pptx_milliseconds(transition, "dur", 750 + 250 * speed);
    slide->advances_on_tap = !element_says(transition, "advClick", "0 false");
    if (element_text(transition, "advTm").length)
        slide->time = int_max(1, pptx_milliseconds(transition, "advTm", 0));
    FOR_EACH_CHILD(transition, effect) {
        int way = int_max(0, slice_word_index(element_text(effect, "dir"), "l r u d"));
        if (element_is(effect, "push"))
            slide->transition = (Transition){(TransitionKind)(TRANSITION_PUSH_LEFT + way), time};
        else if (!element_is(effect, "cut sndAc extLst"))
            slide->transition = (Transition){TRANSITION_FADE, time};
        if (!element_is(effect, "push cut sndAc extLst fade"))
            deck_note_loss(deck, slide, "the transition becomes a fade");
    }
}

/* A group has coordinates of its own for what it holds. */
static void place_along(const Element *shape, const char *start_name, const char *length_name, double whole,
                        int *start_out, int *length_out) {
    const Element *frame = element_find(element_child(shape, "spPr"), "xfrm");
    double start = element_number(element_child(frame, "off"), start_name, 0);
    double length = element_number(element_child(frame, "ext"), length_name, whole);
    for (const Element *group = shape; (group = element_ancestor(group, "grpSp"));) {
        frame = element_child(element_child(group, "grpSpPr"), "xfrm");
        double scale = element_number(element_child(frame, "ext"), length_name, 1) /
                       fmax(1, element_number(element_child(frame, "chExt"), length_name, 1));
        start = element_number(element_child(frame, "off"), start_name, 0) +
                scale * (start - element_number(element_child(frame, "chOff"), start_name, 0));
        length *= scale;
    }
    *start_out = (int)round(PDF_UNITS * fmax(-10, fmin(10, start / whole)));
    *length_out = (int)round(PDF_UNITS * fmax(0, fmin(10, length / whole)));
}

static Rect place_of(const Deck *deck, const Element *shape) {
    Rect place;
    place_along(shape, "x", "cx", deck->width, &place.x, &place.width);
    place_along(shape, "y", "cy", deck->height, &place.y, &place.height);
    return place;
}

/* Whether a later shape that has a place of its own lies on much of it. */
static bool is_covered(const Deck *deck, const Slide *slide, const Element *shape) {
    Rect place = place_of(deck, shape);
    for (const Element *later = shape->after; later < slide->root->after; later++) {
        if (!element_is(later, "sp pic") || !element_find(later, "xfrm") ||
            slice_equal(pptx_shape_id(later), pptx_shape_id(shape)))
            continue;
        Rect own = place_of(deck, later), both = rect_intersection(place, own);
        if (!rect_is_empty(both) && 4.0 * both.width * both.height > 1.0 * own.width * own.height)
            return true;
    }
    return false;
}

static void read_animation(Deck *deck, Slide *slide, const Element *picture) {
    Slice id = pptx_shape_id(picture);
    Slice name =
        pptx_follow(slide->relationships, slide->name, element_text(element_find(picture, "blip"), "embed"));
    guint before = slide->media->len;
    slide_add_medium(deck, slide, id,
                     (Medium){MEDIUM_ANIMATION, .place = place_of(deck, picture), .name = name}, true);
    if (slide->media->len == before || !is_covered(deck, slide, picture))
        return;
    g_array_set_size(slide->media, before);
    deck_note_loss(deck, slide, "an animated picture stands still, since something lies on it");
}

static void read_recording(Deck *deck, Slide *slide, const Element *picture, const Element *file) {
    Slice id = pptx_shape_id(picture), name = SLICE("");
    const Element *ways[] = {element_find(picture, "media"), file};
    for (size_t i = 0; i < 2 * COUNT_OF(ways) && !name.length; i++)
        name = pptx_follow(slide->relationships, slide->name,
                           element_text(ways[i / 2], i % 2 ? "link" : "embed"));
    if (!name.length || url_is_web(name) || slice_is(name, "NULL")) {
        deck_note_loss(deck, slide,
                       "a video or sound that is not in the file does not play; insert it from a file");
        return;
    }
    Medium medium = {element_is(file, "videoFile quickTimeFile") ? MEDIUM_VIDEO : MEDIUM_SOUND,
                     .place = place_of(deck, picture),
                     .name = deck_member_size(deck, name) ? name : link_within_set(name)};
    bool starts_alone = pptx_timing_describe(slide, id, &medium);
    slide_add_medium(deck, slide, id, medium, starts_alone);
    if (element_find(picture, "trim"))
        deck_note_loss(deck, slide, "a trimmed video or sound plays whole");
    if (medium.kind == MEDIUM_VIDEO && is_covered(deck, slide, picture))
        deck_note_loss(deck, slide, "what lies on a video is hidden while that plays");
}

static void read_fonts(Deck *deck, const Element *root) {
    FOR_EACH_INSIDE(root, font)
        if (element_is(font, "latin") && element_is(font->parent, "rPr majorFont minorFont") &&
            !slice_starts_with(element_text(font, "typeface"), "+"))
            deck_note_font(deck, element_text(font, "typeface"));
}

static void read_slide(Deck *deck, Slide *slide) {
    slide->relationships = pptx_relationships(deck, slide->name);
    slide->is_hidden = element_says(slide->root, "show", "0 false");
    read_transition(deck, slide, element_find(slide->root, "transition"));
    pptx_timing_read(deck, slide);
    read_fonts(deck, slide->root);
    FOR_EACH_INSIDE(slide->root, element) {
        const Element *file = element_is(element, "pic")
                                  ? element_find(element, "videoFile quickTimeFile audioFile wavAudioFile")
                                  : NULL;
        if (file)
            read_recording(deck, slide, element, file);
        else if (element_is(element, "pic"))
            read_animation(deck, slide, element);
        if (element_is(element, "snd sndTgt"))
            deck_note_loss(deck, slide, "the sound of a transition, an effect or a button is not played");
    }
}

bool pptx_read(Deck *deck) {
    Slice part = pptx_main_part(deck);
    const Element *root = elements_read(deck_read(deck, part)), *list = element_child(root, "sldIdLst");
    const Element *relationships = pptx_relationships(deck, part);
    const Element *show =
        element_find(elements_read(deck_read(deck, follow_by_type(deck, part, "presProps"))), "showPr");
    if (!list)
        return false;
    deck->width = fmax(1, element_number(element_child(root, "sldSz"), "cx", 9144000));
    deck->height = fmax(1, element_number(element_child(root, "sldSz"), "cy", 6858000));
    deck->flags |= element_says(show, "loop", "1 true") ? DECK_LOOPS : 0;
    deck->flags |= element_child(show, "kiosk") ? DECK_IS_KIOSK | DECK_LOOPS : 0;
    deck->skips_builds |= element_says(show, "showAnimation", "0 false");
    if (element_child(show, "sldRg custShow"))
        deck_note_loss(deck, NULL, "all its slides play, and not only those that its show is set up with");
    deck->slides = g_new0(Slide, (size_t)(list->after - list));
    FOR_EACH_CHILD(list, entry) {
        Slice name = pptx_follow(relationships, part, element_text(entry, "r:id"));
        const Element *slide = elements_read(deck_read(deck, name));
        if (!slide)
            return false;
        read_slide(deck, deck_add_slide(deck, name, slide));
    }
    FOR_EACH_SLIDE(deck, slide)
        slide->time = element_says(show, "useTimings", "0 false") ? 0 : slide->time;
    read_fonts(deck, elements_read(deck_read(deck, follow_by_type(deck, part, "theme"))));
    return true;
}
