#include "media/clips.h"

#include "base/loop.h"
#include "base/memory.h"

enum { WISH_BYTES = 4 << 20, IDLE_AFTER = 30000 };

struct ClipWish {
    ClipWish *next;
    Content content;
    uint64_t key;
};

#define FOR_EACH_REEL(clips, reel) \
    for (Reel *reel = (clips)->reels; reel < (clips)->reels + LIMIT_PLAYING_CLIPS; reel++)

void clips_open(Clips *clips, const DocumentSet *set, HelperRules *rules) {
    clips->set = set;
    clips->page = 1;
    clips->options.is_awaited = true;
    FOR_EACH_REEL(clips, reel)
        reel->helper = (Helper){.program = VIDEO_HELPER, .rules = rules};
}

void clips_close(Clips *clips) {
    FOR_EACH_REEL(clips, reel)
        helper_stop(&reel->helper);
    memory_release(clips->known, LIMIT_KNOWN_CLIPS * sizeof(Clip));
    memory_release(clips->wish_memory.base, WISH_BYTES);
}

void clips_disown(Clips *clips) {
    FOR_EACH_REEL(clips, reel) {
        helper_disown(&reel->helper);
        *reel = (Reel){.helper = reel->helper};
    }
    clips->probe = NULL;
    clips->options.is_awaited = true;
}

void clips_forget(Clips *clips) {
    clips->known_count = 0;
}

void clips_begin_page(Clips *clips) {
    clips->page++;
    clips->is_page_waiting = false;
    clips->first_wish = clips->last_wish = NULL;
    if (clips->wish_memory.used)
        arena_rewind(&clips->wish_memory, 0);
}

static Clip *look_up(const Clips *clips, uint64_t key) {
    for (size_t i = 0; i < clips->known_count && i < LIMIT_KNOWN_CLIPS; i++)
        if (clips->known[i].key == key)
            return &clips->known[i];
    return NULL;
}

static Clip recall(const Clips *clips, uint64_t key) {
    const Clip *known = look_up(clips, key);
    return known ? *known : (Clip){.key = key};
}

void clips_note(Clips *clips, const Clip *clip) {
    if (!clips->known && !(clips->known = memory_reserve(LIMIT_KNOWN_CLIPS * sizeof(Clip))))
        return;
    Clip *place = look_up(clips, clip->key);
    *(place ? place : &clips->known[clips->known_count++ % LIMIT_KNOWN_CLIPS]) = *clip;
}

void clips_note_fault(Clips *clips, Clip *clip, ClipFault fault) {
    if (fault != CLIP_CRASHED || clip->has_crashed) {
        clip->fault = fault;
        clip->is_known = true;
    }
    if (clip->fault == CLIP_CRASHED || fault == CLIP_CROWDED_OUT || fault == CLIP_TOO_SLOW ||
        fault == CLIP_UNREADABLE)
        retries_note(clips->reels[0].helper.rules->retries, clip->key);
    clip->has_crashed = true;
    clips_note(clips, clip);
}

void clips_retry(Clips *clips, uint64_t key) {
    Clip *clip = look_up(clips, key);
    if (clip && clip->fault)
        *clip = (Clip){.key = key};
}

/* From the one that serves best: its helper is there already, soon will be, or has to be started. */
typedef enum { USE_IDLE, USE_CLOSING, USE_UNWANTED, USE_NEW, USE_NONE } ReelUse;

static ReelUse use_of(const Clips *clips, const Reel *reel) {
    if (reel->is_taken || reel == clips->probe)
        return USE_NONE;
    if (reel->helper.is_busy)
        return reel->file_key ? USE_UNWANTED : USE_CLOSING;
    return reel->helper.process ? USE_IDLE : USE_NEW;
}

static Reel *open_reel(Clips *clips, const Content *content, Clip *clip) {
    Reel *best = clips->reels;
    FOR_EACH_REEL(clips, reel) {
        if (use_of(clips, reel) == USE_UNWANTED && reel->file_key == clip->key)
            return reel;
        if (use_of(clips, reel) < use_of(clips, best))
            best = reel;
    }
    if (use_of(clips, best) == USE_UNWANTED)
        reel_close(best);
    if (use_of(clips, best) == USE_CLOSING && clips->options.is_awaited)
        reel_finish(best);
    if (best->helper.is_busy)
        return NULL;
    if (reel_open(best, clips->set, content, clip->key, clips->options))
        return best;
    clips_note_fault(clips, clip, CLIP_UNREADABLE);
    return NULL;
}

Reel *clips_take_reel(Clips *clips, const Content *content, Clip *clip) {
    Reel *reel = open_reel(clips, content, clip);
    if (reel)
        reel->is_taken = true;
    return reel;
}

/* The reel stays open for a player that wants it at once. */
static void hear_probe(Clips *clips) {
    Reel *reel = clips->probe;
    Clip clip = recall(clips, reel->file_key);
    if (!reel_time_left(reel))
        clips_note_fault(clips, &clip, reel_finish(reel));
    else if ((clip.is_known = reel_facts(reel, &clip.facts)))
        clips_note(clips, &clip);
    else
        return;
    clips->probe = NULL;
}

