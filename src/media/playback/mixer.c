#include "media/playback/mixer.h"

#include "base/slice.h"

#include <math.h>
#include <stdlib.h>

void mixer_open(Mixer *mixer) {
    *mixer = (Mixer){.lock = PTHREAD_MUTEX_INITIALIZER};
}

int64_t mixer_time(Mixer *mixer, int64_t now) {
    pthread_mutex_lock(&mixer->lock);
    int64_t time = now * TICKS_A_MILLISECOND + mixer->skew;
    pthread_mutex_unlock(&mixer->lock);
    return time;
}

void mixer_set(Mixer *mixer, size_t channel, Voice voice) {
    pthread_mutex_lock(&mixer->lock);
    mixer->channels[channel].voice = voice;
    pthread_mutex_unlock(&mixer->lock);
}

/* Samples that follow each other, or silence. */
typedef struct {
    const SoundBlock *block; /* NULL for silence */
    int first, count;
    uint64_t strand;
} Run;

static bool is_past(Stamp stamp, int ticks, Stamp now) {
    return stamp.cue != now.cue || stamp.round < now.round ||
           (stamp.round == now.round && stamp.time <= now.time - ticks);
}

/* Drops the blocks before `now`. Returns the next, or NULL, with a copy of its head that has been checked. */
static const SoundBlock *block_from(DecoderRings *shared, Stamp now, Stamp *stamp, int *ticks) {
    Ring *ring = &shared->sound;
    const SoundBlock *found = NULL;
    int dropped = 0;
    while (!found && dropped < SOUND_BLOCKS && ring->read != ring->written) {
        const SoundBlock *block = &shared->blocks[ring->read % SOUND_BLOCKS];
        *stamp = block->stamp;
        *ticks = (int)(block->ticks % (BLOCK_TICKS + 1));
        atomic_signal_fence(memory_order_seq_cst);
        if (is_past(*stamp, *ticks, now)) {
            ring->read++;
            dropped++;
        } else {
            found = block;
        }
    }
    if (dropped)
        ring_wake(ring);
    return found;
}

bool mixer_pass(Mixer *mixer, const Voice *voice, int64_t position) {
    pthread_mutex_lock(&mixer->lock);
    bool has_more =
        block_from(voice->shared, stamp_at(voice->cue, position, voice->length), &(Stamp){0}, &(int){0});
    pthread_mutex_unlock(&mixer->lock);
    return has_more;
}

static int at_most(int count, int64_t limit) {
    return limit < count ? (int)limit : count;
}

static Run run_at(const Voice *voice, int64_t time, int count) {
    if (!voice->shared || time >= voice->end)
        return (Run){.count = count};
    if (time < voice->start)
        return (Run){.count = at_most(count, voice->start - time)};
    Stamp now = stamp_at(voice->cue, time - voice->origin, voice->length), stamp;
    int ticks;
    count = at_most(count, voice->end - time);
    if (voice->length)
        count = at_most(count, voice->length - now.time);
    const SoundBlock *block = block_from(voice->shared, now, &stamp, &ticks);
    if (!block || stamp.round > now.round)
        return (Run){.count = count};
    if (stamp.time > now.time)
        return (Run){.count = at_most(count, stamp.time - now.time)};
    int first = (int)(now.time - stamp.time);
    uint64_t strand =
        hash_mix(hash_pair((uint64_t)voice->origin, now.round), (uint64_t)(voice->gain * 65536));
    return (Run){block, first, int_min(count, ticks - first), strand};
}

/* The offset that hides a jump must make the sound no louder than it is, or just was. */
static float offset_sample(float sample, float offset, float last) {
    float most = fabsf(sample) > fabsf(last) ? fabsf(sample) : fabsf(last);
    float moved = sample + offset;
    return fabsf(moved) > most ? copysignf(most, moved) : moved;
}

