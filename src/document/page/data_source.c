/* A link's attributes are read, its source is fetched or taken from the last good copy, and a list is then
 * cut to the part that shows now. The sources that are Placard's own come last. */
#include "document/page/data_source.h"

#include "document/formats/extract.h"
#include "platform/loop.h"
#include "sources/data/moment.h"
#include "sources/data/rows.h"
#include "sources/data/selection.h"
#include "sources/net/web_last_good.h"
#include "sources/sets/share_links.h"
#include "sources/sets/typed_text.h"

#include <stdio.h>
#include <sys/stat.h>

enum {
    USUAL_DAYS = 7,
    MOST_DAYS = 3660,
    USUAL_REFRESH = 15 * 60000,
    USUAL_TURN = 10000,
    SHORTEST_TIME = 1000
};

typedef struct {
    const DataEntry *entry; /* NULL if there is no file to read */
    const char *fault;
    int64_t confirmed_at; /* Unix time; 0 if that is not known */
    bool is_stale;
} Loaded;

#define WARN(filling, link, ...) \
    diagnostics_report(&(filling)->page->diagnostics, SEVERITY_WARNING, &(filling)->template->source, \
                       (link)->at, __VA_ARGS__)

static int count_of(Filling *filling, const DataLink *link, const char *name, Slice text, int most,
                    int otherwise) {
    int count = otherwise;
    if (text.data && !slice_to_integer(text, 1, most, &count))
        WARN(filling, link, "%s takes a number from 1 to %d", name, most);
    return count;
}

static int64_t duration_of(Filling *filling, const DataLink *link, const char *name, Slice text,
                           int64_t otherwise) {
    int64_t duration;
    if (text.length && typed_duration(text, &duration))
        return time_later(SHORTEST_TIME, duration);
    if (text.length)
        WARN(filling, link, "%s takes a time, such as \"30 s\" or \"5 min\"", name);
    return otherwise;
}

/* A document that says nothing may be the first to read it. */
static const DataEntry *read_source(const Filling *filling, const DataRequest *request) {
    Engine *engine = filling->page->engine;
    Reader reader = engine_reader(engine, &engine->diagnostics);
    return data_cache_get(&engine->data, &reader, request);
}

/* "Service unavailable" would pass for a table. */
static bool is_only_a_line(const Datum *value) {
    const Datum *columns =
        value->kind == DATUM_LIST && !value->count ? datum_find(value, SLICE("columns")) : NULL;
    return columns && columns->count == 1;
}

static void take_last_good_copy(const Filling *filling, const char *asked, DataRequest request,
                                Loaded *loaded) {
    Web *web = filling->page->engine->web;
    char name[LIMIT_URL_BYTES];
    if (loaded->entry && loaded->entry->value && !is_only_a_line(loaded->entry->value)) {
        web_vouch(web, asked, request.path);
        loaded->confirmed_at = web_confirmed_at(web, request.path);
        loaded->is_stale = web_is_in_trouble(web, asked) || web_is_in_trouble(web, request.path);
    } else if (web_find_validated(web, asked, name, &request.info)) {
        request.path = name;
        *loaded = (Loaded){read_source(filling, &request), NULL, web_confirmed_at(web, name), true};
    }
}

static void pass_credentials(Web *web, Slice href, const char *url) {
    char buffer[CREDENTIAL_BYTES];
    Writer credentials = writer_over(buffer, sizeof buffer);
    if (slice_find(href, SLICE("://")) < slice_find_byte(href, '/'))
        url_write_decoded(url_credentials(href), &credentials);
    if (credentials.length)
        web_set_credentials(web, url, writer_text(&credentials));
}

/* Those that are missing too are noted, so that the page is filled again when one comes. */
static LoadStatus find_other_table(Page *page, Location *location, FileInfo *info) {
    char other[LIMIT_URL_BYTES];
    for (int i = 0; data_link_other_table(location->path, i, other); i++) {
        bool is_found = set_find(page->files.set, other, info) == LOAD_OK;
        page_files_add_data(&page->files, other, is_found ? info : NULL);
        if (!is_found)
            continue;
        memcpy(location->path, other, sizeof other);
        return LOAD_OK;
    }
    return LOAD_MISSING;
}

