// Intl. Each class turns its options into what ICU takes.
import {icu} from 'placard:host';

import {defineValue, words} from '../dom/define.js';
import {page} from '../dom/page.js';

const OWN = Symbol('own');

function canonical(tag) {
    if (!/^[a-z]{2,8}(-[a-z\d]{1,8})*$/i.test((tag = String(tag))))
        throw new RangeError(`Incorrect locale information provided: ${tag}`);
    return tag
        .toLowerCase()
        .replace(
            /^(\w+)(-[a-z]{4}\b)?(-[a-z]{2}\b)?/,
            (_, language, script = '', region = '') =>
                language + script.slice(0, 2).toUpperCase() + script.slice(2) + region.toUpperCase(),
        );
}

function getCanonicalLocales(locales = []) {
    return (typeof locales === 'string' || locales instanceof Locale ? [locales] : Array.from(locales)).map(
        canonical,
    );
}

// `keywords` are Unicode's, as "nu" for the digits.
function chosenLocale(locales, keywords = {}) {
    const first = getCanonicalLocales(locales)[0];
    const tag = !first || first === 'default' ? page.language : first;
    const added = Object.entries(keywords)
        .filter(([, value]) => value)
        .map(([key, value]) => `-${key}-${value}`)
        .join('');
    return added ? (tag.includes('-u-') ? tag.replace('-u-', `-u${added}-`) : `${tag}-u${added}`) : tag;
}

function place(value, list, name) {
    const found = words(list).indexOf(value);
    if (found < 0) throw new RangeError(`Value ${value} out of range for Intl options property ${name}`);
    return found;
}

// Opening a format costs a thousand times what using it does, and toLocaleString opens one for each call.
const opened = new Map();

function cached(key, open) {
    const MOST = 50;
    key = JSON.stringify(key);
    if (!opened.has(key) && opened.size === MOST) opened.clear();
    if (!opened.has(key)) opened.set(key, open());
    return opened.get(key);
}

// From a text and its fields, of which an inner one cuts an outer in two.
function partsOf([text, ...fields], nameOf) {
    const types = new Array(text.length).fill('literal'),
        spans = [];
    for (let i = 0; i < fields.length; i += 3) spans.push(fields.slice(i, i + 3));
    for (const [kind, start, end] of spans.sort((a, b) => b[2] - b[1] - (a[2] - a[1])))
        types.fill(nameOf(kind, text.slice(start, end)) ?? 'literal', start, end);
    const parts = [];
    types.forEach((type, at) =>
        type === types[at - 1]
            ? (parts[parts.length - 1].value += text[at])
            : parts.push({type, value: text[at]}),
    );
    return parts;
}

// For each option, its values and their letters in a skeleton. "j" is the hour as the language has it.
const DATE_FIELDS = {
    era: ['narrow short long', 'GGGGG G GGGG'],
    year: ['numeric 2-digit', 'y yy'],
    month: ['numeric 2-digit short long narrow', 'M MM MMM MMMM MMMMM'],
    weekday: ['short long narrow', 'E EEEE EEEEE'],
    day: ['numeric 2-digit', 'd dd'],
    dayPeriod: ['short long narrow', 'B BBBB BBBBB'],
    hour: ['numeric 2-digit', 'j jj'],
    minute: ['numeric 2-digit', 'm mm'],
    second: ['numeric 2-digit', 's ss'],
    fractionalSecondDigits: ['1 2 3', 'S SS SSS'],
    timeZoneName: ['short long shortOffset longOffset shortGeneric longGeneric', 'z zzzz O OOOO v vvvv'],
};
const DATE_PART = {year: 'numeric', month: 'numeric', day: 'numeric'},
    TIME_PART = {hour: 'numeric', minute: 'numeric', second: 'numeric'};
// By UDateFormatField.
const DATE_TYPES = {
    0: 'era',
    1: 'year',
    2: 'month',
    3: 'day',
    4: 'hour',
    5: 'hour',
    6: 'minute',
    7: 'second',
    8: 'fractionalSecond',
    9: 'weekday',
    14: 'dayPeriod',
    15: 'hour',
    16: 'hour',
    17: 'timeZoneName',
    24: 'timeZoneName',
    25: 'weekday',
    26: 'month',
    31: 'timeZoneName',
    36: 'dayPeriod',
};
const HOUR_LETTERS = {h11: 'K', h12: 'h', h23: 'H', h24: 'k'};

function datePattern(locale, options, cycle) {
    const {dateStyle, timeStyle} = options;
    const styleOf = name => (name ? place(name, 'full long medium short', 'dateStyle') : -1);
    if (dateStyle || timeStyle)
        return icu.stylePattern(chosenLocale(locale, {hc: cycle}), styleOf(dateStyle), styleOf(timeStyle));
    const letters = Object.entries(DATE_FIELDS).map(([name, [values, skeletons]]) =>
        options[name] === undefined ? '' : words(skeletons)[place(String(options[name]), values, name)],
    );
    return icu.skeletonPattern(locale, letters.join('').replaceAll('j', HOUR_LETTERS[cycle] ?? 'j'));
}

