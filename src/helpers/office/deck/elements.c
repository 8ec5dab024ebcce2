#include "helpers/office/deck/elements.h"

#include "engine/markup/references.h"
#include "sources/data/xml.h"

typedef struct {
    Element *list, *open;
    size_t count;
} Reading;

static void open_element(Xml *xml, const Token *tag) {
    Reading *reading = xml->context;
    Element *element = &reading->list[reading->count++];
    *element = (Element){*tag, tag->source, {slice_end(tag->source), 0}, reading->open, element + 1};
    element->tag.parameters = g_memdup2(tag->parameters, tag->parameter_count * sizeof *tag->parameters);
    reading->open = element;
}

static void close_element(Xml *xml, const Token *tag) {
    Reading *reading = xml->context;
    Element *element = reading->open;
    if (!element)
        return;
    element->whole = slice_between(element->whole.data, slice_end(tag->source));
    if (tag->kind == TOKEN_END_TAG)
        element->inside = slice_between(element->inside.data, tag->source.data);
    element->after = reading->list + reading->count;
    reading->open = (Element *)element->parent;
}

const Element *elements_read(Slice text) {
    size_t most = 0;
    for (size_t i = 0; i + 1 < text.length; i++)
        most += text.data[i] == '<' && text.data[i + 1] != '/';
    Reading reading = {.list = g_new(Element, most)};
    xml_read(&(Xml){open_element, close_element, .context = &reading}, text, DIALECT_XML);
    return reading.count && !reading.open ? reading.list : NULL;
}

static bool is_among(Slice name, const char *names) {
    size_t colon = slice_find_byte(name, ':');
    return slice_word_index(colon < name.length ? slice_skip(name, colon + 1) : name, names) >= 0;
}

bool element_is(const Element *element, const char *names) {
    return element && is_among(element->tag.text, names);
}

const Element *element_child(const Element *element, const char *names) {
    FOR_EACH_CHILD(element, child)
        if (element_is(child, names))
            return child;
    return NULL;
}

const Element *element_find(const Element *element, const char *names) {
    FOR_EACH_INSIDE(element, inner)
        if (element_is(inner, names))
            return inner;
    return NULL;
}

const Element *element_ancestor(const Element *element, const char *names) {
    do
        element = element ? element->parent : NULL;
    while (element && !element_is(element, names));
    return element;
}

Slice element_text(const Element *element, const char *attribute) {
    Slice written = element ? xml_attribute(&element->tag, attribute) : (Slice){0};
    if (slice_find_byte(written, '&') == written.length)
        return written.length ? written : SLICE("");
    Writer decoded = writer_over(g_malloc(written.length), written.length);
    references_decode(written, REFERENCES_IN_ATTRIBUTE, &decoded);
    return writer_text(&decoded);
}

bool element_says(const Element *element, const char *attribute, const char *words) {
    Slice value = element_text(element, attribute);
    return value.length && slice_word_index(value, words) >= 0;
}

double element_number(const Element *element, const char *attribute, double otherwise) {
    Slice text = element_text(element, attribute);
    double number;
    return slice_cut_number(&text, &number) ? number : otherwise;
}

Copy copy_begin(Slice text) {
    return (Copy){g_string_sized_new(text.length), text.data};
}

void copy_up_to(Copy *copy, const char *place) {
    if (place <= copy->copied)
        return;
    g_string_append_len(copy->out, copy->copied, place - copy->copied);
    copy->copied = place;
}

void copy_skip(Copy *copy, Slice part) {
    copy_up_to(copy, part.data);
    copy->copied = slice_end(part);
}

void copy_retag(Copy *copy, const Element *element, const char *dropped, const char *added) {
    const Token *tag = &element->tag;
    copy_skip(copy, tag->source);
    g_string_append_printf(copy->out, "<%.*s", SLICE_ARGUMENTS(tag->text));
    for (const Parameter *own = tag->parameters; own < tag->parameters + tag->parameter_count; own++) {
        char quote = slice_find_byte(own->value, '"') < own->value.length ? '\'' : '"';
        if (!is_among(own->name, dropped))
            g_string_append_printf(copy->out, " %.*s=%c%.*s%c", SLICE_ARGUMENTS(own->name), quote,
                                   SLICE_ARGUMENTS(own->value), quote);
    }
    g_string_append_printf(copy->out, " %s%s>", added, tag->self_closing ? "/" : "");
}

void copy_prepend(Copy *copy, const Element *element, const char *markup) {
    copy_up_to(copy, element->inside.data);
    if (!element->tag.self_closing) {
        g_string_append(copy->out, markup);
        return;
    }
    g_string_truncate(copy->out, copy->out->len - strlen("/>"));
    g_string_append_printf(copy->out, ">%s</%.*s>", markup, SLICE_ARGUMENTS(element->tag.text));
}
