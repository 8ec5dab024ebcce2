#include "sources/net/camera.h"

#include "base/writer.h"
#include "sources/sets/mime.h"

bool camera_read_type(Slice content_type, Slice *boundary) {
    *boundary = mime_parameter(content_type, ';', "boundary");
    while (slice_starts_with(*boundary, "-"))
        *boundary = slice_skip(*boundary, 1);
    return slice_starts_with(content_type, "multipart/x-mixed-replace");
}

/* Takes a part's boundary line and headers. False unless they have all come. `length` stays 0 if none says.
 */
static bool take_headers(Slice *rest, Slice boundary, int *length) {
    *rest = slice_skip(*rest, slice_find(*rest, boundary.length ? boundary : SLICE("--")));
    slice_cut(rest, '\n');
    while (slice_find_byte(*rest, '\n') < rest->length) {
        Slice line = slice_trim(slice_cut(rest, '\n'));
        if (!line.length)
            return true;
        if (slice_is(slice_trim(slice_cut(&line, ':')), "Content-Length"))
            slice_to_integer(slice_trim(line), 0, INT32_MAX, length);
    }
    return false;
}

/* Of a part that does not say: up to the next boundary, or to the end of a JPEG if nothing has followed. */
static size_t length_by_content(Slice body, Slice boundary) {
    char buffer[256];
    Writer mark = writer_over(buffer, sizeof buffer);
    writer_put_string(&mark, "--");
    writer_put(&mark, boundary);
    size_t next = boundary.length ? slice_find(body, writer_text(&mark)) : slice_find(body, SLICE("\r\n--"));
    if (next < body.length)
        return next;
    return slice_ends_with(slice_trim(body), "\xFF\xD9") ? body.length : 0;
}

Slice camera_take_newest(Slice *received, Slice boundary) {
    Slice newest = SLICE("");
    for (;;) {
        Slice body = *received;
        int stated = 0;
        if (!take_headers(&body, boundary, &stated))
            return newest;
        size_t length = stated ? (size_t)stated : length_by_content(body, boundary);
        if (!length || length > body.length)
            return newest;
        newest = slice_head(body, length);
        *received = slice_skip(body, length);
    }
}
