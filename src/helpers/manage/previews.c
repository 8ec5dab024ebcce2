#include "helpers/manage/previews.h"

#include "helpers/manage/home.h"
#include "helpers/manage/programs.h"
#include "helpers/manage/tree.h"
#include "sources/sets/location.h"

#include <errno.h>
#include <pthread.h>
#include <unistd.h>

static Outcome run_alone(const char *const words[], Slice input) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    Outcome outcome = program_run_placard(words, input);
    pthread_mutex_unlock(&lock);
    return outcome;
}

/* The owner knows files by their names in the draft. */
static void write_messages(Slice lines, Writer *out) {
    Slice folder = SLICE(MANAGE_FOLDER "/" DRAFT "/");
    const char *separator = "";
    writer_put_byte(out, '[');
    while (lines.length) {
        Slice line = slice_cut(&lines, '\n');
        size_t at = slice_find(line, folder);
        if (at == line.length)
            continue;
        writer_put_string(out, separator);
        writer_put_json_string(out, slice_skip(line, at + folder.length));
        separator = ",";
    }
    writer_put_byte(out, ']');
}

void previews_check(Call *call) {
    char root[LIMIT_URL_BYTES], path[LIMIT_URL_BYTES];
    Outcome outcome = run_alone((const char *[]){"--share-links", "--root", home_path(DRAFT, "", root),
                                                 "check", home_path(DRAFT, call->name, path), NULL},
                                SLICE(""));
    Text text;
    write_messages(outcome.errors, text_open(&text));
    call_answer_json(call, &text);
    if (outcome.status < 0)
        call_fail(call, MHD_HTTP_INTERNAL_SERVER_ERROR, "checking it took too long, or failed");
    call_let_keep(call);
    outcome_free(outcome);
}

static const char *argument_or(const Call *call, const char *name, const char *otherwise, char buffer[32]) {
    Writer value = writer_over(buffer, 32);
    url_write_decoded(call_argument(call, name), &value);
    return value.length ? writer_string(&value) : otherwise;
}

/* The arguments are `size`, `zoom`, `clock` and `sign` as the flags are, and how many times it `turns`. A
 * file is shown as a slide would be. Nothing of it is recorded, and no stick or alert gets in its way. */
void previews_draw(Call *call) {
    enum { MOST_TURNS = 200 };
    char root[LIMIT_URL_BYTES], path[LIMIT_URL_BYTES], picture[LIMIT_URL_BYTES], values[4][32],
        script[4 * LIMIT_URL_BYTES];
    Path work;
    int file = tree_open_work(work), turns = 0;
    if (file < 0) {
        call_conclude(call, errno);
        return;
    }
    Writer commands = writer_over(script, sizeof script);
    slice_to_integer(call_argument(call, "turns"), 0, MOST_TURNS, &turns);
    while (turns-- > 0)
        writer_put_string(&commands, "next\n");
    writer_put_string(&commands, call->name[0] ? "wait 500\nscreenshot " : "screenshot ");
    writer_put_json_string(&commands, slice_of(home_path(work, "", picture)));
    const char *words[24] = {"--script=-",
                             "--share-links",
                             "--media=",
                             "--state-dir=",
                             "--kiosk=off",
                             "--motion=off",
                             "--size",
                             argument_or(call, "size", "1280x720", values[0]),
                             home_path(DRAFT, call->name, path)},
               **word = &words[9];
    const char *const more[][2] = {
        {"--clock", argument_or(call, "clock", NULL, values[1])},
        {"--zoom", argument_or(call, "zoom", NULL, values[2])},
        {"--sign", argument_or(call, "sign", call->name[0] ? "on" : NULL, values[3])},
        {"--root", call->name[0] ? home_path(DRAFT, "", root) : NULL},
        {"--hours", call->name[0] ? "always" : NULL}};
    for (size_t i = 0; i < COUNT_OF(more); i++)
        if (more[i][1])
            word = mempcpy(word, more[i], sizeof more[i]);
    Outcome outcome = run_alone(words, writer_text(&commands));
    bool is_drawn = lseek(file, 0, SEEK_END) > 0;
    unlink(work);
    call_answer_file(call, "image/png", file);
    if (!is_drawn)
        call_fail(call, MHD_HTTP_BAD_REQUEST, "it cannot be drawn");
    if (call->name[0])
        call_let_keep(call);
    outcome_free(outcome);
}

void previews_dump_set(Call *call) {
    char root[LIMIT_URL_BYTES];
    Outcome outcome = program_run_placard(
        (const char *[]){"--share-links", "dump", "set", home_path(DRAFT, "", root), NULL}, SLICE(""));
    if (outcome.status == 0)
        call_answer(call, MHD_HTTP_OK, "application/json", outcome.output);
    else
        call_fail(call, MHD_HTTP_INTERNAL_SERVER_ERROR, "the draft cannot be read");
    outcome_free(outcome);
}
