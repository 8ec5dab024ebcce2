/* The folder is listed, and copied only when two listings in a row are the same. The copy is published only
 * if a third, after it, is the same again. So nothing that somebody is still writing comes on the screen. */
#include "helpers/manage/follow.h"

#include "helpers/manage/editions.h"
#include "helpers/manage/home.h"
#include "helpers/manage/remote.h"
#include "helpers/manage/screen.h"
#include "helpers/manage/tree.h"
#include "platform/disk.h"
#include "sources/sets/files.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define ADDRESS_FILE "follow"
/* Its first line is the version of the copy that it was made for. */
#define LISTING_FILE "follow-listing"

/* In seconds. */
enum { USUAL_LOOK = 30, SETTLING_TIME = 4, LONGEST_LISTING = 300, LONGEST_COPY = 12 * 3600 };

static int wake = -1;
static const char *_Atomic trouble = "";

static Slice find_address(Path buffer) {
    return *home_setting(MANAGE_FOLLOW) ? slice_of(home_setting(MANAGE_FOLLOW))
                                        : tree_recall(ADDRESS_FILE, buffer, sizeof(Path));
}

bool follow_is_on(void) {
    Path buffer;
    return find_address(buffer).length;
}

void follow_look_now(void) {
    eventfd_write(wake, 1);
}

/* A line for each file: its size, its time and its path, with tabs between them. */
static Outcome list(const Remote *remote) {
    return remote_run(remote,
                      (const char *[]){"lsf", "--recursive", "--files-only", "--format=stp", "--separator=\t",
                                       "--", remote->name, NULL},
                      LONGEST_LISTING);
}

/* Their order may differ from time to time. */
static uint64_t sum_of(Slice listing) {
    uint64_t sum = 0;
    while (listing.length)
        sum += slice_hash(slice_cut(&listing, '\n'));
    return sum;
}

/* Of what is published, if that is the copy; else empty. The caller frees `*buffer`. */
static Slice recall_listing(char **buffer) {
    FileInfo info = {0};
    file_info(LISTING_FILE, &info);
    *buffer = malloc((size_t)info.size + 1);
    Slice listing = *buffer ? tree_recall(LISTING_FILE, *buffer, (size_t)info.size + 1) : SLICE("");
    bool is_published = listing.length && strtoull(listing.data, NULL, 16) == tree_version(PUBLISHED, NULL);
    slice_cut(&listing, '\n');
    return is_published ? listing : SLICE("");
}

static void keep_listing(Slice listing) {
    char *text;
    if (asprintf(&text, "%" PRIx64 "\n%s", tree_version(PUBLISHED, NULL), listing.data) < 0)
        return;
    tree_store(LISTING_FILE, slice_of(text));
    free(text);
}

/* `before` follows a line end. Returns how many bytes are still to be fetched. */
static uint64_t link_unchanged(Slice listing, Slice before, const char *folder) {
    uint64_t bytes = 0;
    while (listing.length) {
        Slice line = slice_cut(&listing, '\n'), fields = line;
        size_t at = slice_find(before, (Slice){line.data, line.length + 1});
        long long size = strtoll(slice_cut(&fields, '\t').data, NULL, 10);
        Path name;
        slice_cut(&fields, '\t');
        bool is_known = at < before.length && before.data[(ptrdiff_t)at - 1] == '\n';
        if (!is_known || !string_set(name, sizeof name, fields) || tree_link(PUBLISHED, folder, name) != 0)
            bytes += size > 0 ? (uint64_t)size : 0;
    }
    return bytes;
}

static const char unsettled[] = "";

/* Returns NULL, `unsettled` or its trouble. */
static const char *compare_again(const Remote *remote, Slice listing) {
    Outcome again = list(remote);
    const char *fault = again.status                              ? remote_fault(&again)
                        : sum_of(again.output) != sum_of(listing) ? unsettled
                                                                  : NULL;
    outcome_free(again);
    return fault;
}