static Clip find_out(Clips *clips, const Content *content, Clip clip) {
    while (!clip.is_known && (clips->probe = open_reel(clips, content, &clip))) {
        for (hear_probe(clips); clips->probe; hear_probe(clips))
            helper_await_sign(&clips->probe->helper);
        if (!clips->known)
            break;
        clip = recall(clips, clip.key);
    }
    return clip;
}

static void wish(Clips *clips, const Content *content, Clip *clip) {
    if (!clips->wish_memory.base)
        clips->wish_memory = arena_over(memory_reserve(WISH_BYTES), WISH_BYTES, "", &clips->ledger);
    ClipWish *added = clips->wish_memory.base ? ARENA_TAKE(&clips->wish_memory, ClipWish, 1) : NULL;
    Slice path = added ? arena_copy(&clips->wish_memory, (Slice){content->path, strlen(content->path) + 1})
                       : SLICE("");
    if (!path.length)
        return;
    *added = (ClipWish){NULL, *content, clip->key};
    added->content.path = path.data;
    *(clips->first_wish ? &clips->last_wish->next : &clips->first_wish) = added;
    clips->last_wish = added;
    clip->wished_in = clips->page;
    clips_note(clips, clip);
}

Clip clips_about(Clips *clips, const Content *content, uint64_t key) {
    Clip clip = recall(clips, key);
    if (clips->options.is_awaited)
        return find_out(clips, content, clip);
    if (!clip.is_known && clip.wished_in != clips->page)
        wish(clips, content, &clip);
    return clip;
}

Clip clips_about_for_page(Clips *clips, const Content *content, uint64_t key) {
    Clip clip = clips_about(clips, content, key);
    clips->is_page_waiting |= !clip.is_known && clips->first_wish;
    return clip;
}

void clips_gather(Clips *clips) {
    FOR_EACH_REEL(clips, reel)
        if (use_of(clips, reel) == USE_CLOSING && !reel_time_left(reel))
            reel_finish(reel);
    if (clips->probe)
        hear_probe(clips);
    while (clips->first_wish && recall(clips, clips->first_wish->key).is_known)
        clips->first_wish = clips->first_wish->next;
}

static void start_probe(Clips *clips) {
    for (; clips->first_wish; clips->first_wish = clips->first_wish->next) {
        Clip clip = recall(clips, clips->first_wish->key);
        if (!clip.is_known && !clips->probe)
            clips->probe = open_reel(clips, &clips->first_wish->content, &clip);
        if (!clip.is_known)
            return;
    }
}

static int64_t tidy_reel(Clips *clips, Reel *reel, int64_t now) {
    if (use_of(clips, reel) == USE_UNWANTED)
        reel_close(reel);
    if (use_of(clips, reel) == USE_CLOSING && clips->options.is_awaited)
        reel_finish(reel);
    if (reel->helper.is_busy) {
        bool rests = reel->is_taken && reel_projection(reel) && reel_is_settled(reel);
        return rests ? NEVER : now + reel_time_left(reel);
    }
    if (!reel->idle_since)
        reel->idle_since = now + 1;
    if (now >= reel->idle_since + IDLE_AFTER)
        helper_stop(&reel->helper);
    return reel->helper.process ? reel->idle_since + IDLE_AFTER : NEVER;
}

int64_t clips_tidy(Clips *clips, int64_t now) {
    int64_t due = NEVER;
    start_probe(clips);
    FOR_EACH_REEL(clips, reel)
        due = time_earlier(due, tidy_reel(clips, reel, now));
    return due;
}

bool clips_take_news(Clips *clips) {
    bool has_news = clips->is_page_waiting && !clips->first_wish;
    clips->is_page_waiting &= !has_news;
    return has_news;
}

const char *clip_fault_text(ClipFault fault) {
    static const char *const texts[CLIP_FAULT_COUNT] = {
        [CLIP_DAMAGED] = "it is damaged, or is no video or sound",
        [CLIP_LACKS_INDEX] = "its end is missing, and with that its index; copy it again",
        [CLIP_LACKS_CODEC] = "FFmpeg has no decoder for it; save it as an MP4 with H.264",
        [CLIP_UNREADABLE] = "it cannot be read",
        [CLIP_NO_MEMORY] = "it needs too much memory; save it smaller, or raise --helper-memory",
        [CLIP_TOO_SLOW] = "its decoder got stuck",
        [CLIP_CRASHED] = "its decoder crashed or was killed",
        [CLIP_CROWDED_OUT] = CROWDED_OUT_TEXT,
        [CLIP_LACKS_HELPER] = "it needs the package placard-video"};
    return texts[fault];
}

void clip_write_time(int64_t ticks, Writer *out) {
    int seconds = (int)(ticks / TICKS_A_SECOND);
    if (seconds >= 3600)
        writer_format(out, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    else
        writer_format(out, "%d:%02d", seconds / 60, seconds % 60);
}
