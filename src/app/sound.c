#include "app/sound.h"

#include "screen/sound_port.h"
#include "screen/speaker_alsa.h"
#include "screen/speaker_sdl.h"
#include <SDL.h>

/* In milliseconds. A television takes a second or two to wake to a sound, so the device outlasts a few
 * slides. */
enum { STAYS_OPEN = 60000, RETRY_TIME = 30000 };

void sound_start(Sound *sound, Kiosk *kiosk, const Screen *screen) {
    sound->kiosk = kiosk;
    sound->screen = screen;
    loop_add_timer(kiosk_loop(kiosk), &sound->timer, NULL, NULL);
    sound_follow(sound);
}

/* SDL is taken where it has a window, or where one of its drivers is asked for. */
static SpeakerOpener *choose_opener(void) {
    const char *driver = getenv("SDL_AUDIODRIVER");
    return SDL_WasInit(SDL_INIT_VIDEO) || (driver && *driver) ? speaker_open_sdl : speaker_open_alsa;
}

/* Unless a setting names a device, sound goes with the picture. Headphones are on the system's own card. */
static int port_of(const Sound *sound) {
    bool is_free =
        !sound->kiosk->settings.sound_device[0] && !sound->has_headphones && !sound->screen->lacks_display;
    return is_free ? sound->screen->sound_port : 0;
}

static uint64_t choice_of(const Sound *sound) {
    return hash_mix(slice_hash(slice_of(sound->kiosk->settings.sound_device)), (uint64_t)port_of(sound));
}

static void open_speaker(Sound *sound, int64_t now) {
    Engine *engine = sound->kiosk->engine;
    char buffer[600];
    Writer message = writer_over(buffer, sizeof buffer);
    char port_name[64];
    Writer port = writer_over(port_name, sizeof port_name);
    bool has_port =
        port_of(sound) && choose_opener() == speaker_open_alsa && sound_port_find(port_of(sound), &port);
    const char *name = has_port ? writer_string(&port) : sound->kiosk->settings.sound_device;
    sound->choice = choice_of(sound);
    sound->speaker = choose_opener()(&engine->players.media.mixer, name, &message);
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
           sound->choice != choice_of(sound);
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
