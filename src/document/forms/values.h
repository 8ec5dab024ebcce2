/* The value of each control: what a visitor typed, or else what its markup says. What was typed stays with
 * its place in the history until the visitor is forgotten. */
#pragma once

#include "document/forms/changes.h"
#include "document/forms/controls.h"
#include "document/forms/identity.h"

/* `visit` stands for the place in the history. Gives the fields of a document that has just been read their
 * text. */
void values_bind(Marks *marks, DocumentSpan document, uint64_t visit);
/* Wipes what must not be there on the way back to any other place. */
void values_drop_secrets(Fields *fields, uint64_t visit);
void values_unbind(Fields *fields);
/* Gives its memory back to the system. */
void values_forget(Fields *fields);
bool values_are_edited(const Fields *fields);

/* Its field, made with its present value if need be. NULL if there is no room. */
Field *values_open(Marks *marks, NodeId control, DocumentSpan document, uint64_t visit);
/* As if nobody had been at it. */
void values_reset(Marks *marks, NodeId control);

/* With what its type does not allow taken out, as HTML has it. */
void values_write(const Marks *marks, NodeId control, Writer *out);

double values_number(const Tree *tree, NodeId control, const char *attribute, double otherwise);
/* The nearest that a slider can have. */
double values_on_step(const Tree *tree, NodeId slider, double number);
/* False unless all of it is a number. */
bool values_read_number(Slice text, double *number);
