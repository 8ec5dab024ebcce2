#include "sources/data/locale.h"

#include "base/library.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unicode/ucal.h>
#include <unicode/udat.h>
#include <unicode/udatpg.h>
#include <unicode/unum.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(udatpg_open) X(udatpg_getBestPattern) X(udatpg_close) X(udat_open) X(udat_format) X(udat_close) X(unum_open) \
    X(unum_getSymbol) X(unum_close) X(ucal_getTimeZoneIDForWindowsID) X(uloc_getLocaleForLCID) \
    X(udat_getSymbols) X(uloc_getDisplayName) X(unum_setAttribute) X(unum_formatDouble)
/* clang-format on */
/* ICU's headers add its version to each name. */
#define VERSIONED_NAME(name) LIBRARY_NAME(name)

enum { MOST_UNITS = 128, NARROW_SPACE = 0x202F };

static struct { FUNCTIONS(LIBRARY_POINTER) } icu;

static void open_icu_once(void) {
    library_open("libicui18n.so." U_ICU_VERSION_SHORT, FUNCTIONS(VERSIONED_NAME), &icu);
}

static bool open_icu(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, open_icu_once);
    return icu.udat_open;
}

void locale_close(Locale *locale) {
    for (size_t i = 0; i < DATE_STYLE_COUNT; i++)
        if (locale->formats[i])
            icu.udat_close(locale->formats[i]);
    if (locale->numbers)
        icu.unum_close(locale->numbers);
    if (locale->other)
        locale_close(locale->other);
    free(locale->other);
    *locale = (Locale){0};
}

/* ICU 72 crashes on some names that are no tags, so it gets only the subtags that are well formed. */
static Slice well_formed_part(Slice tag) {
    enum { LONGEST_SUBTAG = 8, LONGEST_TAG = 18 };
    size_t end = 0;
    for (size_t start = 0, at = 0; at <= tag.length; at++) {
        if (at < tag.length && (start ? ascii_is_alphanumeric(tag.data[at]) : ascii_is_letter(tag.data[at])))
            continue;
        bool is_ended = at == tag.length || tag.data[at] == '-' || tag.data[at] == '_';
        if (!is_ended || at - start < 2 || at - start > LONGEST_SUBTAG || at > LONGEST_TAG)
            break;
        end = at;
        start = at + 1;
    }
    return end ? slice_head(tag, end) : SLICE("en-GB");
}

void locale_use(Locale *locale, Slice language) {
    language = well_formed_part(slice_trim(language));
    if (slice_is(language, locale->language))
        return;
    locale_close(locale);
    string_set(locale->language, sizeof locale->language, language);
}

Locale *locale_other(Locale *locale, Slice language) {
    char tag[40], *end;
    string_set(tag, sizeof tag, language);
    /* The higher digits choose a calendar and a kind of digits. */
    uint32_t number = (uint32_t)strtoul(tag, &end, 16) & 0xFFFF;
    UErrorCode status = U_ZERO_ERROR;
    if (!*end && open_icu())
        icu.uloc_getLocaleForLCID(number, tag, sizeof tag - 1, &status);
    if (U_FAILURE(status) || !ascii_is_letter(tag[0]) || (!*end && !number) ||
        (!locale->other && !(locale->other = calloc(1, sizeof *locale))))
        return locale;
    locale_use(locale->other, slice_of(tag));
    return locale->other;
}

/* Many fonts lack the narrow space that comes before "PM". */
static void put_units(Writer *out, UChar *units, int32_t count, UErrorCode status) {
    if (U_FAILURE(status))
        return;
    for (int32_t i = 0; i < count; i++)
        units[i] = units[i] == NARROW_SPACE ? ' ' : units[i];
    writer_put_utf16(out, (Slice){(const char *)units, (size_t)count * sizeof *units}, U_IS_BIG_ENDIAN);
}

static UDateFormat *open_format(const char *language, DateStyle style) {
    static const UChar *const skeletons[DATE_STYLE_COUNT] = {
        u"jm",  u"yMMMMd", u"yMd", u"yMMMMEEEEd", u"MMMd", u"EEEE",  u"EEE", u"MMMM",
        u"MMM", u"MMMMM",  u"jms", u"a",          u"GGGG", u"GGGGG", u"y"};
    UErrorCode status = U_ZERO_ERROR;
    if (style >= DATE_JAPANESE_ERA)
        language = style == DATE_JAPANESE_ERA ? "ja@calendar=japanese" : "en@calendar=japanese";
    /* These are single words, which a best pattern would add to. */
    if (style >= DATE_HALF_DAY)
        return icu.udat_open(UDAT_PATTERN, UDAT_PATTERN, language, u"UTC", -1, skeletons[style], -1, &status);
    UChar pattern[MOST_UNITS];
    UDateTimePatternGenerator *generator = icu.udatpg_open(language, &status);
    if (U_FAILURE(status))
        return NULL;
    int32_t length = icu.udatpg_getBestPattern(generator, skeletons[style], -1, pattern, MOST_UNITS, &status);
    icu.udatpg_close(generator);
    return icu.udat_open(UDAT_PATTERN, UDAT_PATTERN, language, u"UTC", -1, pattern, length, &status);
}

