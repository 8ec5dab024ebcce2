#include "media/playback/synthesizer.h"

#include <unistd.h>

static void release(Synthesizer *synthesizer) {
    HelperReply reply;
    HelperOutput output;
    mixer_speak(&synthesizer->media->mixer, NULL, 0);
    helper_finish(&synthesizer->helper, &reply, &output);
    helper_release_output(&output);
    synthesizer->sound = NULL;
}

bool synthesizer_is_free(Synthesizer *synthesizer) {
    MediaContext *media = synthesizer->media;
    bool is_heard = media->has_speaker || media->awaits_speaker;
    if (synthesizer->helper.is_busy && !helper_time_left(&synthesizer->helper) &&
        !(is_heard && mixer_is_speaking(&media->mixer)))
        release(synthesizer);
    return !synthesizer->helper.is_busy;
}

void synthesizer_say(Synthesizer *synthesizer, const SpeechRequest *request) {
    enum { DEADLINE = 20000 };
    HelperRequest packed = {0};
    memcpy(packed.body, request, sizeof *request);
    int nothing = file_in_memory(SLICE(""));
    helper_ask(&synthesizer->helper, &packed, nothing, sizeof(SpeechSound), DEADLINE);
    close(nothing);
    synthesizer->sound = synthesizer->helper.output.bytes;
    mixer_speak(&synthesizer->media->mixer, synthesizer->sound, (float)synthesizer->media->volume / 100);
}

void synthesizer_hush(Synthesizer *synthesizer) {
    if (!synthesizer->sound)
        return;
    synthesizer->sound->is_cut_short = true;
    mixer_speak(&synthesizer->media->mixer, NULL, 0);
}

void synthesizer_close(Synthesizer *synthesizer) {
    synthesizer_hush(synthesizer);
    helper_stop(&synthesizer->helper);
    synthesizer->sound = NULL;
}
