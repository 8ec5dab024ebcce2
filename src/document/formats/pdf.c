#include "document/formats/pdf.h"

#include "document/formats/extract.h"
#include "document/formats/pdf_markup.h"
#include "document/formats/pdf_plan.h"
#include "document/formats/pdf_text.h"
#include "document/formats/picture.h"
#include "document/formats/template.h"
#include "media/jobs/launch.h"

#include <stdio.h>

static PdfFile pdf_at(const FormatFile *file, const FileInfo *info) {
    PdfOrigin origin = file->format == &format_presentation ? FROM_PRESENTATION : FROM_PDF;
    return pdf_file_at(file->path, info, file->format == &format_manuscript ? FROM_TEXT : origin,
                       file->helpers.asker);
}

static PdfFile pdf_of(const FormatFile *file) {
    return pdf_at(file, &file->info);
}

static bool fail(const FormatFile *file, PdfFault fault, Markup *markup) {
    Writer cause = writer_in(file->memory);
    pdfs_write_fault(file->helpers.pdfs, fault, &cause);
    writer_put_byte(&cause, '\0');
    markup->cause =
        cause.overflowed ? N_("there is not enough memory") : writer_keep(&cause, file->memory).data;
    return false;
}

static Slice title_by_name(const FormatFile *file) {
    return extract_title_from_name(file->name, NAME_HAS_EXTENSION, file->memory);
}

/* It stands in until the helper has answered. */
static bool write_waiting(const FormatFile *file, bool is_being_converted, Markup *markup) {
    PdfFile pdf = pdf_of(file);
    char percent[8];
    snprintf(percent, sizeof percent, "%d", is_being_converted ? pdfs_percent(file->helpers.pdfs, &pdf) : 0);
    Slice title = title_by_name(file);
    Writer html = format_begin_html(file);
    TEMPLATE_WRITE(file->templates, &html, is_being_converted ? "pdf-converting" : "pdf-opening", title,
                   slice_of(percent));
    format_end_html(file, &html, markup);
    markup->viewing.state = is_being_converted ? VIEWING_IS_PREPARING : VIEWING_IS_OPENING;
    return true;
}

static Viewing write_pages(const FormatFile *file, const PdfSurvey *survey, PdfTarget target, Writer *html) {
    bool turns = !file->is_framed && !file->look.shows_all_pages &&
                 (pdf_survey_is_slides(survey, file->viewport) || file->look.is_slide);
    bool has_target = !target.is_unknown && target.page <= survey->page_count;
    target.page = int_clamp(target.page, turns, survey->page_count);
    Viewing viewing =
        turns ? pdf_write_slide(file, survey, &target, html) : pdf_write_column(file, survey, &target, html);
    viewing.turns = turns;
    viewing.has_target = has_target;
    return viewing;
}

/* A screen shows the first pages of a long file before it knows the shapes of the rest. */
static PdfAnswer ask_for_survey(const FormatFile *file, const PdfFile *pdf) {
    Pdfs *pdfs = file->helpers.pdfs;
    int page = file->fragment.length ? pdf_target_stated_page(file->fragment) : 1;
    bool may_preview = !pdfs->jobs->waits && page >= 1 && page <= PDF_PREVIEWED_PAGES;
    if (!may_preview || !pdfs_recall(pdfs, pdf, PDF_SURVEY, 0).is_pending)
        return pdfs_ask(pdfs, pdf, PDF_SURVEY, 0, SLICE(""));
    PdfAnswer preview = pdfs_ask(pdfs, pdf, PDF_PREVIEW, 0, SLICE(""));
    if (pdf_survey_read(preview.text).page_count > PDF_PREVIEWED_PAGES)
        pdfs_ask(pdfs, pdf, PDF_SURVEY, 0, SLICE(""));
    return preview;
}

