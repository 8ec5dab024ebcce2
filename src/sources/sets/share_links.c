#include "sources/sets/share_links.h"

typedef enum {
    KEEPS_ID,    /* the path up to the end of the id that follows `start`, and then `download` */
    MOVES_ID,    /* `download`, and then that id */
    KEEPS_QUERY, /* the whole address, with `download` in its query */
} ShareForm;

struct ShareService {
    const char *hosts; /* as for --allow; NULL for any */
    const char *start; /* of a link's path */
    ShareForm form;
    const char *download;
    const char *sheet_download; /* for one that names a sheet; or NULL */
    const char *redirects;
};

#define GOOGLE "*.googleusercontent.com drive.usercontent.google.com docs.google.com"
#define DROPBOX "*.dropboxusercontent.com www.dropbox.com"
#define MICROSOFT \
    "onedrive.live.com api.onedrive.com *.1drv.com *.microsoftpersonalcontent.com *.sharepoint.com"

/* clang-format off */
static const ShareService services[] = {
    {"docs.google.com", "/spreadsheets/d/e/", KEEPS_ID, "/pub?output=csv", "/pub?output=csv&single=true&gid=", GOOGLE},
    {"docs.google.com", "/spreadsheets/d/", KEEPS_ID, "/export?format=xlsx", "/export?format=csv&gid=", GOOGLE},
    {"docs.google.com", "/presentation/d/", KEEPS_ID, "/export/pdf", NULL, GOOGLE},
    {"docs.google.com", "/document/d/", KEEPS_ID, "/export?format=pdf", NULL, GOOGLE},
    {"drive.google.com", "/file/d/", MOVES_ID, "/uc?export=download&confirm=t&id=", NULL, GOOGLE},
    {"drive.google.com", "/open?id=", MOVES_ID, "/uc?export=download&confirm=t&id=", NULL, GOOGLE},
    {"www.dropbox.com dropbox.com", "/s", KEEPS_QUERY, "dl=1", NULL, DROPBOX},
    {"1drv.ms onedrive.live.com", "/", KEEPS_QUERY, "download=1", NULL, MICROSOFT},
    {"*.sharepoint.com", "/:", KEEPS_QUERY, "download=1", NULL, MICROSOFT},
    {NULL, "/index.php/s/", KEEPS_ID, "/download", NULL, ""},
    {NULL, "/s/", KEEPS_ID, "/download", NULL, ""},
};
/* clang-format on */

static Slice path_of(Slice url) {
    return slice_skip(url, url_origin(url).length);
}

static Slice id_at(Slice text) {
    size_t length = 0;
    while (length < text.length &&
           (ascii_is_alphanumeric(text.data[length]) || strchr("-_", text.data[length])))
        length++;
    return slice_head(text, length);
}

/* Nextcloud's are letters of both cases, and digits. A page of that name on an ordinary site has words. */
static bool is_token(Slice id) {
    enum { SHORTEST = 8, USUAL = 15 };
    bool has_capital = false, has_digit = false;
    for (size_t i = 0; i < id.length; i++) {
        if (!ascii_is_alphanumeric(id.data[i]))
            return false;
        has_capital |= i && id.data[i] >= 'A' && id.data[i] <= 'Z';
        has_digit |= ascii_is_digit(id.data[i]);
    }
    return (has_capital && id.length >= SHORTEST) || (has_digit && id.length >= USUAL);
}

/* Where its id starts in the path, or 0. Nextcloud may lie in a folder. */
static size_t find_id(const ShareService *service, Slice url) {
    Slice path = path_of(url), start = slice_of(service->start);
    if (service->hosts)
        return url_is_allowed(url, slice_of(service->hosts)) && slice_starts_with(path, service->start)
                   ? start.length
                   : 0;
    size_t at = slice_find(path, start) + start.length;
    return is_token(id_at(slice_skip(path, at))) ? at : 0;
}

