
#include "fuzz/stand_in.h"

#include "document/page/engine.h"
#include "media/pictures/decode.h"
#include "media/pictures/pdfs.h"
#include "media/playback/video_protocol.h"
#include "platform/clock.h"
#include "platform/loop.h"

#include <stdlib.h>
#include <sys/mman.h>

enum { MOST_HELPERS = 32, RECORDING_TICKS = TICKS_A_SECOND / 2, FRAME_TICKS = TICKS_A_SECOND / 10 };

/* What one helper is doing. */
typedef struct {
    const Helper *helper;
    HelperReply reply;
    uint32_t cue;
    int64_t frame_time, sound_time;
    int idle_waits;
} Work;

static Work works[MOST_HELPERS];
static Slice script;

void stand_in_follow(Slice new_script) {
    script = new_script;
}

static void garble_with_script(void *bytes, size_t size) {
    for (size_t i = 0; i < size && i < script.length; i++)
        ((uint8_t *)bytes)[i] ^= (uint8_t)script.data[i];
    script = slice_skip(script, size);
}

static Work *work_of(const Helper *helper) {
    Work *work = works;
    while (work->helper && work->helper != helper)
        work++;
    work->helper = helper;
    return work;
}

static void answer_picture(const HelperRequest *request, const HelperOutput *output, HelperReply *reply) {
    enum { PAINTED_PIXELS = 64 };
    DecodeRequest asked;
    memcpy(&asked, request->body, sizeof asked);
    DecodeReply head = {.size = {asked.part.width, asked.part.height}, .frames = 1, .plays = 1};
    uint32_t *words = output->bytes;
    for (size_t i = 1; i < frame_words(head.size) && i < PAINTED_PIXELS; i++)
        words[i] = 0x80402010;
    garble_with_script(&head, sizeof head);
    garble_with_script(words, 2 * sizeof *words);
    memcpy(reply->body, &head, sizeof head);
}

static void answer_pdf(const HelperRequest *request, const HelperOutput *output, HelperReply *reply) {
    PdfQuestion question;
    memcpy(&question, request->body, sizeof question);
    Slice parts = script;
    for (uint32_t topic = 0; topic < question.topic; topic++)
        slice_cut(&parts, '\f');
    Slice answer = slice_head(slice_cut(&parts, '\f'), output->size);
    PdfReply head = {PDF_OK, (uint32_t)(question.topic == PDF_PIXELS ? output->size : answer.length)};
    if (answer.length > sizeof head && answer.data[0] == '!')
        memcpy(&head, answer.data + 1, sizeof head);
    if (answer.length)
        memcpy(output->bytes, answer.data, answer.length);
    memcpy(reply->body, &head, sizeof head);
}

static Stamp next_stamp(const Work *work, int64_t *time, int64_t step) {
    Stamp stamp = {work->cue, (uint32_t)(*time / RECORDING_TICKS), *time % RECORDING_TICKS};
    *time += step;
    return stamp;
}

/* Returns whether there was anything to do. */
static bool fill_rings(Work *work, DecoderRings *shared) {
    uint32_t before = shared->frames.written + shared->sound.written;
    if (shared->cue != work->cue) {
        work->cue = shared->cue;
        work->frame_time = work->sound_time = (int64_t)((uint64_t)shared->cue_time % RECORDING_TICKS);
    }
    for (Ring *ring = &shared->frames; work->cue && ring->written - ring->read < FRAME_SLOTS; ring->written++)
        shared->heads[ring->written % FRAME_SLOTS] =
            (FrameHead){next_stamp(work, &work->frame_time, FRAME_TICKS), .size = shared->wanted_size};
    for (Ring *ring = &shared->sound; work->cue && ring->written - ring->read < SOUND_BLOCKS;
         ring->written++) {
        SoundBlock *block = &shared->blocks[ring->written % SOUND_BLOCKS];
        block->stamp = next_stamp(work, &work->sound_time, BLOCK_TICKS);
        block->ticks = BLOCK_TICKS;
    }
    return shared->frames.written + shared->sound.written != before;
}

