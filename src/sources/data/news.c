#include "sources/data/news.h"

#include "engine/markup/references.h"
#include "sources/data/dates.h"
#include "sources/data/moment.h"
#include "sources/data/plain_text.h"
#include "sources/data/xml.h"
#include "sources/sets/location.h"

typedef enum {
    PART_TITLE,
    PART_SUMMARY,
    PART_CONTENT,
    PART_LINK,
    PART_ID,
    PART_DATE,
    PART_UPDATE,
    PART_IMAGE,
    PART_COUNT
} Part;
typedef enum { WORDS_TEXT, WORDS_HTML, WORDS_EITHER } Wording;

typedef struct {
    Slice text;
    Wording wording;
} Words;

typedef struct {
    Intake *intake;
    Datum *list;
    Words feed_title, parts[PART_COUNT];
    Slice base;
    bool is_atom, has_ended;
    bool is_in_item, is_in_source; /* an entry's <source> has a title of its own */
    /* The element whose text is being gathered, into the scratch memory. */
    Words *open;
    Slice open_name;
    Writer text;
    bool is_inline_markup;
} Feed;

static void note_root(Xml *xml, const Token *tag) {
    *(bool *)xml->context = xml_is(tag, "rss") || xml_is(tag, "feed") || xml_is(tag, "RDF");
    xml->lexer.stopped = true;
}

bool news_is_feed(Slice text) {
    bool is_feed = false;
    xml_read(&(Xml){note_root, .context = &is_feed}, text, DIALECT_XML);
    return is_feed;
}

static Part part_of(const Token *tag) {
    static const char *const names[PART_COUNT] = {"title dc:title atom:title",
                                                  "description summary dc:description atom:summary",
                                                  "content content:encoded atom:content",
                                                  "link",
                                                  "guid id",
                                                  "pubDate"};
    /* Feeds call Atom's and Dublin Core's names by any prefix. */
    if (xml_is(tag, "updated") || xml_is(tag, "modified"))
        return PART_UPDATE;
    if (xml_is(tag, "published") || xml_is(tag, "issued") || xml_is(tag, "dc:date"))
        return PART_DATE;
    Part part = 0;
    while (part <= PART_DATE && slice_word_index(tag->text, names[part]) < 0)
        part++;
    return part <= PART_DATE ? part : PART_COUNT;
}

/* RSS does not say whether a title is HTML. */
static void open_words(Feed *feed, Words *words, const Token *tag, Part part) {
    Slice type = xml_attribute(tag, "type");
    if (words->text.length)
        return;
    feed->open = words;
    feed->open_name = tag->text;
    feed->text = writer_in(&feed->intake->scratch);
    feed->is_inline_markup = slice_find(type, SLICE("xhtml")) < type.length;
    if (slice_find(type, SLICE("html")) < type.length)
        words->wording = WORDS_HTML;
    else if (!feed->is_atom)
        words->wording = part == PART_TITLE ? WORDS_EITHER : WORDS_HTML;
}

static void take_attribute(Feed *feed, Part part, const Token *tag, const char *name) {
    if (!feed->parts[part].text.length)
        feed->parts[part].text = xml_decoded_attribute(tag, name, &feed->intake->scratch);
}

static void start_in_item(Feed *feed, const Token *tag) {
    Slice type = xml_attribute(tag, "type"), relation = xml_attribute(tag, "rel");
    bool is_image = slice_starts_with(type, "image") || slice_is(xml_attribute(tag, "medium"), "image") ||
                    xml_is(tag, "thumbnail") || xml_is(tag, "itunes:image") ||
                    (xml_is(tag, "media:content") && !type.data && !xml_attribute(tag, "medium").data);
    if (is_image)
        take_attribute(feed, PART_IMAGE, tag, xml_attribute(tag, "url").data ? "url" : "href");
    else if (xml_is(tag, "link") && xml_attribute(tag, "href").data &&
             (!relation.data || slice_is(relation, "alternate")))
        take_attribute(feed, PART_LINK, tag, "href");
    else if (xml_is(tag, "media:description"))
        open_words(feed, &feed->parts[PART_CONTENT], tag, PART_CONTENT);
    else if (part_of(tag) != PART_COUNT)
        open_words(feed, &feed->parts[part_of(tag)], tag, part_of(tag));
}

/* Markup inside the words, which RSS should have escaped, counts as HTML all the same. */
static void put_tag(Feed *feed, const Token *tag) {
    writer_put(&feed->text, tag->source);
    feed->open->wording = WORDS_HTML;
}

