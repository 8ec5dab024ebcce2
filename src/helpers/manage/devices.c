#include "helpers/manage/devices.h"

#include "base/secret.h"
#include "base/utf8.h"
#include "helpers/manage/home.h"
#include "helpers/manage/languages.h"
#include "helpers/manage/pictures.h"
#include "helpers/manage/screen.h"
#include "helpers/manage/tree.h"
#include "platform/clock.h"
#include "platform/random.h"
#include "sources/sets/files.h"
#include "sources/sets/location.h"

#include <errno.h>
#include <gnutls/crypto.h>
#include <netinet/in.h>
#include <pthread.h>
#include <unistd.h>

#define USED_CODE "used-code"

typedef char Id[65];

static void hash_secret(Slice secret, Id id) {
    uint8_t digest[32] = {0};
    gnutls_hash_fast(GNUTLS_DIG_SHA256, secret.data, secret.length, digest);
    for (size_t i = 0; i < sizeof digest; i++)
        snprintf(id + 2 * i, 3, "%02x", digest[i]);
}

/* Browsers do not keep cookies apart by port, and one machine may drive two screens. */
static const char *cookie_name(char name[32]) {
    struct sockaddr_in6 own = {0};
    getsockname(MANAGE_LISTENER, (struct sockaddr *)&own, &(socklen_t){sizeof own});
    snprintf(name, 32, "placard-%u", ntohs(own.sin6_port));
    return name;
}

static const char *path_of(const char *id, Path path) {
    path_join(path, sizeof(Path), SLICE(DEVICES), slice_of(id));
    return path;
}

bool devices_recognise(Call *call) {
    char name[32];
    Path path;
    const char *cookie = MHD_lookup_connection_value(call->connection, MHD_COOKIE_KIND, cookie_name(name));
    if (cookie)
        hash_secret(slice_of(cookie), call->device);
    return cookie && access(path_of(call->device, path), F_OK) == 0;
}

/* Five codes may be tried at once, and then one more every ten seconds, by everybody together. An address is
 * too long to guess, so that is never kept waiting, and nobody can lock the owner out. */
static bool may_try_code(void) {
    enum { BURST = 5, EACH = 10000 };
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static int64_t paid_until;
    int64_t now = clock_read(CLOCK_MONOTONIC);
    pthread_mutex_lock(&lock);
    bool may_try = paid_until < now + (int64_t)(BURST - 1) * EACH + 1;
    if (may_try)
        paid_until = (paid_until > now ? paid_until : now) + EACH;
    pthread_mutex_unlock(&lock);
    return may_try;
}

/* The one from the settings stays there, so it is noted as used. */
static bool redeems_own_code(Slice typed) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    Slice code = slice_of(home_setting(MANAGE_CODE));
    char used[sizeof(Id) + 1];
    Id id;
    hash_secret(code, id);
    pthread_mutex_lock(&lock);
    bool is_good = secret_matches(typed, code) && !slice_is(tree_recall(USED_CODE, used, sizeof used), id) &&
                   tree_store(USED_CODE, slice_of(id)) == 0;
    pthread_mutex_unlock(&lock);
    return is_good;
}

static bool redeems_invitation(Slice typed) {
    char buffer[80];
    Writer plain = writer_over(buffer, sizeof buffer);
    for (size_t i = 0; i < typed.length; i++)
        if (ascii_is_alphanumeric(typed.data[i]))
            writer_put_byte(&plain, typed.data[i]);
    Reply reply = screen_ask("desk redeem ", writer_text(&plain));
    reply_free(reply);
    return reply.is_ok;
}

void devices_ask_for_code(Call *call, unsigned status) {
    languages_answer_page(call, "pair.html", status);
}

