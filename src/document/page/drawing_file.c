#include "document/page/drawing_file.h"

#include "engine/layout/drawings/drawing_links.h"
#include "engine/markup/builder.h"
#include "media/pictures/svg.h"
#include "platform/memory.h"

#include <stdlib.h>

/* It is only reserved, and only for a moment. */
enum { WORK_BYTES = 64 << 20 };

static bool may_have_link(Slice text) {
    for (; text.length; text = slice_skip(text, 1)) {
        text = slice_skip(text, slice_find(text, SLICE("<a")));
        if (text.length > 2 && ascii_is_space(text.data[2]))
            return true;
    }
    return false;
}

static void write_address(const PageFiles *files, const PageFile *file, Slice href, Writer *out) {
    Location location;
    if (file->content.inside.length ||
        !location_resolve(&location, slice_of(file->content.path), slice_of(files->set->root), href) ||
        !location_is_document(&location)) {
        writer_put(out, href);
        return;
    }
    char buffer[ENCODED_URL_BYTES];
    writer_put(out, location_url(slice_of(location.path), buffer));
    if (!location.fragment[0])
        return;
    writer_put_byte(out, '#');
    url_write_encoded(slice_of(location.fragment), out);
}

static Slice keep_with_addresses(PageFiles *files, const PageFile *file, Slice lines) {
    Writer out = writer_in(&files->names);
    writer_put(&out, slice_cut(&lines, '\n'));
    while (lines.length) {
        Slice line = slice_cut(&lines, '\n');
        slice_cut(&line, '\t');
        writer_put_string(&out, "\n0\t");
        write_address(files, file, slice_cut(&line, '\t'), &out);
        writer_put_byte(&out, '\t');
        writer_put(&out, line);
    }
    return writer_keep(&out, &files->names);
}

static Slice find_links(Slice text, const Grammar *grammar, Arena work) {
    Tree tree;
    Arena scratch = arena_carve(&work, arena_share(&work, 10), ""),
          nodes = arena_carve(&work, arena_share(&work, 90), "");
    if (!tree_init(&tree, (Source){.text = text}, nodes))
        return SLICE("");
    builder_parse(&tree, &(BuildOptions){grammar, SYNTAX_XML, false, &(Diagnostics){0}}, scratch);
    Writer out = writer_in(&work);
    drawing_links_write(&tree, tree_first_element(&tree, NODE_ROOT), &out);
    return writer_text(&out);
}

Slice drawing_file_links(PageFiles *files, const PageFile *file, const Grammar *generic_grammar) {
    Slice bytes = content_load(files->set, &file->content, LIMIT_PICTURE_BYTES), text = bytes,
          links = SLICE("");
    char *copy = svg_narrow(&text);
    char *work = may_have_link(text) ? memory_reserve(WORK_BYTES) : NULL;
    if (work)
        links = keep_with_addresses(
            files, file, find_links(text, generic_grammar, arena_over(work, WORK_BYTES, "", &(Ledger){0})));
    memory_release(work, WORK_BYTES);
    free(copy);
    content_release(&file->content, bytes);
    return links;
}
