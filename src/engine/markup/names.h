/* Names: each distinct tag name, attribute name or style string once, as a small number.
 * The names that the engine itself looks for have fixed numbers. */
#pragma once

#include "base/map.h"

/* clang-format off */
#define KNOWN_NAMES(X) \
    X(a) X(align) X(alink) X(alt) X(area) X(background) X(bgcolor) X(body) X(border) X(bordercolor) \
    X(br) X(cellpadding) X(cellspacing) X(checked) X(class) X(clear) X(color) X(colspan) X(content) \
    X(coords) X(data) X(disabled) X(embed) X(face) X(frame) X(head) X(height) X(hr) X(href) X(hspace) \
    X(id) X(iframe) X(img) X(lang) X(leftmargin) X(li) X(link) X(map) X(marginheight) X(marginwidth) \
    X(media) X(meta) X(name) X(noshade) X(nowrap) X(object) X(ol) X(p) X(rel) X(reversed) X(rowspan) \
    X(rules) X(script) X(shape) X(size) X(span) X(src) X(start) X(style) X(svg) X(table) X(td) X(text) \
    X(th) X(title) X(topmargin) X(type) X(ul) X(usemap) X(valign) X(value) X(vlink) X(vspace) X(width) \
    X(bdi) X(dir) X(picture) X(sizes) X(source) X(srcset) X(button) X(cols) X(details) X(fieldset) X(for) \
    X(form) X(frameborder) X(input) X(label) X(legend) X(max) X(min) X(open) X(option) X(placeholder) \
    X(required) X(rows) X(select) X(selected) X(srcdoc) X(summary) X(tabindex) X(target) X(base) \
    X(canvas) X(progress) X(meter) X(textarea) X(optgroup) X(video) X(audio) X(track) X(poster) X(autoplay) X(loop) X(muted) \
    X(controls) X(kind) X(default) X(step)
/* clang-format on */

#define NAME_CONSTANT(name) NAME_##name,
enum { NAME_NONE, KNOWN_NAMES(NAME_CONSTANT) NAME_KNOWN_COUNT };
#undef NAME_CONSTANT

typedef uint32_t Name;

typedef struct {
    Slice text;
    /* The tree builder's notes, kept here so that a tag costs one look-up. */
    uint32_t last_element; /* the last element that had an attribute of this name */
    uint32_t open_count;   /* how many elements of this name are open */
    Name foreign_spelling; /* "viewBox" for "viewbox" */
    uint16_t symbol;       /* in the grammar */
} NameEntry;

typedef struct {
    Pool entries;
    Map index;
    Arena *text;
} Names;

/* False when even the known names do not fit. */
bool names_init(Names *names, Pool entries, Arena *text);
/* Both copy a new name, and return NAME_NONE when it does not fit. */
Name names_intern(Names *names, Slice text);
Name names_intern_folded(Names *names, Slice text);
/* NAME_NONE unless it has been interned. */
Name names_find(const Names *names, Slice text);

static inline NameEntry *names_entry(const Names *names, Name name) {
    return POOL_AT(&names->entries, NameEntry, name);
}
static inline Slice names_text(const Names *names, Name name) {
    return names_entry(names, name)->text;
}