static bool has(Slice text, const char *part) {
    return slice_find(text, slice_of(part)) < text.length;
}

/* What its owner has already made a download or a page of stays as it is. */
static bool is_link(const ShareService *service, Slice url, Slice id, Slice rest) {
    if (service->form == KEEPS_QUERY)
        return !has(url, service->download) && !has(url, "raw=1");
    if (id.length < 2)
        return false;
    Slice action = id_at(slice_skip(rest, slice_starts_with(rest, "/")));
    return !slice_starts_with(rest, ".") &&
           (!slice_starts_with(rest, "/") || !action.length ||
            (service->hosts && slice_word_index(action, "edit view preview present htmlview pubhtml") >= 0));
}

static void write_download(const ShareService *service, const Location *link, size_t id_start, Writer *out) {
    Slice url = slice_of(link->path), id = id_at(slice_skip(path_of(url), id_start));
    Slice named = has(slice_of(link->fragment), "gid=") ? slice_of(link->fragment) : url;
    Slice sheet = id_at(slice_skip(named, slice_find(named, SLICE("gid=")) + strlen("gid=")));
    if (service->form == KEEPS_QUERY) {
        Slice query = url;
        writer_put(out, slice_cut(&query, '?'));
        writer_put_byte(out, '?');
        for (Slice pair; query.length;)
            if (!slice_starts_with(pair = slice_cut(&query, '&'), "dl=")) {
                writer_put(out, pair);
                writer_put_byte(out, '&');
            }
    } else {
        writer_put(out, service->form == KEEPS_ID ? slice_between(url.data, slice_end(id)) : url_origin(url));
    }
    bool names_sheet = service->sheet_download && sheet.length;
    writer_put_string(out, names_sheet ? service->sheet_download : service->download);
    writer_put(out, names_sheet ? sheet : service->form == MOVES_ID ? id : SLICE(""));
}

void share_link_resolve(Location *location) {
    Slice url = slice_of(location->path);
    for (size_t i = 0; location->scheme == SCHEME_WEB && i < COUNT_OF(services); i++) {
        size_t id_start = find_id(&services[i], url);
        Slice rest = slice_skip(path_of(url), id_start), id = id_at(rest);
        if (!id_start || !is_link(&services[i], url, id, slice_skip(rest, id.length)))
            continue;
        char buffer[LIMIT_URL_BYTES - 1];
        Writer download = writer_over(buffer, sizeof buffer);
        write_download(&services[i], location, id_start, &download);
        if (download.overflowed)
            return;
        string_set(location->path, sizeof location->path, writer_text(&download));
        /* Google's own fragments name a slide or a sheet in its terms. */
        if (has(slice_of(location->fragment), "=") &&
            !slice_starts_with(slice_of(location->fragment), "page="))
            location->fragment[0] = '\0';
        return;
    }
}

const ShareService *share_service_of(Slice url) {
    for (const ShareService *service = services; service < services + COUNT_OF(services); service++) {
        bool is_own =
            service->form == MOVES_ID ? url_is_allowed(url, slice_of(service->hosts)) : find_id(service, url);
        Slice action = slice_of(service->download);
        action =
            slice_head(action, service->form == KEEPS_QUERY ? action.length : slice_find_byte(action, '?'));
        if (is_own && slice_find(path_of(url), action) < path_of(url).length)
            return service;
    }
    return NULL;
}

bool share_service_is_public(const ShareService *service) {
    return service && service->hosts;
}

bool share_service_redirects_to(const ShareService *service, Slice url) {
    return service && url_is_allowed(url, slice_of(service->redirects));
}

bool share_link_asks_to_sign_in(Slice url) {
    Slice path = path_of(url_without_query(url));
    return url_is_allowed(url, SLICE("accounts.google.com login.live.com login.microsoftonline.com")) ||
           slice_ends_with(path, "/login") || has(path, "/authenticate");
}
