#include "shell/browser/aids.h"

#include "base/utf8.h"
#include "media/jobs/launch.h"
#include "platform/words.h"
#include "shell/compositor/change.h"
#include "sources/data/locale.h"

#define ACCESS_TITLE N_("Accessibility")
#define LANGUAGE_TITLE N_("Language")

static Engine *engine_of(const Session *session) {
    return session_page(session)->engine;
}

static void renew_documents(Session *session) {
    Stage *stage = session_stage(session);
    draft_drop(&session->navigation.draft);
    FOR_EACH_VIEW(&stage->views, view)
        if (view->level == LEVEL_IN_ZONE && view->page->is_ready)
            view_renew(view);
    navigation_reload(&session->navigation);
}

static void place_screen(Session *session) {
    Stage *stage = session_stage(session);
    stage->display.is_low = engine_of(session)->aids.is_low;
    stage_attach(stage, stage->display.screen, stage->display.degrees);
    ui_arrange(session_ui(session));
}

static void fit_reach(Session *session) {
    place_screen(session);
    navigation_refit(&session->navigation);
}

static void stop_motion(Session *session) {
    FOR_EACH_RECORDING(&session_page(session)->recordings, recording)
        if (recording->player && !recording->player->is_chosen && engine_of(session)->aids.is_still)
            player_pause(recording->player);
    renew_documents(session);
}

static void change_volume(Session *session, int by) {
    MediaContext *media = &engine_of(session)->players.media;
    media->volume = int_min(int_max(media->volume + by, 10), media->most_volume);
}

static void say_again(Session *session) {
    session->narrator.ring = 0;
}

static void quieter(Session *session) {
    change_volume(session, -15);
    say_again(session);
}

static void louder(Session *session) {
    change_volume(session, 15);
    say_again(session);
}

static void slower(Session *session) {
    speech_change_speed(&session->narrator.speech, -1);
    say_again(session);
}

static void faster(Session *session) {
    speech_change_speed(&session->narrator.speech, 1);
    say_again(session);
}

static void read_on(Session *session) {
    chooser_close(&session_ui(session)->chooser);
    narrator_read_on(&session->narrator);
}

static void repeat(Session *session) {
    chooser_close(&session_ui(session)->chooser);
    narrator_repeat(&session->narrator);
}

static void next_heading(Session *session) {
    chooser_close(&session_ui(session)->chooser);
    narrator_step(&session->narrator, STEP_TO_HEADING, 1);
}

#define SWITCH(field) (1 + offsetof(Aids, field))

/* clang-format off */
static const struct {
    const char *label;
    size_t flag; /* by SWITCH; 0 for one that only acts */
    void (*run)(Session *session);
    bool needs_speech;
    char key; /* that works it while speech is on */
} offers[] = {
    {N_("Speech"), SWITCH(has_speech), NULL, false, 0},
    {N_("Larger text"), SWITCH(enlarges_text), renew_documents, false, 0},
    {N_("High contrast"), SWITCH(forces_colors), renew_documents, false, 0},
    {N_("Documents as text"), SWITCH(reflows), renew_documents, false, 0},
    {N_("Stop motion"), SWITCH(is_still), stop_motion, false, 0},
    {N_("Lower the screen"), SWITCH(is_low), fit_reach, false, 0},
    {N_("Quieter"), 0, quieter, false, ','},
    {N_("Louder"), 0, louder, false, '.'},
    {N_("Slower"), 0, slower, true, '-'},
    {N_("Faster"), 0, faster, true, '+'},
    {N_("Explore by touch"), SWITCH(explores), NULL, true, 0},
    {N_("Read on"), 0, read_on, true, 'a'},
    {N_("Repeat"), 0, repeat, true, 'r'},
    {N_("Next heading"), 0, next_heading, true, 'h'},
};
/* clang-format on */

static bool *flag_of(const Session *session, size_t offer) {
    return offers[offer].flag ? (bool *)((char *)&engine_of(session)->aids + offers[offer].flag - 1) : NULL;
}

static void show_offers(Session *session) {
    Chooser *chooser = &session_ui(session)->chooser;
    const Engine *engine = engine_of(session);
    chooser_begin(chooser, ACCESS_TITLE);
    for (size_t i = !launch_can_find(SPEECH_HELPER); i < COUNT_OF(offers); i++) {
        const bool *flag = flag_of(session, i);
        if (engine->aids.has_speech || !offers[i].needs_speech)
            chooser_add(chooser, slice_of(offers[i].label), flag ? CHOICE_IS_OFF + *flag : CHOICE_ACTS,
                        (int)i + 1);
    }
    chooser_show(chooser);
}

