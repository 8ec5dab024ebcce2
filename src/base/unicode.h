/* What Unicode's tables say about characters. The libraries that hold them are opened when first asked, from
 * any thread. Their file names differ between Debian's releases, so linking to them would tie a package to
 * one. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <utf8proc.h>

utf8proc_category_t unicode_category(uint32_t character);

/* Gives the number of `parts`, or 0 if they do not fit. */
size_t unicode_decompose(uint32_t character, utf8proc_option_t options, int32_t *parts, size_t capacity);

/* Whether UAX 14 lets a line end between the second character and the third. */
bool unicode_allows_break(const uint32_t characters[3]);
