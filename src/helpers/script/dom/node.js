// Node, and the kinds of it that are neither elements nor documents.
import {tree} from 'placard:host';

import {liveList, NodeList, staticList} from './collections.js';
import {defineConstants, mixIn, nameClass} from './define.js';
import {DOMException} from './errors.js';
import {EventTarget} from './events.js';
import {hooks} from './hooks.js';
import {copyOf, createFragment, outerMarkup} from './markup.js';
import {createText, insert, remove, replaceAll, replaceAllWithText, select, setText} from './mutation.js';
import {COMMENT, document, ELEMENT, FRAGMENT, isConnected, TEXT} from './page.js';

const CHILD_NODES = Symbol('child nodes'),
    CHILDREN = Symbol('children');
const PRECEDING = 2,
    FOLLOWING = 4,
    CONTAINS = 8,
    CONTAINED_BY = 16,
    DISCONNECTED = 1 + 32;

function lineage(node) {
    const line = [];
    for (; node; node = tree.parent(node)) line.push(node);
    return line.reverse();
}

function comparePositions(node, other) {
    const own = lineage(node),
        others = lineage(other);
    if (own[0] !== others[0])
        return DISCONNECTED | (tree.number(own[0]) < tree.number(others[0]) ? FOLLOWING : PRECEDING);
    const fork = own.findIndex((each, place) => each !== others[place]);
    if (fork < 0) return node === other ? 0 : CONTAINED_BY | FOLLOWING;
    if (fork === others.length) return CONTAINS | PRECEDING;
    let sibling = own[fork];
    while (sibling && sibling !== others[fork]) sibling = tree.next(sibling);
    return sibling ? FOLLOWING : PRECEDING;
}

function normalize(parent) {
    for (const child of tree.children(parent, false)) {
        const previous = tree.previous(child);
        if (tree.kind(child) !== TEXT) {
            normalize(child);
        } else if (previous && tree.kind(previous) === TEXT) {
            setText(previous, tree.text(previous) + tree.text(child));
            remove(child);
        } else if (!tree.text(child)) {
            remove(child);
        }
    }
}

export class Node extends EventTarget {
    get ownerDocument() {
        return document;
    }
    get baseURI() {
        return hooks.baseUrl();
    }
    get isConnected() {
        return isConnected(this);
    }
    get parentNode() {
        return tree.parent(this);
    }
    get parentElement() {
        const parent = tree.parent(this);
        return parent && tree.kind(parent) === ELEMENT ? parent : null;
    }
    get firstChild() {
        return tree.first(this);
    }
    get lastChild() {
        return tree.last(this);
    }
    get previousSibling() {
        return tree.previous(this);
    }
    get nextSibling() {
        return tree.next(this);
    }
    get childNodes() {
        return (this[CHILD_NODES] ??= liveList(() => tree.children(this, false), NodeList));
    }
    get nodeValue() {
        return null;
    }
    set nodeValue(_) {}
    get textContent() {
        return tree.text(this);
    }
    set textContent(text) {
        replaceAllWithText(this, String(text ?? ''));
    }
    hasChildNodes() {
        return !!tree.first(this);
    }
    getRootNode() {
        return tree.rootOf(this);
    }
    contains(other) {
        return tree.contains(this, other);
    }
    compareDocumentPosition(other) {
        return comparePositions(this, other);
    }
    isSameNode(other) {
        return this === other;
    }
    isEqualNode(other) {
        return !!other && outerMarkup(this) === outerMarkup(other);
    }
    normalize() {
        normalize(this);
    }
    cloneNode(isDeep = false) {
        return hooks.upgraded(copyOf(this, !!isDeep));
    }
    appendChild(node) {
        return insert(this, node);
    }
    insertBefore(node, sibling) {
        return insert(this, node, sibling ?? null);
    }
    removeChild(node) {
        if (tree.parent(node) !== this)
            throw new DOMException('The node to be removed is not a child of this node', 'NotFoundError');
        remove(node);
        return node;
    }
    replaceChild(node, old) {
        const next = tree.next(old) === node ? tree.next(node) : tree.next(old);
        Node.prototype.removeChild.call(this, old);
        insert(this, node, next);
        return old;
    }
}
defineConstants(nameClass(Node), {
    ELEMENT_NODE: 1,
    ATTRIBUTE_NODE: 2,
    TEXT_NODE: 3,
    CDATA_SECTION_NODE: 4,
    PROCESSING_INSTRUCTION_NODE: 7,
    COMMENT_NODE: 8,
    DOCUMENT_NODE: 9,
    DOCUMENT_TYPE_NODE: 10,
    DOCUMENT_FRAGMENT_NODE: 11,
    DOCUMENT_POSITION_DISCONNECTED: 1,
    DOCUMENT_POSITION_PRECEDING: PRECEDING,
    DOCUMENT_POSITION_FOLLOWING: FOLLOWING,
    DOCUMENT_POSITION_CONTAINS: CONTAINS,
    DOCUMENT_POSITION_CONTAINED_BY: CONTAINED_BY,
});

