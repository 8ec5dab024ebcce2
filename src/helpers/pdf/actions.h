/* Where a link or an entry of the outline leads, as a URL. Scripts and launch actions lead nowhere. */
#pragma once

#include "base/writer.h"
#include "helpers/pdf/structure.h"

/* `page` is the one that it stands on. Writes nothing if it leads nowhere. */
void action_write_url(const Structure *structure, const PopplerAction *action, int page, Writer *out);
void action_write_named_place(const Structure *structure, Slice name, Writer *out);
/* As PDF_OUTLINE has it. */
void action_write_outline(const Structure *structure, Writer *out);