static void admit(Call *call) {
    enum { DAYS = 400 };
    char secret[53], name[32], cookie[200];
    Path path;
    Slice agent = slice_head(call_header(call, "User-Agent"), 300);
    int fault = random_letters(secret, sizeof secret) ? 0 : EAGAIN;
    hash_secret(slice_of(secret), call->device);
    call_conclude(
        call,
        fault ? fault : tree_store(path_of(call->device, path), slice_head(agent, utf8_valid_length(agent))));
    if (call->status != MHD_HTTP_OK)
        return;
    snprintf(cookie, sizeof cookie, "%s=%s; Path=/; Max-Age=%d; HttpOnly; SameSite=Lax%s", cookie_name(name),
             secret, DAYS * 86400, *home_setting(MANAGE_CERTIFICATE) ? "; Secure" : "");
    MHD_add_response_header(call->response, "Set-Cookie", cookie);
}

void devices_pair(Call *call) {
    enum { TOKEN_LENGTH = 32 };
    char buffer[200];
    Writer typed = writer_over(buffer, sizeof buffer);
    url_write_decoded(call->name[0] ? slice_of(call->name) : call_argument(call, "code"), &typed);
    Slice secret = writer_text(&typed);
    size_t count;
    tree_version(DEVICES, &count);
    bool is_token = call->name[0] && secret_length(secret) == TOKEN_LENGTH;
    bool is_invited = count < LIMIT_DEVICES && is_token && redeems_invitation(secret);
    if (count >= LIMIT_DEVICES)
        call_fail(call, MHD_HTTP_FORBIDDEN, "too many devices are paired; remove one first");
    else if (!is_invited && !may_try_code())
        devices_ask_for_code(call, MHD_HTTP_TOO_MANY_REQUESTS);
    else if (is_invited || redeems_own_code(secret) || redeems_invitation(secret))
        admit(call);
    else if (devices_recognise(call))
        call_conclude(call, 0);
    else
        devices_ask_for_code(call, MHD_HTTP_FORBIDDEN);
    if (call->status != MHD_HTTP_OK)
        return;
    call->status = MHD_HTTP_SEE_OTHER;
    MHD_add_response_header(call->response, "Location", "/");
}

typedef struct {
    const Call *call;
    Writer *out;
    const char *separator;
} List;

static int write_device(void *context, const char *id, const struct stat *status) {
    List *list = context;
    char agent[301];
    Path path;
    writer_format(list->out, "%s{\"id\":\"%.64s\",\"paired\":%lld,\"is_this\":%s,\"agent\":", list->separator,
                  id, (long long)status->st_mtime, strcmp(id, list->call->device) ? "false" : "true");
    writer_put_json_string(list->out, tree_recall(path_of(id, path), agent, sizeof agent));
    writer_put_byte(list->out, '}');
    list->separator = ",";
    return 0;
}

void devices_list(Call *call) {
    Text text;
    List list = {call, text_open(&text), ""};
    writer_put_byte(list.out, '[');
    tree_walk(DEVICES, write_device, &list);
    writer_put_byte(list.out, ']');
    call_answer_json(call, &text);
}

void devices_invite(Call *call) {
    Reply reply = screen_ask("desk ", SLICE("invite"));
    Slice lines = reply.output, address = slice_cut(&lines, '\n');
    Text text;
    Writer *out = text_open(&text);
    writer_put_string(out, "{\"address\":");
    writer_put_json_string(out, address);
    writer_put_string(out, ",\"code\":");
    writer_put_json_string(out, slice_trim(lines));
    writer_put_string(out, ",\"picture\":");
    pictures_write_code(address, out);
    writer_put_byte(out, '}');
    call_answer_json(call, &text);
    if (!reply.is_ok)
        call_fail(call, MHD_HTTP_SERVICE_UNAVAILABLE, "the screen does not answer");
    reply_free(reply);
}

/* It may have invited itself, so that those invitations end too. */
void devices_throw_out(Call *call) {
    Path path;
    call_conclude(call, unlink(path_of(call->name, path)) == 0 ? 0 : errno);
    screen_tell("desk ", "forget");
}
