/* The value of each control: what a visitor typed, or else what its markup says. What was typed stays with
 * its place in the history until the visitor is forgotten. */
#pragma once

#include "forms/changes.h"

/* `visit` stands for the place in the history. Gives the fields of a document that has just been read their
 * text. */
void values_bind(Marks *marks, NodeRange nodes, uint64_t visit);
void values_unbind(Fields *fields);
/* Gives its memory back to the system. */
void values_forget(Fields *fields);
bool values_are_edited(const Fields *fields);

/* Its field, made with its present value if need be. NULL if there is no room. */
Field *values_open(Marks *marks, NodeId control, uint64_t visit);
/* As if nobody had been at it. */
void values_reset(Marks *marks, NodeId control);

/* With what its type does not allow taken out, as HTML has it. */
void values_write(const Marks *marks, NodeId control, Writer *out);
/* An <option>'s. */
void values_write_option(const Tree *tree, NodeId option, bool wants_label, Writer *out);

/* 0 if it has none. */
NodeId values_form_of(const Tree *tree, NodeId control);
NodeId values_find_id(const Tree *tree, NodeId near, Slice id);
/* The control after `previous` that belongs to the form; with 0, the first. */
NodeId values_next_control(const Tree *tree, NodeId form, NodeId previous);

double values_number(const Tree *tree, NodeId control, const char *attribute, double otherwise);
/* The nearest that a slider can have. */
double values_on_step(const Tree *tree, NodeId slider, double number);
/* False unless all of it is a number. */
bool values_read_number(Slice text, double *number);
