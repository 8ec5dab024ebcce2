#include "kiosk/show/conversions.h"

#include "document/formats/formats.h"

void conversions_request(Engine *engine, Asker *asker, const Playlist *playlist, int first) {
    enum { MOST_AHEAD = 8 };
    /* A script would wait for them. */
    int count = playlist->has_slow_slides && !engine->jobs.waits ? playlist_count(playlist) : 0;
    for (int step = 0, pending = 0; step < count && pending < MOST_AHEAD; step++) {
        Location location =
            location_of_file(slice_of(playlist_slide(playlist, (first + step) % count)->path));
        const Format *format = format_by_name(slice_of(location.path));
        FileInfo info;
        if (!format_viewer(format)->is_slow_to_prepare ||
            set_find(&engine->set, location.path, &info) != LOAD_OK)
            continue;
        FormatFile file = engine_file(engine, format, location.path, &info);
        file.helpers.asker = asker;
        pending += format->viewer.prepare(&file);
    }
}