static Loaded load(Filling *filling, const DataLink *link, Location *location) {
    Page *page = filling->page;
    Slice text = filling->template->source.text;
    DataRequest request = {location->path, .sheet = link->sheet, .now = page->engine->now / 1000,
                           .days = count_of(filling, link, "days", link->days, MOST_DAYS, USUAL_DAYS),
                           .wants_cells = slice_find(text, SLICE("cells")) < text.length};
    Location asked = *location;
    if (asked.scheme == SCHEME_WEB && page->engine->web && !filling->template->is_view)
        pass_credentials(page->engine->web, link->href, asked.path);
    LoadStatus status = location_is_document(location)
                            ? set_find(page->files.set, location->path, &request.info)
                            : LOAD_NOT_LOCAL;
    if (location_is_document(location))
        page_files_add_data(&page->files, location->path, status == LOAD_OK ? &request.info : NULL);
    if (status == LOAD_MISSING)
        status = find_other_table(page, location, &request.info);
    if (status == LOAD_OK && request.info.is_folder)
        status = LOAD_NOT_A_FILE;
    Loaded loaded = {.entry = status == LOAD_OK ? read_source(filling, &request) : NULL};
    struct stat file;
    if (status != LOAD_OK && status != LOAD_PENDING) {
        loaded.fault = page_files_describe(&page->files, location->path, status);
        WARN(filling, link, "cannot open the data \"%.*s\": %s",
             SLICE_ARGUMENTS(slice_head(url_without_query(link->href), 100)), loaded.fault);
    }
    if (asked.scheme == SCHEME_WEB && page->engine->web && status != LOAD_NOT_ALLOWED) {
        /* A redirect may lead elsewhere next time. */
        if (strcmp(asked.path, location->path) != 0)
            page_files_add_data(&page->files, asked.path, status == LOAD_OK ? &request.info : NULL);
        page->data.refresh = time_earlier(
            page->data.refresh, duration_of(filling, link, "refresh", link->refresh, USUAL_REFRESH));
        take_last_good_copy(filling, asked.path, request, &loaded);
    } else if (status == LOAD_OK && stat(location->path, &file) == 0) {
        loaded.confirmed_at = (int64_t)file.st_mtime * 1000;
    }
    if (loaded.entry && !loaded.entry->value)
        loaded.fault = loaded.entry->cause;
    return loaded;
}

static void turn_by_itself(const Filling *filling, TurningList *list, int limit) {
    int64_t now = filling->page->engine->now;
    /* Nothing is taken from under a visitor who is choosing. */
    if (page_is_being_filled_in(filling->page))
        list->sequencer.since = now;
    if (list->total && list->duration != NEVER && sequencer_is_over(&list->sequencer, now))
        sequencer_move_on(&list->sequencer, now);
    if (limit < INT32_MAX)
        list->count = limit;
    else
        list_fit(list, filling->template->frame);
}

static void keep_step(const Filling *filling, TurningList *list, const Datum *rows, int limit) {
    const PageSetup *setup = &filling->page->setup;
    int64_t now = time_later(filling->page->engine->now, setup->look.pace.start);
    uint64_t room = hash_mix(hash_pair((uint64_t)setup->viewport.width, (uint64_t)setup->viewport.height),
                             (uint64_t)(setup->zoom * 1000));
    uint64_t key = hash_mix(hash_mix(room, slice_hash(filling->template->source.text)), datum_hash(rows));
    list_keep_step(list, filling->template->frame, key, limit < INT32_MAX ? int_max(1, limit) : 0,
                   time_later(0, now - setup->look.pace.away), now);
}

static size_t turn_list(Filling *filling, const DataLink *link, Datum *rows, int limit) {
    Page *page = filling->page;
    const Template *template = filling->template;
    int64_t now = page->engine->now, duration = duration_of(filling, link, "turn", link->turn, USUAL_TURN);
    /* A table that is itself a slide is turned by its playlist. Any other list on a slide goes on from where
     * it was when the slide comes round. */
    bool is_in_step = page->engine->options.is_in_step && !page_is_being_filled_in(page);
    bool is_on_slide = page->setup.look.is_slide, has_own_time = is_in_step || template->frame ||
                                                                 page->role == PAGE_IN_ZONE || !is_on_slide ||
                                                                 !template->is_view;
    uint64_t key = hash_mix(slice_hash(slice_of(template->location.path)), slice_hash(link->name));
    TurningList *list = lists_find(&page->data.lists, key,
                                   is_on_slide && has_own_time ? &page->engine->bookmarks : NULL, now);
    if (!list) {
        WARN(filling, link, "only %d lists on a page may turn", LIMIT_ZONES);
        return 0;
    }
    list->total = (int)rows->count;
    list->duration = has_own_time ? duration : NEVER;
    if (is_in_step)
        keep_step(filling, list, rows, limit);
    else
        turn_by_itself(filling, list, limit);
    datum_narrow(rows, (size_t)list_first_row(list), (size_t)list->count);
    if ((int)rows->count < list->total)
        page->data.due = time_earlier(page->data.due, sequencer_due(&list->sequencer));
    return (size_t)list_first_row(list);
}

