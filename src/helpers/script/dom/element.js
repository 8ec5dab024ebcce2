// What every element has, in any vocabulary.
import {css, system, tree} from 'placard:host';

import {Attr, attributesOf, datasetOf} from './attributes.js';
import {DOMTokenList, liveList} from './collections.js';
import {mixIn, nameClass, words} from './define.js';
import {DOMException} from './errors.js';
import {handlersFor} from './events.js';
import {BOX_MEMBERS} from './geometry.js';
import {hooks} from './hooks.js';
import {contentOf, innerMarkup, outerMarkup, parseFragment} from './markup.js';
import {createText, insert, replaceAll, replaceAllWithText, select, setAttribute} from './mutation.js';
import {CHILD_MEMBERS, escapeIdentifier, Node, PARENT_MEMBERS} from './node.js';
import {document, ELEMENT, PLAIN} from './page.js';
import {STYLE_MEMBERS} from './style.js';

export const NAMESPACES = [
    'http://www.w3.org/1999/xhtml',
    'http://www.w3.org/2000/svg',
    'http://www.w3.org/1998/Math/MathML',
    null,
];

export const HANDLERS =
    handlersFor(`abort animationend animationiteration animationstart beforeinput blur cancel canplay
    canplaythrough change click close contextmenu copy dblclick drag dragend dragover dragstart drop durationchange ended
    error focus input invalid keydown keypress keyup load loadeddata loadedmetadata loadstart mousedown mouseenter
    mouseleave mousemove mouseout mouseover mouseup paste pause play playing pointercancel pointerdown pointerenter
    pointerleave pointermove pointerout pointerover pointerup progress reset resize scroll seeked select selectstart
    submit timeupdate toggle transitionend transitionstart volumechange wheel`);

const CLASS_LIST = Symbol('class list'),
    DATASET = Symbol('dataset'),
    ATTRIBUTES = Symbol('attributes');

export function checkedName(name) {
    if (!/^[^\s/>=\0]+$/.test(name))
        throw new DOMException(`'${name}' is not a valid name`, 'InvalidCharacterError');
    return name;
}

function isHtml(element) {
    return tree.space(element) === PLAIN;
}

function attributeName(element, name) {
    name = String(name);
    const lower = name.toLowerCase();
    return lower === name || isHtml(element) ? lower : name;
}

// An attribute's namespace is known by its usual prefix.
function prefixed(namespace, name) {
    return namespace === 'http://www.w3.org/1999/xlink' && !name.includes(':') ? 'xlink:' + name : name;
}

function answered(result, selector) {
    if (result === undefined) throw new DOMException(`'${selector}' is not a valid selector`, 'SyntaxError');
    return result;
}

function insertAdjacent(element, where, makeNode) {
    const parent = tree.parent(element);
    const places = {
        beforebegin: [parent, element],
        afterbegin: [element, tree.first(element)],
        beforeend: [element, null],
        afterend: [parent, tree.next(element)],
    };
    const place = places[String(where).toLowerCase()];
    if (!place) throw new DOMException(`'${where}' is no position`, 'SyntaxError');
    return place[0] && insert(place[0], makeNode(place[0]), place[1]);
}

export const FINDING_MEMBERS = {
    getElementsByTagName(name) {
        const isAny = name === '*',
            lower = String(name).toLowerCase();
        const isOwn = element => isAny || tree.name(element).toLowerCase() === lower;
        return liveList(() =>
            /^[a-z][a-z\d-]*$/.test(name) ? select(this, name) : select(this, '*').filter(isOwn),
        );
    },
    getElementsByTagNameNS(_, name) {
        return liveList(() =>
            select(this, '*').filter(element => name === '*' || element.localName === name),
        );
    },
    getElementsByClassName(names) {
        const selector = words(String(names))
            .map(name => '.' + escapeIdentifier(name))
            .join('');
        return liveList(() => (selector ? select(this, selector) : []));
    },
};

export class Element extends Node {
    get namespaceURI() {
        return NAMESPACES[tree.space(this)];
    }
    get localName() {
        return isHtml(this) ? tree.name(this) : tree.name(this).replace(/.*:/, '');
    }
    get tagName() {
        return isHtml(this) ? tree.name(this).toUpperCase() : tree.name(this);
    }
    get nodeName() {
        return this.tagName;
    }
    get id() {
        return tree.attribute(this, 'id') ?? '';
    }
    set id(text) {
        setAttribute(this, 'id', String(text));
    }
    get className() {
        return tree.attribute(this, 'class') ?? '';
    }
    set className(text) {
        setAttribute(this, 'class', String(text));
    }
    get classList() {
        return (this[CLASS_LIST] ??= new DOMTokenList(this, 'class'));
    }
    set classList(text) {
        this.classList.value = text;
    }
    get dataset() {
        return (this[DATASET] ??= datasetOf(this));
    }
    get attributes() {
        return (this[ATTRIBUTES] ??= attributesOf(this));
    }

