// Lists of nodes, and of an attribute's words.
import {tree} from 'placard:host';

import {defineValue, nameClass, words} from './define.js';
import {DOMException} from './errors.js';
import {setAttribute} from './mutation.js';

const ITEMS = Symbol('items');

function borrowFromArray(type, names) {
    for (const name of [...words(names), Symbol.iterator])
        defineValue(type.prototype, name, Array.prototype[name]);
}

export class NodeList {
    item(index) {
        return this[index >>> 0] ?? null;
    }
}
borrowFromArray(nameClass(NodeList), 'forEach keys values entries');

export class HTMLCollection {
    item(index) {
        return this[index >>> 0] ?? null;
    }
    namedItem(name) {
        return this[ITEMS]().find(element => isNamed(element, name)) ?? null;
    }
}
borrowFromArray(nameClass(HTMLCollection), '');

export function isNamed(element, name) {
    return (
        name !== '' && (tree.attribute(element, 'id') === name || tree.attribute(element, 'name') === name)
    );
}

export function staticList(items, type = NodeList) {
    const list = Object.assign(Object.create(type.prototype), items);
    return Object.defineProperty(list, 'length', {value: items.length});
}

export function isIndex(key) {
    return typeof key === 'string' && key.charCodeAt(0) <= 57 && String(Number(key) >>> 0) === key;
}

const LIVE = {
    get(list, key, receiver) {
        if (key === 'length' || isIndex(key)) return list[ITEMS]()[key];
        return key in list || typeof key !== 'string'
            ? Reflect.get(list, key, receiver)
            : (list.namedItem?.(key) ?? undefined);
    },
    set: (list, key, value) =>
        (isIndex(key) && !list.setItem) ||
        (Reflect.set(list, key, value) && (list.setItem?.(key, value), true)),
    has: (list, key) => key === 'length' || (isIndex(key) ? key in list[ITEMS]() : key in list),
    ownKeys: list => Object.keys(list[ITEMS]()),
    getOwnPropertyDescriptor: (list, key) =>
        isIndex(key) && key in list[ITEMS]()
            ? {value: list[ITEMS]()[key], enumerable: true, configurable: true}
            : undefined,
};

// It finds its items again after any change of the document.
export function liveList(find, type = HTMLCollection) {
    const list = Object.create(type.prototype);
    let items,
        version = -1;
    list[ITEMS] = () => {
        if (version !== tree.version()) items = find();
        version = tree.version();
        return items;
    };
    return new Proxy(list, LIVE);
}

const OWNER = Symbol('owner'),
    NAME = Symbol('name');

function tokensOf(list) {
    return [...new Set(words(list.value))];
}

function checked(token) {
    token = String(token);
    if (!token || /[ \t\n\f\r]/.test(token))
        throw new DOMException(`'${token}' is not one word`, token ? 'InvalidCharacterError' : 'SyntaxError');
    return token;
}

function store(list, tokens) {
    if (tokens.length || tree.attribute(list[OWNER], list[NAME]) !== null)
        list.value = [...new Set(tokens)].join(' ');
}

export class DOMTokenList {
    constructor(element, name) {
        this[OWNER] = element;
        this[NAME] = name;
    }
    get value() {
        return tree.attribute(this[OWNER], this[NAME]) ?? '';
    }
    set value(text) {
        setAttribute(this[OWNER], this[NAME], String(text));
    }
    get length() {
        return tokensOf(this).length;
    }
    item(index) {
        return tokensOf(this)[index] ?? null;
    }
    contains(token) {
        return words(this.value).includes(String(token));
    }
    add(...tokens) {
        store(this, [...words(this.value), ...tokens.map(checked)]);
    }
    remove(...tokens) {
        const unwanted = tokens.map(checked);
        store(
            this,
            words(this.value).filter(token => !unwanted.includes(token)),
        );
    }
    toggle(token, isWanted = !this.contains(token)) {
        if (this.contains(checked(token)) !== !!isWanted) this[isWanted ? 'add' : 'remove'](token);
        return !!isWanted;
    }
    replace(old, token) {
        const isThere = this.contains(checked(old));
        if (isThere)
            store(
                this,
                tokensOf(this).map(each => (each === String(old) ? checked(token) : each)),
            );
        return isThere;
    }
    supports() {
        return false;
    }
    toString() {
        return this.value;
    }
}
borrowFromArray(nameClass(DOMTokenList), 'forEach keys values entries');
// Only an index gets this far.
Object.setPrototypeOf(
    DOMTokenList.prototype,
    new Proxy(
        {},
        {
            get: (plain, key, list) => (isIndex(key) ? tokensOf(list)[key] : plain[key]),
            has: (plain, key) => isIndex(key) || key in plain,
        },
    ),
);
