/* A helper may have been taken over, so here the input is what it replies. */
#include "fuzz/stand_in.h"
#include "fuzz/visit.h"

static void forget_replies(void) {
    Engine *engine = &rig.engine;
    engine->assets[ASSET_HTML_SHEET].text =
        SLICE("head, style { display: none } body, div { display: block }");
    cache_clear(&engine->pictures.cache);
    pictures_forget_failures(&engine->pictures);
    pdfs_forget(&engine->pdfs);
    recordings_forget(&engine->players.media.recordings);
}

HARNESS(picture_replies) {
    forget_replies();
    stand_in_follow(input);
    if (input.length % 2)
        visit(rig_locate("plan.png"), SLICE("wait 100\nkey plus\nscroll 9"));
    else
        visit(rig_locate("pictures.html"), SLICE("wait 100\nscroll 9"));
}

HARNESS(pdf_replies) {
    static const char *const deeds[] = {"scroll 60\ntap 20 20", "text",
                                        "tap-link a",           "open #contents\ntap-link a",
                                        "open #search=a\nnext", "open #nameddest=a\nkey plus"};
    forget_replies();
    stand_in_follow(input);
    visit(rig_locate("a.pdf"), slice_of(deeds[input.length % COUNT_OF(deeds)]));
}

HARNESS(recording_replies) {
    forget_replies();
    stand_in_follow(input);
    if (input.length % 2)
        visit(rig_locate("a.mp4"), SLICE("wait 300\ntap 20 20\ntap 40 55\nwait 400"));
    else
        visit(rig_locate("clips.html"), SLICE("wait 700"));
    int16_t samples[MIXER_TICKS][CHANNELS];
    mixer_fill(&rig.engine.players.media.mixer, samples, MIXER_TICKS, rig.engine.players.media.now);
}
