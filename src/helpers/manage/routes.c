#include "helpers/manage/routes.h"

#include "helpers/manage/bundle.h"
#include "helpers/manage/devices.h"
#include "helpers/manage/draft.h"
#include "helpers/manage/follow.h"
#include "helpers/manage/home.h"
#include "helpers/manage/languages.h"
#include "helpers/manage/orders.h"
#include "helpers/manage/pictures.h"
#include "helpers/manage/previews.h"
#include "sources/sets/files.h"

static void get_asset(Call *call) {
    static const char *const types[] = {"text/html; charset=utf-8", "text/css", "text/javascript",
                                        "image/svg+xml"};
    char path[2 * LIMIT_URL_BYTES];
    snprintf(path, sizeof path, "%s/assets/owner/%s", home_setting(MANAGE_ASSETS),
             call->name[0] ? call->name : "index.html");
    int type = slice_word_index(path_extension(slice_of(path)), "html css js svg");
    call_answer_file(call, type < 0 ? "" : types[type], type < 0 ? -1 : file_open(path));
}

/* clang-format off */
static const Route routes[] = {
    {"GET", "/", get_asset, ROUTE_IS_ENTRANCE},
    {"GET", "/page/", get_asset, ROUTE_TAKES_NAME},
    {"GET", "/words", languages_list_words, 0},
    {"GET", "/pair", devices_pair, ROUTE_IS_OPEN},
    {"GET", "/pair/", devices_pair, ROUTE_IS_OPEN | ROUTE_IS_ENTRANCE | ROUTE_TAKES_NAME},
    {"GET", "/devices/", devices_list, 0},
    {"POST", "/devices/", devices_invite, 0},
    {"DELETE", "/devices/", devices_throw_out, ROUTE_TAKES_NAME},

    {"GET", "/files/", draft_list, 0},
    {"GET", "/files/", draft_get, ROUTE_TAKES_NAME},
    {"PUT", "/files/", draft_put, ROUTE_TAKES_NAME | ROUTE_TAKES_FILE},
    {"DELETE", "/files/", draft_delete, ROUTE_TAKES_NAME},
    {"POST", "/zip", draft_unpack, ROUTE_TAKES_FILE},
    {"GET", "/set", previews_dump_set, 0},
    {"GET", "/check/", previews_check, 0},
    {"GET", "/check/", previews_check, ROUTE_TAKES_NAME},
    {"GET", "/preview/", previews_draw, 0},
    {"GET", "/preview/", previews_draw, ROUTE_TAKES_NAME},

    {"POST", "/command", orders_run_command, 0},
    {"GET", "/state", orders_tell_state, 0},
    {"GET", "/screen", pictures_answer_screen, 0},
    {"GET", "/settings", orders_list_settings, 0},
    {"POST", "/settings", orders_try_setting, 0},
    {"GET", "/records/", orders_list_records, 0},
    {"GET", "/records/", orders_get_records, ROUTE_TAKES_NAME},
    {"PUT", "/follow", follow_set, 0},
    {"PUT", "/update", orders_take_update, ROUTE_TAKES_FILE},

    {"GET", "/fleet/", orders_list_fleet, 0},
    {"POST", "/fleet/", orders_send_to_fleet, ROUTE_TAKES_NAME},
    {"GET", "/content.zip", bundle_get, ROUTE_IS_OPEN},
    {"DELETE", "/content.zip", bundle_change_address, 0},
};
/* clang-format on */

const Route *routes_find(const char *method, const char *path) {
    for (const Route *route = routes; route < routes + COUNT_OF(routes); route++) {
        size_t length = strlen(route->path);
        if (!strcmp(method, route->method) && !strncmp(path, route->path, length) &&
            !path[length] == !(route->flags & ROUTE_TAKES_NAME))
            return route;
    }
    return NULL;
}