// Until a page defines an element of its own.
hooks.upgraded = node => node;

function asOneNode(items) {
    const nodes = items.map(item => (tree.isNode(item) ? item : createText(String(item))));
    const fragment = nodes.length === 1 ? null : createFragment();
    return fragment ? (nodes.forEach(node => insert(fragment, node)), fragment) : nodes[0];
}

export function escapeIdentifier(text) {
    return String(text).replace(/^-?\d|[\0-\x1F]|[^\w\x80-\uFFFF-]/g, piece => {
        const isPrintable = piece.length === 1 && piece >= ' ' && !/\d/.test(piece);
        return isPrintable
            ? '\\' + piece
            : `${piece.slice(0, -1)}\\${piece.charCodeAt(piece.length - 1).toString(16)} `;
    });
}

export const PARENT_MEMBERS = {
    get children() {
        return (this[CHILDREN] ??= liveList(() => tree.children(this, true)));
    },
    get childElementCount() {
        return tree.children(this, true).length;
    },
    get firstElementChild() {
        return tree.firstElement(this);
    },
    get lastElementChild() {
        const last = tree.last(this);
        return last && tree.kind(last) !== ELEMENT ? tree.previousElement(last) : last;
    },
    append(...items) {
        insert(this, asOneNode(items));
    },
    prepend(...items) {
        insert(this, asOneNode(items), tree.first(this));
    },
    replaceChildren(...items) {
        replaceAll(this, asOneNode(items));
    },
    querySelector(selector) {
        return select(this, selector, 1)[0] ?? null;
    },
    querySelectorAll(selector) {
        return staticList(select(this, selector));
    },
};

function nextBesides(node, items) {
    do node = tree.next(node);
    while (node && items.includes(node));
    return node;
}

export const CHILD_MEMBERS = {
    get previousElementSibling() {
        return tree.previousElement(this);
    },
    get nextElementSibling() {
        return tree.nextElement(this);
    },
    remove() {
        remove(this);
    },
    before(...items) {
        const parent = tree.parent(this),
            sibling = items.includes(this) ? nextBesides(this, items) : this;
        if (parent) insert(parent, asOneNode(items), sibling);
    },
    after(...items) {
        const parent = tree.parent(this),
            sibling = nextBesides(this, items);
        if (parent) insert(parent, asOneNode(items), sibling);
    },
    replaceWith(...items) {
        const parent = tree.parent(this),
            sibling = nextBesides(this, items);
        remove(this);
        if (parent) insert(parent, asOneNode(items), sibling);
    },
};

export class CharacterData extends Node {
    get data() {
        return tree.text(this);
    }
    set data(text) {
        setText(this, text === null ? '' : String(text));
    }
    get nodeValue() {
        return tree.text(this);
    }
    set nodeValue(text) {
        setText(this, String(text ?? ''));
    }
    get textContent() {
        return tree.text(this);
    }
    set textContent(text) {
        setText(this, String(text ?? ''));
    }
    get length() {
        return this.data.length;
    }
    substringData(start, count) {
        return this.data.slice(start, start + count);
    }
    appendData(text) {
        this.data += text;
    }
    insertData(start, text) {
        this.replaceData(start, 0, text);
    }
    deleteData(start, count) {
        this.replaceData(start, count, '');
    }
    replaceData(start, count, text) {
        this.data = this.data.slice(0, start) + text + this.data.slice(start + count);
    }
}
mixIn(nameClass(CharacterData).prototype, CHILD_MEMBERS);

export class Text extends CharacterData {
    constructor(text = '') {
        return createText(String(text));
    }
    get wholeText() {
        return this.data;
    }
    splitText(start) {
        const rest = createText(this.data.slice(start));
        this.data = this.data.slice(0, start);
        this.after(rest);
        return rest;
    }
}
Object.assign(nameClass(Text).prototype, {nodeType: 3, nodeName: '#text'});

export class Comment extends CharacterData {
    constructor(text = '') {
        return tree.create(COMMENT, 0, String(text));
    }
}
Object.assign(nameClass(Comment).prototype, {nodeType: 8, nodeName: '#comment'});

export class DocumentType extends Node {}
Object.assign(nameClass(DocumentType).prototype, {
    nodeType: 10,
    nodeName: 'html',
    name: 'html',
    publicId: '',
    systemId: '',
});

export class DocumentFragment extends Node {
    constructor() {
        return tree.create(FRAGMENT, 0, '');
    }
    getElementById(id) {
        return tree.byId(this, id);
    }
}
Object.assign(nameClass(DocumentFragment).prototype, {nodeType: 11, nodeName: '#document-fragment'});
mixIn(DocumentFragment.prototype, PARENT_MEMBERS);
