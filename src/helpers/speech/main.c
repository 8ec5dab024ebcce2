/* The program placard-speech. eSpeak NG is under the GPL, and is linked into this program alone. */
#include "base/language.h"
#include "base/writer.h"
#include "helpers/sandbox/serve.h"
#include "media/playback/speech_protocol.h"

#include <espeak-ng/speak_lib.h>
#include <unistd.h>

static SpeechSound *sound;

/* Returns whether to stop. */
static int take_samples(short *samples, int count, espeak_EVENT *events) {
    (void)events;
    uint32_t written = sound->count;
    if (sound->is_cut_short || written + (uint32_t)count > MOST_SPEECH_SAMPLES)
        return true;
    if (samples)
        memcpy(sound->samples + written, samples, (size_t)count * sizeof *samples);
    sound->count = written + (uint32_t)count;
    return false;
}

static bool try_voice(Slice language) {
    char tag[sizeof((SpeechRequest){0}.language)] = "";
    for (size_t i = 0; i < language.length && i + 1 < sizeof tag; i++)
        tag[i] = ascii_lower(language.data[i]);
    return espeak_SetVoiceByProperties(&(espeak_VOICE){.languages = tag}) == EE_OK;
}

static void speak(const Task *task) {
    enum { BUFFER_MILLISECONDS = 30 };
    static SpeechRequest last;
    SpeechRequest request;
    memcpy(&request, task->request->body, sizeof request);
    if (!sound &&
        espeak_Initialize(AUDIO_OUTPUT_SYNCHRONOUS, BUFFER_MILLISECONDS, NULL, 0) != SPEECH_SAMPLES_A_SECOND)
        _exit(1);
    sound = task->output;
    espeak_SetSynthCallback(take_samples);
    Slice language = slice_of(request.language);
    if (strcmp(request.language, last.language) != 0 && !try_voice(language) &&
        !try_voice(language_primary(language)))
        try_voice(SLICE("en"));
    last = request;
    espeak_SetParameter(espeakRATE, (int)request.words_a_minute, 0);
    espeak_Synth(request.text, sizeof request.text, 0, POS_CHARACTER, 0, espeakCHARS_UTF8 | espeakENDPAUSE,
                 NULL, NULL);
}

int main(int argc, char **argv) {
    serve_requests(argc, argv, speak);
}
