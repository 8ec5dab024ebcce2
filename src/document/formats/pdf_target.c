#include "document/formats/pdf_target.h"

/* NULL data if it is not among them. */
static Slice parameter(Slice parameters, const char *name) {
    while (parameters.length) {
        Slice value = slice_cut(&parameters, '&');
        if (slice_is(slice_cut(&value, '='), name))
            return value;
    }
    return (Slice){0};
}

static Slice before_hit(Slice fragment) {
    return slice_head(fragment, slice_find(fragment, SLICE(SEARCH_HIT_PREFIX)));
}

static int number_of(Slice text, int most) {
    double number = 0;
    slice_cut_number(&text, &number);
    return number > most ? most : int_max(0, number > 0 ? (int)number : 0);
}

int pdf_target_stated_page(Slice fragment) {
    return number_of(parameter(before_hit(fragment), "page"), LIMIT_PDF_PAGES + 1);
}

static void read_place(Slice parameters, PdfTarget *target) {
    Slice view = parameter(parameters, "view");
    target->page = pdf_target_stated_page(parameters);
    target->build = number_of(parameter(parameters, "build"), LIMIT_PDF_PAGES);
    if (slice_is(slice_cut(&view, ','), "FitH"))
        target->top = number_of(view, INT16_MAX);
}

static void read_hits(Slice lines, PdfTarget *target) {
    if (lines.length)
        target->page = number_of(slice_cut(&lines, '\n'), LIMIT_PDF_PAGES);
    while (lines.length && target->hit_count < COUNT_OF(target->hits)) {
        Slice line = slice_cut(&lines, '\n');
        int sides[4];
        for (size_t i = 0; i < COUNT_OF(sides); i++)
            sides[i] = number_of(slice_cut(&line, '\t'), PDF_UNITS);
        target->hits[target->hit_count++] = (Rect){sides[0], sides[1], sides[2], sides[3]};
    }
}

PdfTarget pdf_target_find(Pdfs *pdfs, const PdfFile *file, Slice fragment) {
    PdfTarget target = {0};
    Slice parameters = before_hit(fragment);
    Slice words = slice_skip(fragment, parameters.length + strlen(SEARCH_HIT_PREFIX));
    Slice name = slice_find_byte(parameters, '=') < parameters.length ? parameter(parameters, "nameddest")
                                                                      : parameters;
    PdfAnswer answer = {0};
    read_place(parameters, &target);
    if (name.length) {
        answer = pdfs_ask(pdfs, file, PDF_PLACE, 0, name);
        read_place(slice_skip(answer.text, strlen("#")), &target);
        target.is_unknown = !target.page;
    } else if (words.length) {
        answer = pdfs_ask(pdfs, file, PDF_HIT, target.page, words);
        read_hits(answer.text, &target);
    }
    target.is_pending = answer.is_pending;
    return target;
}