static void narrow_list(Filling *filling, const DataLink *link, Datum *list) {
    const Page *page = filling->page;
    int limit = count_of(filling, link, "limit", link->limit, INT32_MAX, INT32_MAX);
    size_t total = list->count, first = 0;
    if (!link->turn.data)
        datum_narrow(list, 0, (size_t)limit);
    else if (!page->setup.look.shows_all_pages)
        first = turn_list(filling, link, list, limit);
    datum_add_number(filling->memory, list->extras, SLICE("count"), (int64_t)total);
    datum_add_number(filling->memory, list->extras, SLICE("from"), (int64_t)first + (list->count > 0));
    datum_add_number(filling->memory, list->extras, SLICE("to"), (int64_t)(first + list->count));
    datum_add_flag(filling->memory, list->extras, SLICE("is_part"), list->count < total);
    if (slice_is(link->sheet, EVERY_SHEET))
        rows_add_tables(list, first, filling->memory);
}

static void add_extras(Filling *filling, Datum *value, const Loaded *loaded, const char *path) {
    Engine *engine = filling->page->engine;
    Arena *memory = filling->memory;
    Datum *own = value->extras;
    bool has_own_title = own && !datum_find(own, SLICE("has_several"));
    Slice heading = has_own_title ? datum_text(datum_find(own, SLICE("title"))) : SLICE("");
    char buffer[sizeof((Labels){0}.file_name)];
    Slice name = set_file_name(&engine->set, path, buffer);
    /* An address that does not end in a file's name often ends in a key. */
    if (!heading.length && (path_extension(name).length || !url_is_web(slice_of(path))))
        heading = extract_title_from_name(name, NAME_HAS_EXTENSION, memory);
    if (!(value->extras = datum_add(memory, NULL, SLICE(""), DATUM_OBJECT)))
        return;
    value->extras->extras = own;
    datum_add_text(memory, value->extras, SLICE("heading"), heading);
    datum_add_text(memory, value->extras, SLICE("fault"),
                   arena_copy(memory, slice_of(loaded->fault ? loaded->fault : "")));
    datum_add_flag(memory, value->extras, SLICE("is_stale"), loaded->is_stale);
    int64_t confirmed_at = loaded->confirmed_at ? loaded->confirmed_at : engine->now;
    datum_add_number(memory, value->extras, SLICE("age"), time_later(0, engine->now - confirmed_at) / 60000);
    /* Its words would open ICU for every page. */
    Slice text = filling->template->source.text;
    if (slice_find(text, SLICE("updated")) < text.length)
        moment_add(memory, value->extras, SLICE("updated"), &engine->data.locale, confirmed_at / 1000);
}

static bool locate(const Filling *filling, const DataLink *link, Location *location) {
    const Page *page = filling->page;
    if (!location_resolve(location, slice_of(filling->template->location.path),
                          slice_of(page->engine->set.root), link->href))
        return false;
    share_link_resolve(location);
    if (filling->template->is_view && location->scheme != SCHEME_OWN)
        *location = filling->template->location;
    return true;
}

static void add_invitation(Filling *filling, Datum *screen) {
    static const char *const names[] = {"owner_page", "pair_address", "pair_code"};
    const Inviter *invite = &filling->page->engine->invite;
    char buffers[COUNT_OF(names)][300];
    Writer texts[COUNT_OF(names)];
    for (size_t i = 0; i < COUNT_OF(names); i++)
        texts[i] = writer_over(buffers[i], sizeof buffers[i]);
    if (invite->write)
        invite->write(invite->context, &texts[0], &texts[1], &texts[2]);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        datum_add_text(filling->memory, datum_extras(filling->memory, screen), slice_of(names[i]),
                       arena_copy(filling->memory, writer_text(&texts[i])));
}

/* placard:screen. Nothing tells of a new address, so it is looked at again and again. */
static void add_screen(Filling *filling, const DataLink *link) {
    enum { USUAL_LOOK = 5000 };
    Page *page = filling->page;
    Datum *screen = datum_add(filling->memory, filling->values, link->name, DATUM_OBJECT);
    char buffer[256];
    Writer text = writer_over(buffer, sizeof buffer);
    writer_put_string(&text, page->engine->options.name);
    if (!text.length)
        machine_write_name(&text);
    datum_add_text(filling->memory, screen, SLICE("name"), arena_copy(filling->memory, writer_text(&text)));
    text.length = 0;
    machine_write_addresses(&text);
    datum_add_text(filling->memory, screen, SLICE("address"),
                   arena_copy(filling->memory, writer_text(&text)));
    add_invitation(filling, screen);
    page->data.due = time_earlier(
        page->data.due, page->engine->now + duration_of(filling, link, "refresh", link->refresh, USUAL_LOOK));
}

