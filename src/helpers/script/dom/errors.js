// Exceptions, and what reaches the log.
import {system} from 'placard:host';

import {nameClass} from './define.js';
import {hooks} from './hooks.js';
import {KIND, LIMITS, LOG, post} from './protocol.js';

const CODES = {
    IndexSizeError: 1,
    HierarchyRequestError: 3,
    InvalidCharacterError: 5,
    NotFoundError: 8,
    NotSupportedError: 9,
    InvalidStateError: 11,
    SyntaxError: 12,
    SecurityError: 18,
    NetworkError: 19,
    AbortError: 20,
    QuotaExceededError: 22,
};

export class DOMException extends Error {
    constructor(message = '', name = 'Error') {
        super(message);
        this.name = name;
    }
    get code() {
        return CODES[this.name] ?? 0;
    }
}
nameClass(DOMException);

// The first place in a stack that is the page's own.
export function placeOf(stack = new Error().stack) {
    const found = /\b((?:file|https?):\S*?):(\d+)(?::(\d+))?\)?$/m.exec(String(stack));
    return found
        ? {url: found[1], line: Number(found[2]), column: Number(found[3] ?? 0)}
        : {url: '', line: 0, column: 0};
}

export function describe(value) {
    try {
        const isPlain = Array.isArray(value) || value?.constructor === Object;
        return isPlain ? JSON.stringify(value) : String(value);
    } catch {
        return 'an object';
    }
}

let linesLeft = 0;

// Placard would drop more than these anyway.
export function allowLogging() {
    linesLeft = 40;
}

export function log(level, text, place = undefined) {
    if (linesLeft-- <= 0 && level !== LOG.EXCEPTION) return;
    const {url, line, column} = place ?? placeOf();
    post(KIND.LOG, [level, line, column], [url, text.slice(0, 400)]);
}

const lacks = new Set();

// For what a page may well do without, so that `check` can name it.
export function noteLack(what) {
    if (!lacks.has(what)) log(LOG.LACK, `Placard has no ${what}`);
    lacks.add(what);
}

export function reportException(error) {
    const place = placeOf(error?.stack ?? '');
    const text = `Uncaught ${describe(error)}`;
    if (hooks.offerError(text, error, place)) log(LOG.EXCEPTION, text, place);
}

// Calls a page's function. Whatever that throws is reported, and goes no further.
export function guarded(callback, self, ...values) {
    try {
        return Reflect.apply(callback, self, values);
    } catch (error) {
        reportException(error);
        return undefined;
    }
}

export function stopScripts(cause, {url, line, column} = placeOf()) {
    post(KIND.FATAL, [line, column], [url, `its scripts were stopped: ${cause}`]);
}

hooks.stopOverrun = () => stopScripts(`they ran for more than ${LIMITS.seconds} seconds at a time`);

const rejections = new Map();

hooks.noteRejection = (promise, reason, isHandled) =>
    isHandled ? rejections.delete(promise) : rejections.set(promise, reason);

export function runMicrotasks() {
    guarded(system.runJobs);
}

// Only at the end of a task, since a handler may be added until then.
export function reportRejections() {
    for (const [promise, reason] of rejections) {
        rejections.delete(promise);
        // A page that cannot reach its server has not failed as a program.
        const level = reason?.name === 'AbortError' ? LOG.CONSOLE : LOG.EXCEPTION;
        if (hooks.offerRejection(promise, reason))
            log(level, `Uncaught (in promise) ${describe(reason)}`, placeOf(reason?.stack ?? ''));
    }
}
