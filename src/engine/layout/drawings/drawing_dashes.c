#include "engine/layout/drawings/drawing_dashes.h"

#include "engine/layout/drawings/drawing_outline.h"
#include "engine/style/sheets/css_scanner.h"
#include "engine/style/values/quantity.h"

static double length_of_outline(const DrawnElement *drawn) {
    Writer corners = writer_in(drawn->layout->scratch);
    return drawing_write_outline(drawn->layout->tree, drawn->element, (Matrix){1, 0, 0, 1, 0, 0}, &corners);
}

static void write_lengths(const DrawnElement *drawn, const char *property, double scale) {
    Slice stated = drawing_style_value(drawn, property);
    if (!stated.length || (scale == 1 && slice_find_byte(stated, '(') == stated.length))
        return;
    char plain[256], scaled[256];
    Writer value = writer_over(plain, sizeof plain), lengths = writer_over(scaled, sizeof scaled);
    DrawnElement apart = *drawn;
    apart.out = &value;
    drawing_style_write_value(&apart, stated);
    float em = drawn->style->font_size.pixels / drawn->style->zoom;
    Units units = {.font_size = em, .root_font_size = em, .zoom = 1};
    for (Slice rest = writer_text(&value); !css_is_finished(rest); css_take_delimiter(&rest, ',')) {
        Quantity length;
        if (!quantity_parse(&rest, &units, &length) || length.has_percent)
            return;
        writer_format(&lengths, " %g", (length.has_length ? length.pixels : length.number) * scale);
    }
    writer_format(drawn->out, "%s:%s;", property, writer_string(&lengths));
}

void drawing_dashes_write(const DrawnElement *drawn) {
    double stated = drawing_number(drawn->layout->tree, drawn->element, "pathLength", 0);
    double scale = stated > 0 ? length_of_outline(drawn) / stated : 1;
    write_lengths(drawn, "stroke-dasharray", scale);
    write_lengths(drawn, "stroke-dashoffset", scale);
}