static void add_run(Channel *channel, Run run, float (*sums)[CHANNELS]) {
    const float decay = 0.99f, nothing = 0.1f;
    for (int side = 0; side < CHANNELS; side++) {
        float last = channel->last[side], slope = channel->slope[side], offset = channel->offset[side];
        for (int i = 0; i < run.count && (run.block || last != 0); i++) {
            float sample =
                run.block ? (float)run.block->samples[run.first + i][side] * channel->voice.gain : 0;
            if (!i && run.strand != channel->strand)
                offset = last + slope - sample;
            offset = fabsf(offset) < nothing ? 0 : offset * decay;
            sample = offset_sample(sample, offset, last);
            slope = sample - last;
            sums[i][side] += last = sample;
        }
        channel->last[side] = last;
        channel->slope[side] = last != 0 || run.block ? slope : 0;
        channel->offset[side] = last != 0 || run.block ? offset : 0;
    }
    channel->strand = run.strand;
}

/* What is asked for now is heard when the device has played what it has, and a frame is seen at the display's
 * next refresh. LEAD is the difference. After a break, it is the sound that skips. */
static void bend_clock(Mixer *mixer, int64_t now) {
    enum { LEAD = MIXER_TICKS / 2, LONGEST_BREAK = TICKS_A_SECOND / 5, SMOOTHING = 8 };
    int64_t heard = now * TICKS_A_MILLISECOND + LEAD + mixer->skew;
    if (llabs(mixer->time - heard) <= LONGEST_BREAK) {
        mixer->skew += (mixer->time - heard) / SMOOTHING;
        return;
    }
    mixer->time = heard;
    for (size_t i = 0; i < LIMIT_PLAYING_RECORDINGS; i++)
        mixer->channels[i].strand = 1;
}

void mixer_speak(Mixer *mixer, const SpeechSound *speech, float gain) {
    pthread_mutex_lock(&mixer->lock);
    mixer->speech = speech;
    mixer->speech_ticks = 0;
    mixer->speech_gain = gain;
    pthread_mutex_unlock(&mixer->lock);
}

/* Which of its samples is next, and how far it is to the one after. Negative if those are not there. */
static double speech_position(const Mixer *mixer) {
    double position = (double)mixer->speech_ticks * SPEECH_SAMPLES_A_SECOND / TICKS_A_SECOND;
    return mixer->speech && position + 1 < fmin(mixer->speech->count, MOST_SPEECH_SAMPLES) ? position : -1;
}

bool mixer_is_speaking(Mixer *mixer) {
    pthread_mutex_lock(&mixer->lock);
    bool is_speaking = speech_position(mixer) >= 0;
    pthread_mutex_unlock(&mixer->lock);
    return is_speaking;
}

static void add_speech(Mixer *mixer, float (*sums)[CHANNELS], int count) {
    const float share_of_recordings = 0.3f;
    double position;
    for (int i = 0; i < count && (position = speech_position(mixer)) >= 0; i++, mixer->speech_ticks++) {
        const int16_t *pair = &mixer->speech->samples[(size_t)position];
        float sample = (float)(pair[0] + (pair[1] - pair[0]) * (position - floor(position)));
        for (int side = 0; side < CHANNELS; side++)
            sums[i][side] = sums[i][side] * share_of_recordings + sample * mixer->speech_gain;
    }
}

static void mix(Mixer *mixer, int16_t (*samples)[CHANNELS], int count) {
    float sums[MIXER_TICKS][CHANNELS] = {0};
    for (Channel *channel = mixer->channels; channel < mixer->channels + LIMIT_PLAYING_RECORDINGS;
         channel++) {
        for (int done = 0; done < count;) {
            Run run = run_at(&channel->voice, mixer->time + done, count - done);
            add_run(channel, run, sums + done);
            done += run.count;
        }
    }
    add_speech(mixer, sums, count);
    for (int i = 0; i < count; i++)
        for (int side = 0; side < CHANNELS; side++)
            samples[i][side] = (int16_t)int_clamp((int)sums[i][side], INT16_MIN, INT16_MAX);
    mixer->time += count;
}

void mixer_fill(Mixer *mixer, int16_t (*samples)[CHANNELS], int count, int64_t now) {
    pthread_mutex_lock(&mixer->lock);
    bend_clock(mixer, now);
    for (int done = 0; done < count; done += MIXER_TICKS)
        mix(mixer, samples + done, int_min(MIXER_TICKS, count - done));
    pthread_mutex_unlock(&mixer->lock);
}