function openDates(locales, options, needed, added) {
    const isGiven = name => options[name] !== undefined;
    const filled = words(`${needed} dateStyle timeStyle`).some(isGiven) ? options : {...added, ...options};
    const locale = chosenLocale(locales, {ca: options.calendar, nu: options.numberingSystem});
    const cycle = options.hour12 === undefined ? options.hourCycle : options.hour12 ? 'h12' : 'h23';
    const timeZone = icu.timeZone(locale, options.timeZone ?? '')?.replace(/^Etc\/(UTC|GMT|Unknown)$/, 'UTC');
    if (!timeZone) throw new RangeError(`Invalid time zone specified: ${options.timeZone}`);
    // Chromium has a plain space where ICU has a narrow one, since pages split at it.
    const spaced = datePattern(locale, filled, cycle).replaceAll('\u202F', ' ');
    // Pages ask for Canadian English to get an ISO date. ICU 72 alone gives another.
    const pattern = locale.startsWith('en-CA') ? spaced.replace(/\bMM?\/dd?\/y+/, 'y-MM-dd') : spaced;
    const hourCycle = Object.keys(HOUR_LETTERS).find(name =>
        pattern.replace(/'.*?'/g, '').includes(HOUR_LETTERS[name]),
    );
    const hours = hourCycle && {hourCycle, hour12: hourCycle < 'h2'};
    return {
        handle: icu.openDates(locale, timeZone, pattern),
        options: {calendar: 'gregory', numberingSystem: 'latn', ...filled, ...hours, locale, timeZone},
    };
}

const DATE_NAMES = 'weekday year month day',
    TIME_NAMES = 'dayPeriod hour minute second fractionalSecondDigits';

function datesFor(locales, options, needed = `${DATE_NAMES} ${TIME_NAMES}`, added = DATE_PART) {
    return cached([locales, options, needed, added], () => openDates(locales, {...options}, needed, added));
}

function formatDate({handle}, date = Date.now()) {
    if (!Number.isFinite(Number(date))) throw new RangeError('Invalid time value');
    return icu.formatDate(handle, Number(date));
}

class DateTimeFormat {
    constructor(locales, options) {
        this[OWN] = datesFor(locales, options);
    }
    get format() {
        return date => formatDate(this[OWN], date)[0];
    }
    formatToParts(date) {
        return partsOf(formatDate(this[OWN], date), kind => DATE_TYPES[kind]);
    }
    formatRange(start, end) {
        return [...new Set([this.format(start), this.format(end)])].join('\u2009–\u2009');
    }
    resolvedOptions() {
        return {...this[OWN].options};
    }
}

function precisionOf(options) {
    const {style, notation, minimumSignificantDigits: fewest, maximumSignificantDigits: most} = options;
    const {minimumFractionDigits: least, maximumFractionDigits: greatest} = options;
    if (fewest || most) return '@'.repeat(fewest ?? 1).padEnd(most ?? 21, '#');
    if (least === undefined && greatest === undefined && (style === 'currency' || notation === 'compact'))
        return '';
    const usual = style === 'currency' ? [2, 2] : style === 'percent' ? [0, 0] : [0, 3];
    const digits = '0'
        .repeat(least ?? Math.min(usual[0], greatest ?? Infinity))
        .padEnd(greatest ?? usual[1], '#');
    return digits ? '.' + digits : 'precision-integer';
}

function numberSkeleton(options) {
    const {style, currency, unit, notation} = options;
    const widths = {
        code: 'iso-code',
        name: 'full-name',
        long: 'full-name',
        narrow: 'narrow',
        narrowSymbol: 'narrow',
    };
    const width = widths[style === 'currency' ? options.currencyDisplay : options.unitDisplay];
    const signs = {
        always: 'sign-always',
        never: 'sign-never',
        exceptZero: 'sign-except-zero',
        negative: 'sign-negative',
    };
    if (style === 'currency' && !currency)
        throw new TypeError('Currency code is required with currency style');
    return [
        {
            currency: `currency/${String(currency).toUpperCase()}`,
            percent: 'percent scale/100',
            unit: `unit/${unit}`,
        }[style],
        width && `unit-width-${width}`,
        {
            compact: `compact-${options.compactDisplay ?? 'short'}`,
            scientific: 'scientific',
            engineering: 'engineering',
        }[notation],
        precisionOf(options),
        options.minimumIntegerDigits && `integer-width/*${'0'.repeat(options.minimumIntegerDigits)}`,
        options.useGrouping === false && 'group-off',
        signs[options.signDisplay] ?? (options.currencySign === 'accounting' && 'sign-accounting'),
        'rounding-mode-half-up',
    ]
        .filter(stem => stem)
        .join(' ');
}

