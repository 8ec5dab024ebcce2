#include "app/check_schedules.h"

#include "app/output.h"
#include "kiosk/schedule/schedule_words.h"

static void write_line(const char *before, Slice subject, const char *verb, const Schedule *schedule,
                       Writer *out) {
    writer_put_string(out, before);
    writer_put(out, subject);
    writer_put_string(out, verb);
    schedule_write_words(schedule, out);
    writer_put_string(out, ".\n");
}

void check_schedules(const Settings *settings, const Playlist *playlist, Slice root) {
    char buffer[STREAM_BUFFER_BYTES];
    Writer out = writer_to_stdout(buffer);
    if (settings->hours.count)
        write_line("The screen", SLICE(""), " is lit ", &settings->hours, &out);
    for (int i = 0; i < playlist_count(playlist); i++) {
        const Slide *slide = playlist_slide(playlist, i);
        Slice name = slice_of(slide->path);
        if (path_is_within(name, root))
            name = slice_skip(name, root.length + 1);
        if (slide->schedule)
            write_line("The slide ", name, " shows ", slide->schedule, &out);
    }
    if (settings->time_zone[0])
        writer_format(&out, "Times are those of %.100s.\n", settings->time_zone);
    writer_flush(&out);
}
