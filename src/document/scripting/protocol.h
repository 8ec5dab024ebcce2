/* What passes between Placard and `placard-script`.
 *
 * They share one block of memory, and take turns with it. A turn is a run of messages, and a packet of one
 * byte on their socket hands it over. So neither can make the other wait for room. Placard begins a task, and
 * the helper's turns each end in a question, which Placard answers, or in DONE.
 *
 * A node is named by the helper's number for it. Lengths are CSS pixels, and times milliseconds. */
#pragma once

#include "base/limits.h"
#include "base/writer.h"

/* Each with its numbers; its texts; its bytes. */
/* clang-format off */
#define MESSAGE_KINDS(X) \
    /* Edits, in either direction. */ \
    X(NODE)        /* node, parent, next sibling, kind, namespace, line; name or text */ \
    X(ATTRIBUTE)   /* node, is gone; name, value */ \
    X(REMOVE)      /* node */ \
    X(TEXT)        /* node; text */ \
    X(TOGGLE)      /* node, is toggled */ \
    X(VALUE)       /* node, is final; text */ \
    /* From Placard. */ \
    X(START)       /* mode, moves, prefers dark; address, root, language, encoding, two grammars */ \
    X(TURN)        /* Unix time, steady time, is virtual, unseen until, width, height, zoom, scroll x, y */ \
    X(POINTER)     /* phase, target, near link, x, y, is mouse, is tap, scrolls */ \
    X(KEY)         /* one more than the key whose default waits, character; name */ \
    X(RESET)       /* form, whose row has been recorded */ \
    X(TRAVERSE)    /* entry; fragment */ \
    X(RESPONSE)    /* request, status, width, height, is foreign; address, headers, failure; content */ \
    X(TIMING)      /* node, is animation, delay, duration, count; name */ \
    X(PLAYBACK)    /* node, state, has failed, duration, position, width, height */ \
    X(ANSWER) \
    /* In either direction too. */ \
    X(STORE)       /* area, is gone; key, value */ \
    X(FOCUS)       /* node, brings the keyboard */ \
    X(SCROLL)      /* node or 0, x, y */ \
    /* From the helper. */ \
    X(CANVAS)      /* node, offset among the canvases, width, height */ \
    X(LOG)         /* level, line, column; file, text */ \
    X(REQUEST)     /* request, kind, sends credentials, is opaque; address, method, headers; content */ \
    X(ABORT)       /* request */ \
    X(PLAY)        /* node, plays, is muted, seeks, position */ \
    X(HOLD)        /* the finger is the script's, and scrolls nothing */ \
    X(ACTIVATE)    /* node, or 0 for a tap on nothing */ \
    X(KEY_DEFAULT) /* key, is wanted */ \
    X(COMPLAIN)    /* control; why it is not valid */ \
    X(SUBMIT)      /* form, submitter */ \
    X(NAVIGATE)    /* replaces; address */ \
    X(PUSH)        /* entry, replaces, scrolls; fragment */ \
    X(GO)          /* steps, or 0 to reload */ \
    /* These end its turn. All but the last two are questions. */ \
    X(GEOMETRY)    /* node, wants its overflow */ \
    X(STYLE)       /* node, pseudo-element; property */ \
    X(HIT)         /* x, y */ \
    X(WORDS)       /* node */ \
    X(VALIDITY)    /* node */ \
    X(PICTURE)     /* ; address */ \
    X(DIALOG)      /* has a choice; text */ \
    X(AWAIT)       /* request */ \
    X(DONE)        /* is due, when, interests, has loaded */ \
    X(FATAL)       /* line, column; file, cause */
/* clang-format on */

#define MESSAGE_CONSTANT(name) MESSAGE_##name,
typedef enum { MESSAGE_KINDS(MESSAGE_CONSTANT) MESSAGE_KIND_COUNT } MessageKind;
#undef MESSAGE_CONSTANT

/* dom/protocol.js has these too. */
typedef enum { POINTER_DOWN, POINTER_MOVE, POINTER_UP, POINTER_CANCEL, POINTER_KEY } PointerPhase;
typedef enum { LOG_CONSOLE, LOG_LACK, LOG_EXCEPTION } LogLevel;
typedef enum { REQUEST_FETCH, REQUEST_SCRIPT, REQUEST_PICTURE, REQUEST_PIXELS, REQUEST_KINDS } RequestKind;
/* What a page listens for. Nothing else is worth waking its helper. */
enum { INTEREST_KEYS = 1, INTEREST_SCROLL = 2, INTEREST_TIMING = 4, INTEREST_LAYOUT = 8 };

/* For one task, in milliseconds. The helper stops an endless loop sooner by itself, and can name its line. */
enum { SCRIPT_PATIENCE = 3 * LIMIT_SCRIPT_SECONDS * 1000 };

enum { MESSAGE_NUMBERS = 28, MESSAGE_TEXTS = 6 };

/* What is left out is 0 or empty. */
typedef struct {
    MessageKind kind;
    double numbers[MESSAGE_NUMBERS];
    Slice texts[MESSAGE_TEXTS];
    Slice bytes;
} Message;

enum { LARGEST_PAGE = 1 << 16 };

/* Its pages are touched only when they are used. Each of its two parts starts a page, so that those can be
 * given back. */
typedef struct {
    char canvases[LIMIT_CANVAS_BYTES / LARGEST_PAGE * LARGEST_PAGE + LARGEST_PAGE];
    uint32_t length;
    char turn[LIMIT_SCRIPT_TURN_BYTES];
} ScriptMemory;

/* The first packet brings the memory's descriptor, and this. */
typedef struct {
    char time_zone[128]; /* as TZ has it; empty for the machine's */
} ScriptGreeting;

void message_write(Writer *out, const Message *message);

/* False at the end, and at one that is malformed, which stays in `rest`. Its numbers are finite and its texts
 * UTF-8, and they point into `rest`. */
bool message_cut(Slice *rest, Message *message);

/* One of its numbers, kept from 0 to `most`. */
uint32_t message_index(const Message *message, size_t place, uint32_t most);
