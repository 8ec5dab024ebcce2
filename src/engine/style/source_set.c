#include "engine/style/source_set.h"

#include "engine/style/sheets/media.h"

#include <math.h>

/* sizes: (condition? length), separated by commas. In CSS pixels. */
static double slot_width(Slice sizes, const Device *device) {
    Units units = {.font_size = 16,
                   .root_font_size = 16,
                   .x_height = 8,
                   .zero_width = 8,
                   .zoom = 1,
                   .viewport = {(int)((float)device->viewport.width / device->zoom),
                                (int)((float)device->viewport.height / device->zoom)}};
    for (; !css_is_finished(sizes); css_next(&sizes)) {
        Slice entry = css_take_until(&sizes, ","), last = entry;
        for (Slice rest = entry; !css_is_finished(rest);)
            last = css_take_component(&rest);
        Quantity width;
        if (media_matches(slice_between(entry.data, last.data), device) &&
            quantity_parse(&last, &units, &width) && width.pixels > 0)
            return width.pixels;
    }
    return fmax(1, units.viewport.width);
}

static void offer(PictureSource *best, PictureSource other, float wanted) {
    if (other.url.length &&
        (!best->url.length ||
         (best->density < wanted ? other.density > best->density
                                 : other.density >= wanted && other.density < best->density)))
        *best = other;
}

/* srcset: (url (number "x" | number "w")?), separated by commas, which a URL may hold too. */
static PictureSource choose_among(const Tree *tree, NodeId element, const Device *device, bool *has_widths) {
    PictureSource best = {SLICE(""), 1};
    double slot = slot_width(tree_attribute(tree, element, NAME_sizes), device);
    for (Slice rest = tree_attribute(tree, element, NAME_srcset), url;
         (url = slice_cut_word(&rest)).length;) {
        Slice descriptor = slice_ends_with(url, ",") ? SLICE("") : slice_trim(slice_cut(&rest, ','));
        while (slice_ends_with(url, ","))
            url.length--;
        double number = 1;
        slice_cut_number(&descriptor, &number);
        *has_widths |= slice_starts_with(descriptor, "w");
        number /= slice_starts_with(descriptor, "w") ? slot : 1;
        offer(&best, (PictureSource){url, (float)fmax(1e-3, fmin(1e3, number))}, device->zoom);
    }
    return best;
}

static bool is_usable_source(const Tree *tree, NodeId source, const Device *device) {
    Slice type = slice_trim(tree_attribute(tree, source, NAME_type));
    return tree_html_tag(tree, source) == NAME_source &&
           media_matches(tree_attribute(tree, source, NAME_media), device) &&
           (!type.length ||
            slice_word_index(
                type,
                "image/png image/jpeg image/jpg image/gif image/webp image/bmp image/svg+xml "
                "image/apng image/avif image/heic image/heif image/tiff image/x-icon image/vnd.microsoft.icon") >=
                0);
}

PictureSource source_set_choose(const Tree *tree, NodeId image, const Device *device) {
    NodeId parent = tree_node(tree, image)->parent;
    bool has_widths = false;
    for (NodeId id = tree_html_tag(tree, parent) == NAME_picture ? tree_first_element(tree, parent) : image;
         id != image; id = tree_next_element(tree, id)) {
        PictureSource source = is_usable_source(tree, id, device)
                                   ? choose_among(tree, id, device, &has_widths)
                                   : (PictureSource){0};
        if (source.url.length)
            return source;
    }
    PictureSource best = choose_among(tree, image, device, &has_widths);
    if (!has_widths)
        offer(&best, (PictureSource){slice_trim(tree_attribute(tree, image, NAME_src)), 1}, device->zoom);
    return best;
}
