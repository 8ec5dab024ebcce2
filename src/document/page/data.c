#include "document/page/data.h"

#include "document/page/data_source.h"
#include "platform/loop.h"
#include "platform/memory.h"
#include "sources/data/moment.h"
#include "sources/data/mustache.h"
#include "sources/data/names.h"

enum { WORK_BYTES = 16 << 20, MOST_PARTIALS = 64 };

typedef struct {
    Filling filling;
    KnownNames names;
    size_t partial_count;
    struct {
        Slice name;
        Source source; /* without text if it is missing */
    } partials[MOST_PARTIALS];
} Filler;

static LoadStatus read_partial(const Filling *filling, Slice name, Source *source) {
    static const char *const endings[] = {"", ".html", ".mustache"};
    Page *page = filling->page;
    Reader reader = page_reader(page);
    LoadStatus status = LOAD_MISSING;
    for (size_t i = 0; i < COUNT_OF(endings) && status == LOAD_MISSING; i++) {
        char buffer[LIMIT_URL_BYTES];
        Writer url = writer_over(buffer, sizeof buffer);
        writer_put(&url, name);
        writer_put_string(&url, endings[i]);
        Location location;
        FileInfo info = {0};
        status = set_follow(reader.set, slice_of(filling->template->location.path), writer_text(&url),
                            &location, &info);
        if (location_is_document(&location))
            page_files_add_data(&page->files, location.path, status == LOAD_OK ? &info : NULL);
        if (status == LOAD_OK)
            status =
                info.is_folder ? LOAD_MISSING : source_read(source, &reader, location.path, filling->memory);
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
        LoadStatus status = read_partial(&filler->filling, name, source);
        if (status != LOAD_OK)
            diagnostics_report(&filler->filling.page->diagnostics, load_status_severity(status), referrer,
                               name.data, "cannot open the partial \"%.*s\": %s",
                               SLICE_ARGUMENTS(slice_head(name, 100)), load_status_text(status));
    }
    return source->text.length ? source : NULL;
}

static void check_name(void *context, Slice name, Source *source, int depth) {
    Filler *filler = context;
    /* Such a value may not have been set yet. */
    if (filler->filling.page->data.uses_values && slice_find_byte(name, '.') < name.length)
        return;
    if (!depth || !(filler->filling.has_unknown_members || filler->names.has_empty_list))
        known_names_check(&filler->names, name, source, &filler->filling.page->diagnostics);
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

/* Returns NULL, or why a view's file cannot be read. */
static const char *add_sources(Filling *filling) {
    Page *page = filling->page;
    Template *template = filling->template;
    const DataLinks *links = &template->links;
    Engine *engine = page->engine;
    bool has_language = links->language.length && !template->is_view;
    locale_use(&engine->data.locale, has_language ? links->language : slice_of(engine->options.language));
    for (size_t i = 0; i < links->count; i++) {
        const char *fault = NULL;
        if (i < LIMIT_DATA_SOURCES)
            fault = data_source_add(filling, &links->list[i]);
        else
            diagnostics_report(&page->diagnostics, SEVERITY_WARNING, &template->source, links->list[i].at,
                               "a page may have only %d data links", LIMIT_DATA_SOURCES);
        if (fault && template->is_view)
            return fault;
    }
    return NULL;
}

static const char *fill(Filler *filler, Writer *out) {
    Filling *filling = &filler->filling;
    Page *page = filling->page;
    Template *template = filling->template;
    filling->values = datum_add(filling->memory, NULL, SLICE(""), DATUM_OBJECT);
    filling->evaluator =
        (Evaluator){filling->memory, &page->engine->data.locale, page->engine->now / 1000, false};
    if (!template->frame)
        page->data.complaint[0] = '\0';
    const char *fault = add_sources(filling);
    if (fault)
        return fault;
    if (page->setup.data_out && !template->frame)
        datum_write_json(filling->values, page->setup.data_out);
    Mustache mustache = {&page->diagnostics, .stretches = &template->stretches,
                         .evaluator = &filling->evaluator, .context = filler, .find_partial = find_partial};
    if (page->diagnostics.wants_remarks && !template->is_view) {
        known_names_gather(&filler->names, filling->values, filling->memory);
        mustache.note_name = check_name;
    }
    if (!mustache_fill(&mustache, &template->source, filling->values, out))
        return "its template has a fault";
    page->data.due = time_earlier(page->data.due, next_change(filling->values, page->engine->now));
    if (filling->evaluator.used_today)
        page->data.due = time_earlier(page->data.due, moment_next_midnight(filling->evaluator.now) * 1000);
    return NULL;
}

const char *page_data_fill(Page *page, Template *template, Writer *out) {
    Ledger ledger = {0};
    Arena memory = arena_over(memory_reserve(WORK_BYTES), WORK_BYTES, "", &ledger);
    const char *fault = memory.base ? fill(&(Filler){.filling = {page, template, .memory = &memory}}, out)
                                    : "there is not enough memory";
    memory_release(memory.base, WORK_BYTES);
    return fault;
}

/* NULL if the markup has no data links. */
static Template *add_template(Page *page, const Location *location, const Markup *markup) {
    Arena *memory = &page->memory.pool;
    DataLinks links;
    data_links_find(&links, markup->source.text, memory);
    Template *template = links.count ? ARENA_TAKE(memory, Template, 1) : NULL, **end = &page->data.templates;
    if (!template)
        return NULL;
    uint8_t frame = page->is_ready ? (uint8_t)(page->rules.frame_count - 1) : 0;
    Syntax syntax = markup->syntax;
    *template = (Template){NULL, *location, markup->source, syntax, markup->is_view, frame, .links = links};
    while (*end)
        end = &(*end)->next;
    return *end = template;
}

bool page_data_take(Page *page, const Location *location, Markup *markup) {
    bool is_html = markup->syntax == SYNTAX_HTML || markup->syntax == SYNTAX_XHTML;
    bool is_asked_for = page->setup.data_out || page->diagnostics.wants_remarks;
    if (!is_html || !markup->may_be_template || page->setup.keeps_template ||
        !(is_asked_for || data_links_may_matter(markup->source.text)))
        return true;
    Template *template = add_template(page, location, markup);
    if (!template)
        return true;
    /* A view's own file has just been added, and is its data. */
    if (markup->is_view && page->files.records.count)
        page_file(&page->files, page->files.records.count)->is_data = true;
    Writer html = writer_in(&page->memory.pool);
    html.capacity /= 3;
    if ((markup->cause = page_data_fill(page, template, &html)))
        return false;
    template->filled = writer_keep(&html, &page->memory.pool);
    markup->source =
        (Source){.name = markup->source.name, .encoding = markup->source.encoding, .text = template->filled};
    return true;
}
