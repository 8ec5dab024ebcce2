#include "shell/search/results.h"

#include "base/utf8.h"
#include "document/formats/formats.h"
#include "document/formats/template.h"
#include "document/forms/layouts.h"

enum {
    RESULTS_WHILE_TYPING = 4,
    LONGEST_QUERY = 80,
    EXCERPT_BEFORE = 50,
    EXCERPT_AFTER = 130,
    WORK_BYTES = 16 << 20
};

static Slice query_of(const Location *location, char buffer[sizeof location->query]) {
    Writer query = writer_over(buffer, sizeof location->query);
    url_write_decoded(slice_of(location->query), &query);
    return writer_text(&query);
}

Location search_page_location(Slice query, bool is_typing) {
    Location location = {.scheme = SCHEME_OWN, .path = "search"};
    Writer encoded = writer_over(location.query, sizeof location.query);
    query = slice_head(query, LONGEST_QUERY);
    url_write_encoded(slice_head(query, utf8_valid_length(query)), &encoded);
    writer_string(&encoded);
    string_set(location.fragment, sizeof location.fragment, is_typing ? SLICE("") : SLICE("results"));
    return location;
}

/* The words together if they are, else the first of them. */
static Slice find_best(Slice text, Slice query) {
    Slice hit = search_find(text, query);
    return hit.length ? hit : search_find(text, slice_cut_word(&query));
}

/* Returns the hit, which is empty if it is not in the text. */
static Slice read_up_to_hit(Page *page, const IndexedDocument *document, Slice query, Arena work,
                            Slice *text) {
    enum { FIRST_BYTES = 64 << 10 };
    Reader reader = page_reader(page);
    *text = document->text;
    if (text->data)
        return find_best(*text, query);
    char path[LIMIT_URL_BYTES];
    FileInfo info;
    *text = SLICE("");
    string_set(path, sizeof path, slice_of(document->path));
    /* What it hides would be elsewhere in it now. */
    if (set_find(reader.set, path, &info) != LOAD_OK || info.version != document->version)
        return *text;
    /* The first hit is usually near the start, and then the rest need not be read. */
    *text = format_extract(&reader, (Helpers){0}, document->path, FIRST_BYTES, document->hidden, work).text;
    Slice hit = search_find(*text, query);
    if (hit.length && slice_end(*text) - slice_end(hit) >= EXCERPT_AFTER)
        return hit;
    *text = format_extract(&reader, (Helpers){0}, document->path, WHOLE_FILE, document->hidden, work).text;
    return find_best(*text, query);
}

static void write_page_of_hit(Slice text, Slice hit, Writer *out) {
    int page = 1;
    for (const char *at = text.data; at < hit.data; at++)
        page += *at == PAGE_BREAK;
    writer_format(out, "page=%d", page);
}

static void write_result(Page *page, const IndexedDocument *document, Slice query, Arena work, Writer *out) {
    Slice templates = engine_templates(page->engine), text;
    Slice hit = read_up_to_hit(page, document, query, work, &text);
    char buffer[32];
    Writer place = writer_over(buffer, sizeof buffer);
    if (slice_find_byte(text, PAGE_BREAK) < text.length && hit.length)
        write_page_of_hit(text, hit, &place);
    if (!hit.length)
        hit = slice_head(text, 0);
    size_t start = (size_t)(hit.data - text.data);
    Slice before = slice_skip(slice_head(text, start), start > EXCERPT_BEFORE ? start - EXCERPT_BEFORE : 0),
          rest = slice_skip(text, start + hit.length);
    Slice after = slice_head(rest, EXCERPT_AFTER);
    if (before.length < start && slice_find_byte(before, ' ') < before.length)
        slice_cut(&before, ' ');
    while (before.length && utf8_is_continuation(before.data[0]))
        before = slice_skip(before, 1);
    if (after.length < rest.length)
        after = slice_head(after, slice_find_last_byte(after, ' '));
    after.length = utf8_valid_length(after);
    char url[ENCODED_URL_BYTES];
    TEMPLATE_WRITE(templates, out, "search-result", location_url(slice_of(document->path), url),
                   slice_of(page->location.query), document->title,
                   before.length < start ? SLICE("\u2026") : SLICE(""), before, hit, after,
                   after.length < rest.length ? SLICE("\u2026") : SLICE(""), writer_text(&place));
}

static const char *summary_part(Slice query, bool is_finished, size_t matches) {
    if (slice_is_blank(query))
        return "search-hint";
    if (!is_finished)
        return "search-busy";
    if (!matches)
        return "search-none";
    return matches == 1 ? "search-one" : "search-many";
}

void search_page_write(Page *page, SearchIndex *index, Writer *out) {
    Slice templates = engine_templates(page->engine);
    char buffer[sizeof page->location.query], count[32];
    Slice query = query_of(&page->location, buffer);
    bool is_typing = !page->location.fragment[0] || slice_is_blank(query),
         is_finished = atomic_load(&index->is_finished);
    SearchHit hits[LIMIT_SEARCH_RESULTS];
    size_t matches = search_index_query(index, query, hits),
           shown = is_typing ? RESULTS_WHILE_TYPING : LIMIT_SEARCH_RESULTS;
    Writer number = writer_over(count, sizeof count);
    writer_format(&number, "%zu", matches);
    TEMPLATE_WRITE(templates, out, "search", query, is_typing ? SLICE("typing") : SLICE("reading"));
    TEMPLATE_WRITE(templates, out, summary_part(query, is_finished, matches), writer_text(&number));
    if (is_finished && atomic_load(&index->is_incomplete))
        TEMPLATE_WRITE_PLAIN(templates, out, "search-incomplete");
    Ledger ledger = {0};
    Arena work = arena_over(memory_reserve(WORK_BYTES), WORK_BYTES, "", &ledger);
    for (size_t i = 0; i < matches && i < shown && work.base; i++)
        write_result(page, hits[i].document, query, work, out);
    memory_release(work.base, WORK_BYTES);
}

static Slice find_in_boxes(const Layout *layout, Slice query, int *top) {
    for (BoxId id = 1; id < layout->boxes.count; id++) {
        const Box *box = layout_box(layout, id);
        if (box->kind != BOX_TEXT || box_style(layout, box)->visibility)
            continue;
        Slice hit = search_find(box_text(box), query);
        if (!hit.length)
            continue;
        FOR_EACH_FRAGMENT(layout, fragment, box)
            if (box->text_start + fragment->start <= hit.data)
                *top = length_round(fragment->area.y);
        return hit;
    }
    return (Slice){0};
}

Slice search_page_find_hit(const Page *page, Slice query, int *top) {
    Slice hit = find_in_boxes(&page->layout, query, top);
    return hit.length ? hit : find_in_boxes(&page->layout, slice_cut_word(&query), top);
}
