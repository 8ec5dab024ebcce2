#include "document/formats/pdf_survey.h"

#include "base/limits.h"
#include "sources/sets/path.h"

#include <math.h>

static double cut_length(Slice *line) {
    const double longest = 1e6;
    Slice field = slice_cut(line, '\t');
    double length = 0;
    slice_cut_number(&field, &length);
    return fmax(1, fmin(longest, length));
}

int pdf_survey_cut_run(Slice *runs, Paper *paper) {
    Slice line = slice_cut(runs, '\n');
    int count;
    if (!slice_to_integer(slice_cut(&line, '\t'), 0, LIMIT_PDF_PAGES, &count))
        return 0;
    paper->width = cut_length(&line);
    paper->height = cut_length(&line);
    return count;
}

/* A4, A5, Letter or Legal. */
static bool is_like_paper(Paper paper) {
    static const Paper sizes[] = {{595, 842}, {420, 595}, {612, 792}, {612, 1008}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        if (fabs(paper.width - sizes[i].width) < 3 && fabs(paper.height - sizes[i].height) < 3)
            return true;
    return false;
}

PdfSurvey pdf_survey_read(Slice answer) {
    Slice head = slice_cut(&answer, '\n');
    PdfSurvey survey = {.has_outline = slice_is(slice_cut(&head, '\t'), "1"),
                        .is_wide = true,
                        .is_upright = true,
                        .runs = answer};
    survey.title = pdf_title_if_meant(head);
    Paper paper;
    for (int count; (count = pdf_survey_cut_run(&answer, &paper));) {
        survey.page_count += count;
        survey.length += count * paper.height / paper.width;
        survey.is_wide &= paper.width > paper.height;
        survey.is_upright &= paper.width <= paper.height;
        survey.is_printed |= is_like_paper(paper);
        if (survey.page_count > LIMIT_PDF_PAGES)
            return (PdfSurvey){0};
    }
    survey.plan = answer;
    return survey;
}

/* Pages of text would be too small to read, and would turn under their reader. */
bool pdf_survey_is_slides(const PdfSurvey *survey, Size screen) {
    bool is_for_reading = survey->is_printed && survey->page_count > 1 && !survey->plan.length;
    return survey->is_wide || slice_starts_with(survey->plan, "deck") ||
           (survey->is_upright && screen.height > screen.width && !is_for_reading);
}

Paper pdf_survey_paper(const PdfSurvey *survey, int page) {
    Slice runs = survey->runs;
    Paper paper = {1, 1};
    for (int count; page > 0 && (count = pdf_survey_cut_run(&runs, &paper));)
        page -= count;
    return paper;
}

Slice pdf_title_if_meant(Slice title) {
    static const char *const starts[] = {"Microsoft Word - ", "Microsoft PowerPoint - ", "PowerPoint",
                                         "untitled"};
    title = slice_trim(title);
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (slice_starts_with(title, starts[i]))
            return SLICE("");
    Slice stem = title;
    while (stem.length && (ascii_is_digit(stem.data[stem.length - 1]) || stem.data[stem.length - 1] == ' '))
        stem.length--;
    bool is_default =
        slice_word_index(stem, "document presentation slide book layout title (anonymous) unknown") >= 0 ||
        slice_ends_with(title, " PowerPoint");
    bool is_file_name =
        slice_word_index(path_extension(title),
                         "pdf doc docx ppt pptx xls xlsx odt odp rtf indd qxd ai cdr dvi tex") >= 0;
    return is_default || is_file_name ? SLICE("") : title;
}
