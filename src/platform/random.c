#include "platform/random.h"

#include <sys/random.h>

bool random_letters(char *text, size_t capacity) {
    static const char letters[] = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789";
    bool is_random = getrandom(text, capacity, GRND_NONBLOCK) == (ssize_t)capacity;
    for (size_t i = 0; i < capacity; i++)
        text[i] = letters[(unsigned char)text[i] % (sizeof letters - 1)];
    text[is_random ? capacity - 1 : 0] = '\0';
    return is_random;
}
