#include "helpers/office/presentation.h"

#include "helpers/office/deck/odp.h"
#include "helpers/office/deck/odp_write.h"
#include "helpers/office/deck/plan.h"
#include "helpers/office/deck/pptx.h"
#include "helpers/office/deck/pptx_write.h"
#include "helpers/office/deck/steps.h"
#include "helpers/office/fonts.h"

#include <stdio.h>

#define PLAN_FILE "plan.txt"

static const struct {
    bool (*read)(Deck *deck);
    void (*write)(Deck *deck);
} kinds[] = {{pptx_read, pptx_write}, {odp_read, odp_write}};

static void note_missing_fonts(Deck *deck) {
    for (guint i = 0; i < deck->fonts->len; i++) {
        const char *family = deck->fonts->pdata[i], *other = fonts_find_stand_in(family);
        if (other)
            deck_note_loss(deck, NULL,
                           g_strdup_printf("the font %s is not installed, so %s stands in", family, other));
    }
}

/* They are played from the owner's file, and would only be copied once more. */
static void remove_recordings(const Deck *deck) {
    FOR_EACH_SLIDE(deck, slide)
        FOR_EACH_IN(slide->media, Medium, medium) {
            char *name = g_strndup(medium->name.data, medium->name.length);
            zip_int64_t index = zip_name_locate(deck->zip, name, ZIP_FL_NOCASE);
            if (medium->kind != MEDIUM_ANIMATION && index >= 0)
                zip_delete(deck->zip, (zip_uint64_t)index);
            g_free(name);
        }
}

/* Returns its place in `kinds`. */
static size_t read_deck(Deck *deck, const char *name, bool skips_builds) {
    *deck = (Deck){zip_open(name, 0, NULL), .skips_builds = skips_builds, .fonts = g_ptr_array_new(),
                   .losses = g_ptr_array_new()};
    size_t kind = 0;
    while (deck->zip && kind < COUNT_OF(kinds) && !kinds[kind].read(deck))
        kind++;
    if (deck->zip && kind < COUNT_OF(kinds))
        steps_find(deck);
    return kind;
}

bool presentation_is_still(const char *name) {
    Deck deck;
    read_deck(&deck, name, false);
    FOR_EACH_SLIDE(&deck, slide)
        if (slide->is_hidden || slide->time || slide->transition.kind > TRANSITION_CUT || slide->media->len ||
            !slide->advances_on_tap)
            return false;
    return !(deck.flags & DECK_IS_KIOSK) && deck.page_count == deck.part_count;
}

bool presentation_prepare(const char *name, bool skips_builds) {
    Deck deck;
    size_t kind = read_deck(&deck, name, skips_builds);
    if (skips_builds)
        deck_note_loss(&deck, NULL,
                       "it could not be converted with its builds, so each slide shows all its parts");
    if (deck.part_count) {
        kinds[kind].write(&deck);
        remove_recordings(&deck);
        note_missing_fonts(&deck);
    } else {
        deck_note_loss(&deck, NULL,
                       "its timings, builds, videos and sounds are lost; save it as .pptx or .odp");
    }
    GString *plan = plan_write(&deck);
    return (!deck.part_count || zip_close(deck.zip) == 0) &&
           g_file_set_contents(PLAN_FILE, plan->str, (gssize)plan->len, NULL);
}

/* Readers look for the last "startxref" near a PDF's end, so that is said again. */
bool presentation_attach_plan(const char *pdf) {
    enum { TAIL = 64 };
    char *plan, tail[TAIL + 1] = "";
    if (!g_file_get_contents(PLAN_FILE, &plan, NULL, NULL))
        return true;
    FILE *file = fopen(pdf, "r+");
    if (!file)
        return false;
    bool has_tail = fseek(file, -TAIL, SEEK_END) == 0 && fread(tail, TAIL, 1, file) == 1;
    const char *start = has_tail ? memmem(tail, TAIL, "startxref", strlen("startxref")) : NULL;
    bool is_written = start && fseek(file, 0, SEEK_END) == 0 && fprintf(file, "%s%s", plan, start) > 0;
    return fclose(file) == 0 && is_written;
}
