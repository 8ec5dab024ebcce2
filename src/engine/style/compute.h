/* Computing one style from declarations. Only the cascade uses this.
 *
 * Declarations are offered weakest first, twice over: once for the custom properties, and after
 * compute_settle_variables for the rest. One whose value is not valid changes nothing. */
#pragma once

#include "engine/style/cascade.h"
#include "engine/style/variables.h"

typedef struct {
    Cascade *cascade;
    Frame *frame;
    ValueContext context;
    Style style;
    bool has_variables_settled, is_overlay;
    struct {
        Slice value;
        Name base;
    } winners[PROPERTY_CAPACITY], defaults[PROPERTY_CAPACITY];
} Computation;

void compute_initial_style(Cascade *cascade, Style *style);
void compute_font(Cascade *cascade, Style *style);

/* Offers take from the rule table's scratch arena, which the caller rewinds after compute_finish. */
void compute_begin(Computation *computation, Cascade *cascade, StyleId parent);
void compute_offer(Computation *computation, const Declaration *declaration, Name base);
/* What has been offered so far is what "revert" goes back to. */
void compute_mark_defaults(Computation *computation);
void compute_settle_variables(Computation *computation);
void compute_finish(Computation *computation, bool is_root);