static bool is_open(const Session *session, const char *title) {
    const char *open = session_ui(session)->chooser.title;
    return open && !strcmp(open, title);
}

void aids_offer(Session *session) {
    if (is_open(session, ACCESS_TITLE))
        chooser_close(&session_ui(session)->chooser);
    else
        show_offers(session);
}

void aids_offer_languages(Session *session) {
    Chooser *chooser = &session_ui(session)->chooser;
    const Translations *translations = &engine_of(session)->translations;
    if (is_open(session, LANGUAGE_TITLE) || !translations->count) {
        chooser_close(chooser);
        return;
    }
    chooser_begin(chooser, LANGUAGE_TITLE);
    for (size_t i = 0; i < translations->count; i++) {
        char buffer[128];
        Writer name = writer_over(buffer, sizeof buffer);
        const char *tag = translations->tags[i];
        locale_write_own_name(tag, &name);
        Slice rest = writer_text(&name);
        utf8_encode(unicode_upper(utf8_cut(&rest)), buffer);
        bool is_chosen = tag == translations_tag_for(translations, slice_of(words_language()));
        chooser_add(chooser, writer_text(&name), CHOICE_IS_OFF + is_chosen, (int)i + 1)->language = tag;
    }
    chooser_show(chooser);
}

/* The same document in that language, or else the page stays and only Placard's own words change. */
static void choose_language(Session *session, const char *tag) {
    Engine *engine = engine_of(session);
    Location location = session_page(session)->location;
    string_set(engine->aids.language, sizeof engine->aids.language, slice_of(tag));
    words_use(slice_of(tag));
    /* A server may answer in it. */
    if (engine->web)
        web_begin_private(engine->web);
    bool is_moved = location.scheme == SCHEME_FILE && translations_move(&engine->translations, &engine->set,
                                                                        location.path, slice_of(tag), true);
    draft_drop(&session->navigation.draft);
    if (is_moved && !location_is_same_document(&location, &session_page(session)->location))
        session_open(session, &location, HISTORY_REPLACES);
    else if (is_moved || !translations_have_folder(&engine->set, location.path))
        renew_documents(session);
    else
        session_open(session, &session->home, HISTORY_ADDS);
}

void aids_choose(Session *session, LinkId link) {
    Chooser *chooser = &session_ui(session)->chooser;
    int action = chooser_action(chooser, link);
    bool is_language = is_open(session, LANGUAGE_TITLE);
    if (!action || is_language) {
        chooser_close(chooser);
        if (action && (size_t)action <= engine_of(session)->translations.count)
            choose_language(session, engine_of(session)->translations.tags[action - 1]);
        return;
    }
    bool *flag = flag_of(session, (size_t)action - 1);
    if (flag)
        *flag = !*flag;
    if (offers[action - 1].run)
        offers[action - 1].run(session);
    if (chooser->title)
        show_offers(session);
}

void aids_set_speech(Session *session, bool is_on) {
    Aids *aids = &engine_of(session)->aids;
    aids->has_speech = is_on || session->speaks_to_all;
    aids->explores = is_on;
}

bool aids_take_key(Session *session, const Input *input) {
    for (size_t i = 0; session->narrator.stops && input->kind == INPUT_TEXT && i < COUNT_OF(offers); i++) {
        if (!offers[i].key || input->character != (uint32_t)offers[i].key)
            continue;
        offers[i].run(session);
        /* A change of speed or volume is there to be heard. */
        if (!ascii_is_letter(offers[i].key))
            speech_repeat(&session->narrator.speech);
        return true;
    }
    return false;
}

bool aids_are_chosen(const Session *session) {
    return memcmp(&engine_of(session)->aids, &(Aids){.has_speech = session->speaks_to_all}, sizeof(Aids)) !=
           0;
}

void aids_forget(Session *session) {
    Engine *engine = engine_of(session);
    bool was_low = engine->aids.is_low;
    if (aids_are_chosen(session))
        draft_drop(&session->navigation.draft);
    engine->aids = (Aids){.has_speech = session->speaks_to_all};
    words_use(slice_of(engine->options.language));
    narrator_forget(&session->narrator);
    chooser_close(&session_ui(session)->chooser);
    session_ui(session)->toolbar.bar.ring = 0;
    if (was_low)
        place_screen(session);
}