static bool convert(const FormatFile *file, Markup *markup) {
    PdfFile pdf = pdf_of(file);
    markup->is_own = true;
    if (file->part) {
        markup->failure = LOAD_UNSHOWABLE;
        return false;
    }
    if (!file->helpers.pdfs)
        return write_waiting(file, false, markup);
    if (tiles_sharpness(file->helpers.pdfs->tiles, file->viewport) == 0)
        return fail(file, PDF_NO_ROOM, markup);
    PdfAnswer answer = ask_for_survey(file, &pdf);
    if (answer.is_pending)
        return write_waiting(file, answer.is_being_converted, markup);
    PdfSurvey survey = pdf_survey_read(arena_copy(file->memory, answer.text));
    if (answer.fault || !survey.page_count)
        return fail(file, answer.fault ? answer.fault : PDF_DAMAGED, markup);

    bool is_contents = slice_is(file->fragment, CONTENTS_FRAGMENT);
    PdfTarget target =
        is_contents ? (PdfTarget){0} : pdf_target_find(file->helpers.pdfs, &pdf, file->fragment);
    PdfAnswer outline =
        is_contents ? pdfs_ask(file->helpers.pdfs, &pdf, PDF_OUTLINE, 0, SLICE("")) : (PdfAnswer){0};
    int page = int_clamp(target.page, 1, survey.page_count);
    bool reflows = file->wants_reflow && !is_contents;
    PdfAnswer words =
        reflows ? pdfs_ask(file->helpers.pdfs, &pdf, PDF_WORDS, page, SLICE("")) : (PdfAnswer){0};
    if (target.is_pending || outline.is_pending || words.is_pending)
        return write_waiting(file, false, markup);
    if (outline.fault)
        return fail(file, outline.fault, markup);

    Slice title = survey.title.length && pdf.origin == FROM_PDF ? survey.title : title_by_name(file);
    Writer html = format_begin_html(file);
    TEMPLATE_WRITE(file->templates, &html, "parts", title,
                   slice_of(is_contents || words.text.length ? "" : "desk"));
    markup->viewing.has_target = true;
    if (is_contents)
        pdf_write_contents(file, outline.text, survey.page_count, &html);
    else if (words.text.length)
        markup->viewing = pdf_write_text(file, words.text, page, survey.page_count, &html);
    else
        markup->viewing = write_pages(file, &survey, target, &html);
    markup->tiled = pdf;
    markup->tiled_pages = int_max(survey.page_count, pdf_plan_count_pages(survey.plan));
    markup->viewing.part_count = survey.page_count;
    markup->viewing.is_slideshow = pdf_survey_is_slides(&survey, file->viewport);
    format_end_html(file, &html, markup);
    return true;
}

static Slice read_words(const FormatFile *file, const PdfFile *pdf) {
    int page_count =
        pdf_survey_read(pdfs_ask(file->helpers.pdfs, pdf, PDF_SURVEY, 0, SLICE("")).text).page_count;
    Writer words = writer_in(file->memory);
    for (int page = 1; page <= page_count && !words.overflowed; page++) {
        PdfAnswer answer = pdfs_ask(file->helpers.pdfs, pdf, PDF_WORDS, page, SLICE(""));
        if (answer.is_pending)
            break;
        for (size_t i = 0; i < answer.text.length; i++)
            writer_put_byte(&words, (char)(answer.text.data[i] == '\n' ? ' ' : answer.text.data[i]));
        writer_put_byte(&words, PAGE_BREAK);
    }
    return writer_keep(&words, file->memory);
}

static PdfAnswer ask_first(const FormatFile *file, const PdfFile *pdf) {
    return pdfs_ask(file->helpers.pdfs, pdf, pdf->origin == FROM_PDF ? PDF_PREVIEW : PDF_CONVERSION, 0,
                    SLICE(""));
}

/* Its owner has chosen its name. The title inside is often that of the template that it was made from. */
static Extract extract(const FormatFile *file) {
    Extract extract = {.title = SLICE(""), .text = SLICE("")};
    char path[LIMIT_URL_BYTES];
    FileInfo info;
    string_set(path, sizeof path, slice_of(file->path));
    if (!file->helpers.pdfs || file->part || set_find(file->reader.set, path, &info) != LOAD_OK)
        return extract;
    PdfFile pdf = pdf_at(file, &info);
    PdfAnswer first = ask_first(file, &pdf);
    extract.lacks_thumbnail = first.is_being_converted || first.fault;
    if (file->wants_words)
        extract.text = read_words(file, &pdf);
    return extract;
}

static bool prepare(const FormatFile *file) {
    PdfFile pdf = pdf_of(file);
    return ask_first(file, &pdf).is_pending;
}

