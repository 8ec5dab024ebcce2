#include "shell/browser/refresh.h"

#include "platform/loop.h"

#include <math.h>

enum { SOONEST_REFRESH = 100 };

/* refresh: seconds ((";" | ",")? ("url" "=")? address)?, where the address may be in quotes */
static bool parse_refresh(Slice text, double *seconds, Slice *address) {
    text = slice_trim(text);
    if (!slice_cut_number(&text, seconds) || *seconds < 0)
        return false;
    while (text.length && (ascii_is_space(text.data[0]) || text.data[0] == ';' || text.data[0] == ','))
        text = slice_skip(text, 1);
    if (slice_starts_with(text, "url") && slice_starts_with(slice_trim_start(slice_skip(text, 3)), "="))
        slice_cut(&text, '=');
    *address = slice_trim(text);
    if (slice_starts_with(*address, "'") || slice_starts_with(*address, "\"")) {
        Slice rest = slice_skip(*address, 1);
        *address = slice_cut(&rest, address->data[0]);
    }
    return true;
}

/* <meta http-equiv="refresh" content="..."> */
static bool find_in_markup(const Tree *tree, double *seconds, Slice *address) {
    Name equivalent = names_find(&tree->names, SLICE("http-equiv"));
    for (NodeId id = NODE_ROOT; equivalent && id; id = tree_following(tree, id, NODE_ROOT))
        if (tree_html_tag(tree, id) == NAME_meta &&
            slice_is(slice_trim(tree_attribute(tree, id, equivalent)), "refresh") &&
            parse_refresh(tree_attribute(tree, id, NAME_content), seconds, address))
            return true;
    return false;
}

int64_t refresh_of_page(const Page *page, Location *target) {
    double seconds;
    Slice address;
    Labels labels = set_labels(&page->engine->set, page->location.path);
    if (!page->is_ready || !(parse_refresh(slice_of(labels.refresh), &seconds, &address) ||
                             find_in_markup(&page->tree, &seconds, &address)))
        return NEVER;
    Slice base = address.length ? page_base(page) : slice_of(page->location.path);
    if (!location_resolve(target, base, slice_of(page->engine->set.root), address))
        return NEVER;
    return (int64_t)fmax(SOONEST_REFRESH, fmin(seconds, 1e9) * 1000);
}
