/* The edits that turn a document into what some other markup says. */
#pragma once

#include "document/page/edits.h"

/* `document` is NODE_ROOT or a frame's. False if there is no memory for it, or the two are in different
 * modes. */
bool diff_markup(Edits *edits, NodeId document, Source markup, Syntax syntax);
