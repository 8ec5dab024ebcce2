/* A presentation, whatever file it came from: what happens on each slide, and when. It is read by a process
 * that ends soon after, so nothing of it is ever freed. */
#pragma once

#include "base/geometry.h"
#include "base/limits.h"
#include "base/transition.h"
#include "helpers/office/deck/elements.h"
#include "media/pictures/plan_protocol.h"

#include <zip.h>

/* A shape or a paragraph that comes, goes or plays. */
typedef struct {
    Slice id;
    int paragraph; /* of that shape; WHOLE_SHAPE for itself */
    bool starts_hidden, has_come_or_gone;
} Actor;
enum { WHOLE_SHAPE = -1 };

typedef enum { CUE_SHOWS, CUE_HIDES, CUE_PLAYS, CUE_STOPS, CUE_IS_LOST } CueKind;

typedef struct {
    CueKind kind;
    int actor;
    bool awaits_tap;
    int at;        /* milliseconds since the last tap */
    int fade_time; /* 0 for none */
} Cue;

/* A slide's first sequence runs on taps anywhere. The others each have a shape to tap: their trigger. */
typedef struct {
    Slice trigger;
    GArray *cues;
    /* While it is being read. */
    int start, end; /* of the last effects that began together */
    bool owes_tap;
} Sequence;
enum { MAIN_SEQUENCE, MOST_SEQUENCES = 64 };

typedef struct {
    MediumKind kind;
    unsigned flags;
    int actor;
    Rect place; /* in PDF_UNITS */
    Slice name;
    uint64_t size;   /* 0 if it is not in the zip */
    int slide_count; /* that a sound plays through */
} Medium;

/* How a slide stands at one moment. */
typedef struct {
    bool is_hidden[LIMIT_SLIDE_ACTORS];
    uint8_t plays[LIMIT_SLIDE_ACTORS]; /* 0, or one more than the sequence that started it */
    uint16_t cues_done[MOST_SEQUENCES];
    int16_t running; /* the sequence whose next cue comes by itself; or -1 */
} Pose;

typedef struct Step Step;
struct Step {
    Pose pose;
    int fade_time;
    Step *base;                   /* the step of the main sequence that it comes from */
    Step *next;                   /* NULL for the next slide */
    Step *on_tap[MOST_SEQUENCES]; /* where each trigger leads */
    int page;
};

typedef struct {
    Slice name; /* by which links lead to it */
    const Element *root, *relationships;
    int number; /* as its author sees it */
    bool is_hidden, advances_on_tap;
    int time; /* in milliseconds; 0 if it has none */
    Transition transition;
    GArray *actors, *sequences, *media;

    GPtrArray *steps; /* those of the main sequence come first */
    Step *last;       /* of those */
    int part;         /* among those that are not hidden */
} Slide;

typedef struct {
    zip_t *zip;
    unsigned flags;
    double width, height;
    bool skips_builds;
    Slide *slides;
    int slide_count, part_count, page_count;
    GPtrArray *fonts, *losses; /* of strings */
} Deck;

#define FOR_EACH_SLIDE(deck, slide) \
    for (Slide *slide = (deck)->slides; slide < (deck)->slides + (deck)->slide_count; slide++)
#define FOR_EACH_IN(array, Type, item) \
    for (Type *item = (Type *)(void *)(array)->data; \
         item && item < &g_array_index(array, Type, (array)->len); item++)

/* Members of its zip. */
uint64_t deck_member_size(const Deck *deck, Slice name);
Slice deck_read(const Deck *deck, Slice name);
void deck_write(Deck *deck, Slice name, const GString *content);

/* There must be room for it in `slides`. */
Slide *deck_add_slide(Deck *deck, Slice name, const Element *root);
/* NULL if there is none. */
const Slide *deck_find_slide(const Deck *deck, Slice name);
void deck_note_font(Deck *deck, Slice family);
/* `text` follows "on slide 3, ". Each is told once. */
void deck_note_loss(Deck *deck, const Slide *slide, const char *text);

/* -1 if it is none. */
int slide_find_actor(const Slide *slide, Slice id, int paragraph);
/* NULL if it is none. */
const Medium *slide_find_medium(const Slide *slide, Slice id);
/* NULL if there are too many. It holds until the next is added. */
Sequence *slide_sequence(Slide *slide, Slice trigger);

typedef enum { EFFECT_ON_TAP, EFFECT_WITH_LAST, EFFECT_AFTER_LAST } EffectStart;

typedef struct {
    CueKind kind;
    EffectStart start;
    int delay, duration; /* in milliseconds */
    bool is_instant;
    Slice shape;
    int first_paragraph, last_paragraph;
} Effect;

/* In the order of the sequence. */
void slide_add_effect(Deck *deck, Slide *slide, Slice trigger, Effect effect);
/* `address` is a member of the zip, or else a file of the set. A picture counts only if it moves. Call it
 * after the effects. One that no effect starts waits for a tap, unless it `starts_alone`. */
void slide_add_medium(Deck *deck, Slide *slide, Slice shape, Medium medium, bool starts_alone);