/* Each page that fails says so. */
static Course find_course(const FormatFile *file, int part, int build) {
    PdfFile pdf = pdf_of(file);
    PdfAnswer answer = pdfs_ask(file->helpers.pdfs, &pdf, PDF_SURVEY, 0, SLICE(""));
    PdfSurvey survey = pdf_survey_read(answer.text);
    return (Course){answer.is_pending, survey.page_count, pdf_plan_find(survey.plan, part, build).staging};
}

static void check(const FormatFile *file) {
    Pdfs *pdfs = file->helpers.pdfs;
    PdfFile pdf = pdf_of(file);
    PdfSurvey survey = pdf_survey_read(pdfs_ask(pdfs, &pdf, PDF_SURVEY, 0, SLICE("")).text);
    pdf_plan_report_losses(file, survey.plan);
    for (int page = 1; page <= survey.page_count; page++) {
        pdfs_draw(pdfs, JOB_FOR_SCREEN, &pdf, page, (Size){16, 16}, (Rect){0, 0, 16, 16});
        jobs_wait_for_all(pdfs->jobs);
    }
}

/* Readers allow something before it. */
static bool has_pdf_header(Sample start) {
    enum { HEADER_WITHIN = 1024 };
    Slice head = slice_head(start.bytes, HEADER_WITHIN);
    return slice_starts_with(head, "%PDF-") || (slice_find(head, SLICE("\n%PDF-")) < head.length &&
                                                slice_find(head, SLICE(" obj")) < head.length);
}

static const Format without_poppler = {
    .kind = KIND_UNSHOWABLE,
    .refusal = LOAD_LACKS_PDF,
    .advice = N_("install the package placard-pdf, or save each page as a JPEG or PNG picture"),
};

static const Format without_impress = {
    .kind = KIND_UNSHOWABLE,
    .refusal = LOAD_LACKS_IMPRESS,
    .advice = N_("save it as a PDF, or install the package libreoffice-impress"),
};

static const Format without_writer = {
    .kind = KIND_UNSHOWABLE,
    .refusal = LOAD_LACKS_WRITER,
    .advice = N_("save it as a PDF, or install the package libreoffice-writer"),
};

static bool is_presentation(Sample start) {
    return format_is_office_package(start, "ppt/", "presentation");
}

static bool is_manuscript(Sample start) {
    return format_is_office_package(start, "word/", "text") || slice_starts_with(start.bytes, "{\\rtf");
}

static const Format *stand_in(const Format *format) {
    if (!launch_can_find(PDF_HELPER))
        return &without_poppler;
    if (format == &format_presentation && !office_is_installed("libsdlo.so"))
        return &without_impress;
    if (format == &format_manuscript && !office_is_installed("libswlo.so"))
        return &without_writer;
    return format;
}

const Format format_pdf = {
    .media_types = "application/pdf application/x-pdf",
    .extensions = "pdf",
    .recognise = has_pdf_header,
    .role = ROLE_DECK,
    .viewer = {PAGING_PARTS, .is_pixels = true, .prepare = prepare, .check = check,
               .find_course = find_course},
    .stand_in = stand_in,
    .convert = convert,
    .extract = extract,
};

const Format format_presentation = {
    .media_types = "application/vnd.ms-powerpoint *.presentation *.slideshow",
    .extensions = "pptx ppt ppsx pps pptm ppsm potx odp otp",
    .recognise = is_presentation,
    .role = ROLE_DECK,
    .viewer = {PAGING_PARTS, .is_pixels = true, .is_slow_to_prepare = true, .prepare = prepare,
               .check = check, .find_course = find_course},
    .stand_in = stand_in,
    .convert = convert,
    .extract = extract,
};

const Format format_manuscript = {
    .media_types =
        "application/msword application/rtf text/rtf *wordprocessingml.document *opendocument.text",
    .extensions = "docx doc docm dotx odt ott rtf",
    .recognise = is_manuscript,
    .role = ROLE_DECK,
    .viewer = {PAGING_PARTS, .is_pixels = true, .is_slow_to_prepare = true, .prepare = prepare,
               .check = check, .find_course = find_course},
    .stand_in = stand_in,
    .convert = convert,
    .extract = extract,
};
