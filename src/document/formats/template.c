#include "document/formats/template.h"
#include "sources/data/mustache.h"

Slice template_part(Slice templates, const char *part) {
    char buffer[64];
    Writer marker = writer_over(buffer, sizeof buffer);
    writer_format(&marker, "<!--part %s-->\n", part);
    Slice text = slice_skip(templates, slice_find(templates, writer_text(&marker)) + marker.length);
    return slice_trim(slice_head(text, slice_find(text, SLICE("<!--part "))));
}

void template_fill(Slice text, const Slice *fields, size_t field_count, Writer *out) {
    static const char keys[] = "0123456789";
    Datum members[sizeof keys], values = {.kind = DATUM_OBJECT, .first = members};
    for (; values.count < field_count; values.count++) {
        values.last = &members[values.count];
        *values.last = (Datum){
            {&keys[values.count], 1}, values.last + 1, .text = fields[values.count], .kind = DATUM_TEXT};
    }
    mustache_fill(&(Mustache){&(Diagnostics){0}, .is_own = true}, &(Source){.text = text}, &values, out);
}

void template_write(Slice templates, const char *part, const Slice *fields, size_t field_count, Writer *out) {
    template_fill(template_part(templates, part), fields, field_count, out);
}
