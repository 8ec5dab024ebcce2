#include "helpers/office/deck/deck.h"

#include "sources/sets/path.h"

static char *string_of(Slice text) {
    return g_strndup(text.length ? text.data : "", text.length);
}

uint64_t deck_member_size(const Deck *deck, Slice name) {
    zip_stat_t status;
    return zip_stat(deck->zip, string_of(name), ZIP_FL_NOCASE, &status) == 0 ? status.size : 0;
}

Slice deck_read(const Deck *deck, Slice name) {
    size_t size = (size_t)deck_member_size(deck, name);
    zip_file_t *file = size ? zip_fopen(deck->zip, string_of(name), ZIP_FL_NOCASE) : NULL;
    if (!file)
        return SLICE("");
    char *bytes = g_malloc(size);
    zip_int64_t length = zip_fread(file, bytes, size);
    zip_fclose(file);
    return (Slice){bytes, length > 0 ? (size_t)length : 0};
}

void deck_write(Deck *deck, Slice name, const GString *content) {
    zip_source_t *source = zip_source_buffer(deck->zip, content->str, content->len, 0);
    zip_int64_t index = zip_file_add(deck->zip, string_of(name), source, ZIP_FL_OVERWRITE);
    zip_set_file_compression(deck->zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, 1);
}

Slide *deck_add_slide(Deck *deck, Slice name, const Element *root) {
    Slide *slide = &deck->slides[deck->slide_count++];
    *slide = (Slide){name,
                     root,
                     .number = deck->slide_count,
                     .advances_on_tap = true,
                     .transition = {TRANSITION_CUT, 0},
                     .actors = g_array_new(false, true, sizeof(Actor)),
                     .sequences = g_array_new(false, true, sizeof(Sequence)),
                     .media = g_array_new(false, true, sizeof(Medium))};
    slide_sequence(slide, SLICE(""));
    return slide;
}

const Slide *deck_find_slide(const Deck *deck, Slice name) {
    FOR_EACH_SLIDE(deck, slide)
        if (slice_equal_folded(slide->name, name))
            return slide;
    return NULL;
}

static void add_once(GPtrArray *strings, char *string) {
    if (g_ptr_array_find_with_equal_func(strings, string, g_str_equal, NULL))
        g_free(string);
    else
        g_ptr_array_add(strings, string);
}

void deck_note_font(Deck *deck, Slice family) {
    enum { MOST_FONTS = 100 };
    if (family.length && deck->fonts->len < MOST_FONTS)
        add_once(deck->fonts, string_of(slice_head(family, 80)));
}

void deck_note_loss(Deck *deck, const Slide *slide, const char *text) {
    enum { MOST_LOSSES = 500 };
    if (deck->losses->len < MOST_LOSSES)
        add_once(deck->losses,
                 slide ? g_strdup_printf("on slide %d, %s", slide->number, text) : g_strdup(text));
}

int slide_find_actor(const Slide *slide, Slice id, int paragraph) {
    for (guint i = 0; i < slide->actors->len; i++) {
        const Actor *actor = &g_array_index(slide->actors, Actor, i);
        if (actor->paragraph == paragraph && slice_equal(actor->id, id))
            return (int)i;
    }
    return -1;
}

const Medium *slide_find_medium(const Slide *slide, Slice id) {
    int actor = slide_find_actor(slide, id, WHOLE_SHAPE);
    FOR_EACH_IN(slide->media, Medium, medium)
        if (medium->actor == actor)
            return medium;
    return NULL;
}

static int add_actor(Deck *deck, Slide *slide, Slice id, int paragraph) {
    int index = slide_find_actor(slide, id, paragraph);
    if (index >= 0)
        return index;
    if (slide->actors->len == LIMIT_SLIDE_ACTORS) {
        deck_note_loss(deck, slide, "too many things are animated, so some stay in view");
        return -1;
    }
    g_array_append_vals(slide->actors, &(Actor){id, paragraph, false, false}, 1);
    return (int)slide->actors->len - 1;
}

Sequence *slide_sequence(Slide *slide, Slice trigger) {
    FOR_EACH_IN(slide->sequences, Sequence, sequence)
        if (slice_equal(sequence->trigger, trigger))
            return sequence;
    if (slide->sequences->len == MOST_SEQUENCES)
        return NULL;
    g_array_append_vals(slide->sequences, &(Sequence){trigger, .cues = g_array_new(false, true, sizeof(Cue))},
                        1);
    return &g_array_index(slide->sequences, Sequence, slide->sequences->len - 1);
}

