#include "document/page/menu.h"

#include "document/formats/extract.h"
#include "document/formats/formats.h"
#include "document/formats/recording.h"
#include "document/formats/template.h"
#include "sources/sets/set_walk.h"
#include "sources/sets/volume.h"

enum { TITLE_WITHIN_BYTES = 16 << 10 };

typedef struct {
    const Engine *engine;
    Reader reader;
    Helpers helpers;
    Slice templates;
    const char *folder;
    Arena scratch;
    size_t tiles;
    Writer *out;
} Menu;

static void write_face(const Menu *menu, const Format *format, const char *path, const FileInfo *info,
                       Slice url, bool has_thumbnail) {
    if (format->write_thumbnail) {
        format->write_thumbnail(&(FormatFile){.format = format,
                                              .reader = menu->reader,
                                              .helpers = menu->helpers,
                                              .path = path,
                                              .info = *info,
                                              .templates = menu->templates},
                                url, menu->out);
        return;
    }
    Slice tint = slice_word_at("a b c d e", (int)(slice_hash(path_name(slice_of(path))) % 5));
    TEMPLATE_WRITE(menu->templates, menu->out, has_thumbnail ? "face-document" : "face-plain", tint, url);
}

/* Its index page, or else its first picture, or else its first document. Returns that one's format, or NULL.
 */
static const Format *find_cover(const Menu *menu, const char *folder, char path[LIMIT_URL_BYTES],
                                FileInfo *info) {
    enum { MOST_LOOKED_AT = 20 };
    const Format *cover = NULL;
    SetWalk walk;
    string_set(path, LIMIT_URL_BYTES, slice_of(folder));
    if (set_find_index(menu->reader.set, path, info))
        return format_by_name(slice_of(path));
    set_walk_begin(&walk, menu->reader.set, folder, menu->scratch);
    for (int i = 0; i < MOST_LOOKED_AT && !format_is(cover, KIND_PICTURE) && set_walk_next(&walk); i++) {
        const Format *format = format_by_name(slice_of(walk.path));
        if (!format_can_show(format) || format->role == ROLE_MUSIC || format->viewer.is_slow_to_prepare ||
            (cover && format->kind != KIND_PICTURE) || name_is_aside(path_name(slice_of(walk.path))) ||
            !engine_lists(menu->engine, walk.path))
            continue;
        cover = format;
        memcpy(path, walk.path, LIMIT_URL_BYTES);
        *info = walk.info;
    }
    return cover;
}

static void write_folder_face(const Menu *menu, const char *folder) {
    char path[LIMIT_URL_BYTES], buffer[ENCODED_URL_BYTES];
    FileInfo info;
    const Format *format = menu->tiles < LIMIT_THUMBNAILS ? find_cover(menu, folder, path, &info) : NULL;
    if (format)
        write_face(menu, format, path, &info, location_url(slice_of(path), buffer), true);
    TEMPLATE_WRITE_PLAIN(menu->templates, menu->out, format ? "folder-mark" : "face-folder");
}

/* `format` is NULL for a folder. */
static void write_tile(Menu *menu, const Format *format, const char *path, const FileInfo *info) {
    char buffer[ENCODED_URL_BYTES];
    Arena scratch = menu->scratch;
    Slice url = location_url(slice_of(path), buffer), title;
    TEMPLATE_WRITE(menu->templates, menu->out, "tile", url);
    if (format) {
        bool is_early = menu->tiles < LIMIT_THUMBNAILS;
        Extract extract = format_extract(&menu->reader, is_early ? menu->helpers : (Helpers){0}, path,
                                         TITLE_WITHIN_BYTES, (HiddenText){0}, scratch);
        write_face(menu, format, path, info, url, is_early && !extract.lacks_thumbnail);
        title = extract.title;
    } else {
        write_folder_face(menu, path);
        title = extract_title_from_name(path_name(slice_of(path)), NAME_IS_WHOLE, &scratch);
    }
    TEMPLATE_WRITE(menu->templates, menu->out, "tile-end", title);
    menu->tiles++;
}

/* NULL if there is no reason why it cannot be shown. */
static const char *advice_for(const Menu *menu, const Format *format, const char *path,
                              const FileInfo *info) {
    if (format && format->find_fault)
        return format->find_fault(&(FormatFile){format, menu->reader, menu->helpers, path, .info = *info});
    return format_is(format, KIND_UNSHOWABLE) ? format->advice : NULL;
}

