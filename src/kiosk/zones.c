#include "kiosk/zones.h"

#include "base/loop.h"
#include "formats/formats.h"
#include "formats/pdf.h"
#include "kiosk/slide_clips.h"

#include <stdio.h>

enum { SHORTEST_SLIDE = 500 };

static bool is_over(const Zone *zone, const Playlist *playlist, int64_t now) {
    if (zone->index < 0 || zone->index >= playlist_count(playlist) ||
        !slide_is_due(playlist_slide(playlist, zone->index), now))
        return true;
    return zone->has_ended || now < zone->since || (zone->duration && now >= zone->since + zone->duration);
}

/* The next one's time counts from when this one's was up, so that zones which started together stay together.
 */
static void move_on(Zone *zone, const Playlist *playlist, int64_t now) {
    bool has_more_pages = zone->index >= 0 && zone->index < playlist_count(playlist) &&
                          zone->page < zone->page_count && !playlist_slide(playlist, zone->index)->page;
    int64_t end = zone->since + zone->duration;
    zone->since = zone->duration && end <= now && now - end < SHORTEST_SLIDE / 2 ? end : now;
    zone->has_ended = false;
    zone->page = has_more_pages ? zone->page + 1 : 1;
    zone->page_count = 0;
    if (!has_more_pages)
        zone->index = playlist_next(playlist, int_min(zone->index, playlist_count(playlist) - 1), 1, now);
}

static void describe(Zone *zone, const Playlist *playlist, const Settings *settings, int64_t now,
                     Location *location) {
    const Slide *slide = playlist_slide(playlist, zone->index);
    int next = playlist_next(playlist, zone->index, 1, now);
    bool is_paged = format_is_paged(format_by_name(slice_of(slide->path)));
    zone->duration =
        slide->duration || !slide_is_clip(slide)
            ? time_later(SHORTEST_SLIDE, slide->duration ? slide->duration : settings->slide_time)
            : 0;
    zone->is_alone = next == zone->index && !is_paged;
    zone->fills = settings->slide_fit == SLIDES_FILL;
    string_set(zone->next, sizeof zone->next,
               slice_of(zone->is_alone ? "" : playlist_slide(playlist, next)->path));
    string_set(zone->caption, sizeof zone->caption, slide->caption);
    *location = location_of_file(slice_of(slide->path));
    location->scheme = url_is_web(slice_of(slide->path)) ? SCHEME_WEB : SCHEME_FILE;
    if (is_paged)
        snprintf(location->fragment, sizeof location->fragment, "page=%d",
                 slide->page ? slide->page : zone->page);
}

static void choose(const void *settings, const Reader *reader, const char *path, int64_t now, Zone *zone,
                   Location *slide, int64_t *due) {
    Playlist playlist = {0};
    playlist_load_zone(&playlist, reader, path);
    if (is_over(zone, &playlist, now))
        move_on(zone, &playlist, now);
    *slide = (Location){0};
    if (zone->index >= 0)
        describe(zone, &playlist, settings, now, slide);
    if (zone->index >= 0 && zone->duration && !zone->is_alone)
        *due = time_earlier(*due, zone->since + zone->duration);
    for (int i = 0; playlist.has_schedules && i < playlist_count(&playlist); i++)
        if (playlist_slide(&playlist, i)->schedule)
            *due = time_earlier(*due, schedule_next_change(playlist_slide(&playlist, i)->schedule, now));
    zone->slide_count = playlist_count(&playlist);
    playlist_close(&playlist);
}

ZoneChooser zones_chooser(const Settings *settings) {
    return (ZoneChooser){choose, settings};
}