/* placard:values: what the commands `set` and `add` have been told. */
static void add_values(Filling *filling, const DataLink *link) {
    Datum *values = datum_add(filling->memory, filling->values, link->name, DATUM_ROW);
    filling->has_unknown_members = true;
    filling->page->data.uses_values = true;
    for (Slice rest = slice_of(filling->page->engine->values ? filling->page->engine->values : "");
         rest.length;) {
        Slice value = slice_cut(&rest, '\n'), name = slice_cut(&value, '\t');
        datum_add_text(filling->memory, values, name, value);
    }
}

static void add_clock(Filling *filling, const DataLink *link) {
    Engine *engine = filling->page->engine;
    moment_add(filling->memory, filling->values, link->name, &engine->data.locale, engine->now / 1000);
}

/* The sources that are no files, by what follows "placard:". data/sources.c has the table of those that are.
 */
static const struct {
    const char *name;
    void (*add)(Filling *filling, const DataLink *link);
} own_sources[] = {
    {"clock", add_clock},
    {"screen", add_screen},
    {"values", add_values},
};

/* A page that shows the fault itself needs no notice, and a server's may pass. */
static void complain(const Filling *filling, const Location *location, const char *fault) {
    Slice text = filling->template->source.text;
    PageData *data = &filling->page->data;
    if (location->scheme == SCHEME_FILE && !filling->template->is_view &&
        slice_find(text, SLICE("fault}}")) == text.length)
        snprintf(data->complaint, sizeof data->complaint, N_("Cannot read %.*s: %s."),
                 SLICE_ARGUMENTS(slice_head(path_name(slice_of(location->path)), 80)), fault);
}

/* Into `value`, which is an empty list. Returns NULL, or why it stays so. */
static const char *read_link(Filling *filling, const DataLink *link, Location *location, Datum *value) {
    Page *page = filling->page;
    DataLink own = *link;
    if (location->fragment[0] && (!link->sheet.length || filling->template->is_view))
        own.sheet = slice_of(location->fragment);
    Loaded loaded = load(filling, &own, location);
    if (loaded.entry && loaded.entry->value) {
        *value = *loaded.entry->value;
        value->key = link->name;
        if (loaded.entry->good_until != NEVER)
            page->data.due = time_earlier(page->data.due, loaded.entry->good_until * 1000);
    }
    filling->has_unknown_members |= value->kind == DATUM_LIST && !value->count && !value->extras;
    add_extras(filling, value, &loaded, location->path);
    if (loaded.fault)
        complain(filling, location, loaded.fault);
    Slice unknown =
        value->kind == DATUM_LIST ? selection_keep(value, link->where, &filling->evaluator) : SLICE("");
    if (unknown.length)
        WARN(filling, link, "where names \"%.*s\", which the data does not have",
             SLICE_ARGUMENTS(slice_head(unknown, 80)));
    return loaded.fault;
}

/* Later links of the same name add their rows to the first. */
static void join_namesakes(Filling *filling, const DataLink *link, Datum *list) {
    const DataLinks *links = &filling->template->links;
    for (const DataLink *other = link + 1; other < links->list + links->count; other++) {
        Location location;
        Datum more = {.kind = DATUM_LIST};
        if (!slice_equal(other->name, link->name) || !other->href.length ||
            !locate(filling, other, &location))
            continue;
        read_link(filling, other, &location, &more);
        if (more.kind == DATUM_LIST)
            selection_join(list, &more, filling->memory);
    }
}

const char *data_source_add(Filling *filling, const DataLink *link) {
    Location location;
    if (!link->name.length || !link->href.length || !locate(filling, link, &location)) {
        WARN(filling, link, "a data link needs a name and an href");
        return NULL;
    }
    if (datum_find(filling->values, link->name))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(own_sources) && location.scheme == SCHEME_OWN; i++) {
        if (strcmp(location.path, own_sources[i].name) != 0)
            continue;
        own_sources[i].add(filling, link);
        return NULL;
    }
    Datum *value = datum_add(filling->memory, filling->values, link->name, DATUM_LIST);
    if (!value)
        return SOURCE_TOO_LARGE;
    const char *fault = read_link(filling, link, &location, value);
    if (value->kind == DATUM_LIST) {
        join_namesakes(filling, link, value);
        narrow_list(filling, link, value);
    }
    return fault;
}
