#include "shell/access/speech.h"

#include "base/utf8.h"
#include "platform/words.h"

enum { USUAL_SPEED = 175, SLOWEST = 100, FASTEST = 400, SPEED_STEP = 25 };

void speech_start(Speech *speech, Engine *engine, Loop *loop) {
    speech->engine = engine;
    speech->words_a_minute = USUAL_SPEED;
    speech->synthesizer = (Synthesizer){
        &engine->players.media, {.program = SPEECH_HELPER, .rules = &engine->helper_rules}, NULL};
    loop_add_timer(loop, &speech->timer, NULL, NULL);
}

void speech_forget(Speech *speech) {
    synthesizer_close(&speech->synthesizer);
    timer_stop(&speech->timer);
    speech->words_a_minute = USUAL_SPEED;
    speech->length = speech->said = speech->transcript_length = 0;
}

static void note(Speech *speech, Slice text) {
    text = slice_head(text, sizeof speech->transcript - speech->transcript_length);
    memcpy(speech->transcript + speech->transcript_length, text.data, text.length);
    speech->transcript_length += text.length;
}

void speech_add(Speech *speech, const char *joint, Slice text, Slice language) {
    if (slice_is_blank(text))
        return;
    if (!speech->is_in_line && speech->said == speech->length)
        speech->length = speech->said = 0;
    Writer queue = writer_over(speech->queue + speech->length, sizeof speech->queue - speech->length);
    writer_put(&queue, slice_cut_word(&language));
    size_t start = queue.length + 1;
    for (Slice word; (word = slice_cut_word(&text)).length;) {
        writer_put_byte(&queue, ' ');
        writer_put(&queue, word);
    }
    note(speech, slice_of(speech->is_in_line ? joint : ""));
    note(speech, slice_skip(writer_text(&queue), start));
    writer_put_byte(&queue, '\n');
    speech->length += queue.length;
    speech->is_in_line = true;
}

void speech_add_own(Speech *speech, Slice english) {
    char buffer[256];
    Writer text = writer_over(buffer, sizeof buffer);
    words_write(english, &text);
    speech_add(speech, ", ", writer_text(&text),
               slice_of(catalogue_of(slice_of(words_language()))->count ? words_language() : "en"));
}

void speech_end_line(Speech *speech) {
    note(speech, slice_of(speech->is_in_line ? "\n" : ""));
    speech->is_in_line = false;
}

void speech_hush(Speech *speech) {
    synthesizer_hush(&speech->synthesizer);
    speech->said = speech->length;
}

void speech_repeat(Speech *speech) {
    speech_hush(speech);
    speech->said = 0;
    for (Slice parts = {speech->queue, speech->length}; parts.length;) {
        Slice part = slice_cut(&parts, '\n');
        note(speech, slice_skip(part, slice_find_byte(part, ' ') + 1));
        note(speech, slice_of(parts.length ? ", " : "\n"));
    }
}

void speech_change_speed(Speech *speech, int direction) {
    speech->words_a_minute = int_clamp(speech->words_a_minute + direction * SPEED_STEP, SLOWEST, FASTEST);
}

/* As much as a request takes: up to the end of a sentence if there is one, and else of a word. */
static size_t length_of_utterance(Slice text, size_t most) {
    Slice head = slice_head(text, most);
    if (head.length == text.length)
        return text.length;
    for (size_t end = head.length - 1; end > most / 4; end--)
        if (head.data[end] == ' ' && strchr(".!?:;", head.data[end - 1]))
            return end;
    size_t space = slice_find_last_byte(head, ' ');
    return space && space < head.length ? space : (size_t)int_max(1, (int)utf8_valid_length(head));
}

static void say_next(Speech *speech) {
    Slice queue = {speech->queue, speech->length};
    size_t line_end = slice_find_last_byte(slice_head(queue, speech->said), '\n');
    size_t start = line_end < speech->said ? line_end + 1 : 0;
    Slice part = slice_skip(queue, start), language = slice_head(part, slice_find_byte(part, ' '));
    size_t from = speech->said > start ? speech->said : start + language.length;
    Slice text = slice_head(slice_skip(queue, from), slice_find_byte(slice_skip(queue, from), '\n'));
    SpeechRequest request = {.words_a_minute = (uint32_t)speech->words_a_minute};
    size_t length = length_of_utterance(text, sizeof request.text - 1);
    string_set(request.language, sizeof request.language, language);
    string_set(request.text, sizeof request.text, slice_head(text, length));
    speech->said = slice_head(queue, from + length + (length == text.length)).length;
    synthesizer_say(&speech->synthesizer, &request);
}

bool speech_go_on(Speech *speech) {
    enum { LOOKING_INTERVAL = 15 };
    if (speech->engine->jobs.waits)
        speech->said = speech->length;
    if (synthesizer_is_free(&speech->synthesizer) && speech->said < speech->length)
        say_next(speech);
    bool is_busy = speech->synthesizer.helper.is_busy;
    speech->engine->players.media.has_speech = is_busy;
    timer_set(&speech->timer, is_busy ? LOOKING_INTERVAL : NEVER);
    return is_busy;
}

void speech_take_transcript(Speech *speech, Writer *out) {
    writer_put(out, (Slice){speech->transcript, speech->transcript_length});
    speech->transcript_length = 0;
}
