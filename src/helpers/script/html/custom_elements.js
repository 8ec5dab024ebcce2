// Elements that a page defines. There is no shadow DOM.
import {tree} from 'placard:host';

import {DOMException, guarded, reportException} from '../dom/errors.js';
import {hooks} from '../dom/hooks.js';
import {react, select, selectFrom} from '../dom/mutation.js';
import {escapeIdentifier} from '../dom/node.js';
import {document, ELEMENT, PLAIN} from '../dom/page.js';

const IS_UPGRADED = Symbol('is upgraded');
const definitions = new Map(),
    promises = new Map();
let upgrading = null;

// What HTMLElement's constructor gives.
export function construct(type) {
    const name = [...definitions].find(([, each]) => each === type)?.[0];
    if (!name) throw new TypeError('Illegal constructor');
    const element = upgrading ?? tree.create(ELEMENT, PLAIN, name);
    upgrading = null;
    return Object.assign(Object.setPrototypeOf(element, type.prototype), {[IS_UPGRADED]: true});
}

function callBack(element, name, ...values) {
    if (element[IS_UPGRADED] && element[name]) guarded(element[name], element, ...values);
}

function noteAttribute(element, name, oldValue) {
    if (definitions.get(tree.name(element)).observedAttributes?.includes(name))
        callBack(element, 'attributeChangedCallback', name, oldValue, tree.attribute(element, name));
}

function upgrade(element) {
    if (element[IS_UPGRADED]) return;
    upgrading = element;
    try {
        new (definitions.get(tree.name(element)))();
    } catch (error) {
        reportException(error);
    }
    upgrading = null;
    tree.attributeNames(element).forEach(name => noteAttribute(element, name, null));
}

function connect(element) {
    upgrade(element);
    callBack(element, 'connectedCallback');
}

function upgradeAll(root) {
    if (tree.kind(root) <= ELEMENT && definitions.size)
        selectFrom(root, [...definitions.keys()].map(escapeIdentifier).join()).forEach(upgrade);
    return root;
}

function promiseFor(name) {
    if (!promises.has(name)) promises.set(name, Promise.withResolvers());
    return promises.get(name);
}

export const customElements = {
    define(name, type) {
        if (!/^[a-z][\w]*-[\w-]*$/.test(name) || definitions.has(name))
            throw new DOMException(
                `'${name}' cannot be defined`,
                definitions.has(name) ? 'NotSupportedError' : 'SyntaxError',
            );
        definitions.set(name, type);
        hooks.upgraded = upgradeAll;
        react(name, {
            connected: connect,
            disconnected: element => callBack(element, 'disconnectedCallback'),
            changed: noteAttribute,
        });
        select(document, name).forEach(connect);
        promiseFor(name).resolve(type);
    },
    get: name => definitions.get(name),
    whenDefined: name => promiseFor(name).promise,
    upgrade: upgradeAll,
};