/* Between two taps, cues stand in the order of their times. */
static void add_cue(Sequence *sequence, Cue cue) {
    GArray *cues = sequence->cues;
    guint index = cues->len;
    /* A chart that comes bar by bar has an effect for each. */
    const Cue *last = index ? &g_array_index(cues, Cue, index - 1) : NULL;
    if (last && last->kind == cue.kind && last->actor == cue.actor && cue.kind <= CUE_HIDES)
        return;
    cue.awaits_tap = sequence->owes_tap;
    sequence->owes_tap = false;
    while (!cue.awaits_tap && index && g_array_index(cues, Cue, index - 1).at > cue.at) {
        Cue *later = &g_array_index(cues, Cue, --index);
        cue.awaits_tap = later->awaits_tap;
        later->awaits_tap = false;
    }
    if (cues->len < UINT16_MAX)
        g_array_insert_val(cues, index, cue);
}

void slide_add_effect(Deck *deck, Slide *slide, Slice trigger, Effect effect) {
    Sequence *sequence = slide_sequence(slide, trigger);
    if (!sequence) {
        deck_note_loss(deck, slide, "there are too many triggers, so some do nothing");
        return;
    }
    if (effect.start == EFFECT_ON_TAP)
        sequence->end = 0;
    if (effect.start != EFFECT_WITH_LAST)
        sequence->start = sequence->end;
    sequence->owes_tap |= effect.start == EFFECT_ON_TAP;
    int at = int_min(sequence->start + effect.delay, INT32_MAX / 4);
    sequence->end = int_max(sequence->end, at + effect.duration);
    bool comes_or_goes = effect.kind == CUE_SHOWS || effect.kind == CUE_HIDES;
    if (effect.kind == CUE_IS_LOST)
        deck_note_loss(deck, slide, "emphasis and motion paths are not played");
    if (effect.kind == CUE_IS_LOST || (comes_or_goes && deck->skips_builds))
        return;
    for (int paragraph = effect.first_paragraph; paragraph <= effect.last_paragraph; paragraph++) {
        int index = add_actor(deck, slide, effect.shape, paragraph);
        if (index < 0)
            return;
        Actor *actor = &g_array_index(slide->actors, Actor, index);
        actor->starts_hidden |= !actor->has_come_or_gone && effect.kind == CUE_SHOWS;
        actor->has_come_or_gone |= comes_or_goes;
        add_cue(sequence, (Cue){effect.kind, index, .at = at,
                                .fade_time = comes_or_goes && !effect.is_instant ? effect.duration : 0});
    }
}

static bool is_started(const Sequence *sequence, int actor) {
    FOR_EACH_IN(sequence->cues, Cue, cue)
        if (cue->kind == CUE_PLAYS && cue->actor == actor)
            return true;
    return false;
}

/* Each frame of a GIF has a block that says how long it stays. */
static bool is_moving_picture(const Deck *deck, Slice name) {
    const Slice frame = SLICE("\x00\x21\xF9\x04");
    Slice bytes = slice_is(path_extension(name), "gif") ? deck_read(deck, name) : SLICE("");
    Slice rest = slice_skip(bytes, slice_find(bytes, slice_skip(frame, 1)) + frame.length);
    bool moves = slice_find(rest, frame) < rest.length;
    if (bytes.length)
        g_free((char *)bytes.data);
    return moves;
}

void slide_add_medium(Deck *deck, Slide *slide, Slice shape, Medium medium, bool starts_alone) {
    if (medium.kind == MEDIUM_ANIMATION && !is_moving_picture(deck, medium.name))
        return;
    medium.size = deck_member_size(deck, medium.name);
    if (slide_find_medium(slide, shape) || (medium.actor = add_actor(deck, slide, shape, WHOLE_SHAPE)) < 0)
        return;
    g_array_append_val(slide->media, medium);
    if (medium.kind == MEDIUM_ANIMATION)
        return;
    bool has_cue = false;
    FOR_EACH_IN(slide->sequences, Sequence, sequence)
        has_cue |= is_started(sequence, medium.actor);
    Cue plays = {CUE_PLAYS, medium.actor, false, 0, 0};
    if (!has_cue && starts_alone)
        g_array_prepend_val(slide_sequence(slide, SLICE(""))->cues, plays);
    Sequence *own = slide_sequence(slide, shape);
    plays.awaits_tap = true;
    if (own && !own->cues->len)
        g_array_append_val(own->cues, plays);
}
