#include "document/formats/pdf_plan.h"

#include "document/formats/template.h"
#include "sources/sets/content.h"

/* Takes the next line of that kind, without its first field. False when there is none. */
static bool cut_line(Slice *plan, const char *kind, Slice *line) {
    while (plan->length) {
        *line = slice_cut(plan, '\n');
        if (slice_is(slice_cut(line, '\t'), kind))
            return true;
    }
    return false;
}

static int cut_number(Slice *line, int least, int most) {
    int number = 0;
    slice_to_integer(slice_cut(line, '\t'), least, most, &number);
    return number;
}

static PlanStep read_step(Slice line) {
    enum { LONGEST_TRANSITION = 60000 };
    PlanStep step = {0};
    Staging *staging = &step.staging;
    staging->build = step.page = cut_number(&line, 1, LIMIT_PDF_PAGES);
    step.slide = cut_number(&line, 1, LIMIT_PDF_PAGES);
    staging->next_build = cut_number(&line, 0, LIMIT_PDF_PAGES);
    staging->time = cut_number(&line, 0, INT32_MAX);
    staging->shares = cut_number(&line, 0, LIMIT_SLIDE_STEPS);
    int flags = cut_number(&line, 0, INT32_MAX);
    staging->advances_on_tap = flags & STEP_ADVANCES_ON_TAP;
    staging->is_passing = flags & STEP_IS_PASSING;
    staging->awaits_media = flags & STEP_AWAITS_MEDIA;
    staging->entrance.kind = (TransitionKind)cut_number(&line, 0, TRANSITION_PUSH_DOWN);
    staging->entrance.milliseconds = cut_number(&line, 0, LONGEST_TRANSITION);
    return step;
}

static PlanStep find_step(Slice plan, int slide, int build) {
    PlanStep first = {0};
    for (Slice line; cut_line(&plan, "step", &line);) {
        PlanStep step = read_step(line);
        if (!step.page || !step.slide)
            continue;
        if (build ? step.page == build : step.slide == slide)
            return step;
        if (step.slide == slide && !first.page)
            first = step;
    }
    return first.page ? first : (PlanStep){.slide = slide, .page = slide};
}

PlanStep pdf_plan_find(Slice plan, int slide, int build) {
    PlanStep step = find_step(plan, slide, build);
    Slice line = slice_cut(&plan, '\n');
    if (!slice_is(slice_cut(&line, '\t'), "deck"))
        return step;
    slice_cut(&line, '\t');
    int flags = cut_number(&line, 0, INT32_MAX);
    step.staging.loops = flags & DECK_LOOPS;
    step.staging.is_exhibit = flags & DECK_IS_KIOSK;
    return step;
}

PlanStep pdf_plan_settle(Slice plan, PlanStep step) {
    for (int i = 0; i < LIMIT_SLIDE_STEPS && step.staging.is_passing && step.staging.next_build; i++)
        step = pdf_plan_find(plan, step.slide, step.staging.next_build);
    return step;
}

int pdf_plan_count_pages(Slice plan) {
    int count = 0;
    for (Slice line; cut_line(&plan, "step", &line);)
        count = int_max(count, cut_number(&line, 1, LIMIT_PDF_PAGES));
    return count;
}

static double cut_percent(Slice *line) {
    return 100.0 * cut_number(line, -10 * PDF_UNITS, 10 * PDF_UNITS) / PDF_UNITS;
}

static void write_medium(const FormatFile *file, Slice line, Writer *html) {
    static const char *const parts[] = {[MEDIUM_VIDEO] = "slide-video",
                                        [MEDIUM_SOUND] = "slide-sound",
                                        [MEDIUM_ANIMATION] = "slide-animation"};
    int slide = cut_number(&line, 0, INT32_MAX), kind = cut_number(&line, 0, MEDIUM_ANIMATION);
    int flags = cut_number(&line, 0, INT32_MAX);
    char style_buffer[160], address_buffer[LIMIT_URL_BYTES];
    Writer style = writer_over(style_buffer, sizeof style_buffer);
    Writer address = writer_over(address_buffer, sizeof address_buffer);
    for (Slice sides = SLICE("left top width height"); sides.length;) {
        Slice side = slice_cut_word(&sides);
        writer_format(&style, "%.*s:%.2f%%;", SLICE_ARGUMENTS(side), cut_percent(&line));
    }
    int size = cut_number(&line, 0, INT32_MAX);
    if (size)
        content_write_member(line, (uint64_t)size, slide, &address);
    else
        writer_put(&address, line);
    /* One that loops is part of the picture, and a tap on it is a tap on the slide. */
    TEMPLATE_WRITE(file->templates, html, parts[kind], writer_text(&address), writer_text(&style),
                   slice_of(flags & MEDIUM_LOOPS ? "yes" : ""),
                   slice_of(flags & MEDIUM_IS_MUTED ? "yes" : ""));
}

void pdf_plan_write_media(const FormatFile *file, Slice plan, int page, Writer *html) {
    for (Slice line; cut_line(&plan, "medium", &line);)
        if (cut_number(&line, 1, LIMIT_PDF_PAGES) == page)
            write_medium(file, line, html);
}

void pdf_plan_report_losses(const FormatFile *file, Slice plan) {
    for (Slice line; cut_line(&plan, "loss", &line);)
        diagnostics_report(file->reader.diagnostics, SEVERITY_REMARK, &(Source){.name = slice_of(file->path)},
                           NULL, "%.*s", SLICE_ARGUMENTS(line));
}