/* A folder stands for its index page. */
static bool is_listed(const Menu *menu, const char *path, const FileInfo *info) {
    char shown[LIMIT_URL_BYTES];
    string_set(shown, sizeof shown, slice_of(path));
    bool is_file = !info->is_folder || set_find_index(menu->reader.set, shown, &(FileInfo){0});
    return !is_file || engine_lists(menu->engine, shown);
}

static void write_tiles(Menu *menu, const SetEntry *entries, size_t count) {
    for (const SetEntry *entry = entries; entry < entries + count && !menu->out->overflowed; entry++) {
        char path[LIMIT_URL_BYTES];
        if (!path_join(path, sizeof path, slice_of(menu->folder), entry->name))
            continue;
        const Format *format = entry->info.is_folder ? NULL : format_of_file(&menu->reader, path);
        bool may_be_tile = format ? format_can_show(format) : !set_is_companion(menu->reader.set, path);
        if (may_be_tile && is_listed(menu, path, &entry->info) &&
            !advice_for(menu, format, path, &entry->info))
            write_tile(menu, format, path, &entry->info);
    }
}

/* No file is hidden in silence. Returns how many there are. */
static size_t write_unshowable(const Menu *menu, const SetEntry *entries, size_t count) {
    size_t written = 0;
    for (const SetEntry *entry = entries; entry < entries + count && !menu->out->overflowed; entry++) {
        char path[LIMIT_URL_BYTES];
        if (entry->info.is_folder || !path_join(path, sizeof path, slice_of(menu->folder), entry->name))
            continue;
        const char *advice = advice_for(menu, format_of_file(&menu->reader, path), path, &entry->info);
        if (!advice || !is_listed(menu, path, &entry->info))
            continue;
        if (!written++)
            TEMPLATE_WRITE_PLAIN(menu->templates, menu->out, "menu-unshowable");
        TEMPLATE_WRITE(menu->templates, menu->out, "unshowable-file", entry->name, slice_of(advice));
    }
    return written;
}

static void write_heading(const DocumentSet *set, Slice templates, Slice folder, Arena *memory, Writer *out) {
    bool is_top = set->is_confined ? slice_is(folder, set->root) : folder.length == 1;
    NameEnding ending = is_top && slice_ends_with(folder, ".zip") ? NAME_HAS_EXTENSION : NAME_IS_WHOLE;
    char label[VOLUME_LABEL_BYTES];
    Slice name = path_name(folder);
    TEMPLATE_WRITE(templates, out, "menu",
                   is_top && volume_is_unnamed(name) ? volume_label(name, label)
                                                     : extract_title_from_name(name, ending, memory));
    if (is_top)
        return;
    char buffer[ENCODED_URL_BYTES];
    Slice above = path_folder(folder).length ? path_folder(folder) : SLICE("/");
    TEMPLATE_WRITE(templates, out, "menu-up", location_url(above, buffer));
}

void menu_write(Page *page, const char *folder, Writer *out) {
    Ledger unrecorded = {0};
    Menu menu = {page->engine,
                 page_reader(page),
                 page_helpers(page),
                 engine_templates(page->engine),
                 folder,
                 page->memory.scratch,
                 0,
                 out};
    DocumentSet listed = engine_listed_set(page->engine);
    const DocumentSet *set = menu.reader.set = &listed;
    Arena listing = page_spare_memory(page);
    menu.scratch.ledger = &unrecorded;
    write_heading(set, menu.templates, slice_of(folder), &listing, out);
    TEMPLATE_WRITE_PLAIN(menu.templates, out, "menu-tiles");
    SetEntry *entries;
    size_t count = set_list(set, folder, &listing, &entries);
    write_tiles(&menu, entries, count);
    size_t unshowable = write_unshowable(&menu, entries, count);
    LoadStatus status = count ? LOAD_OK : set_folder_status(set, folder);
    if (status != LOAD_OK)
        TEMPLATE_WRITE(menu.templates, out, "menu-unreadable", slice_of(load_status_text(status)));
    else if (!menu.tiles && !unshowable)
        TEMPLATE_WRITE_PLAIN(menu.templates, out, "menu-empty");
    if (listing.ledger->exhausted)
        ledger_note_exhausted(&page->memory.ledger, listing.ledger->exhausted);
}
