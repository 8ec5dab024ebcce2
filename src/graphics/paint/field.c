#include "graphics/paint/field.h"

#include "base/utf8.h"
#include "graphics/paint/words.h"

#include <math.h>

#define BULLET "\u2022"
#define HINT_COLOR 0xFF757575u
#define SELECTION_COLOR 0x663390FFu

typedef struct {
    const Typesetter *typesetter;
    const Style *style;
    const Fields *fields;
    Field *field; /* NULL if nobody has been at it */
    Rect room;
    int line_height;
    bool wraps, is_secret, is_rtl;
} Setting;

static bool starts_from_right(Slice text, bool otherwise) {
    for (text = slice_head(text, 64); text.length;) {
        uint32_t character = utf8_cut(&text);
        if (character >= 0xC0 || ascii_is_letter((char)character))
            return unicode_is_right_to_left(character);
    }
    return otherwise;
}

static Setting setting_of(const Painter *painter, const Box *box) {
    const Layout *layout = painter->list->layout;
    const Style *style = box_style(layout, box);
    const Fields *fields = layout_marks(layout)->fields;
    FieldType type = field_type(layout->tree, box->node);
    Setting setting = {&painter->typesetter,
                       style,
                       fields,
                       fields_find(fields, box->node),
                       area_snapped(box_content_area(box)),
                       int_max(1, length_round(style->font.line_height)),
                       type == FIELD_AREA,
                       type == FIELD_PASSWORD,
                       style->is_rtl};
    if (setting.field && !setting.is_secret)
        setting.is_rtl = starts_from_right(field_text(setting.field), style->is_rtl);
    if (!setting.wraps) {
        setting.room.y += (setting.room.height - setting.line_height) / 2;
        setting.room.height = setting.line_height;
    }
    return setting;
}

static double width_of(const Setting *setting, Slice text) {
    if (!setting->is_secret)
        return words_width(setting->typesetter, setting->style->font.id, text);
    int count = 0;
    for (; text.length; count++)
        utf8_cut(&text);
    return count * words_width(setting->typesetter, setting->style->font.id, SLICE(BULLET));
}

/* Where the next line starts. After the last, that is past the text's end. */
static size_t next_line(const Setting *setting, Slice text, size_t start) {
    Slice rest = slice_skip(text, start);
    if (!setting->wraps)
        return text.length + 1;
    size_t end = slice_find_byte(rest, '\n'), fitted = 0, word_start = 0;
    for (double width = 0; fitted < end;) {
        Slice after = slice_skip(rest, fitted);
        uint32_t character = utf8_cut(&after);
        width += width_of(setting, slice_between(rest.data + fitted, after.data));
        if (width > setting->room.width && fitted && character != ' ')
            return start + (word_start ? word_start : fitted);
        fitted = (size_t)(after.data - rest.data);
        word_start = character == ' ' ? fitted : word_start;
    }
    return start + end + 1;
}

static size_t start_of_line_with(const Setting *setting, size_t offset) {
    Slice text = field_text(setting->field);
    size_t start = slice_find_last_byte(slice_head(text, offset), '\n');
    start = start < offset && setting->wraps ? start + 1 : 0;
    for (size_t next; (next = next_line(setting, text, start)) <= offset;)
        start = next;
    return start;
}

static Slice line_from(const Setting *setting, Slice text, size_t start) {
    Slice line = slice_skip(slice_head(text, next_line(setting, text, start)), start);
    return slice_head(line, line.length - slice_ends_with(line, "\n"));
}

static double x_of(const Setting *setting, Slice line, size_t offset) {
    double along = width_of(setting, slice_head(line, offset)) - setting->field->shift;
    int side = setting->is_rtl ? rect_right(setting->room) - 1 : setting->room.x;
    if (setting->style->text_align == ALIGN_CENTER)
        along += fmax(0, setting->room.width - width_of(setting, line)) / 2;
    return setting->is_rtl ? side - along : side + along;
}

static void paint_line(const Setting *setting, const Canvas *canvas, Slice line, int y, Color color) {
    const FontMetrics *font = &setting->style->font;
    TextPen pen = {.font = font->id,
                   .color = color,
                   .x = x_of(setting, line, 0),
                   .is_rtl = setting->is_rtl,
                   .baseline = y + (setting->line_height - length_round(font->ascent + font->descent)) / 2 +
                               length_round(font->ascent)};
    if (!setting->is_secret)
        canvas_draw_text(canvas, setting->typesetter, &pen, line);
    for (; setting->is_secret && line.length; utf8_cut(&line))
        pen.x +=
            canvas_draw_text(canvas, setting->typesetter, &pen, SLICE(BULLET)) * (setting->is_rtl ? -1 : 1);
}

