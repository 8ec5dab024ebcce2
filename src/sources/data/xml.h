/* XML as a stream from the one lexer, for readers that need no tree. */
#pragma once

#include "base/writer.h"
#include "engine/markup/lexer.h"

typedef struct Xml Xml;

/* The owner sets the callbacks, any of which may be NULL. A tag that closes itself is told of twice. */
struct Xml {
    void (*start)(Xml *xml, const Token *tag);
    void (*end)(Xml *xml, const Token *tag);
    void (*text)(Xml *xml, const Token *data);
    void *context;

    Lexer lexer;
    int depth; /* with the element that starts or ends */
};

void xml_read(Xml *xml, Slice text, Dialect dialect);

/* Names are compared without their prefixes, unless they are given with one. */
bool xml_is(const Token *tag, const char *name);
/* As it was written; `data` is NULL if there is none. */
Slice xml_attribute(const Token *tag, const char *name);
Slice xml_decoded_attribute(const Token *tag, const char *name, Arena *memory);
int xml_number(const Token *tag, const char *name, int otherwise);
void xml_write_text(const Token *data, Writer *out);
