/* The few pictures that are not drawn by Placard into a file of their own. */
#pragma once

#include "helpers/manage/call.h"

/* What the screen shows now. */
void pictures_answer_screen(Call *call);
/* A JSON string: a QR code of the text, as a data: address; empty if it cannot be drawn. */
void pictures_write_code(Slice text, Writer *out);
