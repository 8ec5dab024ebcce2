// The document, and those that a script makes beside it.
import {system, tree} from 'placard:host';

import {Attr} from '../dom/attributes.js';
import {isNamed, liveList, NodeList, staticList} from '../dom/collections.js';
import {mixIn, nameClass, words} from '../dom/define.js';
import {createElement, FINDING_MEMBERS, HANDLERS, NAMESPACES} from '../dom/element.js';
import {DOMException} from '../dom/errors.js';
import {EVENT_TYPE_NAMES, eventType} from '../dom/event_types.js';
import {BUBBLES, fire, handlersFor} from '../dom/events.js';
import {scrollingElement} from '../dom/geometry.js';
import {hooks} from '../dom/hooks.js';
import {queueTask} from '../dom/loop.js';
import {createFragment, outerMarkup, parseDocument} from '../dom/markup.js';
import {createText, insert, remove, select} from '../dom/mutation.js';
import {Comment, Node, PARENT_MEMBERS} from '../dom/node.js';
import {bodyOf, childWithTag, DOCTYPE, document, page, PLAIN, window, XML} from '../dom/page.js';
import {ask, KIND} from '../dom/protocol.js';
import {location} from '../web/location.js';
import {readCookies, writeCookie} from '../web/storage.js';

import {closeDocument, write} from './scripts.js';

const IS_XML = Symbol('is XML');
const traversal = () => system.require('traversal.js');
let fullscreenElement = null;

hooks.enterFullscreen = async element => {
    const target = element ?? fullscreenElement;
    fullscreenElement = element;
    queueTask(() => target && fire(target, 'fullscreenchange', BUBBLES));
};

const LOADED = {
    status: 'loaded',
    get ready() {
        return Promise.resolve(this);
    },
    load: async () => [],
    check: () => true,
    add() {},
    forEach() {},
    addEventListener() {},
};

export class Document extends Node {
    get ownerDocument() {
        return null;
    }
    get textContent() {
        return null;
    }
    set textContent(_) {}
    get documentElement() {
        return tree.firstElement(this);
    }
    get doctype() {
        return tree.children(this, false).find(node => tree.kind(node) === DOCTYPE) ?? null;
    }
    get head() {
        return childWithTag(tree.firstElement(this), 'head');
    }
    get body() {
        return bodyOf(this);
    }
    set body(element) {
        this.body.replaceWith(element);
    }
    get title() {
        return words(select(this, 'title', 1)[0]?.textContent ?? '').join(' ');
    }
    set title(text) {
        (select(this, 'title', 1)[0] ?? insert(this.head, createElement('title'))).textContent = text;
    }
    get dir() {
        return this.documentElement.dir;
    }
    set dir(text) {
        this.documentElement.dir = text;
    }
    get bgColor() {
        return this.body.bgColor;
    }
    set bgColor(color) {
        this.body.bgColor = color;
    }

    get URL() {
        return page.url;
    }
    get documentURI() {
        return page.url;
    }
    get domain() {
        return location.hostname;
    }
    get location() {
        return this === document ? location : null;
    }
    set location(url) {
        location.href = url;
    }
    get defaultView() {
        return this === document ? window : null;
    }
    get readyState() {
        return page.readyState;
    }
    get currentScript() {
        return page.currentScript;
    }
    get compatMode() {
        return page.isQuirky ? 'BackCompat' : 'CSS1Compat';
    }
    get characterSet() {
        return page.encoding.toUpperCase();
    }
    get cookie() {
        return readCookies();
    }
    set cookie(text) {
        writeCookie(String(text));
    }
    get activeElement() {
        return page.focused ?? this.body;
    }
    get scrollingElement() {
        return scrollingElement();
    }
    get fullscreenElement() {
        return fullscreenElement;
    }
    exitFullscreen() {
        return hooks.enterFullscreen(null);
    }
    hasFocus() {
        return true;
    }

    get forms() {
        return liveList(() => select(this, 'form'));
    }
    get images() {
        return liveList(() => select(this, 'img'));
    }
    get links() {
        return liveList(() => select(this, 'a[href],area[href]'));
    }
    get scripts() {
        return scriptsSoFar(this);
    }
    get styleSheets() {
        return staticList(
            select(this, 'style,link[rel~=stylesheet]')
                .map(element => element.sheet)
                .filter(sheet => sheet),
        );
    }
    getElementById(id) {
        return tree.byId(this, id);
    }
    getElementsByName(name) {
        return liveList(
            () => select(this, '[name]').filter(element => tree.attribute(element, 'name') === String(name)),
            NodeList,
        );
    }
    elementFromPoint(x, y) {
        return x < 0 || y < 0 || x >= page.width || y >= page.height
            ? null
            : tree.byNumber(ask(KIND.HIT, [x, y]).numbers[0]);
    }
    elementsFromPoint(x, y) {
        const all = [];
        for (let element = this.elementFromPoint(x, y); element; element = element.parentElement)
            all.push(element);
        return all;
    }

