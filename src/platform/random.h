/* Secrets, from the kernel's generator. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Fills a string of `capacity` bytes, its NUL included, with five bits for each letter. None of the letters
 * can be taken for another. False if the kernel has no randomness yet. */
bool random_letters(char *text, size_t capacity);
