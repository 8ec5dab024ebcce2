#include "screen/key_text.h"

#include "base/library.h"

#include <stdlib.h>
#include <xkbcommon/xkbcommon-compose.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(xkb_context_new) X(xkb_context_unref) X(xkb_keymap_new_from_names) X(xkb_keymap_unref) X(xkb_state_new) \
    X(xkb_state_unref) X(xkb_state_update_key) X(xkb_state_key_get_one_sym) X(xkb_keysym_to_utf32) \
    X(xkb_compose_table_new_from_locale) X(xkb_compose_table_unref) X(xkb_compose_state_new) X(xkb_compose_state_unref) \
    X(xkb_compose_state_feed) X(xkb_compose_state_get_status) X(xkb_compose_state_get_one_sym)
/* clang-format on */

enum { XKB_CODE_OFFSET = 8 };

static struct { FUNCTIONS(LIBRARY_POINTER) } api;

static void open_keymap(KeyText *text) {
    text->has_tried = true;
    bool is_open = api.xkb_context_new || library_open("libxkbcommon.so.0", FUNCTIONS(LIBRARY_NAME), &api);
    struct xkb_context *context = is_open ? api.xkb_context_new(XKB_CONTEXT_NO_FLAGS) : NULL;
    if (!context)
        return;
    struct xkb_rule_names names = {.layout = getenv("XKBLAYOUT"), .variant = getenv("XKBVARIANT")};
    struct xkb_keymap *keymap = api.xkb_keymap_new_from_names(context, &names, XKB_KEYMAP_COMPILE_NO_FLAGS);
    /* Nearly every locale's table is this one. */
    struct xkb_compose_table *table =
        api.xkb_compose_table_new_from_locale(context, "en_US.UTF-8", XKB_COMPOSE_COMPILE_NO_FLAGS);
    text->state = keymap ? api.xkb_state_new(keymap) : NULL;
    text->compose = table ? api.xkb_compose_state_new(table, XKB_COMPOSE_STATE_NO_FLAGS) : NULL;
    api.xkb_compose_table_unref(table);
    api.xkb_keymap_unref(keymap);
    api.xkb_context_unref(context);
}

uint32_t key_text_feed(KeyText *text, uint32_t code, bool is_down) {
    if (!text->has_tried)
        open_keymap(text);
    if (!text->state)
        return 0;
    xkb_keysym_t symbol = api.xkb_state_key_get_one_sym(text->state, code + XKB_CODE_OFFSET);
    api.xkb_state_update_key(text->state, code + XKB_CODE_OFFSET, is_down ? XKB_KEY_DOWN : XKB_KEY_UP);
    if (!is_down)
        return 0;
    if (text->compose && api.xkb_compose_state_feed(text->compose, symbol) == XKB_COMPOSE_FEED_ACCEPTED &&
        api.xkb_compose_state_get_status(text->compose) != XKB_COMPOSE_NOTHING)
        symbol = api.xkb_compose_state_get_one_sym(text->compose);
    uint32_t character = api.xkb_keysym_to_utf32(symbol);
    return character < ' ' || character == 0x7F ? 0 : character;
}

void key_text_close(KeyText *text) {
    if (text->state)
        api.xkb_state_unref(text->state);
    if (text->compose)
        api.xkb_compose_state_unref(text->compose);
    *text = (KeyText){0};
}
