// Timers and Date, which follow Placard's clock, and dates and numbers in the language's own form.
import {system} from 'placard:host';

import {defineLazy, defineValue} from '../dom/define.js';
import {guarded} from '../dom/errors.js';
import {hooks} from '../dom/hooks.js';
import {cancelFrame, clock, now, requestFrame, sinceStart, startTimer, stopTimer} from '../dom/loop.js';
import {page, window} from '../dom/page.js';

const MachineDate = Date,
    settled = Promise.resolve(),
    then = Promise.prototype.then;

function unixTime() {
    return Math.floor(now() + clock.unixOffset);
}

// Chromium reads many more forms than the language asks for, and pages count on these.
function parseDate(text) {
    const plain = String(text)
        .trim()
        .replace(/(\d)(st|nd|rd|th)\b/i, '$1')
        .replace(/^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?=[ ,])/, '$2/$3/$1');
    const [, before, hour, rest, half, after] =
        /^(.*?)(\d\d?)((?::\d\d){1,2})\s*([ap])m(.*)$/i.exec(plain) ?? [];
    return MachineDate.parse(
        half
            ? `${before}${(hour % 12) + (/p/i.test(half) ? 12 : 0)}${rest}${after}`
            : plain.replace(/^(\d{4})-(\d|\d\d(?=-\d$))-(\d\d?)$/, '$2/$3/$1'),
    );
}

function PlacardDate(...values) {
    if (!new.target) return new MachineDate(unixTime()).toString();
    const isText = values.length === 1 && typeof values[0] === 'string';
    return Reflect.construct(
        MachineDate,
        isText ? [parseDate(values[0])] : values.length ? values : [unixTime()],
        new.target,
    );
}
Object.defineProperties(PlacardDate, {
    name: {value: 'Date'},
    length: {value: 7},
    prototype: {value: MachineDate.prototype},
});
for (const [name, value] of Object.entries({now: unixTime, parse: parseDate, UTC: MachineDate.UTC}))
    defineValue(PlacardDate, name, value);
defineValue(MachineDate.prototype, 'constructor', PlacardDate);

for (const [type, name, method] of [
    [MachineDate, 'toLocaleString', 'dateAndTime'],
    [MachineDate, 'toLocaleDateString', 'date'],
    [MachineDate, 'toLocaleTimeString', 'time'],
    [Number, 'toLocaleString', 'number'],
    [String, 'localeCompare', 'compare'],
]) {
    defineValue(type.prototype, name, function (...values) {
        return system.require('intl.js').METHODS[method](this, ...values);
    });
}
defineLazy(window, 'Intl', () => system.require('intl.js').Intl);

function start(callback, delay, values, repeats) {
    const run =
        typeof callback === 'function'
            ? () => callback.apply(window, values)
            : () => system.runScript(String(callback), page.url);
    return startTimer(run, delay, repeats);
}

hooks.queueMicrotask = callback => void then.call(settled, () => guarded(callback));

export const TIME_MEMBERS = {
    Date: PlacardDate,
    setTimeout: (callback, delay, ...values) => start(callback, delay, values, false),
    setInterval: (callback, delay, ...values) => start(callback, delay, values, true),
    clearTimeout: stopTimer,
    clearInterval: stopTimer,
    requestAnimationFrame: requestFrame,
    cancelAnimationFrame: cancelFrame,
    requestIdleCallback: callback =>
        startTimer(() => callback({didTimeout: false, timeRemaining: () => 10}), 1),
    cancelIdleCallback: stopTimer,
    queueMicrotask: hooks.queueMicrotask,
    performance: {
        now: sinceStart,
        get timeOrigin() {
            return clock.origin + clock.unixOffset;
        },
        get timing() {
            return {navigationStart: this.timeOrigin};
        },
        mark() {},
        measure() {},
        clearMarks() {},
        clearMeasures() {},
        getEntries: () => [],
        getEntriesByType: () => [],
        getEntriesByName: () => [],
    },
};
