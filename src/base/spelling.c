#include "base/spelling.h"

#include "base/geometry.h"

/* Levenshtein's distance. */
static int distance_between(Slice typed, Slice name) {
    int row[32];
    typed = slice_head(typed, COUNT_OF(row) - 1);
    for (size_t i = 0; i <= typed.length; i++)
        row[i] = (int)i;
    for (size_t n = 0; n < name.length; n++) {
        int diagonal = row[0]++;
        for (size_t i = 0; i < typed.length; i++) {
            bool is_same = ascii_lower(typed.data[i]) == name.data[n] ||
                           (name.data[n] == '-' && (typed.data[i] == '_' || typed.data[i] == ' '));
            int cost = int_min(diagonal + !is_same, int_min(row[i], row[i + 1]) + 1);
            diagonal = row[i + 1];
            row[i + 1] = cost;
        }
    }
    return row[typed.length];
}

bool spelling_offer(Spelling *spelling, Slice word) {
    int distance = distance_between(spelling->typed, word);
    if (distance == spelling->distance)
        spelling->is_tied = true;
    if (distance < spelling->distance)
        *spelling = (Spelling){spelling->typed, word, distance, false};
    return distance == 0;
}

Slice spelling_suggestion(const Spelling *spelling) {
    Slice typed = spelling->typed, nearest = spelling->nearest;
    /* One letter is all that lies between "night" and "light", and between 90 and 0. */
    bool starts_alike = typed.length && ascii_is_letter(typed.data[0]) &&
                        slice_equal_folded(slice_head(typed, 1), slice_head(nearest, 1));
    bool is_near = spelling->distance <= int_max(1, (int)typed.length / 2);
    return starts_alike && is_near && !spelling->is_tied ? nearest : SLICE("");
}
