/* Functions of C that the JavaScript of dom/, html/ and web/ imports from "placard:host". No page sees them.
 */
#pragma once

#include "helpers/script/host.h"

/* A call's arguments, each kind in its own order. */
typedef struct {
    NodeId nodes[3];
    Slice texts[4];
    double numbers[10];
    void *handles[2];
    JSValueConst values[3];
} Arguments;

/* `signature` has a letter for each argument: n for a node, t for a text, d for a number, h for a handle and
 * v for any value. N and T may be null too, which gives 0 or a text with NULL data. */
typedef struct {
    const char *name, *signature;
    JSValue (*call)(const Arguments *in);
} Native;

/* Each ends with an empty row. */
extern const Native tree_natives[], css_natives[], system_natives[], icu_natives[], cairo_natives[];

/* An object with those functions. */
JSValue natives_object(const Native *natives);

/* null for NULL data. */
JSValue native_text(Slice text);

/* As UTF-8, which the caller gives to JS_FreeCString. Its data is NULL after an exception. */
Slice native_text_of(JSValueConst value);

JSValue native_number(double number);
JSValue native_bool(bool is_true);

/* Takes the value. */
void native_append(JSValueConst array, JSValue value);

/* Of an ArrayBuffer; empty for anything else. */
Slice native_bytes_of(JSValueConst value);
JSValue native_bytes(Slice bytes);

/* An object that owns something of a library's. null for NULL. */
JSValue native_handle(void *pointer, void (*release)(void *pointer));
