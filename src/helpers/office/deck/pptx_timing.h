/* The <p:timing> of a PowerPoint slide: its effects, and how its videos and sounds play. */
#pragma once

#include "helpers/office/deck/deck.h"

void pptx_timing_read(Deck *deck, Slide *slide);
/* Fills in how the shape's recording plays, and returns whether it starts without an effect. */
bool pptx_timing_describe(const Slide *slide, Slice shape, Medium *medium);
int pptx_milliseconds(const Element *element, const char *attribute, int otherwise);
