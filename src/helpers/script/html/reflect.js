// Properties that stand for attributes.
import {tree} from 'placard:host';

import {DOMTokenList} from '../dom/collections.js';
import {words} from '../dom/define.js';
import {setAttribute} from '../dom/mutation.js';
import {resolve} from '../web/location.js';

// Each reads an attribute's text, which is null if that is absent.
const READERS = {
    text: text => text ?? '',
    flag: text => text !== null,
    url: text => (text ? (resolve(text) ?? text) : ''),
    number: (text, usual) => (Number.isNaN(parseFloat(text)) ? Number(usual ?? 0) : parseFloat(text)),
    list: (_, __, element, name) => new DOMTokenList(element, name),
};
const ATTRIBUTES = {
    htmlFor: 'for',
    httpEquiv: 'http-equiv',
    defaultValue: 'value',
    defaultChecked: 'checked',
    defaultSelected: 'selected',
    defaultMuted: 'muted',
    relList: 'rel',
};

// `list` has words such as "alt", "src:url" or "rows:number:2".
export function reflect(target, list) {
    for (const [property, kind = 'text', usual] of words(list).map(word => word.split(':'))) {
        const name = ATTRIBUTES[property] ?? property.replace(/^aria/, 'aria-').toLowerCase();
        Object.defineProperty(target, property, {
            get() {
                return READERS[kind](tree.attribute(this, name), usual, this, name);
            },
            set(value) {
                setAttribute(this, name, kind !== 'flag' ? String(value) : value ? '' : null);
            },
            configurable: true,
            enumerable: true,
        });
    }
}
