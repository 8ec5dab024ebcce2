// Attributes as objects: Attr, the list of them, and `dataset`.
import {tree} from 'placard:host';

import {liveList} from './collections.js';
import {camelCased, dashed, nameClass} from './define.js';
import {setAttribute} from './mutation.js';

const VALUE = Symbol('value');

export class Attr {
    constructor(name, ownerElement = null) {
        Object.assign(this, {
            name,
            localName: name,
            nodeName: name,
            ownerElement,
            [VALUE]: ownerElement ? tree.attribute(ownerElement, name) : '',
        });
    }
    get value() {
        return (this.ownerElement && tree.attribute(this.ownerElement, this.name)) ?? this[VALUE];
    }
    set value(text) {
        this[VALUE] = String(text);
        this.ownerElement?.setAttribute(this.name, text);
    }
    get nodeValue() {
        return this.value;
    }
    set nodeValue(text) {
        this.value = text;
    }
    get textContent() {
        return this.value;
    }
}
Object.assign(nameClass(Attr).prototype, {nodeType: 2, specified: true, namespaceURI: null, prefix: null});

export class NamedNodeMap {
    item(index) {
        return this[index] ?? null;
    }
    getNamedItem(name) {
        return [...this].find(attribute => attribute.name === name) ?? null;
    }
}
Object.assign(nameClass(NamedNodeMap).prototype, {[Symbol.iterator]: Array.prototype.values});

export function attributesOf(element) {
    const list = liveList(
        () => tree.attributeNames(element).map(name => new Attr(name, element)),
        NamedNodeMap,
    );
    return Object.assign(list, {
        namedItem: name => element.getAttributeNode(name),
        setNamedItem: attribute => element.setAttributeNode(attribute),
        removeNamedItem: name => element.removeAttribute(name),
    });
}

export class DOMStringMap {}
nameClass(DOMStringMap);

export function datasetOf(element) {
    const read = key => (typeof key === 'string' ? tree.attribute(element, 'data-' + dashed(key)) : null);
    const write = (key, value) => (setAttribute(element, 'data-' + dashed(String(key)), value), true);
    return new Proxy(new DOMStringMap(), {
        get: (plain, key) => read(key) ?? plain[key],
        has: (plain, key) => read(key) !== null || key in plain,
        set: (_, key, value) => write(key, String(value)),
        deleteProperty: (_, key) => write(key, null),
        ownKeys: () =>
            tree
                .attributeNames(element)
                .filter(name => name.startsWith('data-'))
                .map(name => camelCased(name.slice(5))),
        getOwnPropertyDescriptor: (_, key) =>
            read(key) === null
                ? undefined
                : {value: read(key), writable: true, enumerable: true, configurable: true},
    });
}