static void paint_caret(const Setting *setting, const Canvas *canvas, Slice line, size_t start, size_t next,
                        int y) {
    size_t caret = setting->fields->caret, anchor = setting->fields->anchor;
    int x = (int)x_of(setting, line, caret > start ? caret - start : 0);
    int other = (int)x_of(setting, line, anchor > start ? anchor - start : 0);
    if (caret != anchor)
        canvas_fill(canvas,
                    rect_from_edges(int_min(x, other), y, int_max(x, other), y + setting->line_height),
                    SELECTION_COLOR);
    else if (caret >= start && caret < next)
        canvas_fill(canvas, (Rect){x, y, 1 + setting->line_height / 24, setting->line_height},
                    setting->style->color);
}

void field_paint(const Painter *painter, const Canvas *canvas, const Box *box) {
    Setting setting = setting_of(painter, box);
    if (!setting.field || painter->only_asks)
        return;
    Canvas own = canvas_clipped(canvas, rect_intersection(setting.room, area_snapped(box->area)));
    Slice text = field_text(setting.field);
    const Layout *layout = painter->list->layout;
    if (text.length && field_type(layout->tree, box->node) > FIELD_AREA && layout->measurer->localise) {
        char buffer[64];
        Writer moment = writer_over(buffer, sizeof buffer);
        layout->measurer->localise(text, &moment);
        paint_line(&setting, &own, writer_text(&moment), setting.room.y, setting.style->color);
        return;
    }
    if (!text.length) {
        Setting plain = setting;
        plain.is_secret = false;
        paint_line(&plain, &own, tree_attribute(painter->list->layout->tree, box->node, NAME_placeholder),
                   setting.room.y, HINT_COLOR);
    }
    size_t start = setting.field->top;
    for (int y = setting.room.y; y < rect_bottom(setting.room) && start <= text.length;
         y += setting.line_height) {
        Slice line = line_from(&setting, text, start);
        size_t next = next_line(&setting, text, start);
        if (setting.fields->edited == box->node)
            paint_caret(&setting, &own, line, start, next, y);
        paint_line(&setting, &own, line, y, setting.style->color);
        start = next;
    }
}

static size_t offset_in_line(const Setting *setting, size_t start, double x) {
    enum { MOST_TRIED = 400 };
    Slice line = line_from(setting, field_text(setting->field), start), rest = line;
    size_t best = 0;
    for (int tried = 0; rest.length; tried++) {
        utf8_cut(&rest);
        size_t offset = tried < MOST_TRIED ? line.length - rest.length : line.length;
        if (fabs(x_of(setting, line, offset) - x) <= fabs(x_of(setting, line, best) - x))
            best = offset;
        if (offset == line.length)
            break;
    }
    return start + best;
}

size_t field_offset_at(const Painter *painter, const Box *box, Point point) {
    Setting setting = setting_of(painter, box);
    Slice text = field_text(setting.field);
    size_t start = setting.field->top;
    for (int y = setting.room.y + setting.line_height; y <= point.y && setting.wraps;
         y += setting.line_height)
        if ((start = next_line(&setting, text, start)) > text.length)
            return text.length;
    return offset_in_line(&setting, start, point.x);
}

size_t field_offset_beside(const Painter *painter, const Box *box, int direction) {
    Setting setting = setting_of(painter, box);
    Slice text = field_text(setting.field);
    size_t caret = setting.fields->caret, start = start_of_line_with(&setting, caret);
    double x = x_of(&setting, line_from(&setting, text, start), caret - start);
    if (direction < 0)
        return start ? offset_in_line(&setting, start_of_line_with(&setting, start - 1), x) : 0;
    start = next_line(&setting, text, start);
    return start > text.length ? text.length : offset_in_line(&setting, start, x);
}

void field_scroll_to_caret(const Painter *painter, const Box *box) {
    Setting setting = setting_of(painter, box);
    Field *field = setting.field;
    size_t caret = setting.fields->caret;
    if (!setting.wraps) {
        double before = width_of(&setting, slice_head(field_text(field), caret)),
               room = setting.room.width - 2;
        double most = fmin(before, fmax(0, width_of(&setting, field_text(field)) - room));
        field->shift = (float)fmax(before - room, fmin(most, field->shift));
        return;
    }
    size_t own = start_of_line_with(&setting, caret), least = own;
    for (int rows = setting.room.height / setting.line_height; rows > 1 && least > field->top; rows--)
        least = start_of_line_with(&setting, least - 1);
    field->top = least;
}