static const char *fetch(const Remote *remote, Slice listing, Slice before, const char *folder) {
    if (disk_lacking(".", link_unchanged(listing, before, folder)))
        return N_("the screen's disk is full");
    Outcome copied =
        remote_run(remote, (const char *[]){"copy", "--ignore-existing", "--", remote->name, folder, NULL},
                   LONGEST_COPY);
    const char *fault = compare_again(remote, listing);
    fault = fault || !copied.status ? fault : remote_fault(&copied);
    outcome_free(copied);
    return fault;
}

static const char *copy(const Remote *remote, Slice address, Slice listing, Slice before) {
    Path folder, buffer;
    sleep(SETTLING_TIME);
    const char *fault = compare_again(remote, listing);
    int error = fault ? 0 : tree_make_work(folder);
    if (fault || error)
        return fault ? fault : strerror(error);
    fault = fetch(remote, listing, before, folder);
    if (fault || !slice_equal(address, find_address(buffer))) {
        tree_remove(folder);
        return fault ? fault : unsettled;
    }
    if ((error = editions_publish(folder)))
        return strerror(error);
    keep_listing(listing);
    return NULL;
}

static const char *look(Slice address) {
    Remote remote;
    char *buffer;
    remote_open(&remote, address);
    Outcome listing = list(&remote);
    Slice before = recall_listing(&buffer);
    const char *fault = listing.status          ? remote_fault(&listing)
                        : listing.output.length ? NULL
                                                : N_("it is empty");
    if (!fault && sum_of(listing.output) != sum_of(before))
        fault = copy(&remote, address, listing.output, before);
    free(buffer);
    outcome_free(listing);
    return fault;
}

static void tell(const char *fault) {
    char line[300];
    size_t count;
    if (!strcmp(fault, trouble))
        return;
    trouble = fault;
    tree_version(PUBLISHED, &count);
    snprintf(line, sizeof line, N_("the shared folder cannot be copied") ": %s%s", fault,
             count ? "; " N_("the last good copy shows") : "");
    screen_tell("desk trouble ", *fault ? line : "");
    if (*fault)
        fprintf(stderr, "follow: warning: %s\n", line);
}

static void *keep_following(void *unused) {
    int seconds = USUAL_LOOK;
    slice_to_integer(slice_of(home_setting(MANAGE_REFRESH)), 1, INT32_MAX / 1000, &seconds);
    for (Path buffer;; eventfd_read(wake, &(eventfd_t){0})) {
        Slice address = find_address(buffer);
        const char *fault = address.length ? look(address) : NULL;
        if (fault == unsettled)
            continue;
        tell(fault ? fault : "");
        poll(&(struct pollfd){wake, POLLIN, 0}, 1, address.length ? 1000 * seconds : -1);
    }
    return unused;
}

void follow_start(void) {
    pthread_t thread;
    wake = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    pthread_create(&thread, NULL, keep_following, NULL);
}

void follow_write_state(Writer *out) {
    Path buffer, shown;
    Writer address = writer_over(shown, sizeof shown);
    remote_write_address(find_address(buffer), &address);
    if (!address.length) {
        writer_put_string(out, "null");
        return;
    }
    writer_put_string(out, "{\"address\":");
    writer_put_json_string(out, writer_text(&address));
    writer_put_string(out, ",\"trouble\":");
    writer_put_json_string(out, slice_of(trouble));
    writer_format(out, ",\"is_fixed\":%s}", *home_setting(MANAGE_FOLLOW) ? "true" : "false");
}

/* rclone's own remotes can read this machine's files and run its programs, so the page may not name one. */
void follow_set(Call *call) {
    Slice address = slice_trim(call->body);
    if (*home_setting(MANAGE_FOLLOW))
        call_fail(call, MHD_HTTP_CONFLICT, "the screen's own settings say which folder it follows");
    else if (address.length >= sizeof(Path) || (address.length && !remote_is_address(address)))
        call_fail(call, MHD_HTTP_BAD_REQUEST, N_("write it as smb://computer/share or davs://server/folder"));
    else
        call_conclude(call, tree_store(ADDRESS_FILE, address));
    follow_look_now();
}