    getAttribute(name) {
        return tree.attribute(this, attributeName(this, name));
    }
    hasAttribute(name) {
        return this.getAttribute(name) !== null;
    }
    setAttribute(name, value) {
        setAttribute(this, checkedName(attributeName(this, name)), String(value));
    }
    removeAttribute(name) {
        setAttribute(this, attributeName(this, name), null);
    }
    toggleAttribute(name, isWanted = !this.hasAttribute(name)) {
        if (this.hasAttribute(name) !== !!isWanted)
            setAttribute(this, checkedName(attributeName(this, name)), isWanted ? '' : null);
        return !!isWanted;
    }
    getAttributeNS(namespace, name) {
        return tree.attribute(this, prefixed(namespace, name));
    }
    hasAttributeNS(namespace, name) {
        return this.getAttributeNS(namespace, name) !== null;
    }
    setAttributeNS(namespace, name, value) {
        setAttribute(this, checkedName(prefixed(namespace, name)), String(value));
    }
    removeAttributeNS(namespace, name) {
        setAttribute(this, prefixed(namespace, name), null);
    }
    getAttributeNames() {
        return tree.attributeNames(this);
    }
    hasAttributes() {
        return tree.attributeNames(this).length > 0;
    }
    getAttributeNode(name) {
        return this.hasAttribute(name) ? new Attr(attributeName(this, name), this) : null;
    }
    setAttributeNode(attribute) {
        this.setAttribute(attribute.name, attribute.value);
        attribute.ownerElement = this;
    }
    removeAttributeNode(attribute) {
        this.removeAttribute(attribute.name);
    }

    matches(selector) {
        return answered(css.matches(this, selector), selector);
    }
    webkitMatchesSelector(selector) {
        return this.matches(selector);
    }
    closest(selector) {
        return answered(css.closest(this, selector), selector);
    }

    get innerHTML() {
        return innerMarkup(this);
    }
    set innerHTML(markup) {
        markup = markup === null ? '' : String(markup);
        if (/[<&\r\0]/.test(markup)) replaceAll(contentOf(this), parseFragment(this, markup));
        else replaceAllWithText(contentOf(this), markup);
    }
    get outerHTML() {
        return outerMarkup(this);
    }
    set outerHTML(markup) {
        if (tree.parent(this)) this.replaceWith(parseFragment(tree.parent(this), String(markup)));
    }
    insertAdjacentHTML(where, markup) {
        insertAdjacent(this, where, parent => parseFragment(parent, String(markup)));
    }
    insertAdjacentText(where, text) {
        insertAdjacent(this, where, () => createText(String(text)));
    }
    insertAdjacentElement(where, element) {
        return insertAdjacent(this, where, () => element);
    }

    focus(options = undefined) {
        hooks.focus(this, options);
    }
    blur() {
        hooks.blur(this);
    }
    setPointerCapture() {
        hooks.capturePointer(this);
    }
    releasePointerCapture() {
        hooks.capturePointer(null);
    }
    hasPointerCapture() {
        return hooks.capturingElement() === this;
    }
    animate(keyframes, options) {
        return system.require('animations.js').animate(this, keyframes, options);
    }
    getAnimations() {
        return system.require('animations.js').animationsOf(this);
    }

    // A kiosk is on the whole screen already.
    requestFullscreen() {
        return hooks.enterFullscreen(this);
    }
    webkitRequestFullscreen() {
        hooks.enterFullscreen(this);
    }
}
Object.assign(nameClass(Element).prototype, {nodeType: 1, prefix: null, shadowRoot: null});
for (const members of [PARENT_MEMBERS, CHILD_MEMBERS, FINDING_MEMBERS, BOX_MEMBERS, STYLE_MEMBERS])
    mixIn(Element.prototype, members);
Object.defineProperties(Element.prototype, HANDLERS);

export function createElement(name, space = PLAIN) {
    return hooks.upgraded(tree.create(ELEMENT, space, checkedName(name)));
}

export function rootElement() {
    return tree.firstElement(document);
}
