#include "helpers/manage/orders.h"

#include "base/utf8.h"
#include "document/forms/record_rows.h"
#include "helpers/manage/bundle.h"
#include "helpers/manage/editions.h"
#include "helpers/manage/follow.h"
#include "helpers/manage/home.h"
#include "helpers/manage/programs.h"
#include "helpers/manage/screen.h"
#include "helpers/manage/tree.h"
#include "kiosk/settings/settings.h"
#include "platform/replace.h"

#include <errno.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define IS_FOLLOWING N_("this screen follows a shared folder; change the files there")

const char *orders_publish(void) {
    if (follow_is_on())
        return IS_FOLLOWING;
    int fault = editions_publish_draft();
    return fault ? strerror(fault) : NULL;
}

static const char *bring_back(void) {
    size_t count;
    tree_version(PREVIOUS, &count);
    if (follow_is_on() || !count)
        return follow_is_on() ? IS_FOLLOWING : N_("there is no version before this one");
    int fault = editions_bring_back();
    return fault ? strerror(fault) : NULL;
}

static bool is_one_line(Slice text) {
    return text.length && utf8_valid_length(text) == text.length &&
           slice_find_byte(text, '\n') == text.length && slice_find_byte(text, '\0') == text.length;
}

static Reply reply_of(const char *cause) {
    const char *copy = strdup(cause ? cause : "");
    return (Reply){!cause, {copy, copy ? strlen(copy) : 0}};
}

static Reply run(Slice line) {
    if (!is_one_line(line))
        return reply_of("a command is one line of text");
    if (slice_is(line, "publish"))
        return reply_of(orders_publish());
    if (slice_is(line, "undo"))
        return reply_of(bring_back());
    Reply reply = screen_ask(FROM_OWNERS_PAGE, line);
    /* The picture itself is at /screen. */
    if (reply.is_ok && slice_is(line, "screenshot"))
        reply.output.length = 0;
    return reply;
}

void orders_run_command(Call *call) {
    Slice line = slice_trim(call->body);
    Reply reply = run(line);
    Text text;
    Writer *out = text_open(&text);
    writer_put_string(out, "{\"command\":");
    writer_put_json_string(out, slice_head(line, utf8_valid_length(line)));
    writer_format(out, ",\"ok\":%s,\"output\":", reply.is_ok ? "true" : "false");
    writer_put_json_string(out, reply.output);
    writer_put_byte(out, '}');
    call_answer_json(call, &text);
    reply_free(reply);
}

void orders_take_update(Call *call) {
    call_conclude(call, file_replace_by(MANAGE_UPDATE, call->upload, dup(call->upload_file)));
}

static void write_values(Writer *out) {
    Reply reply = screen_ask("desk ", SLICE("values"));
    const char *separator = "";
    writer_put_string(out, ",\"values\":{");
    for (Slice lines = reply.is_ok ? reply.output : SLICE(""); lines.length; separator = ",") {
        Slice value = slice_cut(&lines, '\n');
        writer_put_string(out, separator);
        writer_put_json_string(out, slice_cut(&value, '\t'));
        writer_put_byte(out, ':');
        writer_put_json_string(out, value);
    }
    writer_put_byte(out, '}');
    reply_free(reply);
}

void orders_tell_state(Call *call) {
    Reply status = screen_ask(FROM_OWNERS_PAGE, SLICE("status"));
    struct statvfs disk = {0};
    size_t published, previous;
    uint64_t draft = tree_version(DRAFT, NULL);
    bool has_changes = draft != tree_version(PUBLISHED, &published);
    tree_version(PREVIOUS, &previous);
    statvfs(".", &disk);
    Text text;
    Writer *out = text_open(&text);
    writer_put_string(out, "{\"screen\":");
    writer_put(out, status.is_ok ? status.output : SLICE("null"));
    writer_format(
        out,
        ",\"draft\":\"%" PRIx64 "\",\"has_changes\":%s,\"published\":%zu,\"previous\":%zu,\"free\":%" PRIu64,
        draft, has_changes ? "true" : "false", published, previous, (uint64_t)disk.f_bavail * disk.f_frsize);
    writer_format(out, ",\"has_fleet\":%s,\"follow\":", *home_setting(MANAGE_HAS_BROKER) ? "true" : "false");
    follow_write_state(out);
    write_values(out);
    writer_put_byte(out, '}');
    call_answer_json(call, &text);
    reply_free(status);
}

