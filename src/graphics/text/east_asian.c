#include "graphics/text/east_asian.h"

#include "base/measure.h"

typedef enum { JAPANESE, KOREAN, SIMPLIFIED, TRADITIONAL, OTHER } Region;

static Region region_of(Slice language) {
    int main = slice_word_index(slice_cut(&language, '-'), "ja ko zh");
    if (main != SIMPLIFIED)
        return main < 0 ? OTHER : (Region)main;
    return slice_word_index(slice_cut(&language, '-'), "hant tw hk mo") >= 0 ? TRADITIONAL : SIMPLIFIED;
}

Slice east_asian_family(Slice generic, Slice language) {
    static const char *const families[OTHER][2] = {
        {"noto serif cjk jp", "noto sans cjk jp"},
        {"noto serif cjk kr", "noto sans cjk kr"},
        {"noto serif cjk sc", "noto sans cjk sc"},
        {"noto serif cjk tc", "noto sans cjk tc"},
    };
    Region region = language.length ? region_of(language) : OTHER;
    int kind = region == OTHER ? -1 : slice_word_index(generic, "serif sans-serif " STANDARD_FAMILY);
    return kind < 0 ? (Slice){0} : slice_of(families[region][kind > 0]);
}

/* By where its ink is not: before it, after it, or on both sides. */
typedef enum { MARK_NONE, MARK_OPENING, MARK_CLOSING, MARK_MIDDLE } Mark;

static Mark mark_of(uint32_t character) {
    /* Brackets come in pairs, of which the first opens. */
    if ((character >= 0x3008 && character <= 0x3011) || (character >= 0x3014 && character <= 0x301B))
        return character % 2 ? MARK_CLOSING : MARK_OPENING;
    switch (character) {
    case U'“':
    case U'‘':
    case U'（':
    case U'［':
    case U'｛': return MARK_OPENING;
    case U'”':
    case U'’':
    case U'）':
    case U'］':
    case U'｝':
    case U'、':
    case U'。':
    case U'，':
    case U'．': return MARK_CLOSING;
    case U'・':
    case U'：':
    case U'；':
    case U'\u3000': return MARK_MIDDLE;
    default: return MARK_NONE;
    }
}

bool east_asian_closes_up(uint32_t first, uint32_t second) {
    Mark before = mark_of(first), after = before ? mark_of(second) : MARK_NONE;
    return after == MARK_OPENING || (before == MARK_CLOSING && after);
}
