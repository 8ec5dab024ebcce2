/* What the keys of a real keyboard write, through libxkbcommon, which opens at the first key. The layout is
 * that of XKBLAYOUT and XKBVARIANT, as /etc/default/keyboard has them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A zeroed one is ready. */
typedef struct {
    struct xkb_state *state;
    struct xkb_compose_state *compose; /* for dead keys; may be NULL */
    bool has_tried;
} KeyText;

/* Takes every press and release, by the kernel's code. Returns the character that it writes, or 0. */
uint32_t key_text_feed(KeyText *text, uint32_t code, bool is_down);
void key_text_close(KeyText *text);