void orders_list_settings(Call *call) {
    Text text;
    Writer *out = text_open(&text);
    for (size_t i = 0; i < settings_count && settings_table[i].scope == SCOPE_SET_FILE; i++) {
        const Setting *setting = &settings_table[i];
        const char *const fields[][2] = {{"name", setting->name},
                                         {"takes", setting->argument ? setting->argument : "on|off"},
                                         {"initial", setting->initial ? setting->initial : ""},
                                         {"help", setting->help}};
        writer_put_string(out, i ? ",{" : "[{");
        for (size_t field = 0; field < COUNT_OF(fields); field++) {
            writer_format(out, "%s\"%s\":", field ? "," : "", fields[field][0]);
            writer_put_json_string(out, slice_of(fields[field][1]));
        }
        writer_put_byte(out, '}');
    }
    writer_put_byte(out, ']');
    call_answer_json(call, &text);
}

void orders_try_setting(Call *call) {
    char buffer[400];
    Writer fault = writer_over(buffer, sizeof buffer);
    Slice value = call->body;
    const Setting *setting = is_one_line(value) ? settings_find(slice_cut_word(&value), &fault) : NULL;
    Settings *trial = calloc(1, sizeof *trial);
    bool is_good = trial && setting && setting->scope == SCOPE_SET_FILE &&
                   settings_set(trial, setting, slice_trim(value), &fault);
    call_fail(call, is_good ? MHD_HTTP_OK : MHD_HTTP_BAD_REQUEST, writer_string(&fault));
    free(trial);
}

typedef struct {
    Writer *out;
    const char *separator;
} List;

static bool write_records(void *context, Slice name) {
    List *list = context;
    Path path;
    struct stat status;
    if (!slice_ends_with(name, ".csv") || utf8_valid_length(name) < name.length ||
        !path_join(path, sizeof path, SLICE(".."), name) || stat(path, &status) != 0)
        return true;
    writer_format(list->out, "%s{\"size\":%lld,\"changed\":%lld,\"name\":", list->separator,
                  (long long)status.st_size, (long long)status.st_mtime);
    writer_put_json_string(list->out, name);
    writer_put_byte(list->out, '}');
    list->separator = ",";
    return true;
}

void orders_list_records(Call *call) {
    Text text;
    List list = {text_open(&text), ""};
    writer_put_byte(list.out, '[');
    folder_list("..", write_records, &list);
    writer_put_byte(list.out, ']');
    call_answer_json(call, &text);
}

void orders_get_records(Call *call) {
    Path path;
    FileInfo info = {0};
    path_join(path, sizeof path, SLICE(".."), slice_of(call->name));
    bool is_records = !strchr(call->name, '/') && slice_ends_with(slice_of(path), ".csv") &&
                      file_info(path, &info) == LOAD_OK;
    char *rows = is_records ? malloc((size_t)info.size + 1) : NULL;
    if (rows) {
        call_answer(call, MHD_HTTP_OK, "text/csv; charset=utf-8",
                    record_rows_whole_part(tree_recall(path, rows, (size_t)info.size + 1)));
        MHD_add_response_header(call->response, "Content-Disposition", "attachment");
    } else {
        call_conclude(call, is_records ? ENOMEM : ENOENT);
    }
    free(rows);
}

/* The screen lends its connection to one at a time. Waiting here uses up no patience. */
static Outcome run_fleet(const char *const words[]) {
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&turn);
    Outcome outcome = program_run_placard(words, SLICE(""));
    pthread_mutex_unlock(&turn);
    return outcome;
}

void orders_list_fleet(Call *call) {
    Outcome outcome = run_fleet((const char *[]){"fleet", "status", "--json", NULL});
    Text text;
    Writer *out = text_open(&text);
    writer_put_string(out, "{\"screens\":");
    writer_put(out, outcome.output.length ? outcome.output : SLICE("[]"));
    writer_put_string(out, ",\"fault\":");
    writer_put_json_string(out, outcome.output.length ? SLICE("") : slice_trim(outcome.errors));
    writer_put_string(out, ",\"zip\":");
    bundle_write_address(out);
    writer_put_byte(out, '}');
    call_answer_json(call, &text);
    outcome_free(outcome);
}

void orders_send_to_fleet(Call *call) {
    char verb[32], rest[LIMIT_COMMAND_BYTES];
    Slice line = slice_trim(call->body);
    if (!is_one_line(line)) {
        call_fail(call, MHD_HTTP_BAD_REQUEST, "a command is one line of text");
        return;
    }
    string_set(verb, sizeof verb, slice_cut_word(&line));
    string_set(rest, sizeof rest, slice_trim(line));
    Outcome outcome =
        run_fleet((const char *[]){"--", "fleet", "send", call->name, verb, *rest ? rest : NULL, NULL});
    call_answer(call, outcome.status == 0 ? MHD_HTTP_OK : MHD_HTTP_BAD_GATEWAY, "text/plain; charset=utf-8",
                outcome.output.length ? outcome.output : outcome.errors);
    outcome_free(outcome);
}
