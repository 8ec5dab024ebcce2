/* What Intl needs of ICU, which is opened when a page first asks. The first text of each call is a language
 * tag. */
#include "base/library.h"
#include "helpers/script/natives/native.h"

#include <unicode/ucal.h>
#include <unicode/ucol.h>
#include <unicode/udat.h>
#include <unicode/udatpg.h>
#include <unicode/uldnames.h>
#include <unicode/ulistformatter.h>
#include <unicode/unumberformatter.h>
#include <unicode/upluralrules.h>
#include <unicode/ureldatefmt.h>
#include <unicode/ustring.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(u_strFromUTF8) X(uloc_forLanguageTag) X(ucal_getDefaultTimeZone) X(ucal_getCanonicalTimeZoneID) \
    X(udatpg_open) X(udatpg_getBestPatternWithOptions) X(udatpg_close) \
    X(udat_open) X(udat_toPattern) X(udat_formatForFields) X(udat_close) \
    X(ufieldpositer_open) X(ufieldpositer_next) X(ufieldpositer_close) \
    X(unumf_openForSkeletonAndLocale) X(unumf_openResult) X(unumf_formatDouble) X(unumf_resultToString) \
    X(unumf_resultGetAllFieldPositions) X(unumf_closeResult) X(unumf_close) \
    X(uplrules_openForType) X(uplrules_select) X(uplrules_close) \
    X(ureldatefmt_open) X(ureldatefmt_format) X(ureldatefmt_formatNumeric) X(ureldatefmt_close) \
    X(ulistfmt_openForType) X(ulistfmt_format) X(ulistfmt_close) \
    X(ucol_open) X(ucol_strcollUTF8) X(ucol_close) \
    X(uldn_open) X(uldn_localeDisplayName) X(uldn_regionDisplayName) X(uldn_close)
/* clang-format on */
/* ICU's headers add its version to each name. */
#define VERSIONED_NAME(name) LIBRARY_NAME(name)

enum { MOST_UNITS = 512 };

static struct { FUNCTIONS(LIBRARY_POINTER) } icu;

typedef struct {
    UChar units[MOST_UNITS];
    int32_t length;
} Text;

/* What one call needs. */
typedef struct {
    char locale[ULOC_FULLNAME_CAPACITY];
    UErrorCode status;
    Text out;
} Call;

static Call begin(const Arguments *in) {
    if (!icu.udat_open &&
        !library_open("libicui18n.so." U_ICU_VERSION_SHORT, FUNCTIONS(VERSIONED_NAME), &icu))
        host_fail("Intl needs the library ICU");
    Call call = {0};
    icu.uloc_forLanguageTag(in->texts[0].data, call.locale, sizeof call.locale - 1, NULL, &call.status);
    return call;
}

static Text widen(Call *call, Slice text) {
    Text wide = {0};
    icu.u_strFromUTF8(wide.units, MOST_UNITS, &wide.length, text.data, (int32_t)text.length, &call->status);
    return wide;
}

/* null after any fault. */
static JSValue result(const Call *call) {
    char buffer[3 * MOST_UNITS];
    Writer text = writer_over(buffer, sizeof buffer);
    if (U_FAILURE(call->status))
        return JS_NULL;
    writer_put_utf16(&text, (Slice){(const char *)call->out.units, 2 * (size_t)call->out.length},
                     U_IS_BIG_ENDIAN);
    return native_text(writer_text(&text));
}

/* The text, and then each field's kind, start and end. Closes `fields`. */
static JSValue result_with_fields(const Call *call, UFieldPositionIterator *fields) {
    JSValue list = JS_NewArray(host.js);
    native_append(list, result(call));
    for (int32_t kind, start, end;
         U_SUCCESS(call->status) && (kind = icu.ufieldpositer_next(fields, &start, &end)) >= 0;) {
        native_append(list, native_number(kind));
        native_append(list, native_number(start));
        native_append(list, native_number(end));
    }
    icu.ufieldpositer_close(fields);
    return list;
}

/* With an empty name, the machine's own. */
static JSValue time_zone(const Arguments *in) {
    Call call = begin(in);
    Text name = widen(&call, in->texts[1]);
    call.out.length = name.length ? icu.ucal_getCanonicalTimeZoneID(name.units, name.length, call.out.units,
                                                                    MOST_UNITS, NULL, &call.status)
                                  : icu.ucal_getDefaultTimeZone(call.out.units, MOST_UNITS, &call.status);
    return result(&call);
}

static JSValue skeleton_pattern(const Arguments *in) {
    Call call = begin(in);
    Text skeleton = widen(&call, in->texts[1]);
    UDateTimePatternGenerator *generator = icu.udatpg_open(call.locale, &call.status);
    call.out.length = icu.udatpg_getBestPatternWithOptions(generator, skeleton.units, skeleton.length,
                                                           UDATPG_MATCH_HOUR_FIELD_LENGTH, call.out.units,
                                                           MOST_UNITS, &call.status);
    icu.udatpg_close(generator);
    return result(&call);
}

static JSValue style_pattern(const Arguments *in) {
    Call call = begin(in);
    UDateFormat *format = icu.udat_open((UDateFormatStyle)in->numbers[1], (UDateFormatStyle)in->numbers[0],
                                        call.locale, NULL, 0, NULL, 0, &call.status);
    call.out.length = icu.udat_toPattern(format, false, call.out.units, MOST_UNITS, &call.status);
    icu.udat_close(format);
    return result(&call);
}

