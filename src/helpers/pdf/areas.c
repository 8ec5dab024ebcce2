#include "helpers/pdf/areas.h"

#include "base/limits.h"
#include "base/utf8.h"
#include "engine/layout/drawings/drawing_links.h"
#include "helpers/pdf/actions.h"
#include "helpers/pdf/fields.h"
#include "helpers/pdf/reader.h"
#include "media/pictures/pdf_protocol.h"

#include <math.h>

typedef struct {
    const Structure *structure;
    PopplerPage *page;
    PageShape shape;
    char *text; /* only for labels */
    PopplerRectangle *letters;
    guint letter_count;
    size_t written;
} Sheet;

static Sheet open_sheet(const Structure *structure, int page) {
    return (Sheet){.structure = structure,
                   .page = structure->poppler_document_get_page(structure->document, page - 1),
                   .shape = reader_page_shape(page)};
}

static void close_sheet(const Sheet *sheet) {
    (sheet->structure->g_free)(sheet->text);
    (sheet->structure->g_free)(sheet->letters);
    if (sheet->page)
        (sheet->structure->g_object_unref)(sheet->page);
}

static int units_of(double share) {
    return (int)round(PDF_UNITS * fmax(0, fmin(1, share)));
}

/* Poppler measures these from the foot of the page. */
static Rect rect_of(const Sheet *sheet, const PopplerRectangle *area) {
    return rect_from_edges(units_of(fmin(area->x1, area->x2) / sheet->shape.width),
                           units_of(1 - fmax(area->y1, area->y2) / sheet->shape.height),
                           units_of(fmax(area->x1, area->x2) / sheet->shape.width),
                           units_of(1 - fmin(area->y1, area->y2) / sheet->shape.height));
}

typedef void (*LinkWriter)(const Sheet *sheet, Rect rect, Slice url, Writer *out);

static void write_each_link(Sheet *sheet, int page, LinkWriter write_link, Writer *out) {
    GList *links = sheet->page ? sheet->structure->poppler_page_get_link_mapping(sheet->page) : NULL;
    const GList *last = links;
    while (last && last->next)
        last = last->next;
    /* They come in reverse. */
    for (const GList *entry = last; entry; entry = entry->prev) {
        const PopplerLinkMapping *link = entry->data;
        char buffer[LIMIT_URL_BYTES];
        Writer url = writer_over(buffer, sizeof buffer);
        Rect rect = rect_of(sheet, &link->area);
        if (link->action)
            action_write_url(sheet->structure, link->action, page, &url);
        if (!url.length || url.overflowed || rect_is_empty(rect))
            continue;
        write_link(sheet, rect, writer_text(&url), out);
        writer_put_byte(out, '\n');
        sheet->written++;
    }
    sheet->structure->poppler_page_free_link_mapping(links);
}

static void write_hotspot(const Sheet *sheet, Rect rect, Slice url, Writer *out) {
    if (!sheet->written)
        writer_put_string(out, DRAWING_SHAPE "\n");
    writer_put_string(out, "0\t");
    field_write(url, out);
    writer_format(out, "\t%d,%d %d,%d %d,%d %d,%d", rect.x, rect.y, rect_right(rect), rect.y,
                  rect_right(rect), rect_bottom(rect), rect.x, rect_bottom(rect));
}

void areas_write_links(const Structure *structure, int page, Writer *out) {
    Sheet sheet = open_sheet(structure, page);
    write_each_link(&sheet, page, write_hotspot, out);
    close_sheet(&sheet);
}

static void write_label(const Sheet *sheet, Rect rect, Slice url, Writer *out) {
    (void)url;
    Slice rest = slice_of(sheet->text ? sheet->text : "");
    for (guint i = 0; i < sheet->letter_count && rest.length; i++) {
        const PopplerRectangle *letter = &sheet->letters[i];
        const char *start = rest.data;
        utf8_cut(&rest);
        Point middle = {units_of((letter->x1 + letter->x2) / 2 / sheet->shape.width),
                        units_of((letter->y1 + letter->y2) / 2 / sheet->shape.height)};
        if (rect_contains(rect, middle))
            field_write(slice_between(start, rest.data), out);
    }
}

void areas_write_labels(const Structure *structure, int page, Writer *out) {
    Sheet sheet = open_sheet(structure, page);
    if (sheet.page &&
        structure->poppler_page_get_text_layout(sheet.page, &sheet.letters, &sheet.letter_count))
        sheet.text = structure->poppler_page_get_text(sheet.page);
    write_each_link(&sheet, page, write_label, out);
    close_sheet(&sheet);
}

static bool write_hit_on(const Structure *structure, int page, Slice words, Writer *out) {
    char wanted[sizeof((PdfQuestion){0}.text)];
    string_set(wanted, sizeof wanted, words);
    Sheet sheet = open_sheet(structure, page);
    PopplerFindFlags flags = POPPLER_FIND_IGNORE_DIACRITICS | POPPLER_FIND_MULTILINE;
    GList *hits =
        sheet.page ? structure->poppler_page_find_text_with_options(sheet.page, wanted, flags) : NULL;
    bool is_found = hits;
    if (is_found)
        writer_format(out, "%d\n", page);
    for (const GList *hit = hits; hit; hit = hit->next) {
        Rect rect = rect_of(&sheet, hit->data);
        writer_format(out, "%d\t%d\t%d\t%d\n", rect.x, rect.y, rect.width, rect.height);
    }
    structure->g_list_free_full(hits, (GDestroyNotify)structure->poppler_rectangle_free);
    close_sheet(&sheet);
    return is_found;
}

void areas_write_hit(const Structure *structure, int named_page, Slice words, Writer *out) {
    /* A page that is named is where the hit is, so no other is searched. */
    int last_page = named_page ? named_page : reader_page_count();
    Slice rest = words;
    const Slice tries[] = {words, slice_cut_word(&rest)};
    for (size_t i = 0; i < COUNT_OF(tries) && tries[i].length; i++)
        for (int page = int_max(1, named_page); page <= last_page; page++)
            if (write_hit_on(structure, page, tries[i], out))
                return;
}