function numbersFor(locales, options) {
    return cached(['numbers', locales, options], () => {
        const locale = chosenLocale(locales, {nu: options?.numberingSystem});
        const handle = icu.openNumbers(locale, numberSkeleton({...options}));
        if (!handle || icu.formatNumber(handle, 0)[0] === null)
            throw new RangeError('Invalid options for a number format');
        return {handle, options: {numberingSystem: 'latn', style: 'decimal', ...options, locale}};
    });
}

// By UNumberFormatFields.
const NUMBER_TYPES = words(
    'integer fraction decimal exponentSeparator exponentMinusSign exponentInteger group currency percentSign literal minusSign unit compact',
);

class NumberFormat {
    constructor(locales, options) {
        this[OWN] = numbersFor(locales, options);
    }
    get format() {
        return number => icu.formatNumber(this[OWN].handle, Number(number))[0];
    }
    formatToParts(number) {
        return partsOf(icu.formatNumber(this[OWN].handle, Number(number)), (kind, text) =>
            text === '+' ? 'plusSign' : NUMBER_TYPES[kind],
        );
    }
    resolvedOptions() {
        return {...this[OWN].options};
    }
}

// The base of those whose options need no preparing.
class Service {
    constructor(locales, options) {
        this[OWN] = {...options, locale: chosenLocale(locales)};
    }
    resolvedOptions() {
        return {...this[OWN]};
    }
}

class Collator extends Service {
    get compare() {
        const {locale, numeric, sensitivity, caseFirst, ignorePunctuation} = this[OWN];
        const keywords = {
            kn: numeric && 'true',
            kf: caseFirst,
            ka: ignorePunctuation && 'shifted',
            kc: sensitivity === 'case' && 'true',
            ks: {base: 'level1', case: 'level1', accent: 'level2'}[sensitivity],
        };
        const handle = cached(['order', locale, keywords], () =>
            icu.openCollator(chosenLocale(locale, keywords)),
        );
        return (a, b) => icu.compare(handle, a, b);
    }
}

class PluralRules extends Service {
    select(number) {
        return icu.plural(this[OWN].locale, this[OWN].type === 'ordinal', number);
    }
}

class RelativeTimeFormat extends Service {
    format(number, unit) {
        const {locale, style = 'long', numeric} = this[OWN];
        const unitNumber = place(
            String(unit).replace(/s$/, ''),
            'year quarter month week day hour minute second',
            'unit',
        );
        return icu.relativeTime(
            locale,
            place(style, 'long short narrow', 'style'),
            numeric === 'auto',
            number,
            unitNumber,
        );
    }
}

class ListFormat extends Service {
    format(list = []) {
        const {locale, type = 'conjunction', style = 'long'} = this[OWN],
            items = [...list];
        const joints = icu
            .listPattern(
                locale,
                place(type, 'conjunction disjunction unit', 'type'),
                place(style, 'long short narrow', 'style'),
                items.length,
            )
            .split('\n');
        const jointBefore = at =>
            at === items.length - 1 && at ? joints[joints.length - 2] : joints[Math.min(at, 2)];
        return (
            items.map((item, at) => jointBefore(at) + item).join('') +
            (items.length ? joints[joints.length - 1] : '')
        );
    }
}

class DisplayNames extends Service {
    of(code) {
        const {locale, type} = this[OWN];
        return type === 'region' || type === 'language'
            ? icu.displayName(locale, String(code).replaceAll('-', '_'), type === 'region')
            : code;
    }
}

class Locale {
    constructor(tag) {
        const [baseName, language, script, region] = /^(\w+)(?:-([A-Z][a-z]{3}))?(?:-([A-Z]{2}|\d{3}))?/.exec(
            (this[OWN] = canonical(tag)),
        );
        Object.assign(this, {baseName, language, script, region});
    }
    toString() {
        return this[OWN];
    }
}

export const Intl = {getCanonicalLocales, Locale};

// The older ones may be called without `new`.
for (const type of [
    DateTimeFormat,
    NumberFormat,
    Collator,
    PluralRules,
    RelativeTimeFormat,
    ListFormat,
    DisplayNames,
]) {
    defineValue(type, 'supportedLocalesOf', getCanonicalLocales);
    Intl[type.name] = new Proxy(type, {apply: (_, __, values) => new type(...values)});
}

function dateText(date, ...how) {
    return Number.isNaN(date.getTime()) ? 'Invalid Date' : formatDate(datesFor(...how), date)[0];
}

// The methods of other classes, each with its object first.
export const METHODS = {
    dateAndTime: (date, locales, options) =>
        dateText(date, locales, options, undefined, {...DATE_PART, ...TIME_PART}),
    date: (date, locales, options) => dateText(date, locales, options, DATE_NAMES, DATE_PART),
    time: (date, locales, options) => dateText(date, locales, options, TIME_NAMES, TIME_PART),
    number: (number, locales, options) =>
        icu.formatNumber(numbersFor(locales, options).handle, Number(number))[0],
    compare: (text, other, locales, options) =>
        cached(['compare', locales, options], () => new Collator(locales, options).compare)(text, other),
};
