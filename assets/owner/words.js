// The page's words, from the same catalogues as the screen's.
const catalogue = await (await fetch('/words')).json();
const words = new Map(Object.entries(catalogue.words).filter(([english, own]) => english && own));

export const language =
    navigator.languages.find(tag => tag.startsWith(catalogue.language)) ?? catalogue.language;

// A translation has %s for the next value, or %2$s for the second.
export function t(message, ...values) {
    let next = 0;
    return (words.get(message) ?? message).replace(
        /%(?:(\d)\$)?s/g,
        (_, place) => values[place ? place - 1 : next++],
    );
}

const literally = text => text.replace(/[^\w ]/g, '\\$&');
const patterns = [...words.keys()]
    .filter(english => english.includes('%s') && !english.startsWith('%s'))
    .sort((one, other) => other.length - one.length)
    .map(english => [english, new RegExp(`^${english.split('%s').map(literally).join('(.*?)')}$`)]);

// For a message that the screen has put together in English. It goes as src/platform/words.c does.
export function translate(text) {
    return text
        .split(/([:;] | \(\+)(?=(?:[^"]*"[^"]*")*[^"]*$)/)
        .map(translatePart)
        .join('');
}

function translatePart(part) {
    const [english, pattern] = words.has(part)
        ? [part, /^/]
        : (patterns.find(([, own]) => own.test(part)) ?? []);
    const inner = value => (value.includes(' ') ? translate(value) : value);
    return english ? t(english, ...part.match(pattern).slice(1).map(inner)) : part;
}

Object.assign(
    document.documentElement,
    Object.fromEntries(
        t('lang=en dir=ltr')
            .split(' ')
            .map(pair => pair.split('=')),
    ),
);

export function formatSize(bytes) {
    const power = Math.min(3, Math.max(1, Math.floor(Math.log10(bytes || 1) / 3)));
    const unit = ['kilobyte', 'megabyte', 'gigabyte'][power - 1];
    return Math.max(1, bytes / 1000 ** power).toLocaleString(language, {
        style: 'unit',
        unit,
        maximumSignificantDigits: 3,
    });
}

export function formatTime(seconds) {
    return new Date(1000 * seconds).toLocaleString(language, {dateStyle: 'medium', timeStyle: 'short'});
}
