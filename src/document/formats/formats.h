/* The one table of formats, which serves pages, frames, menus, playlists, search and `check`. */
#pragma once

#include "document/formats/format.h"

/* By name alone, or by a server's Content-Type and the name. NULL if those do not say. */
const Format *format_by_name(Slice path);
const Format *format_by_label(Slice content_type, Slice name);
/* The same, and failing that by the file's first bytes. Never NULL. `path` has passed set_find. */
const Format *format_of_file(const Reader *reader, const char *path);
/* What stands for a folder on a sign while nothing is due. */
const Format *format_of_quiet_folder(void);

static inline bool format_is(const Format *format, FormatKind kind) {
    return format && format->kind == kind;
}
static inline bool format_can_show(const Format *format) {
    return format && format->convert;
}

/* That of an ordinary page for NULL. */
const Viewer *format_viewer(const Format *format);
static inline bool format_has_parts(const Format *format) {
    return format_viewer(format)->paging == PAGING_PARTS;
}
/* The part that a fragment names by its number, or 0. */
int format_stated_part(Slice fragment);
/* Gives the location the fragment for that part, and unless `build` is 0 for that step of it. */
void format_name_part(Location *location, int part, int build);

static inline LoadStatus format_refusal(const Format *format) {
    return format->refusal ? format->refusal : LOAD_UNSHOWABLE;
}

/* As the format's own, and a format that cannot be shown fails. */
bool format_convert(const Format *format, FormatFile file, Markup *markup);

/* Reads at most about `most_bytes` of the file. A file without a title gets one from its name. The result
 * lies in `memory`. A PDF gives its words only for WHOLE_FILE, and nothing without its helper. */
Extract format_extract(const Reader *reader, Helpers helpers, const char *path, size_t most_bytes,
                       HiddenText hidden, Arena memory);
#define WHOLE_FILE (SIZE_MAX / 4)
