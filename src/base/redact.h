/* What may be said of an address in a log, a notice or a status. Its query may hold a key or what a visitor
 * typed, and what comes before its "@" a password. */
#pragma once

#include "base/writer.h"

/* Writes any text without those parts of the addresses in it, well formed or not. */
void redact_write(Slice text, Writer *out);
/* The same into a C string. */
void redact_into(char *buffer, size_t capacity, Slice text);
/* For one value that is to be quoted: what follows anything that may be a password, spaces and all. */
Slice redact_password(Slice value);