static void garble_rings(DecoderRings *shared) {
    enum { HEAD_WORDS = offsetof(DecoderRings, blocks) / sizeof(uint32_t), BLOCK_WORDS = 5 };
    uint8_t place = 0;
    garble_with_script(&place, sizeof place);
    if (!place--)
        return;
    uint32_t *word = place < HEAD_WORDS
                         ? (uint32_t *)(void *)shared + place
                         : (uint32_t *)(void *)&shared->blocks[place % SOUND_BLOCKS] + place % BLOCK_WORDS;
    garble_with_script(word, sizeof *word);
}

static void open_recording(DecoderRings *shared) {
    shared->facts = (RecordingFacts){{16, 12}, RECORDING_TICKS, true};
    shared->frames.end = shared->sound.end = RECORDING_TICKS;
    shared->has_facts = shared->frames.has_end = shared->sound.has_end = true;
}

static bool is_for_recordings(const Helper *helper) {
    return !strcmp(helper->program, VIDEO_HELPER);
}

void helper_ask(Helper *helper, const HelperRequest *request, int input, size_t output_size,
                int64_t milliseconds) {
    (void)input;
    Work *work = work_of(helper);
    *work = (Work){.helper = helper};
    helper_start(helper);
    helper->is_busy = true;
    helper->deadline = clock_read(CLOCK_MONOTONIC) + milliseconds;
    helper->output = (HelperOutput){
        mmap(NULL, output_size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), output_size};
    if (helper->output.bytes == MAP_FAILED)
        helper->output = (HelperOutput){0};
    else if (is_for_recordings(helper))
        open_recording(helper->output.bytes);
    else if (!strcmp(helper->program, PICTURE_HELPER))
        answer_picture(request, &helper->output, &work->reply);
    else
        answer_pdf(request, &helper->output, &work->reply);
}

void helper_ask_with(Helper *helper, const HelperRequest *request, int input, Slice papers,
                     int64_t milliseconds) {
    (void)request;
    PdfQuestion question = {.topic = PDF_CONVERSION};
    HelperRequest as_pdf = {0};
    memcpy(as_pdf.body, &question, sizeof question);
    helper_ask(helper, &as_pdf, input, papers.length, milliseconds);
}

/* To wait in vain a few times stands for the deadline. */
int64_t helper_time_left(const Helper *helper) {
    enum { MOST_IDLE_WAITS = 4 };
    Work *work = work_of(helper);
    DecoderRings *shared = helper->output.bytes;
    if (!shared || !is_for_recordings(helper) || shared->is_dismissed || work->idle_waits > MOST_IDLE_WAITS)
        return 0;
    if (fill_rings(work, shared))
        work->idle_waits = 0;
    garble_rings(shared);
    return time_later(0, helper->deadline - clock_read(CLOCK_MONOTONIC));
}

void helper_await_sign(const Helper *helper) {
    work_of(helper)->idle_waits++;
}

HelperOutcome helper_finish(Helper *helper, HelperReply *reply, HelperOutput *output) {
    *reply = work_of(helper)->reply;
    *output = helper->output;
    helper->output = (HelperOutput){0};
    helper->is_busy = false;
    return output->bytes ? HELPER_REPLIED : HELPER_OUT_OF_MEMORY;
}

void helper_start(Helper *helper) {
    helper->process = 1;
    helper->socket = -1;
}

void helper_stop(Helper *helper) {
    helper_release_output(&helper->output);
    helper->process = 0;
    helper->is_busy = false;
}

size_t helper_memory_limit(HelperRules *rules) {
    return rules->memory_limit;
}

size_t helper_total_memory_limit(HelperRules *rules) {
    return rules->memory_limit;
}

void helper_set_ahead(Helper *helper, bool works_ahead) {
    helper->works_ahead = works_ahead;
}

/* Only a script's channel calls these three, and the harnesses open none. */
int helper_end_process(Helper *helper) {
    (void)helper;
    abort();
}

void helper_send_request(int socket, const HelperRequest *request, const int descriptors[2]) {
    (void)socket, (void)request, (void)descriptors;
    abort();
}

void helper_name_sandbox_gaps(HelperRules *rules, uint32_t sandbox) {
    (void)rules, (void)sandbox;
    abort();
}
