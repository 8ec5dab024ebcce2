/* Where the browser is, and how it gets elsewhere. A location comes in here, waits in online.c if it is on a
 * server, and goes down through navigation.c to become the page. */
#pragma once

#include "document/forms/entries.h"
#include "shell/browser/explore.h"
#include "shell/browser/online.h"
#include "shell/browser/typing.h"
#include "shell/browser/zoom.h"
#include "shell/scripts/scripts.h"

/* How often whatever waits for a form to be sent looks again, in milliseconds. */
enum { FORM_PATIENCE = 1000 };

typedef struct {
    Callback after_load, forget; /* the owner's */
    /* Its too. A link asks for the next slide, with 1, or the one before. */
    void (*turn)(void *owner, int direction);
    void *owner;
    /* Its too, or NULL. A form has recorded a row. */
    void (*note_row)(void *listener, Slice name, const FormEntry *entries);
    void *listener;
    Location home;
    Navigation navigation;
    Zoom zoom;
    Online online;
    Typing typing;
    Scripts scripts;
    uint64_t asking_load; /* whose script the dialog is for */
    Timer refresh_timer;
    Location refresh_target;
    Timer album_timer; /* to build the next picture or part ahead */
    int album_direction;
    bool speaks_to_all; /* the owner's: speech is on for each new visitor */
    Explorer explorer;
    Narrator narrator;
} Session;

/* `session` must not move afterwards. */
void session_start(Session *session, Ui *ui);

static inline Page *session_page(const Session *session) {
    return navigation_page(&session->navigation);
}
static inline Ui *session_ui(const Session *session) {
    return session->navigation.ui;
}
static inline Stage *session_stage(const Session *session) {
    return session->navigation.stage;
}

/* What cannot be opened gives a notice, keeps the page, and returns false; so does an error page. */
bool session_open(Session *session, const Location *location, HistoryEffect effect);
/* Forgets the history. False if it shows an error page. */
bool session_restart(Session *session, const Location *location);
/* Whether the visitor has left anything that the next must not find. */
bool session_holds_private(const Session *session);
/* What was typed, the cookies, and what was fetched with them. */
void session_forget_visitor(Session *session);
/* As the visitor asks for it: from the server too, and without their changes. */
bool session_reload(Session *session);

/* Back also gives up a page that is being opened. */
bool session_can_go(const Session *session, int step);
void session_go(Session *session, int step);

/* The folder of the page; from a folder's own page, the one above. */
void session_open_folder(Session *session);
/* To the next picture or part, with 1, or the one before. False if there is none. */
bool session_turn(Session *session, int direction);
