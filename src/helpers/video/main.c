/* placard-video: plays one recording at a time into the rings that media/video_protocol.h describes. */
#include "helpers/sandbox/serve.h"
#include "helpers/video/container.h"
#include "helpers/video/convert.h"
#include "helpers/video/frames.h"
#include "helpers/video/hardware.h"
#include "helpers/video/sound.h"

#include <pthread.h>

/* Sound decoders need some packets to settle. */
enum { SOUND_RUN_UP = TICKS_A_SECOND / 5 };

typedef struct {
    DecoderRings *shared;
    RecordingRequest request;
    Track picture, sound;
    Converter converter;
} Show;

static bool plays(const Track *track) {
    return track->stream && !track->fault;
}

/* Tracks seldom start together. A moment of sound alone would be a held frame each time round. */
static int64_t zero_of(const Show *show) {
    enum { MOMENT = TICKS_A_SECOND / 2 };
    if (!plays(&show->picture))
        return show->sound.time;
    bool has_prelude = plays(&show->sound) && show->sound.time < show->picture.time - MOMENT;
    return has_prelude ? show->sound.time : show->picture.time;
}

static void publish_facts(Show *show) {
    RecordingFacts facts = {.has_sound = plays(&show->sound),
                            .has_subtitles = show->picture.captions.stream != NULL};
    int64_t zero = zero_of(show);
    if (plays(&show->picture))
        facts.size = convert_begin(&show->converter, &show->picture);
    Track *tracks[] = {&show->picture, &show->sound};
    for (int i = 0; i < 2; i++) {
        if (!plays(tracks[i]))
            continue;
        track_set_zero(tracks[i], zero);
        facts.length = FFMAX(facts.length, container_length(tracks[i]->container, tracks[i]->stream));
    }
    facts.is_too_heavy =
        facts.size.width && !show->picture.uses_hardware && hardware_is_needed(show->picture.stream);
    show->shared->facts = facts;
    show->shared->has_facts = true;
    feed_send_sign();
}

/* A picture plays on without its sound. */
static void *feed_sound(void *context) {
    Show *show = context;
    Ring *ring = &show->shared->sound;
    if (plays(&show->sound))
        feed_run(&(Feed){show->shared, ring, SOUND_BLOCKS, show->request.is_awaited, &show->sound,
                         SOUND_RUN_UP, sound_pour, .context = NULL});
    feed_nothing(ring);
    return NULL;
}

static RecordingFault play_both(Show *show) {
    DecoderRings *shared = show->shared;
    pthread_t thread;
    if (pthread_create(&thread, NULL, feed_sound, show) != 0)
        return RECORDING_NO_MEMORY;
    feed_run(&(Feed){shared, &shared->frames, FRAME_SLOTS, show->request.is_awaited, &show->picture, 0,
                     frames_pour, .context = &show->converter});
    shared->is_dismissed = true;
    ring_wake(&shared->sound);
    pthread_join(thread, NULL);
    return show->picture.fault;
}

static RecordingFault play(Show *show, int input) {
    track_open(&show->picture, &(RecordingFile){input, &show->request, &show->shared->frames.heartbeat},
               AVMEDIA_TYPE_VIDEO);
    if (show->picture.fault)
        return show->picture.fault;
    track_open(&show->sound, &(RecordingFile){input, &show->request, &show->shared->sound.heartbeat},
               AVMEDIA_TYPE_AUDIO);
    if (!plays(&show->picture) && !plays(&show->sound))
        return show->sound.fault ? show->sound.fault : RECORDING_DAMAGED;
    publish_facts(show);
    if (plays(&show->picture))
        return play_both(show);
    feed_nothing(&show->shared->frames);
    feed_sound(show);
    return show->sound.fault;
}

static void run(const Task *task) {
    Show show = {.shared = task->output};
    if (task->output_size != sizeof *show.shared)
        return;
    memcpy(&show.request, task->request->body, sizeof show.request);
    RecordingReply reply = {play(&show, task->input)};
    memcpy(task->reply->body, &reply, sizeof reply);
    convert_end(&show.converter);
    track_close(&show.picture);
    track_close(&show.sound);
}

int main(int argc, char **argv) {
    av_log_set_level(AV_LOG_QUIET);
    serve_requests_with_devices(argc, argv, hardware_open_devices, run);
}
