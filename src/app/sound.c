#include "app/sound.h"

#include "screen/speaker_alsa.h"
#include "screen/speaker_sdl.h"
#include <SDL.h>

/* In milliseconds. A television takes a second or two to wake to a sound, so the device outlasts a few
 * slides. */
enum { STAYS_OPEN = 60000, RETRY_TIME = 30000 };

void sound_start(Sound *sound, Kiosk *kiosk, Loop *loop) {
    sound->kiosk = kiosk;
    loop_add_timer(loop, &sound->timer, NULL, NULL);
    sound_follow(sound);
}

/* SDL is taken where it has a window, or where one of its drivers is asked for. */
static SpeakerOpener *choose_opener(void) {
    const char *driver = getenv("SDL_AUDIODRIVER");
    return SDL_WasInit(SDL_INIT_VIDEO) || (driver && *driver) ? speaker_open_sdl : speaker_open_alsa;
}

static void open_speaker(Sound *sound, int64_t now) {
    Engine *engine = sound->kiosk->engine;
    char buffer[600];
    Writer message = writer_over(buffer, sizeof buffer);
    memcpy(sound->device_name, sound->kiosk->settings.sound_device, sizeof sound->device_name);
    sound->speaker = choose_opener()(&engine->players.media.mixer, sound->device_name, &message);
    if (!sound->speaker)
        sound->retries_at = now + RETRY_TIME;
    uint64_t hash = slice_hash(writer_text(&message));
    if (message.length && hash != sound->last_message)
        diagnostics_report(&engine->diagnostics, SEVERITY_WARNING, &(Source){.name = SLICE("sound-device")},
                           NULL, "%s", writer_string(&message));
    sound->last_message = hash;
}

static bool should_close(const Sound *sound, int64_t now) {
    return now >= sound->closes_at || !sound->speaker->works(sound->speaker) ||
           strcmp(sound->device_name, sound->kiosk->settings.sound_device) != 0;
}

void sound_follow(Sound *sound) {
    Players *players = &sound->kiosk->engine->players;
    int64_t now = sound->timer.loop->now;
    bool is_wanted = players_want_speaker(players);
    if (is_wanted)
        sound->closes_at = now + STAYS_OPEN;
    if (sound->speaker && should_close(sound, now))
        sound_close(sound);
    timer_set(&sound->timer, sound->speaker ? sound->closes_at - now : NEVER);
    if (is_wanted && !sound->speaker && now >= sound->retries_at) {
        open_speaker(sound, now);
        timer_set(&sound->timer, 0);
    }
    players->media.has_speaker = sound->speaker;
    /* Where there was none before, no recording waits for another try. */
    players->media.awaits_speaker = !sound->speaker && !sound->retries_at;
}

void sound_close(Sound *sound) {
    if (sound->speaker)
        sound->speaker->close(sound->speaker);
    sound->speaker = NULL;
}
