#include "sources/data/xml.h"

#include "engine/markup/references.h"

static void on_token(void *context, const Token *token) {
    Xml *xml = context;
    if (token->kind == TOKEN_DATA && xml->text)
        xml->text(xml, token);
    xml->depth += token->kind == TOKEN_START_TAG;
    if (token->kind == TOKEN_START_TAG && xml->start)
        xml->start(xml, token);
    if (token->kind != TOKEN_END_TAG && !(token->kind == TOKEN_START_TAG && token->self_closing))
        return;
    if (xml->end)
        xml->end(xml, token);
    xml->depth--;
}

static void pass_over(void *context, const Token *token) {
    (void)context;
    (void)token;
}

void xml_read(Xml *xml, Slice text, Dialect dialect) {
    enum { MOST_ATTRIBUTES = 64 };
    Parameter room[MOST_ATTRIBUTES];
    Ledger ledger = {0};
    Arena memory = arena_over(room, sizeof room, "", &ledger);
    xml->depth = 0;
    xml->lexer = (Lexer){.dialect = dialect,
                         .primary = on_token,
                         .auxiliary = pass_over,
                         .problem = pass_over,
                         .context = xml,
                         .parameters = pool_carve(&memory, sizeof room, sizeof *room, ""),
                         .allows_cdata_sections = dialect == DIALECT_XML};
    lexer_run(&xml->lexer, text);
    arena_hand_back(&(Arena){.base = (char *)room, .size = sizeof room});
}

static bool name_is(Slice own, const char *name) {
    size_t colon = slice_find_byte(own, ':');
    return slice_is(colon < own.length && !strchr(name, ':') ? slice_skip(own, colon + 1) : own, name);
}

bool xml_is(const Token *tag, const char *name) {
    return name_is(tag->text, name);
}

Slice xml_attribute(const Token *tag, const char *name) {
    for (uint32_t i = 0; i < tag->parameter_count; i++)
        if (name_is(tag->parameters[i].name, name))
            return tag->parameters[i].value;
    return (Slice){0};
}

Slice xml_decoded_attribute(const Token *tag, const char *name, Arena *memory) {
    Writer out = writer_in(memory);
    references_decode(xml_attribute(tag, name), REFERENCES_IN_ATTRIBUTE, &out);
    return writer_keep(&out, memory);
}

int xml_number(const Token *tag, const char *name, int otherwise) {
    Slice text = xml_attribute(tag, name);
    int number;
    if (slice_is(text, "true") || slice_is(text, "false"))
        return slice_is(text, "true");
    return slice_to_integer(text, 0, INT32_MAX, &number) ? number : otherwise;
}

void xml_write_text(const Token *data, Writer *out) {
    if (data->has_references)
        references_decode(data->text, REFERENCES_IN_TEXT, out);
    else
        writer_put(out, data->text);
}
