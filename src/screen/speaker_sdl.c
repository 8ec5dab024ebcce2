#include "screen/speaker_sdl.h"

#include "platform/clock.h"
#include "screen/speaker_alsa.h"
#include <SDL.h>

typedef struct {
    Speaker speaker;
    uint32_t device;
} SdlSpeaker;

static void fill(void *mixer, Uint8 *bytes, int length) {
    mixer_fill(mixer, (void *)bytes, length / (int)sizeof(int16_t[CHANNELS]), clock_read(CLOCK_MONOTONIC));
}

/* NULL, for the system's choice, after listing those that there are. */
static const char *find_device(const char *name, Writer *message) {
    int count = SDL_GetNumAudioDevices(false);
    for (int i = 0; i < count; i++) {
        const char *own = SDL_GetAudioDeviceName(i, false);
        if (own && strcasestr(own, name))
            return own;
    }
    speaker_report_unknown(message, name);
    for (int i = 0; i < count; i++)
        speaker_report_known(message, slice_of(SDL_GetAudioDeviceName(i, false)), !i);
    return NULL;
}

static uint32_t open_device(Mixer *mixer, const char *name, Writer *message) {
    SDL_AudioSpec format = {.freq = TICKS_A_SECOND,
                            .format = AUDIO_S16SYS,
                            .channels = CHANNELS,
                            .samples = MIXER_TICKS,
                            .callback = fill,
                            .userdata = mixer};
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    bool has_driver = SDL_InitSubSystem(SDL_INIT_AUDIO) == 0;
    uint32_t device =
        has_driver ? SDL_OpenAudioDevice(*name ? find_device(name, message) : NULL, false, &format, NULL, 0)
                   : 0;
    if (device)
        return device;
    speaker_report_failure(message, SDL_GetError());
    if (has_driver)
        SDL_QuitSubSystem(SDL_INIT_AUDIO);
    return 0;
}

static bool works(const Speaker *speaker) {
    return SDL_GetAudioDeviceStatus(((const SdlSpeaker *)speaker)->device) == SDL_AUDIO_PLAYING;
}

static void close_speaker(Speaker *speaker) {
    SDL_CloseAudioDevice(((SdlSpeaker *)speaker)->device);
    SDL_QuitSubSystem(SDL_INIT_AUDIO);
    free(speaker);
}

Speaker *speaker_open_sdl(Mixer *mixer, const char *name, Writer *message) {
    alsa_silence_messages();
    SdlSpeaker *self = malloc(sizeof *self);
    uint32_t device = self ? open_device(mixer, name, message) : 0;
    if (!device) {
        free(self);
        return NULL;
    }
    *self = (SdlSpeaker){{works, close_speaker}, device};
    SDL_PauseAudioDevice(device, false);
    return &self->speaker;
}
