#include "helpers/office/deck/plan.h"

#include "helpers/office/deck/steps.h"

static void write_last_field(Slice text, GString *out) {
    char *valid = g_utf8_make_valid(text.data, (gssize)text.length);
    g_string_append_printf(out, "%s\n", g_strdelimit(valid, "\t\r\n", ' '));
    g_free(valid);
}

static void write_medium(const Slide *slide, const Medium *medium, int page, GString *out) {
    const Rect *place = &medium->place;
    g_string_append_printf(out, "%%medium\t%d\t%d\t%d\t%u\t%d\t%d\t%d\t%d\t%" G_GUINT64_FORMAT "\t", page,
                           slide->number, medium->kind, medium->flags, place->x, place->y, place->width,
                           place->height, medium->size);
    write_last_field(medium->name, out);
}

static bool is_under_way(const Medium *medium, const Step *step) {
    return medium->kind == MEDIUM_ANIMATION ? !step->pose.is_hidden[medium->actor]
                                            : step->pose.plays[medium->actor];
}

static void write_media(const Deck *deck, const Slide *slide, const Step *step, GString *out) {
    for (const Slide *earlier = deck->slides; earlier < slide; earlier++)
        FOR_EACH_IN(earlier->media, Medium, medium)
            if (medium->slide_count > slide - earlier && is_under_way(medium, earlier->last))
                write_medium(earlier, medium, step->page, out);
    FOR_EACH_IN(slide->media, Medium, medium)
        if (is_under_way(medium, step))
            write_medium(slide, medium, step->page, out);
}

/* A film that goes on through the next build is waited for at the slide's end. */
static bool awaits_media(const Slide *slide, const Step *step) {
    FOR_EACH_IN(slide->media, Medium, medium)
        if (medium->kind != MEDIUM_ANIMATION && medium->slide_count <= 1 && !(medium->flags & MEDIUM_LOOPS) &&
            is_under_way(medium, step) && (!step->next || !is_under_way(medium, step->next)))
            return step->pose.running < 0;
    return false;
}

/* The steps that wait for a tap share what the timed ones leave of the slide's time. */
static int share_time(const Slide *slide, int *shares) {
    enum { LONG_ENOUGH = 1000 };
    int left = slide->time;
    *shares = 0;
    for (const Step *step = slide_step(slide, 0); step; step = step->next) {
        *shares += step->pose.running < 0;
        left -= step_delay(slide, step);
    }
    if (!slide->time || !slide_step(slide, 0)->next)
        return slide->time;
    return int_max(LONG_ENOUGH, left / int_max(1, *shares));
}

static int next_page(const Deck *deck, const Slide *slide, const Step *step) {
    if (step->next)
        return step->next->page;
    return slide->is_hidden && slide->number < deck->slide_count ? slide_step(slide + 1, 0)->page : 0;
}

static void write_step(const Deck *deck, const Slide *slide, const Step *step, GString *out) {
    int shares, time = share_time(slide, &shares);
    bool is_passing = step->pose.running >= 0;
    bool takes_tap = !(deck->flags & DECK_IS_KIOSK) && (step->next || slide->advances_on_tap);
    Transition entrance = {step->fade_time ? TRANSITION_FADE : TRANSITION_CUT, step->fade_time};
    if (step == slide_step(slide, 0) && slide->transition.kind != TRANSITION_CUT)
        entrance = slide->transition;
    g_string_append_printf(out, "%%step\t%d\t%d\t%d\t%d\t%d\t%d\t%d\t%d\n", step->page, slide->part,
                           next_page(deck, slide, step), is_passing ? step_delay(slide, step) : time, shares,
                           takes_tap * STEP_ADVANCES_ON_TAP | is_passing * STEP_IS_PASSING |
                               awaits_media(slide, step) * STEP_AWAITS_MEDIA,
                           entrance.kind, entrance.milliseconds);
    write_media(deck, slide, step, out);
}

GString *plan_write(const Deck *deck) {
    GString *out = g_string_new(PLAN_MARK);
    if (deck->part_count)
        g_string_append_printf(out, "%%deck\t%d\t%u\n", deck->part_count, deck->flags);
    for (int hidden = 0; deck->part_count && hidden <= 1; hidden++)
        FOR_EACH_SLIDE(deck, slide)
            for (guint i = 0; slide->is_hidden == hidden && i < slide->steps->len; i++)
                write_step(deck, slide, slide_step(slide, i), out);
    for (guint i = 0; i < deck->losses->len; i++) {
        g_string_append(out, "%loss\t");
        write_last_field(slice_of(deck->losses->pdata[i]), out);
    }
    return out;
}
