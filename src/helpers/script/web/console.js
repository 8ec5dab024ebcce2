// `console`, which writes to the log, and the events by which a page hears of its own errors.
import {words} from '../dom/define.js';
import {describe, log} from '../dom/errors.js';
import {eventType} from '../dom/event_types.js';
import {fire} from '../dom/events.js';
import {hooks} from '../dom/hooks.js';
import {window} from '../dom/page.js';
import {LOG} from '../dom/protocol.js';

function say(first = '', ...rest) {
    const start =
        typeof first === 'string'
            ? first.replace(/%[sdifoOc]/g, mark =>
                  !rest.length ? mark : mark === '%c' ? (rest.shift(), '') : describe(rest.shift()),
              )
            : first;
    log(LOG.CONSOLE, [start, ...rest].map(describe).join(' '));
}

export const console = {
    ...Object.fromEntries(words('log info warn error trace dir table').map(name => [name, say])),
    ...Object.fromEntries(
        words(
            'debug group groupCollapsed groupEnd time timeEnd timeLog timeStamp count countReset clear',
        ).map(name => [name, () => {}]),
    ),
    assert: (holds, ...values) => void (holds || say('Assertion failed:', ...values)),
};

let isOffering = false;

// Each returns whether it is still to be logged. An error in a listener for errors is only logged.
function offer(type, kind, init) {
    if (isOffering) return true;
    isOffering = true;
    const goesOn = fire(window, type, {cancelable: true, ...init}, eventType(kind));
    isOffering = false;
    return goesOn;
}

hooks.offerError = (message, error, {url, line, column}) =>
    offer('error', 'ErrorEvent', {message, error, filename: url, lineno: line, colno: column});
hooks.offerRejection = (promise, reason) =>
    offer('unhandledrejection', 'PromiseRejectionEvent', {promise, reason});
