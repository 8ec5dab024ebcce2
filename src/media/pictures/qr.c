#include "media/pictures/qr.h"

#include "base/library.h"

#include <qrencode.h>

#define FUNCTIONS(X) X(QRcode_encodeData) X(QRcode_free)

enum { QUIET_ZONE = 4, LONGEST_TEXT = 2331 };

Bitmap qr_draw(Slice text, Arena *memory) {
    static struct { FUNCTIONS(LIBRARY_POINTER) } api;
    if (!text.length || text.length > LONGEST_TEXT ||
        (!api.QRcode_free && !library_open("libqrencode.so.4", FUNCTIONS(LIBRARY_NAME), &api)))
        return (Bitmap){0};
    QRcode *code = api.QRcode_encodeData((int)text.length, (const uint8_t *)text.data, 0, QR_ECLEVEL_M);
    if (!code)
        return (Bitmap){0};
    int side = code->width + 2 * QUIET_ZONE;
    Bitmap bitmap = {ARENA_TAKE(memory, uint32_t, (size_t)side * (size_t)side), side, side, side};
    for (int i = 0; bitmap.pixels && i < side * side; i++) {
        int x = i % side - QUIET_ZONE, y = i / side - QUIET_ZONE;
        bool is_dark =
            x >= 0 && y >= 0 && x < code->width && y < code->width && code->data[y * code->width + x] & 1;
        bitmap.pixels[i] = is_dark ? COLOR_BLACK : 0xFFFFFFFFu;
    }
    api.QRcode_free(code);
    return bitmap;
}
