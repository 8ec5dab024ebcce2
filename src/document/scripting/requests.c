/* Each kind of request has a function that looks whether it is ready, and writes its response if so. */
#include "document/scripting/requests.h"

#include "sources/net/web.h"
#include "sources/sets/url.h"

#include <stdlib.h>

struct ScriptRequest {
    ScriptRequest *next;
    uint32_t number;
    RequestKind kind;
    Fetch *fetch;
    bool only_reads;  /* its method is GET or HEAD */
    bool is_decoding; /* its picture's job has been started */
    char url[];
};

static bool is_served(const Page *page) {
    return page->location.scheme == SCHEME_WEB;
}

Slice requests_storage_origin(const Page *page) {
    const DocumentSet *set = &page->engine->set;
    if (is_served(page))
        return url_origin(slice_of(page->location.path));
    return set->url[0] ? url_without_query(slice_of(set->url)) : slice_of(set->root);
}

/* A <base> could make a server's page seem to stand elsewhere, so this goes by where it really is. */
static Slice base_of(const Page *page) {
    return slice_of(page->location.path);
}

static Fetch *start_fetch(const Page *page, const Message *message) {
    Location location;
    if (!page->engine->web || !location_resolve(&location, base_of(page), SLICE(""), message->texts[0]) ||
        location.scheme != SCHEME_WEB)
        return NULL;
    Slice origin = is_served(page) ? url_origin(base_of(page)) : SLICE("null");
    return fetch_start(page->engine->web, origin, location.path, message);
}

bool requests_add(Requests *requests, const Message *message) {
    Slice url = message->texts[0];
    ScriptRequest *request =
        requests->count < LIMIT_SCRIPT_REQUESTS ? malloc(sizeof *request + url.length + 1) : NULL;
    if (!request)
        return false;
    *request = (ScriptRequest){.number = message_index(message, 0, UINT32_MAX),
                               .kind = message_index(message, 1, REQUEST_KINDS - 1),
                               .only_reads = slice_word_index(message->texts[1], "GET HEAD") >= 0};
    string_set(request->url, url.length + 1, url);
    if (request->kind == REQUEST_FETCH)
        request->fetch = start_fetch(requests->page, message);
    ScriptRequest **end = &requests->first;
    while (*end)
        end = &(*end)->next;
    *end = request;
    requests->count++;
    return true;
}

static void remove_at(Requests *requests, ScriptRequest **link) {
    ScriptRequest *request = *link;
    *link = request->next;
    requests->count--;
    fetch_close(request->fetch);
    free(request);
}

void requests_abort(Requests *requests, uint32_t number) {
    for (ScriptRequest **link = &requests->first; *link;) {
        if (!number || (*link)->number == number)
            remove_at(requests, link);
        else
            link = &(*link)->next;
    }
}

static bool fail(Message *response, const char *cause, Writer *out) {
    response->texts[2] = slice_of(cause);
    message_write(out, response);
    return true;
}

static bool write_content(const DocumentSet *set, const char *path, const FileInfo *info, Message *response,
                          Writer *out) {
    if (info->is_folder || info->size > LIMIT_SCRIPT_FILE_BYTES)
        return fail(response, load_status_text(info->is_folder ? LOAD_NOT_A_FILE : LOAD_TOO_LARGE), out);
    Content content = content_of_file(path, info);
    response->numbers[1] = 200;
    response->bytes = content_load(set, &content, LIMIT_SCRIPT_FILE_BYTES);
    if (response->bytes.length < info->size)
        response->texts[2] = slice_of(load_status_text(LOAD_UNREADABLE));
    message_write(out, response);
    content_release(&content, response->bytes);
    return true;
}

static bool finish_fetch(Page *page, ScriptRequest *request, Message *response, Writer *out) {
    if (request->fetch) {
        bool is_ready = fetch_finish(request->fetch, response);
        if (is_ready)
            message_write(out, response);
        return is_ready;
    }
    DocumentSet set = set_confined(&page->engine->set);
    Location location;
    FileInfo info;
    LoadStatus status = set_aim(&set, base_of(page), slice_of(request->url), &location, &info);
    if (location.scheme != SCHEME_FILE || is_served(page))
        return fail(response,
                    load_status_text(location.scheme == SCHEME_WEB ? LOAD_NOT_ALLOWED : LOAD_NOT_LOCAL), out);
    if (!request->only_reads)
        return fail(response, "a file can only be read", out);
    if (status == LOAD_OK)
        return write_content(&set, location.path, &info, response, out);
    if (status != LOAD_MISSING)
        return fail(response, load_status_text(status), out);
    response->numbers[1] = 404;
    message_write(out, response);
    return true;
}

