#include "screen/speaker.h"

#include "base/clock.h"
#include "base/library.h"
#include "screen/sdl.h"

static void fill(void *mixer, Uint8 *bytes, int length) {
    mixer_fill(mixer, (void *)bytes, length / (int)sizeof(int16_t[CHANNELS]), clock_read(CLOCK_MONOTONIC));
}

/* NULL, for the system's choice, after listing those that there are. */
static const char *find_device(const char *name, Writer *message) {
    int count = sdl.SDL_GetNumAudioDevices(false);
    for (int i = 0; i < count; i++) {
        const char *own = sdl.SDL_GetAudioDeviceName(i, false);
        if (own && strcasestr(own, name))
            return own;
    }
    writer_format(message, "no device is called \"%s\"", name);
    for (int i = 0; i < count; i++)
        writer_format(message, "%s\"%s\"", i ? ", " : "; there is ", sdl.SDL_GetAudioDeviceName(i, false));
    return NULL;
}

static uint32_t open_device(Mixer *mixer, const char *name, Writer *message) {
    SDL_AudioSpec format = {.freq = TICKS_A_SECOND,
                            .format = AUDIO_S16SYS,
                            .channels = CHANNELS,
                            .samples = MIXER_TICKS,
                            .callback = fill,
                            .userdata = mixer};
    sdl.SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    bool has_driver = sdl.SDL_InitSubSystem(SDL_INIT_AUDIO) == 0;
    uint32_t device = has_driver ? sdl.SDL_OpenAudioDevice(*name ? find_device(name, message) : NULL, false,
                                                           &format, NULL, 0)
                                 : 0;
    if (device)
        return device;
    writer_format(message, "%sit cannot be opened, so clips are silent: %s", message->length ? "; " : "",
                  sdl.SDL_GetError());
    if (has_driver)
        sdl.SDL_QuitSubSystem(SDL_INIT_AUDIO);
    return 0;
}

static void say_nothing(const char *file, int line, const char *function, int error, const char *format,
                        ...) {
    (void)file, (void)line, (void)function, (void)error, (void)format;
}

/* It prints a dozen lines for each try on a machine without a card, and one each time that sound comes late.
 */
static void silence_alsa(void) {
    int (*set_handler)(__typeof__(say_nothing) *handler);
    if (library_open("libasound.so.2", "snd_lib_error_set_handler", &set_handler))
        set_handler(say_nothing);
}

bool speaker_open(Speaker *speaker, Mixer *mixer, const char *name, Writer *message) {
    if (!sdl_open()) {
        writer_put_string(message, SDL_MISSING);
        return false;
    }
    silence_alsa();
    speaker->device = open_device(mixer, name, message);
    if (speaker->device)
        sdl.SDL_PauseAudioDevice(speaker->device, false);
    return speaker->device;
}

void speaker_close(Speaker *speaker) {
    if (!speaker->device)
        return;
    sdl.SDL_CloseAudioDevice(speaker->device);
    sdl.SDL_QuitSubSystem(SDL_INIT_AUDIO);
    speaker->device = 0;
}

bool speaker_works(const Speaker *speaker) {
    return sdl.SDL_GetAudioDeviceStatus(speaker->device) == SDL_AUDIO_PLAYING;
}
