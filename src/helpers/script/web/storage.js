// localStorage, sessionStorage and document.cookie. Placard keeps them, and sends them at the start.
import {nameClass} from '../dom/define.js';
import {DOMException} from '../dom/errors.js';
import {KIND, LIMITS, post, takers} from '../dom/protocol.js';

export const LOCAL = 0,
    SESSION = 1;
const COOKIES = 2;
const areas = [new Map(), new Map(), new Map()];
let used = 0;

function sizeOf(key, value) {
    return value === undefined ? 0 : key.length + value.length;
}

// undefined takes it away.
function keep(area, key, value) {
    used += sizeOf(key, value) - sizeOf(key, areas[area].get(key));
    if (value === undefined) areas[area].delete(key);
    else areas[area].set(key, value);
}

takers.STORE = ([area], [key, value]) => keep(area, key, value);

function store(area, key, value) {
    const old = areas[area].get(key);
    if (old === value) return;
    if (used + sizeOf(key, value) - sizeOf(key, old) > LIMITS.storage)
        throw new DOMException(`There is no room to store '${key}'`, 'QuotaExceededError');
    keep(area, key, value);
    post(KIND.STORE, [area, value === undefined], [key, value ?? '']);
}

const AREA = Symbol('area');

export class Storage {
    get length() {
        return areas[this[AREA]].size;
    }
    key(index) {
        return [...areas[this[AREA]].keys()][index] ?? null;
    }
    getItem(key) {
        return areas[this[AREA]].get(String(key)) ?? null;
    }
    setItem(key, value) {
        store(this[AREA], String(key), String(value));
    }
    removeItem(key) {
        store(this[AREA], String(key), undefined);
    }
    clear() {
        [...areas[this[AREA]].keys()].forEach(key => this.removeItem(key));
    }
}
nameClass(Storage);

export function storageOf(area) {
    const items = areas[area];
    return new Proxy(new Storage(), {
        get: (storage, key, self) =>
            key === AREA ? area : key in storage ? Reflect.get(storage, key, self) : items.get(key),
        has: (storage, key) => key in storage || items.has(key),
        set: (_, key, value) => (store(area, String(key), String(value)), true),
        deleteProperty: (_, key) => (store(area, String(key), undefined), true),
        ownKeys: () => [...items.keys()],
        getOwnPropertyDescriptor: (_, key) =>
            items.has(key)
                ? {value: items.get(key), writable: true, enumerable: true, configurable: true}
                : undefined,
    });
}

// Each is kept as when it expires, a space, and its value.
export function readCookies() {
    const fresh = [...areas[COOKIES]].filter(([, entry]) => parseFloat(entry) > Date.now());
    return fresh
        .map(([name, entry]) => (name && name + '=') + entry.slice(entry.indexOf(' ') + 1))
        .join('; ');
}

export function writeCookie(text) {
    const [, name = '', value] = /^(?:([^=;]*)=)?([^;]*)/.exec(text);
    const seconds = /;\s*max-age\s*=\s*(-?\d+)/i.exec(text)?.[1];
    const expires = seconds
        ? Date.now() + 1000 * Number(seconds)
        : Date.parse(/;\s*expires\s*=([^;]*)/i.exec(text)?.[1].trim());
    store(COOKIES, name.trim(), expires <= Date.now() ? undefined : `${expires || Infinity} ${value.trim()}`);
}
