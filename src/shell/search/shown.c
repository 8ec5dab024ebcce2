#include "shell/search/shown.h"

#include "document/formats/extract.h"
#include "document/formats/formats.h"
#include "document/formats/pdf.h"
#include "document/page/pipeline.h"
#include "engine/style/hidden.h"
#include "platform/memory.h"

#include <string.h>

/* No server is asked. A data source then takes its last good copy. */
/* NOLINTNEXTLINE(readability-non-const-parameter): the set decides the signature */
static LoadStatus find_nothing(void *context, char url[LIMIT_URL_BYTES], FileInfo *info) {
    (void)context;
    (void)url;
    (void)info;
    return LOAD_PENDING;
}

static void ignore(void *context, const Diagnostic *diagnostic) {
    (void)context;
    (void)diagnostic;
}

static void copy_assets(Engine *own, const Engine *other) {
    memcpy(own->share, other->share, sizeof own->share);
    memcpy(own->assets, other->assets, sizeof own->assets);
    own->user_sheet = other->user_sheet;
    own->browser_grammar = other->browser_grammar;
    own->generic_grammar = other->generic_grammar;
}

bool shown_open(ShownReader *reader, const Page *like) {
    const Engine *other = like->engine;
    Engine *own = reader->engine = memory_reserve(sizeof *own);
    if (!own)
        return false;
    copy_assets(own, other);
    own->options = other->options;
    own->now = other->now;
    own->web = other->web;
    own->diagnostics.listen = ignore;
    /* So that the longest page fits, which on screen borrows from the caches. */
    own->page_bytes = 2 * other->options.memory;
    own->data.most_bytes = other->data.most_bytes;
    decoder_use_language(&own->decoder, other->set.language);
    DocumentSet set;
    if (!(reader->page = page_open(own, PAGE_SEARCHED)) || !set_duplicate(&set, &other->set))
        return false;
    reader->page->setup = (PageSetup){like->setup.viewport, 1, .look.shows_all_pages = true};
    own->set = set;
    own->set.servers.find = find_nothing;
    return true;
}

void shown_close(ShownReader *reader) {
    Engine *own = reader->engine;
    if (own && reader->page) {
        page_close(reader->page);
        data_cache_close(&own->data);
        decoder_close(&own->decoder);
        set_close(&own->set);
    }
    memory_release(own, sizeof(Engine));
    *reader = (ShownReader){0};
}

ShownText shown_read(ShownReader *reader, Pdfs *pdfs, const char *path, Arena memory) {
    Page *page = reader->page;
    Reader files = engine_reader(reader->engine, NULL);
    ShownText shown = {.good_until = NEVER};
    if (format_has_parts(format_by_name(slice_of(path)))) {
        shown.extract = format_extract(&files, (Helpers){pdfs, .asker = &(Asker){.urgency = JOB_AHEAD}}, path,
                                       WHOLE_FILE, shown.hidden, memory);
        shown.is_made_up = true;
        return shown;
    }
    Location location = location_of_file(slice_of(path));
    Arena for_title = arena_carve(&memory, arena_share(&memory, 2), "");
    Extract by_name = format_extract(&files, (Helpers){0}, path, 0, shown.hidden, for_title);
    if (!page_read_styled(page, &location))
        return (ShownText){by_name, .is_made_up = true, .good_until = page->data.due};
    const Markup *markup = &page->markup;
    shown.hidden = hidden_text_find(&page->cascade, &memory);
    shown.good_until = page->data.due;
    bool is_as_it_stands = markup->may_be_template && !page->data.templates && !markup->parts.count;
    if (is_as_it_stands) {
        shown.extract = format_extract(&files, (Helpers){0}, path, WHOLE_FILE, shown.hidden, memory);
        return shown;
    }
    Extract made = extract_from_markup(markup->source.text, markup->syntax, shown.hidden, &memory);
    shown.extract = page->data.templates
                        ? by_name
                        : format_extract(&files, (Helpers){0}, path, WHOLE_FILE, (HiddenText){0}, memory);
    shown.hidden = (HiddenText){0};
    shown.is_made_up = !slice_equal(slice_trim(made.text), slice_trim(shown.extract.text));
    shown.extract.text = made.text;
    Slice title = shown.extract.title;
    if (page->data.templates && made.title.length)
        shown.extract.title = made.title;
    else if (!slice_equal(title, made.title) && slice_find(made.text, title) == made.text.length)
        shown.extract.title = by_name.title;
    return shown;
}
