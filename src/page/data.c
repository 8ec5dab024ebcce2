#include "page/data.h"

#include "base/loop.h"
#include "base/memory.h"
#include "data/moment.h"
#include "data/mustache.h"
#include "data/names.h"
#include "page/data_source.h"

enum { WORK_BYTES = 16 << 20, MOST_PARTIALS = 64 };

typedef struct {
    Template template;
    KnownNames names;
    size_t partial_count;
    struct {
        Slice name;
        Source source; /* without text if it is missing */
    } partials[MOST_PARTIALS];
} Filler;

static LoadStatus read_partial(const Template *template, Slice name, Source *source) {
    static const char *const endings[] = {"", ".html", ".mustache"};
    Page *page = template->page;
    Reader reader = page_reader(page);
    LoadStatus status = LOAD_MISSING;
    for (size_t i = 0; i < COUNT_OF(endings) && status == LOAD_MISSING; i++) {
        char buffer[LIMIT_URL_BYTES];
        Writer url = writer_over(buffer, sizeof buffer);
        writer_put(&url, name);
        writer_put_string(&url, endings[i]);
        Location location;
        FileInfo info = {0};
        status =
            set_follow(reader.set, slice_of(template->location->path), writer_text(&url), &location, &info);
        if (location_is_document(&location))
            page_files_add(&page->files, location.path, status == LOAD_OK ? &info : NULL);
        if (status == LOAD_OK)
            status =
                info.is_folder ? LOAD_MISSING : source_read(source, &reader, location.path, template->memory);
    }
    return status;
}

static Source *find_partial(void *context, Slice name, Source *referrer) {
    Filler *filler = context;
    size_t index = 0;
    while (index < filler->partial_count && !slice_equal(filler->partials[index].name, name))
        index++;
    if (index == MOST_PARTIALS)
        return NULL;
    Source *source = &filler->partials[index].source;
    if (index == filler->partial_count) {
        filler->partials[filler->partial_count++].name = name;
        LoadStatus status = read_partial(&filler->template, name, source);
        if (status != LOAD_OK)
            diagnostics_report(&filler->template.page->diagnostics, load_status_severity(status), referrer,
                               name.data, "cannot open the partial \"%.*s\": %s",
                               SLICE_ARGUMENTS(slice_head(name, 100)), load_status_text(status));
    }
    return source->text.length ? source : NULL;
}

static void check_name(void *context, Slice name, Source *source, int depth) {
    Filler *filler = context;
    if (!depth || !(filler->template.has_unknown_members || filler->names.has_empty_list))
        known_names_check(&filler->names, name, source, &filler->template.page->diagnostics);
}

static bool is_used(const Datum *value, const char *name) {
    const Datum *extra = value->extras ? datum_find(value->extras, slice_of(name)) : NULL;
    return extra && extra->is_used;
}

/* By what the template has looked at. Only the clock has no `age`. */
static int64_t next_change(const Datum *values, int64_t now) {
    int64_t due = NEVER, next_minute = (now / 60000 + 1) * 60000;
    FOR_EACH_MEMBER(value, values) {
        bool is_clock = !value->extras || !datum_find(value->extras, SLICE("age"));
        if (is_used(value, "age") || (is_clock && moment_shows_time(value)))
            due = time_earlier(due, next_minute);
        else if (is_clock && value->is_used)
            due = time_earlier(due, moment_next_midnight(now / 1000) * 1000);
    }
    return due;
}

static bool add_sources(Template *template, const DataLinks *links) {
    Page *page = template->page;
    Engine *engine = page->engine;
    bool has_language = links->language.length && !template->markup->is_view;
    locale_use(&engine->data.locale, has_language ? links->language : slice_of(engine->options.language));
    for (size_t i = 0; i < links->count; i++) {
        const char *fault = NULL;
        if (i < LIMIT_DATA_SOURCES)
            fault = data_source_add(template, &links->list[i]);
        else
            diagnostics_report(&page->diagnostics, SEVERITY_WARNING, &template->markup->source,
                               links->list[i].at, "a page may have only %d data links", LIMIT_DATA_SOURCES);
        if (fault && template->markup->is_view) {
            template->markup->cause = fault;
            return false;
        }
    }
    return true;
}

static bool fill(Filler *filler, const DataLinks *links) {
    Template *template = &filler->template;
    Page *page = template->page;
    Markup *markup = template->markup;
    page->data.is_filled = true;
    template->values = datum_add(template->memory, NULL, SLICE(""), DATUM_OBJECT);
    uint32_t files_before = page->files.records.count;
    if (!add_sources(template, links))
        return false;
    for (uint32_t id = files_before - (files_before && markup->is_view) + 1; id <= page->files.records.count;
         id++)
        page_file(&page->files, id)->is_data = true;
    if (page->data_out && !page->is_ready)
        datum_write_json(template->values, page->data_out);
    Mustache mustache = {&page->diagnostics, .context = filler, .find_partial = find_partial};
    if (page->diagnostics.wants_remarks && !markup->is_view) {
        known_names_gather(&filler->names, template->values, template->memory);
        mustache.note_name = check_name;
    }
    Writer html = writer_in(&page->memory);
    html.capacity /= 3;
    if (!mustache_fill(&mustache, &markup->source, template->values, &html)) {
        markup->cause = "its template has a fault";
        return false;
    }
    markup->source = (Source){.name = markup->source.name,
                              .encoding = markup->source.encoding,
                              .text = writer_keep(&html, &page->memory)};
    page->data.due = time_earlier(page->data.due, next_change(template->values, page->engine->now));
    return true;
}

bool page_data_fill(Page *page, const Location *location, Markup *markup) {
    bool is_html = markup->syntax == SYNTAX_HTML || markup->syntax == SYNTAX_XHTML;
    bool is_asked_for = page->data_out || page->diagnostics.wants_remarks;
    if (!is_html || !markup->may_be_template || page->keeps_template ||
        !(is_asked_for || data_links_may_matter(markup->source.text)))
        return true;
    Ledger ledger = {0};
    Arena memory = arena_over(memory_reserve(WORK_BYTES), WORK_BYTES, "", &ledger);
    if (!memory.base)
        return true;
    DataLinks links;
    data_links_find(&links, markup->source.text, &memory);
    bool is_sound = !links.count || fill(&(Filler){.template = {page, location, markup, &memory}}, &links);
    memory_release(memory.base, WORK_BYTES);
    return is_sound;
}
