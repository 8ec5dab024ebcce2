#include "document/page/template_inputs.h"

#include "document/formats/formats.h"
#include "document/formats/markup.h"
#include "document/formats/pdf.h"
#include "document/formats/recording.h"
#include "platform/memory.h"
#include "sources/data/links.h"
#include "sources/sets/set_walk.h"

/* Both are only reserved. */
enum { KEPT_BYTES = 4 << 20, WORK_BYTES = 96 << 20 };

static void add(TemplateInputs *template_inputs, const Reader *reader, const char *page, Slice href) {
    Location location;
    LoadStatus status = set_aim(reader->set, slice_of(page), href, &location, &(FileInfo){0});
    char other[LIMIT_URL_BYTES];
    if (status == LOAD_OK)
        map_put(&template_inputs->paths, slice_hash(slice_of(location.path)), 1);
    for (int i = 0; status == LOAD_MISSING && data_link_other_table(location.path, i, other); i++)
        if (set_find(reader->set, other, &(FileInfo){0}) == LOAD_OK)
            map_put(&template_inputs->paths, slice_hash(slice_of(other)), 1);
}

static void add_partials(TemplateInputs *template_inputs, const Reader *reader, const char *page,
                         Slice text) {
    static const char *const endings[] = {"", ".html", ".mustache"};
    const Slice opening = SLICE("{{>");
    while ((text = slice_skip(text, slice_find(text, opening) + opening.length)).length) {
        for (size_t i = 0; i < COUNT_OF(endings); i++) {
            char buffer[LIMIT_URL_BYTES];
            Writer href = writer_over(buffer, sizeof buffer);
            writer_put(&href, slice_trim(slice_head(text, slice_find(text, SLICE("}}")))));
            writer_put_string(&href, endings[i]);
            add(template_inputs, reader, page, writer_text(&href));
        }
    }
}

static void add_those_of_page(TemplateInputs *template_inputs, const Reader *reader, const char *path,
                              Arena work) {
    Source source;
    DataLinks links;
    if (source_read(&source, reader, path, &work) != LOAD_OK || !data_links_may_matter(source.text))
        return;
    data_links_find(&links, source.text, &work);
    for (size_t i = 0; i < links.count; i++)
        add(template_inputs, reader, path, links.list[i].href);
    if (links.count)
        add_partials(template_inputs, reader, path, source.text);
}

static bool stay_at_top(void *context, const char *path) {
    (void)context;
    (void)path;
    return false;
}

void template_inputs_gather(TemplateInputs *template_inputs, const Reader *reader) {
    template_inputs->is_gathered = true;
    template_inputs->memory =
        arena_over(memory_reserve(KEPT_BYTES), KEPT_BYTES, "", &template_inputs->ledger);
    template_inputs->paths.arena = &template_inputs->memory;
    Arena work = arena_over(memory_reserve(WORK_BYTES), WORK_BYTES, "", &(Ledger){0});
    if (template_inputs->memory.base && work.base) {
        Reader silent = reader_silenced(reader);
        SetWalk walk;
        set_walk_begin(&walk, reader->set, reader->set->root, arena_carve(&work, arena_share(&work, 25), ""));
        /* Around a lone document there may be a whole home folder. */
        walk.may_enter = reader->set->is_confined ? NULL : stay_at_top;
        while (set_walk_next(&walk)) {
            const Format *format = format_by_name(slice_of(walk.path));
            if (format && format->may_be_template)
                add_those_of_page(template_inputs, &silent, walk.path, work);
        }
    }
    memory_release(work.base, WORK_BYTES);
}

/* Most sets have nothing but pages and pictures, and are not worth reading through. */
static bool may_be_ingredient(const Reader *reader, const char *path) {
    const Format *format = format_by_name(slice_of(path));
    if (!format || !format->may_be_template)
        return !format || (format->kind == KIND_DOCUMENT && !format->viewer.is_pixels);
    char buffer[4096];
    Slice start = {buffer, 0};
    set_read(reader->set, path, buffer, sizeof buffer, &start.length);
    return slice_find(start, SLICE("{{")) < start.length;
}

bool template_inputs_include(TemplateInputs *template_inputs, const Reader *reader, const char *path) {
    if (!template_inputs->is_gathered && may_be_ingredient(reader, path))
        template_inputs_gather(template_inputs, reader);
    return map_get(&template_inputs->paths, slice_hash(slice_of(path)));
}

void template_inputs_forget(TemplateInputs *template_inputs) {
    memory_release(template_inputs->memory.base, KEPT_BYTES);
    *template_inputs = (TemplateInputs){0};
}
