// What Placard has said of the page, and how far it has loaded.
import {tree} from 'placard:host';

export const window = globalThis;
export const document = tree.byNumber(1);

export const page = {
    url: '',
    root: '', // the URL of the set's folder
    language: '',
    encoding: '',
    isQuirky: false,
    moves: false,
    prefersDark: false,
    grammars: [], // the texts of HTML's and of XML's
    width: 0,
    height: 0,
    zoom: 1,
    scrollX: 0,
    scrollY: 0,
    readyState: 'loading',
    currentScript: null,
    awaited: 0, // how many things the load event waits for
    focused: null,
    turns: 0,
};

export const ELEMENT = 1,
    TEXT = 2,
    COMMENT = 3,
    DOCTYPE = 4,
    FRAGMENT = 0; // as in tree.h
export const PLAIN = 0,
    SVG = 1,
    MATH = 2,
    XML = 3;

export function isConnected(node) {
    return tree.contains(document, node);
}

export function hasAttribute(element, name) {
    return tree.attribute(element, name) !== null;
}

export function childWithTag(parent, tag) {
    let child = parent && tree.firstElement(parent);
    while (child && tree.tag(child) !== tag) child = tree.nextElement(child);
    return child;
}

export function bodyOf(owner) {
    return childWithTag(tree.firstElement(owner), 'body');
}
