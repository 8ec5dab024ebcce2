#include "formats/template.h"

Slice template_part(Slice templates, const char *part) {
    char buffer[64];
    Writer marker = writer_over(buffer, sizeof buffer);
    writer_format(&marker, "<!--part %s-->\n", part);
    Slice text = slice_skip(templates, slice_find(templates, writer_text(&marker)) + marker.length);
    return slice_trim(slice_head(text, slice_find(text, SLICE("<!--part "))));
}

void template_fill(Slice text, const Slice *fields, size_t field_count, Writer *out) {
    for (size_t plain; (plain = slice_find(text, SLICE("{{"))) + 2 < text.length;
         text = slice_skip(text, plain + strlen("{{0}}"))) {
        writer_put(out, slice_head(text, plain));
        size_t field = (size_t)(text.data[plain + 2] - '0');
        if (field < field_count)
            writer_put_markup_text(out, fields[field]);
    }
    writer_put(out, text);
}

void template_write(Slice templates, const char *part, const Slice *fields, size_t field_count, Writer *out) {
    template_fill(template_part(templates, part), fields, field_count, out);
}
