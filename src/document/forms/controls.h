/* What the markup says of a form's controls, whatever a visitor has done to them. */
#pragma once

#include "engine/style/fields.h"

/* 0 if it has none. */
NodeId control_form(const Tree *tree, NodeId control);
/* The control after `previous` that belongs to the form; with 0, the first. */
NodeId control_next(const Tree *tree, NodeId form, NodeId previous);
NodeId control_find_id(const Tree *tree, NodeId near, Slice id);
/* A choice is a checkbox, a radio button or an <option>. Gives the control that sends it, or 0 for any other
 * element. */
NodeId control_of_choice(const Tree *tree, NodeId element);
/* Whether it must be empty for whoever comes back to its page. */
bool control_is_secret(const Tree *tree, NodeId control);

/* All the text inside an element. */
void control_write_text(const Tree *tree, NodeId element, Writer *out);
void control_write_option(const Tree *tree, NodeId option, bool wants_label, Writer *out);
void control_write_choice(const Tree *tree, NodeId choice, Writer *out);
