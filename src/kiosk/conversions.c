#include "kiosk/conversions.h"

#include "formats/formats.h"
#include "formats/pdf.h"

void conversions_wish(Pdfs *pdfs, const Playlist *playlist, int first) {
    enum { MOST_AHEAD = 8 };
    /* A script would wait for them. */
    int count = playlist->has_office_files && pdfs->never_waits ? playlist_count(playlist) : 0;
    for (int step = 0, pending = 0; step < count && pending < MOST_AHEAD; step++) {
        Location location =
            location_of_file(slice_of(playlist_slide(playlist, (first + step) % count)->path));
        const Format *format = format_by_name(slice_of(location.path));
        FileInfo info;
        if (!format_is_paged(format) || format == &format_pdf ||
            set_find(pdfs->set, location.path, &info) != LOAD_OK)
            continue;
        PdfFile file = format_pdf_file(format, location.path, &info);
        pending += pdfs_ask(pdfs, &file, PDF_CONVERSION, 0, SLICE("")).is_pending;
    }
}
