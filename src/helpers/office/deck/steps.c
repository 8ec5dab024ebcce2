#include "helpers/office/deck/steps.h"

/* Cues that are nearer than this, in milliseconds, make one step. */
enum { TOGETHER = 150 };

/* NULL past the last. */
static const Cue *cue_at(const Slide *slide, int sequence, int index) {
    const GArray *cues = g_array_index(slide->sequences, Sequence, sequence).cues;
    return index >= 0 && (guint)index < cues->len ? &g_array_index(cues, Cue, index) : NULL;
}

static void apply(Pose *pose, int sequence, const Cue *cue) {
    if (cue->kind == CUE_SHOWS || cue->kind == CUE_HIDES)
        pose->is_hidden[cue->actor] = cue->kind == CUE_HIDES;
    /* What a visitor starts would talk over what they started before. */
    for (size_t i = 0; cue->kind == CUE_PLAYS && sequence != MAIN_SEQUENCE && i < LIMIT_SLIDE_ACTORS; i++)
        if (pose->plays[i] > 1 + MAIN_SEQUENCE && pose->plays[i] != 1 + sequence)
            pose->plays[i] = 0;
    if (cue->kind != CUE_SHOWS)
        pose->plays[cue->actor] = (uint8_t)(cue->kind == CUE_PLAYS ? 1 + sequence : 0);
}

/* The step after the sequence's next cue. A trigger that has run out starts again. */
static Step advance(const Slide *slide, const Step *from, int sequence) {
    Step step = {from->pose, .base = from->base};
    uint16_t *done = &step.pose.cues_done[sequence];
    const Cue *first = cue_at(slide, sequence, *done), *cue = first;
    do {
        apply(&step.pose, sequence, cue);
        step.fade_time = int_max(step.fade_time, cue->fade_time);
        cue = cue_at(slide, sequence, ++*done);
    } while (cue && !cue->awaits_tap && cue->at - first->at < TOGETHER);
    step.pose.running = (int16_t)(cue && !cue->awaits_tap ? sequence : -1);
    if (!cue && sequence != MAIN_SEQUENCE)
        *done = 0;
    return step;
}

static bool can_advance(const Slide *slide, const Step *step, int sequence) {
    return cue_at(slide, sequence, step->pose.cues_done[sequence]);
}

static Step first_step(const Slide *slide) {
    Step step = {.pose.running = -1};
    for (guint i = 0; i < slide->actors->len; i++)
        step.pose.is_hidden[i] = g_array_index(slide->actors, Actor, i).starts_hidden;
    const Cue *cue = cue_at(slide, MAIN_SEQUENCE, 0);
    if (cue && !cue->awaits_tap && cue->at < TOGETHER)
        return advance(slide, &step, MAIN_SEQUENCE);
    if (cue && !cue->awaits_tap)
        step.pose.running = MAIN_SEQUENCE;
    return step;
}

/* NULL if it is new, and there are `most` already. */
static Step *keep(Slide *slide, Step step, int most) {
    for (guint i = 0; i < slide->steps->len; i++)
        if (!memcmp(&slide_step(slide, i)->pose, &step.pose, sizeof step.pose))
            return slide_step(slide, i);
    if (slide->steps->len >= (guint)most)
        return NULL;
    g_ptr_array_add(slide->steps, g_memdup2(&step, sizeof step));
    return slide_step(slide, slide->steps->len - 1);
}

/* False if it has more than `most`. */
static bool follow_main_sequence(Slide *slide, int most) {
    slide->steps = g_ptr_array_new();
    for (Step *step = keep(slide, first_step(slide), most); step; step = step->next) {
        slide->last = step->base = step;
        if (!can_advance(slide, step, MAIN_SEQUENCE))
            return true;
        step->next = keep(slide, advance(slide, step, MAIN_SEQUENCE), most);
    }
    return false;
}

/* Triggers in every order would be too many. Past the limit, one leads where it would if it were the first.
 */
static void follow_triggers(Slide *slide, int most) {
    for (guint i = 0; i < slide->steps->len; i++) {
        Step *step = slide_step(slide, i);
        int onward = int_max(MAIN_SEQUENCE, step->pose.running);
        if (step != step->base && can_advance(slide, step, onward) &&
            !(step->next = keep(slide, advance(slide, step, onward), most)))
            step->next = onward == MAIN_SEQUENCE ? step->base->next : step->base;
        for (int sequence = 1; step->pose.running < 0 && (guint)sequence < slide->sequences->len; sequence++)
            if (can_advance(slide, step, sequence) &&
                !(step->on_tap[sequence] = keep(slide, advance(slide, step, sequence), most)))
                step->on_tap[sequence] = step->base->on_tap[sequence];
    }
}

/* All its parts show, and all that would play by itself starts at once. */
static void drop_builds(Slide *slide) {
    FOR_EACH_IN(slide->actors, Actor, actor)
        actor->starts_hidden = false;
    FOR_EACH_IN(slide->sequences, Sequence, sequence)
        for (guint i = sequence->cues->len; i-- > 0;) {
            Cue *cue = &g_array_index(sequence->cues, Cue, i);
            *cue = (Cue){cue->kind, cue->actor, sequence->trigger.length, 0, 0};
            if (cue->kind != CUE_PLAYS)
                g_array_remove_index(sequence->cues, i);
        }
}

static void number_pages(Deck *deck) {
    deck->page_count = deck->part_count;
    FOR_EACH_SLIDE(deck, slide)
        for (guint i = 0; i < slide->steps->len; i++) {
            Step *step = slide_step(slide, i);
            step->page = step_is_in_place(slide, step) ? slide->part : ++deck->page_count;
        }
}

void steps_find(Deck *deck) {
    int room = LIMIT_DECK_STEPS;
    FOR_EACH_SLIDE(deck, slide) {
        int most = int_min(LIMIT_SLIDE_STEPS, 1 + room);
        if (!follow_main_sequence(slide, most)) {
            deck_note_loss(deck, slide, "there are too many builds, so all its parts show at once");
            drop_builds(slide);
            follow_main_sequence(slide, most);
        }
        follow_triggers(slide, most);
        room -= (int)slide->steps->len - 1;
        deck->part_count += !slide->is_hidden;
        slide->part = int_max(1, deck->part_count);
    }
    number_pages(deck);
}

bool step_hides(const Slide *slide, const Step *step, Slice id, int paragraph) {
    int actor = slide && id.length ? slide_find_actor(slide, id, paragraph) : -1;
    return actor >= 0 && step->pose.is_hidden[actor];
}

int step_delay(const Slide *slide, const Step *step) {
    if (step->pose.running < 0)
        return 0;
    int done = step->pose.cues_done[step->pose.running];
    const Cue *last = cue_at(slide, step->pose.running, done - 1);
    return int_max(TOGETHER, cue_at(slide, step->pose.running, done)->at - (last ? last->at : 0));
}