static bool finish_script(Page *page, ScriptRequest *request, Message *response, Writer *out) {
    const DocumentSet *set = &page->engine->set;
    Location location;
    FileInfo info;
    LoadStatus status = set_follow(set, base_of(page), slice_of(request->url), &location, &info);
    if (status == LOAD_PENDING)
        return false;
    if (location_is_document(&location))
        page_files_note_script(&page->files, location.path, status == LOAD_OK ? &info : NULL);
    if (status != LOAD_OK)
        return fail(response, set_describe(set, location.path, status).text, out);
    if (location.scheme == SCHEME_WEB) {
        response->texts[0] = slice_of(location.path);
        web_keep(page->engine->web, location.path, false);
    }
    return write_content(set, location.path, &info, response, out);
}

/* NULL if there is none, as while it is on its way. */
static PageFile *find_picture(Page *page, Slice url, bool *is_known) {
    PageFile *file = page_pictures_file(&page->pictures, page_base(page), url);
    char path[LIMIT_URL_BYTES];
    string_set(path, sizeof path, slice_of(file ? file->content.path : ""));
    LoadStatus status = file && !file->version && url_is_web(slice_of(path))
                            ? set_find(&page->engine->set, path, &(FileInfo){0})
                            : LOAD_MISSING;
    if (status == LOAD_OK)
        file = page_pictures_measure_again(&page->pictures, page_base(page), url);
    *is_known = status != LOAD_PENDING;
    return file && file->size.width ? file : NULL;
}

Message requests_measure_picture(Page *page, Slice url) {
    bool is_known;
    const PageFile *file = find_picture(page, url, &is_known);
    return (Message){MESSAGE_ANSWER,
                     .numbers = {is_known, file ? file->size.width : 0, file ? file->size.height : 0}};
}

static bool finish_picture(Page *page, ScriptRequest *request, Message *response, Writer *out) {
    Message size = requests_measure_picture(page, slice_of(request->url));
    response->numbers[2] = size.numbers[1];
    response->numbers[3] = size.numbers[2];
    if (size.numbers[0] != 0)
        message_write(out, response);
    return size.numbers[0] != 0;
}

/* A canvas that holds such a picture cannot be read. */
static bool is_foreign(const Page *page, const PageFile *file) {
    char path[LIMIT_URL_BYTES];
    string_set(path, sizeof path, slice_of(file->content.path));
    if (file->content.inside.length)
        return false;
    if (url_is_web(slice_of(path)))
        return !is_served(page) || !slice_equal(url_origin(slice_of(path)), url_origin(base_of(page)));
    DocumentSet set = set_confined(&page->engine->set);
    return set_find(&set, path, &(FileInfo){0}) != LOAD_OK;
}

static bool finish_pixels(Page *page, ScriptRequest *request, Message *response, Writer *out) {
    Pictures *pictures = &page->engine->pictures;
    bool is_known;
    const PageFile *file = find_picture(page, slice_of(request->url), &is_known);
    if (!file || pictures_failure(pictures, page_file_key(file)))
        return is_known && fail(response, "it is no picture", out);
    PictureRequest wanted =
        page_file_request(&page->pictures, file, (Size){file->size.width, file->size.height});
    Picture picture;
    jobs_finish_done(pictures->jobs);
    if (!pictures_find(pictures, wanted, 0, &picture)) {
        if (jobs_find(pictures->jobs, wanted.key))
            return false;
        if (request->is_decoding)
            return fail(response, "it cannot be decoded", out);
        request->is_decoding =
            pictures_decode(pictures, JOB_FOR_SCREEN, (PictureOrder){wanted, .content = &file->content});
        return false;
    }
    const Bitmap *bitmap = &picture.bitmap;
    size_t bytes = (size_t)bitmap->stride * (size_t)bitmap->height * sizeof(uint32_t);
    if (bytes > LIMIT_SCRIPT_FILE_BYTES)
        return fail(response, load_status_text(LOAD_TOO_LARGE), out);
    response->numbers[2] = bitmap->stride;
    response->numbers[3] = bitmap->height;
    response->numbers[4] = is_foreign(page, file);
    response->bytes = (Slice){(const char *)bitmap->pixels, bytes};
    message_write(out, response);
    return true;
}

static bool (*const finishers[REQUEST_KINDS])(Page *page, ScriptRequest *request, Message *response,
                                              Writer *out) = {
    [REQUEST_FETCH] = finish_fetch,
    [REQUEST_SCRIPT] = finish_script,
    [REQUEST_PICTURE] = finish_picture,
    [REQUEST_PIXELS] = finish_pixels,
};

bool requests_write_response(Requests *requests, uint32_t number, Writer *out) {
    for (ScriptRequest **link = &requests->first; *link; link = &(*link)->next) {
        ScriptRequest *request = *link;
        Message response = {MESSAGE_RESPONSE, .numbers = {request->number}};
        if ((!number || request->number == number) &&
            finishers[request->kind](requests->page, request, &response, out)) {
            remove_at(requests, link);
            return true;
        }
    }
    return false;
}

void requests_sleep(Requests *requests) {
    enum { LONGEST_SLEEP = 100 };
    Engine *engine = requests->page->engine;
    if (jobs_sleep(&engine->jobs) || !engine->web)
        return;
    web_wait(engine->web, LONGEST_SLEEP);
    web_take_state(engine->web);
}
