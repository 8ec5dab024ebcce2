/* Large buttons over the whole screen, for a visitor's language and aids. */
#pragma once

#include "shell/ui/overlay.h"

typedef enum { CHOICE_ACTS, CHOICE_IS_OFF, CHOICE_IS_ON } ChoiceState;

typedef struct {
    char label[128];
    const char *language; /* of a label that is not one of Placard's messages; else NULL */
    ChoiceState state;
    int action; /* its maker's, above 0 */
} Choice;

typedef struct {
    const char *title; /* in English; NULL while it is closed */
    int count;
    Choice choices[LIMIT_LANGUAGES];
    Overlay cover;
} Chooser;

/* `chooser` is zeroed, and must not move afterwards. */
void chooser_start(Chooser *chooser, Stage *stage);
/* Add its choices between these two. It may be open already. */
void chooser_begin(Chooser *chooser, const char *title);
void chooser_show(Chooser *chooser);
Choice *chooser_add(Chooser *chooser, Slice label, ChoiceState state, int action);
void chooser_close(Chooser *chooser);
/* 0 for the button that closes it. */
int chooser_action(const Chooser *chooser, LinkId link);
