#include "shell/access/live_regions.h"

typedef enum { LIVE_OFF, LIVE_POLITE, LIVE_ASSERTIVE } Liveness;

static Liveness liveness_of(const Tree *tree, NodeId node) {
    if (!tree_is_element(tree, node))
        return LIVE_OFF;
    int stated = slice_word_index(field_attribute(tree, node, "aria-live"), "off polite assertive");
    Slice role = field_attribute(tree, node, "role");
    if (stated >= 0)
        return (Liveness)stated;
    if (slice_is(role, "alert"))
        return LIVE_ASSERTIVE;
    return slice_word_index(role, "status log") >= 0 || slice_is(tree_name(tree, node), "output")
               ? LIVE_POLITE
               : LIVE_OFF;
}

static bool has_said(const LiveRegions *regions, NodeId node, uint64_t words) {
    for (size_t i = 0; i < regions->count; i++)
        if (regions->list[i].node == node && regions->list[i].words == words)
            return true;
    return false;
}

void live_regions_follow(LiveRegions *regions, const Page *page, Speech *speech) {
    const Layout *layout = &page->layout;
    LiveRegions now = {0};
    for (BoxId id = 1; id < layout->boxes.count && now.count < COUNT_OF(now.list); id++) {
        const Box *box = layout_box(layout, id);
        Liveness liveness = box->flags & BOX_ANONYMOUS ? LIVE_OFF : liveness_of(&page->tree, box->node);
        if (!liveness)
            continue;
        char buffer[2048];
        Writer text = writer_over(buffer, sizeof buffer);
        aria_write_content(layout, box, &text);
        now.list[now.count].node = box->node;
        now.list[now.count++].words = slice_hash(writer_text(&text));
        if (!speech || !text.length || has_said(regions, box->node, slice_hash(writer_text(&text))))
            continue;
        if (liveness == LIVE_ASSERTIVE)
            speech_hush(speech);
        speech_add(speech, "", writer_text(&text), phrases_language(page, box));
        speech_end_line(speech);
    }
    *regions = now;
}