static void on_start(Xml *xml, const Token *tag) {
    Feed *feed = xml->context;
    if (feed->open) {
        put_tag(feed, tag);
    } else if (xml->depth == 1) {
        feed->is_atom = xml_is(tag, "feed");
        feed->base = xml_decoded_attribute(tag, "xml:base", &feed->intake->scratch);
    } else if (xml_is(tag, "item") || xml_is(tag, "entry")) {
        feed->is_in_item = true;
        memset(feed->parts, 0, sizeof feed->parts);
    } else if (xml_is(tag, "source")) {
        feed->is_in_source = true;
    } else if (feed->is_in_item && !feed->is_in_source) {
        start_in_item(feed, tag);
    } else if (!feed->is_in_item && part_of(tag) == PART_TITLE) {
        open_words(feed, &feed->feed_title, tag, PART_TITLE);
    }
}

static void on_text(Xml *xml, const Token *data) {
    Feed *feed = xml->context;
    if (feed->open && feed->is_inline_markup && !data->has_references)
        writer_put_markup_text(&feed->text, data->text);
    else if (feed->open && feed->is_inline_markup)
        writer_put(&feed->text, data->text);
    else if (feed->open)
        xml_write_text(data, &feed->text);
}

static PlainText reduce(Words words, Arena *memory) {
    if (words.wording == WORDS_HTML || (words.wording == WORDS_EITHER && plain_text_is_html(words.text)))
        return plain_text_of_html(words.text, memory);
    return (PlainText){.text = plain_text_of(words.text, memory)};
}

/* One from a server may be relative to the feed. */
static Slice whole_address(const Feed *feed, Slice address) {
    Arena *memory = feed->intake->memory;
    Slice base = url_is_web(feed->base) ? feed->base : feed->intake->source.name;
    Location location;
    address = slice_trim(address);
    if (!address.length || url_is_web(address) || !url_is_web(base) ||
        !location_resolve(&location, base, SLICE(""), address))
        return arena_copy(memory, address);
    Writer out = writer_in(memory);
    location_write(&location, &out);
    return writer_keep(&out, memory);
}

static Slice image_of(Feed *feed, PlainText summary) {
    Arena *scratch = &feed->intake->scratch;
    if (feed->parts[PART_IMAGE].text.length)
        return feed->parts[PART_IMAGE].text;
    Slice written = summary.image.length ? summary.image : reduce(feed->parts[PART_CONTENT], scratch).image;
    Writer out = writer_in(scratch);
    references_decode(written, REFERENCES_IN_ATTRIBUTE, &out);
    return writer_keep(&out, scratch);
}

static void add_item(Feed *feed) {
    Arena *memory = feed->intake->memory;
    const Words *parts = feed->parts;
    Datum *item = datum_add(memory, feed->list, SLICE(""), DATUM_OBJECT);
    PlainText summary =
        reduce(parts[slice_is_blank(parts[PART_SUMMARY].text) ? PART_CONTENT : PART_SUMMARY], memory);
    bool links_by_id = !parts[PART_LINK].text.length && url_is_web(slice_trim(parts[PART_ID].text));
    datum_add_text(memory, item, SLICE("title"), reduce(parts[PART_TITLE], memory).text);
    datum_add_text(memory, item, SLICE("summary"), summary.text);
    datum_add_text(memory, item, SLICE("link"),
                   whole_address(feed, parts[links_by_id ? PART_ID : PART_LINK].text));
    datum_add_text(memory, item, SLICE("image"), whole_address(feed, image_of(feed, summary)));
    int64_t moment;
    if (date_parse(parts[PART_DATE].text, &moment) || date_parse(parts[PART_UPDATE].text, &moment))
        moment_add(memory, item, SLICE("date"), feed->intake->locale, moment);
    else
        datum_add(memory, item, SLICE("date"), DATUM_NULL);
}

static void on_end(Xml *xml, const Token *tag) {
    Feed *feed = xml->context;
    if (feed->open && slice_equal(tag->text, feed->open_name)) {
        feed->open->text = writer_keep(&feed->text, &feed->intake->scratch);
        feed->open = NULL;
    } else if (feed->open) {
        if (tag->kind == TOKEN_END_TAG)
            put_tag(feed, tag);
    } else if (xml_is(tag, "source")) {
        feed->is_in_source = false;
    } else if (feed->is_in_item && (xml_is(tag, "item") || xml_is(tag, "entry"))) {
        feed->is_in_item = false;
        add_item(feed);
    } else {
        feed->has_ended |= xml_is(tag, "rss") || xml_is(tag, "feed") || xml_is(tag, "RDF");
    }
}

Datum *news_read(Intake *intake) {
    Arena *memory = intake->memory;
    Feed feed = {intake, .list = datum_add(memory, NULL, SLICE(""), DATUM_LIST)};
    xml_read(&(Xml){on_start, on_end, on_text, .context = &feed}, intake->source.text, DIALECT_XML);
    if (!feed.has_ended)
        return intake_fail(intake, feed.open ? feed.open_name.data : slice_end(intake->source.text),
                           "the feed breaks off here");
    Datum *extras = datum_extras(memory, feed.list);
    datum_add_text(memory, extras, SLICE("title"), reduce(feed.feed_title, memory).text);
    return feed.list;
}
