#include "sources/data/links.h"

#include "sources/data/xml.h"
#include "sources/sets/location.h"
#include <stdio.h>

typedef struct {
    DataLinks *links;
    Arena *memory;
} Finder;

bool data_links_may_matter(Slice html) {
    for (size_t at; (at = slice_find_byte(html, '{')) + 1 < html.length; html = slice_skip(html, at + 1))
        if (html.data[at + 1] == '{')
            return true;
    return false;
}

static bool is_data_link(const Token *tag) {
    for (Slice words = slice_is(tag->text, "link") ? xml_attribute(tag, "rel") : SLICE(""); words.length;)
        if (slice_is(slice_cut_word(&words), "data"))
            return true;
    return false;
}

static Slice attribute_of(const Finder *finder, const Token *tag, const char *name) {
    return xml_attribute(tag, name).data ? slice_trim(xml_decoded_attribute(tag, name, finder->memory))
                                         : (Slice){0};
}

static void on_start(Xml *xml, const Token *tag) {
    const Finder *finder = xml->context;
    DataLinks *links = finder->links;
    if (slice_word_index(tag->text, "script style title textarea xmp") >= 0 && !tag->self_closing)
        xml->lexer.content = CONTENT_CDATA;
    if (slice_is(tag->text, "html"))
        links->language = slice_trim(xml_attribute(tag, "lang"));
    if (!is_data_link(tag) || links->count == COUNT_OF(links->list))
        return;
    DataLink *link = &links->list[links->count++];
    Slice *fields[] = {&link->name,  &link->href, &link->limit, &link->refresh,
                       &link->sheet, &link->days, &link->turn,  &link->where};
    static const char *const names[] = {"name", "href", "limit", "refresh", "sheet", "days", "turn", "where"};
    link->at = tag->source.data;
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        *fields[i] = attribute_of(finder, tag, names[i]);
}

void data_links_find(DataLinks *links, Slice html, Arena *memory) {
    links->language = SLICE("");
    links->count = 0;
    xml_read(&(Xml){on_start, .context = &(Finder){links, memory}}, html, DIALECT_HTML);
}

bool data_link_other_table(const char *path, int index, char other[LIMIT_URL_BYTES]) {
    const char *tables = "xlsx ods csv tsv xlsm xls numbers";
    Slice own = slice_of(path), extension = path_extension(own), ending = slice_word_at(tables, index);
    if (url_is_web(own) || slice_word_index(extension, tables) < 0 || !ending.length)
        return false;
    snprintf(other, LIMIT_URL_BYTES, "%.*s%.*s", (int)(own.length - extension.length), path,
             SLICE_ARGUMENTS(ending));
    return true;
}
