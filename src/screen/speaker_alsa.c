#include "screen/speaker_alsa.h"

#include "base/library.h"
#include "platform/clock.h"

#include <alsa/asoundlib.h>
#include <stdatomic.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(snd_lib_error_set_handler) X(snd_strerror) X(snd_device_name_hint) X(snd_device_name_get_hint) \
    X(snd_device_name_free_hint) X(snd_pcm_open) X(snd_pcm_set_params) X(snd_pcm_wait) X(snd_pcm_writei) \
    X(snd_pcm_recover) X(snd_pcm_close)
/* clang-format on */

/* In microseconds. The device holds two rounds, as the mixer's clock expects. */
enum { ROUND_TIME = 1000000LL * MIXER_TICKS / TICKS_A_SECOND, LATENCY = 2 * ROUND_TIME };

typedef struct {
    Speaker speaker;
    Mixer *mixer;
    snd_pcm_t *device;
    pthread_t thread;
    atomic_bool has_ended;
} AlsaSpeaker;

static struct { FUNCTIONS(LIBRARY_POINTER) } alsa;

static void say_nothing(const char *file, int line, const char *function, int error, const char *format,
                        ...) {
    (void)file, (void)line, (void)function, (void)error, (void)format;
}

void alsa_silence_messages(void) {
    if (!alsa.snd_pcm_open && library_open("libasound.so.2", FUNCTIONS(LIBRARY_NAME), &alsa))
        alsa.snd_lib_error_set_handler(say_nothing);
}

static void write_round(AlsaSpeaker *self, int16_t (*samples)[CHANNELS]) {
    enum { LONGEST_WAIT = 100 }; /* milliseconds, so that closing is never held up for long */
    for (snd_pcm_sframes_t done = 0; done < MIXER_TICKS && !self->has_ended;) {
        snd_pcm_sframes_t taken =
            alsa.snd_pcm_writei(self->device, samples + done, (snd_pcm_uframes_t)(MIXER_TICKS - done));
        if (taken > 0)
            done += taken;
        else if (taken == 0 || taken == -EAGAIN)
            alsa.snd_pcm_wait(self->device, LONGEST_WAIT);
        else if (alsa.snd_pcm_recover(self->device, (int)taken, true) < 0)
            self->has_ended = true;
    }
}

/* A device without a clock, such as `null`, would take sound as fast as it can be made. Returns when the next
 * round may follow, which is sooner than any card wants it. */
static int64_t keep_pace(int64_t due) {
    int64_t now = 1000 * clock_read(CLOCK_MONOTONIC), earliest = now - 2 * LATENCY;
    if (due > now)
        usleep((useconds_t)(due - now));
    return (due > earliest ? due : earliest) + ROUND_TIME * 99 / 100;
}

static void *play(void *context) {
    AlsaSpeaker *self = context;
    int16_t samples[MIXER_TICKS][CHANNELS];
    for (int64_t due = 0; !self->has_ended; due = keep_pace(due)) {
        mixer_fill(self->mixer, samples, MIXER_TICKS, clock_read(CLOCK_MONOTONIC));
        write_round(self, samples);
    }
    return NULL;
}

/* Returns 0 or ALSA's error. */
static int open_device(AlsaSpeaker *self, const char *id) {
    int error = alsa.snd_pcm_open(&self->device, id, SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK);
    if (error < 0)
        return error;
    error = alsa.snd_pcm_set_params(self->device, SND_PCM_FORMAT_S16, SND_PCM_ACCESS_RW_INTERLEAVED, CHANNELS,
                                    TICKS_A_SECOND, true, LATENCY);
    if (error < 0)
        alsa.snd_pcm_close(self->device);
    return error;
}

/* ALSA's name for a device, and the one for people. */
typedef struct {
    char id[128], name[128];
} Device;

static void read_hint(const void *hint, const char *key, char *out, size_t size) {
    char *value = alsa.snd_device_name_get_hint(hint, key);
    Slice lines = slice_of(value ? value : "");
    string_set(out, size, slice_cut(&lines, '\n'));
    free(value);
}

/* Of a card's many entries, these two convert what they are given. The bare HDMI port of a Raspberry Pi takes
 * no plain samples. */
static bool read_device(const void *hint, Device *device) {
    char direction[sizeof "Output"];
    read_hint(hint, "IOID", direction, sizeof direction);
    read_hint(hint, "NAME", device->id, sizeof device->id);
    read_hint(hint, "DESC", device->name, sizeof device->name);
    Slice id = slice_of(device->id);
    return strcmp(direction, "Input") != 0 && *device->name &&
           (!strchr(device->id, ':') || slice_starts_with(id, "sysdefault:") ||
            slice_starts_with(id, "hdmi:"));
}

static void report_devices(void **hints, Writer *message) {
    Device device, last = {0};
    for (; *hints; hints++) {
        if (!read_device(*hints, &device) || !strcmp(device.name, last.name))
            continue;
        speaker_report_known(message, slice_of(device.name), !*last.name);
        last = device;
    }
}

/* The first of that name that opens; or the system's choice, if there is none. */
static int open_named_device(AlsaSpeaker *self, const char *name, Writer *message) {
    enum { NOT_FOUND = 1 };
    void **hints;
    int error = alsa.snd_device_name_hint(-1, "pcm", &hints);
    if (error < 0)
        return error;
    error = NOT_FOUND;
    Device device;
    for (void **hint = hints; *hint && error; hint++)
        if (read_device(*hint, &device) && strcasestr(device.name, name))
            error = open_device(self, device.id);
    if (error == NOT_FOUND) {
        speaker_report_unknown(message, name);
        report_devices(hints, message);
        error = open_device(self, "default");
    }
    alsa.snd_device_name_free_hint(hints);
    return error;
}

static bool works(const Speaker *speaker) {
    return !((const AlsaSpeaker *)speaker)->has_ended;
}

static void close_speaker(Speaker *speaker) {
    AlsaSpeaker *self = (AlsaSpeaker *)speaker;
    self->has_ended = true;
    pthread_join(self->thread, NULL);
    alsa.snd_pcm_close(self->device);
    free(self);
}

/* Returns 0 or ALSA's error. */
static int start(AlsaSpeaker *self, Mixer *mixer, const char *name, Writer *message) {
    *self = (AlsaSpeaker){.speaker = {works, close_speaker}, .mixer = mixer};
    /* ALSA's own name for the display's port, which may refuse while the television is off. */
    bool is_port = slice_starts_with(slice_of(name), "hdmi:");
    int error = *name && !is_port ? open_named_device(self, name, message)
                                  : open_device(self, is_port ? name : "default");
    if (error)
        return error;
    error = -pthread_create(&self->thread, NULL, play, self);
    if (error)
        alsa.snd_pcm_close(self->device);
    return error;
}

Speaker *speaker_open_alsa(Mixer *mixer, const char *name, Writer *message) {
    alsa_silence_messages();
    if (!alsa.snd_pcm_open) {
        speaker_report_failure(message, "the package libasound2 is not installed");
        return NULL;
    }
    AlsaSpeaker *self = malloc(sizeof *self);
    int error = self ? start(self, mixer, name, message) : -ENOMEM;
    if (!error)
        return &self->speaker;
    speaker_report_failure(message, alsa.snd_strerror(error));
    free(self);
    return NULL;
}
