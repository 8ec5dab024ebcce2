// Copies of data, and the messages that a page sends to itself.
import {tree} from 'placard:host';

import {DOMException} from '../dom/errors.js';
import {eventType} from '../dom/event_types.js';
import {EventTarget, fire, handlersFor} from '../dom/events.js';
import {queueTask} from '../dom/loop.js';
import {window} from '../dom/page.js';

function copyOf(value, copies) {
    if (typeof value === 'function' || typeof value === 'symbol' || tree.isNode(value))
        throw new DOMException('The value cannot be cloned', 'DataCloneError');
    if (typeof value !== 'object' || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    if (value instanceof Date || value instanceof RegExp) return new value.constructor(value);
    if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return value.slice(0);
    const copy = Array.isArray(value)
        ? []
        : value instanceof Map
          ? new Map()
          : value instanceof Set
            ? new Set()
            : {};
    copies.set(value, copy);
    if (copy instanceof Map)
        value.forEach((item, key) => copy.set(copyOf(key, copies), copyOf(item, copies)));
    else if (copy instanceof Set) value.forEach(item => copy.add(copyOf(item, copies)));
    else Object.keys(value).forEach(key => (copy[key] = copyOf(value[key], copies)));
    return copy;
}

export function structuredClone(value) {
    return copyOf(value, new Map());
}

function deliver(target, message, more = {}) {
    const data = structuredClone(message);
    queueTask(() => fire(target, 'message', {data, ...more}, eventType('MessageEvent')));
}

export function postMessage(message) {
    deliver(window, message, {source: window, origin: window.location.origin});
}

const PARTNER = Symbol('partner');

export class MessagePort extends EventTarget {
    postMessage(message) {
        if (this[PARTNER]) deliver(this[PARTNER], message);
    }
    start() {}
    close() {
        this[PARTNER] = null;
    }
}
Object.defineProperties(MessagePort.prototype, handlersFor('message'));

export class MessageChannel {
    port1 = new MessagePort();
    port2 = new MessagePort();
    constructor() {
        this.port1[PARTNER] = this.port2;
        this.port2[PARTNER] = this.port1;
    }
}