    createElement(name) {
        return this[IS_XML] ? createElement(String(name), XML) : createElement(String(name).toLowerCase());
    }
    createElementNS(namespace, name) {
        return createElement(String(name).replace(/.*:/, ''), Math.max(PLAIN, NAMESPACES.indexOf(namespace)));
    }
    createTextNode(text) {
        return createText(String(text));
    }
    createComment(text) {
        return new Comment(String(text));
    }
    createDocumentFragment() {
        return createFragment();
    }
    createAttribute(name) {
        return new Attr(String(name).toLowerCase());
    }
    createRange() {
        return new (traversal().Range)();
    }
    createTreeWalker(...how) {
        return new (traversal().TreeWalker)(...how);
    }
    createNodeIterator(...how) {
        return new (traversal().NodeIterator)(...how);
    }
    getSelection() {
        return traversal().selection;
    }
    createEvent(kind) {
        const wanted = String(kind)
            .toLowerCase()
            .replace(/^html|s$/g, '');
        const name = ['Event', ...EVENT_TYPE_NAMES].find(
            each => each.toLowerCase() === wanted && each !== 'TouchEvent',
        );
        if (!name) throw new DOMException(`The event type '${kind}' is not supported`, 'NotSupportedError');
        return new (eventType(name))('');
    }
    importNode(node, isDeep = false) {
        return node.cloneNode(isDeep);
    }
    adoptNode(node) {
        return remove(node), node;
    }

    open() {
        return this;
    }
    close() {
        closeDocument();
    }
    write(...pieces) {
        write(pieces.join(''));
    }
    writeln(...pieces) {
        write(pieces.join('') + '\n');
    }
    execCommand() {
        return false;
    }
}
Object.assign(nameClass(Document, 'HTMLDocument').prototype, {
    nodeType: 9,
    nodeName: '#document',
    contentType: 'text/html',
    referrer: '',
    hidden: false,
    visibilityState: 'visible',
    fullscreenEnabled: true,
    designMode: 'off',
    fonts: LOADED,
    implementation: {
        hasFeature: () => true,
        createHTMLDocument: (title = '') =>
            Object.assign(documentOf('<!doctype html>', false), title ? {title} : {}),
        createDocument: (_, name) => documentOf(name ? `<${name}/>` : '', true),
    },
});
mixIn(Document.prototype, PARENT_MEMBERS);
mixIn(Document.prototype, FINDING_MEMBERS);
Object.defineProperties(Document.prototype, {
    ...HANDLERS,
    ...handlersFor('readystatechange visibilitychange fullscreenchange'),
});

// Pages take the last script for the one that is running.
function scriptsSoFar(owner) {
    const all = select(owner, 'script');
    const end = page.readyState === 'loading' ? all.indexOf(page.currentScript) + 1 : 0;
    return staticList(end ? all.slice(0, end) : all);
}

export function namedElement(name, selector) {
    return tree.knowsName('name')
        ? select(document, selector).find(element => isNamed(element, name))
        : undefined;
}

Document.prototype.getElementsByTagName = function (name) {
    return name === 'script' && page.readyState === 'loading'
        ? scriptsSoFar(this)
        : FINDING_MEMBERS.getElementsByTagName.call(this, name);
};

Object.setPrototypeOf(
    Document.prototype,
    system.finder(
        name => (name in Node.prototype ? undefined : namedElement(name, ':is(form,img,iframe)[name]')),
        Node.prototype,
    ),
);
Object.setPrototypeOf(document, Document.prototype);

function documentOf(markup, isXml) {
    return Object.assign(Object.setPrototypeOf(parseDocument(markup, isXml), Document.prototype), {
        [IS_XML]: isXml,
    });
}

export class DOMParser {
    parseFromString(markup, type) {
        return documentOf(String(markup), type !== 'text/html');
    }
}

export class XMLSerializer {
    serializeToString(node) {
        return outerMarkup(node);
    }
}
