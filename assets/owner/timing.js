// When a line of the playlist shows: in words, and as a form.
import {field, h, openDialog} from './dom.js';
import {nameInLine} from './playlist.js';
import {language, t} from './words.js';

const DAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const ALWAYS = {days: 127, hours: [0, 1440], dates: [10101, 99991231]};

const digits = (number, count) => String(number).padStart(count, '0');
const clockOf = minutes => `${digits(Math.floor(minutes / 60) % 24, 2)}:${digits(minutes % 60, 2)}`;
const isOpenEnd = date => ALWAYS.dates.includes(date);
const dateOf = date => (isOpenEnd(date) ? '' : String(date).replace(/(....)(..)(..)/, '$1-$2-$3'));
// 1 January 2024 was a Monday.
const dayName = index => new Date(2024, 0, 1 + index).toLocaleDateString(language, {weekday: 'short'});

// The form holds one rule, with whole dates. Anything else is edited as it was written.
function simpleRule({rules}) {
    const [rule = ALWAYS, other] = rules;
    const isYearly = rule.dates.some(date => date < 10000);
    if (other || rule.is_exception || isYearly) return null;
    const [from, to] = rule.hours.every(minutes => minutes % 1440 === 0) ? ['', ''] : rule.hours.map(clockOf);
    const [first, last] = rule.dates.map(dateOf);
    return {days: DAYS.map((_, index) => Boolean(rule.days & (1 << index))), from, to, first, last};
}

export function describeTiming(entry) {
    const rule = simpleRule(entry);
    if (!rule || entry.every) return entry.timing.split('#')[0];
    const day = date => date && new Date(`${date}T12:00`).toLocaleDateString(language, {dateStyle: 'medium'});
    const seconds = {style: 'unit', unit: 'second', unitDisplay: 'long'};
    return [
        entry.milliseconds && (entry.milliseconds / 1000).toLocaleString(language, seconds),
        rule.days.includes(false) &&
            rule.days.flatMap((isOn, index) => (isOn ? dayName(index) : [])).join(', '),
        rule.from && `${rule.from}–${rule.to}`,
        (rule.first || rule.last) && `${day(rule.first) || '…'} – ${day(rule.last) || '…'}`,
    ]
        .filter(Boolean)
        .join(' · ');
}

function writeTiming(values, entry) {
    const days = DAYS.filter(day => values[day]);
    const {seconds, from, to, first, last} = values;
    if (!days.length) throw new Error(t('Choose at least one day.'));
    if (first && last && last < first) throw new Error(t('The last day is before the first.'));
    return [
        seconds && `${seconds} secs`,
        days.length < DAYS.length && days.join(', '),
        (from || to) && `${from || '00:00'}-${to || '00:00'}`,
        first && last ? `${first} to ${last}` : (first && `from ${first}`) || (last && `until ${last}`),
        entry.every && `every ${entry.every} slides`,
    ];
}

function rewrite(entry, values) {
    const comment = entry.timing.match(/#.*/)?.[0];
    const name = nameInLine(entry.name + (entry.fragment ? `#${entry.fragment}` : ''));
    const timing = values.timing ?? writeTiming(values, entry);
    // A line has room for a caption or a comment.
    if (comment && values.caption) entry.comments.push(comment);
    entry.text = [name, timing, values.caption ? `caption: ${values.caption}` : comment]
        .flat()
        .filter(Boolean)
        .join('  ');
}

function ruleFields(entry, rule) {
    const tick = (name, index) =>
        h('label.tick', h('input', {type: 'checkbox', name, checked: rule.days[index]}), dayName(index));
    const input = (label, name, type) => field(label, {name, type, value: rule[name]});
    const seconds = {name: 'seconds', type: 'number', min: 1, max: 86400, step: 'any'};
    return [
        field(t('Seconds'), {...seconds, value: entry.milliseconds / 1000 || ''}),
        h('div.row', {role: 'group', 'aria-label': t('Days')}, DAYS.map(tick)),
        h('div.row', input(t('From'), 'from', 'time'), input(t('Until'), 'to', 'time')),
        h('div.row', input(t('First day'), 'first', 'date'), input(t('Last day'), 'last', 'date')),
    ];
}

export function editTiming(entry, save) {
    const rule = simpleRule(entry);
    const fields = [
        rule
            ? ruleFields(entry, rule)
            : field(t('When'), {name: 'timing', value: entry.timing.split('#')[0].trim()}),
        field(t('Caption'), {name: 'caption', value: entry.caption}),
    ];
    openDialog(entry.name, fields, [
        t('Save'),
        values => {
            rewrite(entry, values);
            return save();
        },
    ]);
}
