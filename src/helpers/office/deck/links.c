#include "helpers/office/deck/links.h"

#include "helpers/office/deck/steps.h"

static const char *wrap(const char *address) {
    GString *link = g_string_new(PLAN_LINK_PREFIX);
    for (; *address; address++)
        g_string_append_printf(link, "%02x", (uint8_t)*address);
    return link->str;
}

static const char *link_to_step(const Slide *slide, const Step *step) {
    return wrap(g_strdup_printf("#page=%d&build=%d", slide->part, step->page));
}

const char *link_to_slide(const Slide *slide) {
    if (!slide)
        return NULL;
    return slide->is_hidden ? link_to_step(slide, slide_step(slide, 0))
                            : wrap(g_strdup_printf("#page=%d", slide->part));
}

static const char *link_to_part(const Deck *deck, int part) {
    if (deck->flags & DECK_LOOPS)
        part = (part - 1 + deck->part_count) % deck->part_count + 1;
    return part >= 1 && part <= deck->part_count ? wrap(g_strdup_printf("#page=%d", part)) : NULL;
}

/* Hidden slides that follow each other are a show of their own. */
static const char *link_to_neighbour(const Deck *deck, const Slide *from, int direction) {
    if (!from)
        return wrap(direction > 0 ? "placard:next" : "placard:previous");
    for (int index = from->number - 1 + direction; index >= 0 && index < deck->slide_count;
         index += direction)
        if (from->is_hidden || !deck->slides[index].is_hidden)
            return link_to_slide(&deck->slides[index]);
    return link_to_part(deck, direction > 0 ? deck->part_count + 1 : 0);
}

const char *link_of_jump(const Deck *deck, const Slide *from, int jump) {
    switch (jump) {
    case JUMP_NEXT: return link_to_neighbour(deck, from, 1);
    case JUMP_PREVIOUS: return link_to_neighbour(deck, from, -1);
    case JUMP_FIRST: return link_to_part(deck, 1);
    case JUMP_LAST: return link_to_part(deck, deck->part_count);
    case JUMP_BACK: return wrap("placard:back");
    case JUMP_END: return wrap("placard:home");
    default: return NULL;
    }
}

Slice link_within_set(Slice address) {
    bool is_whole = address.length > 2 && (address.data[1] == ':' || strchr("/\\", address.data[0]));
    if (!is_whole && !slice_starts_with(address, "file:") && !slice_starts_with(address, "../../"))
        return address;
    size_t start = address.length;
    while (start && !strchr("/\\:", address.data[start - 1]))
        start--;
    return slice_skip(address, start);
}

const char *link_to_file(Slice address, int page) {
    address = link_within_set(address);
    if (!address.length || slice_starts_with(address, "javascript:"))
        return NULL;
    return wrap(page ? g_strdup_printf("%.*s#page=%d", SLICE_ARGUMENTS(address), page)
                     : g_strndup(address.data, address.length));
}

const char *link_of_trigger(const Slide *slide, const Step *step, Slice id) {
    for (guint i = 1; slide && id.length && i < slide->sequences->len; i++)
        if (step->on_tap[i] && slice_equal(g_array_index(slide->sequences, Sequence, i).trigger, id))
            return link_to_step(slide, step->on_tap[i]);
    return NULL;
}
