#include "kiosk/schedule/schedule_language.h"

#include "base/language.h"
#include "base/utf8.h"
#include "kiosk/schedule/schedule_terms.h"
#include "platform/catalogue.h"
#include "sources/data/locale.h"

/* A catalogue gives any number of words for each, with spaces between them. The last are those that add
 * nothing. */
#define JOINING_WORDS N_("until|from|except|closed|daily|weekdays|weekends|and")

typedef enum { WORD_OF_DAY, WORD_OF_MONTH, WORD_JOINS } WordKind;

typedef struct {
    WordKind kind;
    Slice own, english;
} Word;

static struct {
    char language[40], text[8 << 10];
    size_t count;
    Word list[256];
} known;

void schedule_use_language(Slice language) {
    known.count *= slice_is(language, known.language);
    string_set(known.language, sizeof known.language, language);
}

static void add(WordKind kind, Slice own, Slice english) {
    own.length -= slice_ends_with(own, ".");
    if (own.length && known.count < COUNT_OF(known.list))
        known.list[known.count++] = (Word){kind, own, english};
}

static void learn(void) {
    Writer text = writer_over(known.text, sizeof known.text);
    Locale locale = {0};
    locale_use(&locale, slice_of(known.language));
    for (NameList list = 0; list < NAME_LIST_COUNT; list++) {
        bool is_month = list >= NAMES_OF_MONTHS;
        for (int i = 0; i < (is_month ? 12 : 7); i++) {
            size_t start = text.length;
            locale_write_name(&locale, list, i, &text);
            add(is_month, slice_skip(writer_text(&text), start),
                slice_of(is_month ? month_names[i] : day_names[i]));
        }
    }
    locale_close(&locale);
    Slice english = SLICE(JOINING_WORDS),
          own = catalogue_find(catalogue_of(slice_of(known.language)), english);
    while (english.length) {
        Slice meaning = slice_cut(&english, '|');
        for (Slice words = slice_cut(&own, '|'); words.length;)
            add(WORD_JOINS, slice_cut_word(&words), english.length ? meaning : SLICE(""));
    }
}

/* Such scripts leave no space after a word. */
static bool is_east_asian(uint32_t character) {
    return character >= 0x3040 && character < 0xD7B0;
}

static bool is_letter(uint32_t character) {
    return character < 0x80 ? ascii_is_letter((char)character) : character >= 0xC0 && character < 0x2000;
}

/* How much of the text's start it stands for. A day may be cut short, as "Die", or go on, as "montags". */
static size_t length_of_match(const Word *word, Slice text) {
    Slice rest = text, own = word->own;
    size_t letters = 0;
    for (; own.length && unicode_lower(utf8_first(rest)) == unicode_lower(utf8_first(own)); letters++) {
        utf8_cut(&rest);
        utf8_cut(&own);
    }
    if (!own.length && word->kind == WORD_OF_DAY && letters > 3 && slice_starts_with(rest, "s"))
        rest = slice_skip(rest, 1);
    bool is_enough = !own.length || (word->kind != WORD_JOINS && letters >= 3 && is_letter(utf8_first(own)));
    return is_enough && !is_letter(utf8_first(rest)) ? text.length - rest.length : 0;
}

/* "mar" is March after a day of the month, and else Tuesday. */
static const Word *find_word(Slice text, bool follows_day_number, size_t *length) {
    const Word *best = NULL;
    size_t best_rank = 0;
    for (const Word *word = known.list; word < known.list + known.count; word++) {
        size_t matched = length_of_match(word, text);
        size_t rank = 4 * matched + 2 * (size_t)((word->kind == WORD_OF_MONTH) == follows_day_number) +
                      (matched == word->own.length);
        if (!matched || rank <= best_rank)
            continue;
        best = word;
        best_rank = rank;
        *length = matched;
    }
    return best;
}

static bool ends_in_day_number(Slice text) {
    text = slice_trim(text);
    text.length -= slice_ends_with(text, ".");
    size_t digits = 0;
    while (digits < text.length && ascii_is_digit(text.data[text.length - 1 - digits]))
        digits++;
    return digits && (digits == text.length || text.data[text.length - 1 - digits] != ':');
}

bool schedule_write_in_english(Slice text, Writer *out) {
    bool is_changed = false;
    if (!known.language[0] || slice_is(language_primary(slice_of(known.language)), "en"))
        return false;
    if (!known.count)
        learn();
    for (uint32_t before = ' '; text.length;) {
        size_t length = 0;
        uint32_t first = utf8_first(text);
        bool is_inside = is_letter(before) || (ascii_is_digit((char)before) && ascii_is_digit(text.data[0]));
        const Word *word = is_inside ? NULL : find_word(text, ends_in_day_number(writer_text(out)), &length);
        /* In "6月1日" the last sign is no Sunday. */
        if (word && is_east_asian(first) && before < 0x80 && ascii_is_digit((char)before) &&
            word->kind == WORD_OF_DAY)
            word = &(Word){WORD_JOINS, word->own, SLICE("")};
        if (!word) {
            writer_put_character(out, before = utf8_cut(&text));
            continue;
        }
        writer_format(out, " %.*s ", SLICE_ARGUMENTS(word->english));
        text = slice_skip(text, length);
        text = slice_skip(text, slice_starts_with(text, "."));
        is_changed = true;
        before = ' ';
    }
    return is_changed;
}
