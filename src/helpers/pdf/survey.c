#include "helpers/pdf/survey.h"

#include "base/limits.h"
#include "helpers/pdf/fields.h"
#include "helpers/pdf/reader.h"
#include "media/pictures/plan_protocol.h"

/* Only the file's last lines are looked at, and only if they are comments. */
static Slice find_plan(Slice bytes) {
    enum { TAIL = 64 };
    size_t tail = bytes.length > TAIL ? bytes.length - TAIL : 0;
    const char *end = bytes.data + tail + slice_find(slice_skip(bytes, tail), SLICE("\nstartxref"));
    for (const char *line = end;
         (line = memrchr(bytes.data, '\n', (size_t)(line - bytes.data))) && line[1] == '%';)
        if (slice_starts_with(slice_between(line, end), PLAN_MARK))
            return slice_between(line + strlen(PLAN_MARK), end);
    return SLICE("");
}

static int count_slides(Slice plan) {
    int count = reader_page_count();
    if (slice_is(slice_cut(&plan, '\t'), "%deck"))
        slice_to_integer(slice_cut(&plan, '\t'), 1, count, &count);
    return count;
}

static void write_run(int count, PageShape shape, Writer *out) {
    writer_format(out, "%d\t%.3f\t%.3f\n", count, shape.width, shape.height);
}

/* Returns whether some page has a time or a transition. */
static bool write_runs(int pages, int last_read, Writer *out) {
    PageShape run = reader_page_shape(1);
    int count = 0;
    bool has_plan = false;
    for (int page = 1; page <= pages; page++, count++) {
        PageShape shape = page <= last_read ? reader_page_shape(page) : run;
        has_plan |= shape.seconds > 0 || shape.transition.kind;
        /* One that is missing keeps its place, and says so when it is drawn. */
        if (!(shape.width > 0 && shape.height > 0) ||
            (shape.width == run.width && shape.height == run.height))
            continue;
        write_run(count, run, out);
        run = shape;
        count = 0;
    }
    write_run(count, run, out);
    return has_plan;
}

static void write_own_steps(int pages, Writer *out) {
    for (int page = 1; page <= pages; page++) {
        PageShape shape = reader_page_shape(page);
        writer_format(out, "step\t%d\t%d\t0\t%.0f\t1\t0\t%d\t%d\n", page, page, 1000 * shape.seconds,
                      shape.transition.kind, shape.transition.milliseconds);
    }
}

PdfFault survey_write(Slice bytes, int last_read, Writer *out) {
    Slice plan = find_plan(bytes);
    int pages = count_slides(plan);
    if (reader_page_count() > LIMIT_PDF_PAGES)
        return PDF_TOO_LONG;
    PageShape first = reader_page_shape(1);
    if (!(first.width > 0 && first.height > 0))
        return PDF_DAMAGED;
    writer_format(out, "%d\t", reader_has_outline());
    field_write(slice_of(reader_title()), out);
    writer_put_byte(out, '\n');
    bool has_own_plan = write_runs(pages, last_read, out);
    writer_put_byte(out, '\n');
    if (has_own_plan && !slice_starts_with(plan, "%deck"))
        write_own_steps(int_min(pages, int_min(last_read, LIMIT_DECK_STEPS)), out);
    while (plan.length) {
        writer_put(out, slice_skip(slice_cut(&plan, '\n'), strlen("%")));
        writer_put_byte(out, '\n');
    }
    return PDF_OK;
}
