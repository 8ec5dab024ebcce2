// Fills each %s in turn.
export function t(message, ...values) {
    return message.replace(/%s/g, () => values.shift());
}

export const language = navigator.language;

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