static void close_dates(void *format) {
    icu.udat_close(format);
}

static JSValue open_dates(const Arguments *in) {
    Call call = begin(in);
    Text zone = widen(&call, in->texts[1]), pattern = widen(&call, in->texts[2]);
    return native_handle(icu.udat_open(UDAT_PATTERN, UDAT_PATTERN, call.locale, zone.units, zone.length,
                                       pattern.units, pattern.length, &call.status),
                         close_dates);
}

static JSValue format_date(const Arguments *in) {
    Call call = {0};
    UFieldPositionIterator *fields = icu.ufieldpositer_open(&call.status);
    call.out.length = icu.udat_formatForFields(in->handles[0], in->numbers[0], call.out.units, MOST_UNITS,
                                               fields, &call.status);
    return result_with_fields(&call, fields);
}

static void close_numbers(void *format) {
    icu.unumf_close(format);
}

static JSValue open_numbers(const Arguments *in) {
    Call call = begin(in);
    Text skeleton = widen(&call, in->texts[1]);
    return native_handle(
        icu.unumf_openForSkeletonAndLocale(skeleton.units, skeleton.length, call.locale, &call.status),
        close_numbers);
}

static JSValue format_number(const Arguments *in) {
    Call call = {0};
    UFormattedNumber *number = icu.unumf_openResult(&call.status);
    UFieldPositionIterator *fields = icu.ufieldpositer_open(&call.status);
    icu.unumf_formatDouble(in->handles[0], in->numbers[0], number, &call.status);
    call.out.length = icu.unumf_resultToString(number, call.out.units, MOST_UNITS, &call.status);
    icu.unumf_resultGetAllFieldPositions(number, fields, &call.status);
    icu.unumf_closeResult(number);
    return result_with_fields(&call, fields);
}

static JSValue plural(const Arguments *in) {
    Call call = begin(in);
    UPluralRules *rules = icu.uplrules_openForType(call.locale, (UPluralType)in->numbers[0], &call.status);
    call.out.length = icu.uplrules_select(rules, in->numbers[1], call.out.units, MOST_UNITS, &call.status);
    icu.uplrules_close(rules);
    return result(&call);
}

static JSValue relative_time(const Arguments *in) {
    Call call = begin(in);
    URelativeDateTimeFormatter *format =
        icu.ureldatefmt_open(call.locale, NULL, (UDateRelativeDateTimeFormatterStyle)in->numbers[0],
                             UDISPCTX_CAPITALIZATION_NONE, &call.status);
    call.out.length = (in->numbers[1] == 1 ? icu.ureldatefmt_format : icu.ureldatefmt_formatNumeric)(
        format, in->numbers[2], (URelativeDateTimeUnit)in->numbers[3], call.out.units, MOST_UNITS,
        &call.status);
    icu.ureldatefmt_close(format);
    return result(&call);
}

/* A list of up to four items, each a line break. */
static JSValue list_pattern(const Arguments *in) {
    static const UChar *const items[] = {u"\n", u"\n", u"\n", u"\n"};
    Call call = begin(in);
    UListFormatter *format = icu.ulistfmt_openForType(call.locale, (UListFormatterType)in->numbers[0],
                                                      (UListFormatterWidth)in->numbers[1], &call.status);
    int32_t count = in->numbers[2] < 4 ? (int32_t)in->numbers[2] : 4;
    call.out.length =
        icu.ulistfmt_format(format, items, NULL, count, call.out.units, MOST_UNITS, &call.status);
    icu.ulistfmt_close(format);
    return result(&call);
}

static void close_collator(void *collator) {
    icu.ucol_close(collator);
}

static JSValue open_collator(const Arguments *in) {
    Call call = begin(in);
    return native_handle(icu.ucol_open(call.locale, &call.status), close_collator);
}

static JSValue compare(const Arguments *in) {
    const Slice *texts = in->texts;
    return native_number(icu.ucol_strcollUTF8(in->handles[0], texts[0].data, (int32_t)texts[0].length,
                                              texts[1].data, (int32_t)texts[1].length,
                                              &(UErrorCode){U_ZERO_ERROR}));
}

static JSValue display_name(const Arguments *in) {
    Call call = begin(in);
    ULocaleDisplayNames *names = icu.uldn_open(call.locale, ULDN_DIALECT_NAMES, &call.status);
    call.out.length = (in->numbers[0] == 1 ? icu.uldn_regionDisplayName : icu.uldn_localeDisplayName)(
        names, in->texts[1].data, call.out.units, MOST_UNITS, &call.status);
    icu.uldn_close(names);
    return result(&call);
}

const Native icu_natives[] = {
    {"timeZone", "tt", time_zone},
    {"skeletonPattern", "tt", skeleton_pattern},
    {"stylePattern", "tdd", style_pattern},
    {"openDates", "ttt", open_dates},
    {"formatDate", "hd", format_date},
    {"openNumbers", "tt", open_numbers},
    {"formatNumber", "hd", format_number},
    {"plural", "tdd", plural},
    {"relativeTime", "tdddd", relative_time},
    {"listPattern", "tddd", list_pattern},
    {"openCollator", "t", open_collator},
    {"compare", "htt", compare},
    {"displayName", "ttd", display_name},
    {0},
};
