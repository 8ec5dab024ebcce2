#include "document/formats/pdf_markup.h"

#include "document/formats/pdf_plan.h"
#include "document/formats/picture.h"
#include "document/formats/template.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

/* Room for one field of a template. */
typedef struct {
    char buffer[160];
} Field;

__attribute__((format(printf, 2, 3))) static Slice field_of(Field *field, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(field->buffer, sizeof field->buffer, format, arguments);
    va_end(arguments);
    return slice_of(field->buffer);
}

#define FIELD(...) field_of(&(Field){{0}}, __VA_ARGS__)

static double percent_of(int units) {
    return 100.0 * units / PDF_UNITS;
}

static void write_hits(const FormatFile *file, const PdfTarget *target, Writer *html) {
    for (const Rect *hit = target->hits; hit < target->hits + target->hit_count; hit++)
        TEMPLATE_WRITE(file->templates, html, "pdf-hit",
                       FIELD("left:%.2f%%;top:%.2f%%;width:%.2f%%;height:%.2f%%", percent_of(hit->x),
                             percent_of(hit->y), percent_of(hit->width), percent_of(hit->height)));
}

/* An element with the fragment for its id, so that a PDF is scrolled to its target like any other page. */
static void write_anchor(const FormatFile *file, const PdfTarget *target, Paper paper, Writer *html) {
    double top =
        target->hit_count ? percent_of(target->hits[0].y) : 100 * fmin(1, target->top / paper.height);
    /* A heading stays clear of the controls, and a hit is seen with what leads up to it. */
    const char *above = target->top > 0 && file->look.has_controls ? "2.5rem" : "0px";
    Slice style = FIELD("top:calc(%.2f%% - %s)", top, target->hit_count ? "33vh" : above);
    TEMPLATE_WRITE(file->templates, html, "pdf-anchor", file->fragment, style);
}

/* As a picture has one, for fitting a slide to the screen. */
static NaturalSize natural_size(Paper paper) {
    /* Fine enough to keep its shape, and like a screen's, so that it may be magnified as far as a photo. */
    const double longer_side = 3000;
    double scale = longer_side / fmax(paper.width, paper.height);
    return (NaturalSize){.width = (int)fmax(1, round(paper.width * scale)),
                         .height = (int)fmax(1, round(paper.height * scale))};
}

static void write_slide_controls(const FormatFile *file, const PdfSurvey *survey, int page, Writer *html) {
    if (survey->has_outline && survey->page_count > 1)
        TEMPLATE_WRITE_PLAIN(file->templates, html, "pdf-to-contents");
    if (survey->page_count > 1)
        TEMPLATE_WRITE(file->templates, html, "pdf-turner", FIELD("%d", page),
                       FIELD("%d", survey->page_count), slice_of(page > 1 ? "" : "end"),
                       slice_of(page < survey->page_count ? "" : "end"));
}

/* A search has read each slide at its last step, and a still picture shows one at rest. */
static PlanStep choose_step(const FormatFile *file, const PdfSurvey *survey, const PdfTarget *target) {
    PlanStep step =
        pdf_plan_find(survey->plan, target->page, target->hit_count ? target->page : target->build);
    step = file->look.is_slide || file->look.has_controls ? step : pdf_plan_settle(survey->plan, step);
    step.slide = int_min(step.slide, survey->page_count);
    return step;
}

Viewing pdf_write_slide(const FormatFile *file, const PdfSurvey *survey, const PdfTarget *target,
                        Writer *html) {
    PlanStep step = choose_step(file, survey, target);
    Viewing place = picture_place(file, natural_size(pdf_survey_paper(survey, step.slide)));
    char style[PICTURE_STYLE_BYTES];
    place.part = step.slide;
    place.staging = step.staging;
    TEMPLATE_WRITE(file->templates, html, "pdf-slide", picture_style(file, place.place, style),
                   FIELD("%d", step.page));
    pdf_plan_write_media(file, survey->plan, step.page, html);
    write_hits(file, target, html);
    TEMPLATE_WRITE_PLAIN(file->templates, html, "pdf-page-end");
    if (file->look.scale > 0)
        return place;
    if (file->look.caption.length)
        TEMPLATE_WRITE(file->templates, html, "caption", file->look.caption);
    if (file->look.has_controls && !step.staging.is_exhibit)
        write_slide_controls(file, survey, step.slide, html);
    return place;
}

/* The parts for each page are looked up once, since there may be thousands. */
static void write_pages(const FormatFile *file, const PdfSurvey *survey, const PdfTarget *target,
                        Writer *html) {
    Slice start = template_part(file->templates, "pdf-page"),
          count = template_part(file->templates, "pdf-count"),
          end = template_part(file->templates, "pdf-page-end"), runs = survey->runs;
    Slice total = FIELD("%d", survey->page_count);
    Paper paper;
    for (int page = 1, run; (run = pdf_survey_cut_run(&runs, &paper));) {
        Slice shape = FIELD("aspect-ratio:%.3f/%.3f", paper.width, paper.height);
        for (; run > 0; run--, page++) {
            const Slice fields[] = {shape, FIELD("%d", page), total};
            template_fill(start, fields, COUNT_OF(fields), html);
            if (page == target->page) {
                write_hits(file, target, html);
                write_anchor(file, target, paper, html);
            }
            if (file->look.has_controls && survey->page_count > 1)
                template_fill(count, fields, COUNT_OF(fields), html);
            template_fill(end, fields, COUNT_OF(fields), html);
        }
    }
}

Viewing pdf_write_column(const FormatFile *file, const PdfSurvey *survey, const PdfTarget *target,
                         Writer *html) {
    const double usual_limit = 8, usable_height = 0.9 * LIMIT_PAGE_PIXELS;
    double most = fmin(usual_limit, usable_height / (survey->length * file->viewport.width));
    double scale = fmin(most, file->look.scale > 0 ? file->look.scale : 1);
    TEMPLATE_WRITE(file->templates, html, "pdf-column", FIELD("width:%.3f%%", 100 * scale));
    if (file->look.has_controls && survey->has_outline)
        TEMPLATE_WRITE_PLAIN(file->templates, html, "pdf-to-contents");
    write_pages(file, survey, target, html);
    return (Viewing){.part = target->page, .usual_scale = 1, .largest_scale = fmax(1, most)};
}

void pdf_write_contents(const FormatFile *file, Slice outline, int page_count, Writer *html) {
    TEMPLATE_WRITE_PLAIN(file->templates, html, "contents");
    Slice with_link = template_part(file->templates, "contents-entry"),
          without_link = template_part(file->templates, "contents-heading");
    while (outline.length) {
        Slice line = slice_cut(&outline, '\n');
        Slice depth = slice_cut(&line, '\t'), url = slice_cut(&line, '\t');
        int page = pdf_target_stated_page(slice_skip(url, strlen("#")));
        const Slice fields[] = {depth, url, line, page ? FIELD("%d", page) : SLICE("")};
        /* Behind a presentation's slides lie their builds. */
        if (page <= page_count)
            template_fill(url.length ? with_link : without_link, fields, COUNT_OF(fields), html);
    }
}
