/* Fills in the parts of assets/pages/pages.html. A part starts at "<!--part NAME-->", and is a Mustache
 * template whose fields are named by their numbers, from 0 to 9. Fields are always escaped, so they stay
 * text. */
#pragma once

#include "base/writer.h"

void template_write(Slice templates, const char *part, const Slice *fields, size_t field_count, Writer *out);
/* The same in two steps. */
Slice template_part(Slice templates, const char *part);
void template_fill(Slice text, const Slice *fields, size_t field_count, Writer *out);

#define TEMPLATE_WRITE(templates, out, part, ...) \
    template_write(templates, part, (const Slice[]){__VA_ARGS__}, \
                   sizeof((const Slice[]){__VA_ARGS__}) / sizeof(Slice), out)
#define TEMPLATE_WRITE_PLAIN(templates, out, part) template_write(templates, part, NULL, 0, out)
