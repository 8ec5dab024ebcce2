#include "page/zones.h"

#include "page/locate.h"

/* A folder shows as it would if it were the whole set. */
static bool has_slides(const Page *page, const Location *location, const FileInfo *info) {
    if (!info->is_folder)
        return name_is_playlist(path_name(slice_of(location->path)));
    Engine *engine = page->engine;
    Reader reader = engine_reader(engine, &(Diagnostics){0});
    Zone trial = {.index = -1};
    if (strcmp(location->query, "list") != 0)
        engine->zones.choose(engine->zones.context, &reader, location->path, engine->now, &trial,
                             &(Location){0}, &(int64_t){NEVER});
    return trial.slide_count;
}

Zone *zones_find(Page *page, const Frame *frame, uint64_t key, const Location *location,
                 const FileInfo *info) {
    if (!page->engine->zones.choose || !has_slides(page, location, info))
        return NULL;
    Zone *zone = rota_zone(&page->rota, key);
    if (!zone) {
        diagnostics_report(&page->diagnostics, SEVERITY_WARNING, &page->tree.source,
                           tree_position(&page->tree, frame->owner), "a page may have only %d zones",
                           LIMIT_ZONES);
        return NULL;
    }
    zone->owner = frame->owner;
    zone->size = frame->viewport;
    page->data.is_filled = true;
    PageFile *file = page_files_add(&page->files, location->path, info);
    if (file)
        file->is_data = true;
    return zone;
}

static bool read_slide(Page *page, Zone *zone, Location *slide, Markup *markup) {
    PictureLook look = page->look;
    page->look = (PictureLook){.is_slide = true, .fills = zone->fills, .caption = slice_of(zone->caption)};
    *markup = (Markup){.failure = page_locate(page, slide)};
    bool is_read = !markup->failure && page_convert(page, slide, SHOWN_IN_ZONE, markup);
    page->look = look;
    zone->page_count = markup->pdf.page_count;
    zone->is_clip = markup->is_clip;
    if (markup->failure == LOAD_PENDING)
        page_files_add(&page->files, slide->path, NULL);
    else if (!is_read)
        diagnostics_report(&page->diagnostics, SEVERITY_WARNING, &(Source){.name = slice_of(slide->path)},
                           NULL, "cannot be shown: %s",
                           markup->failure ? load_status_text(markup->failure) : markup->cause);
    return is_read;
}

bool zones_read_slide(Page *page, Zone *zone, Location *location, Markup *markup) {
    enum { MOST_TRIES = 16, RETRY_TIME = 10000 };
    Engine *engine = page->engine;
    Reader reader = page_reader(page);
    Location list = *location;
    for (int tried = 0; tried < MOST_TRIES && (!tried || tried < zone->slide_count); tried++) {
        int64_t due = NEVER;
        engine->zones.choose(engine->zones.context, &reader, list.path, engine->now, zone, location, &due);
        bool is_read = location->path[0] && read_slide(page, zone, location, markup);
        if (is_read || !location->path[0]) {
            page->data.due = time_earlier(page->data.due, due);
            return is_read;
        }
        zone->has_ended = true;
    }
    page->data.due = time_earlier(page->data.due, engine->now + RETRY_TIME);
    return false;
}

Player *zones_player(const Page *page, const Zone *zone) {
    for (uint8_t frame = 1; zone->owner && zone->is_clip && frame < page->rules.frame_count; frame++)
        FOR_EACH_CLIP(&page->clips, clip)
            if (page->rules.frames[frame].owner == zone->owner &&
                tree_node(&page->tree, clip->element)->frame == frame)
                return clip->player;
    return NULL;
}