static void write_in_english(DateStyle style, int64_t reading, Writer *out) {
    char text[64];
    struct tm parts = {0};
    gmtime_r(&(time_t){(time_t)reading}, &parts);
    const char *patterns = "%R %F %F %F %m-%d %A %a %B %b %b %T %p %C %C %y";
    char pattern[8];
    string_set(pattern, sizeof pattern, slice_word_at(patterns, (int)style));
    writer_put(out, (Slice){text, strftime(text, sizeof text, pattern, &parts)});
}

void locale_write_date(Locale *locale, DateStyle style, int64_t reading, Writer *out) {
    if (!locale->formats[style] && open_icu())
        locale->formats[style] = open_format(locale->language, style);
    if (!locale->formats[style]) {
        write_in_english(style, reading, out);
        return;
    }
    UErrorCode status = U_ZERO_ERROR;
    UChar units[MOST_UNITS];
    int32_t count =
        icu.udat_format(locale->formats[style], (double)reading * 1000, units, MOST_UNITS, NULL, &status);
    put_units(out, units, count, status);
}

void locale_write_name(Locale *locale, NameList list, int index, Writer *out) {
    static const UDateFormatSymbolType types[NAME_LIST_COUNT] = {
        UDAT_WEEKDAYS, UDAT_SHORT_WEEKDAYS, UDAT_SHORTER_WEEKDAYS,
        UDAT_MONTHS,   UDAT_SHORT_MONTHS,   UDAT_STANDALONE_MONTHS};
    if (!locale->formats[DATE_WEEKDAY] &&
        !(open_icu() && (locale->formats[DATE_WEEKDAY] = open_format(locale->language, DATE_WEEKDAY))))
        return;
    UErrorCode status = U_ZERO_ERROR;
    UChar units[MOST_UNITS];
    int place = list >= NAMES_OF_MONTHS ? index : UCAL_SUNDAY + (index + 1) % 7;
    int32_t count =
        icu.udat_getSymbols(locale->formats[DATE_WEEKDAY], types[list], place, units, MOST_UNITS, &status);
    put_units(out, units, count, status);
}

void locale_write_own_name(const char *language, Writer *out) {
    UErrorCode status = U_ZERO_ERROR;
    UChar units[MOST_UNITS];
    int32_t count = open_icu() ? icu.uloc_getDisplayName(language, language, units, MOST_UNITS, &status) : 0;
    put_units(out, units, count, status);
    writer_put_string(out, count ? "" : language);
}

/* NULL without ICU. */
static UNumberFormat *number_format(Locale *locale) {
    if (!locale->numbers && open_icu())
        locale->numbers =
            icu.unum_open(UNUM_DECIMAL, NULL, 0, locale->language, NULL, &(UErrorCode){U_ZERO_ERROR});
    return locale->numbers;
}

const char *locale_mark(Locale *locale, NumberMark mark) {
    char *kept = locale->marks[mark];
    if (*kept)
        return kept;
    Writer out = writer_over(kept, sizeof *locale->marks);
    if (number_format(locale)) {
        UErrorCode status = U_ZERO_ERROR;
        UChar units[2];
        UNumberFormatSymbol symbol =
            mark == MARK_DECIMAL ? UNUM_DECIMAL_SEPARATOR_SYMBOL : UNUM_GROUPING_SEPARATOR_SYMBOL;
        int32_t count = icu.unum_getSymbol(locale->numbers, symbol, units, COUNT_OF(units), &status);
        put_units(&out, units, count, status);
    }
    if (!out.length)
        writer_put_byte(&out, mark == MARK_DECIMAL ? '.' : ',');
    return writer_string(&out);
}

void locale_write_number(Locale *locale, double number, int decimals, Writer *out) {
    enum { USUAL_MOST = 3 };
    int most = decimals < 0 ? USUAL_MOST : decimals;
    /* A temperature just below freezing is not "-0". */
    number = round(number * pow(10, most)) == 0 ? 0 : number;
    if (!number_format(locale)) {
        writer_format(out, "%g", number);
        return;
    }
    UErrorCode status = U_ZERO_ERROR;
    UChar units[MOST_UNITS];
    icu.unum_setAttribute(locale->numbers, UNUM_ROUNDING_MODE, UNUM_ROUND_HALFUP);
    icu.unum_setAttribute(locale->numbers, UNUM_MAX_FRACTION_DIGITS, most);
    icu.unum_setAttribute(locale->numbers, UNUM_MIN_FRACTION_DIGITS, decimals < 0 ? 0 : decimals);
    int32_t count = icu.unum_formatDouble(locale->numbers, number, units, MOST_UNITS, NULL, &status);
    put_units(out, units, count, status);
}

void locale_write_zone_of_windows(Slice name, Writer *out) {
    UChar wanted[MOST_UNITS], units[MOST_UNITS];
    if (!name.length || name.length > MOST_UNITS || !open_icu())
        return;
    for (size_t i = 0; i < name.length; i++)
        wanted[i] = (uint8_t)name.data[i];
    UErrorCode status = U_ZERO_ERROR;
    int32_t count =
        icu.ucal_getTimeZoneIDForWindowsID(wanted, (int32_t)name.length, NULL, units, MOST_UNITS, &status);
    put_units(out, units, count, status);
}
