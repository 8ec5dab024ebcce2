// TreeWalker, and as much of Range and Selection as pages use where nothing can be selected.
import {tree} from 'placard:host';

import {rectOf} from './geometry.js';
import {parseFragment} from './markup.js';
import {bodyOf, document, ELEMENT} from './page.js';

export const NodeFilter = {
    FILTER_ACCEPT: 1,
    FILTER_REJECT: 2,
    FILTER_SKIP: 3,
    SHOW_ALL: 0xffffffff,
    SHOW_ELEMENT: 1,
    SHOW_TEXT: 4,
    SHOW_COMMENT: 128,
};

function verdictOn(walker, node) {
    const {filter} = walker;
    if (!((walker.whatToShow >> (node.nodeType - 1)) & 1)) return NodeFilter.FILTER_SKIP;
    return !filter
        ? NodeFilter.FILTER_ACCEPT
        : Number(typeof filter === 'function' ? filter(node) : filter.acceptNode(node));
}

function after(node, root) {
    while (node && node !== root && !tree.next(node)) node = tree.parent(node);
    return node && node !== root ? tree.next(node) : null;
}

// Moves to the first that is accepted among `node` and those that `step` leads to.
function seek(walker, node, step) {
    for (let verdict; node; node = step(node, verdict))
        if ((verdict = verdictOn(walker, node)) === NodeFilter.FILTER_ACCEPT)
            return (walker.currentNode = node);
    return null;
}

export class TreeWalker {
    constructor(root, whatToShow = NodeFilter.SHOW_ALL, filter = null) {
        Object.assign(this, {root, whatToShow, filter, currentNode: root});
    }
    nextNode() {
        const step = (node, verdict) =>
            (verdict !== NodeFilter.FILTER_REJECT && tree.first(node)) || after(node, this.root);
        return seek(this, step(this.currentNode), step);
    }
    parentNode() {
        const step = node => (node === this.root ? null : tree.parent(node));
        return seek(this, step(this.currentNode), step);
    }
    firstChild() {
        return seek(this, tree.first(this.currentNode), tree.next);
    }
    lastChild() {
        return seek(this, tree.last(this.currentNode), tree.previous);
    }
    nextSibling() {
        return seek(this, tree.next(this.currentNode), tree.next);
    }
    previousSibling() {
        return seek(this, tree.previous(this.currentNode), tree.previous);
    }
}

export class NodeIterator extends TreeWalker {
    #hasBegun = false;
    nextNode() {
        const isFirst = !this.#hasBegun;
        this.#hasBegun = true;
        return (isFirst && seek(this, this.root, () => null)) || super.nextNode();
    }
}

export class Range {
    startContainer = document;
    setStart(node) {
        this.startContainer = node;
    }
    setEnd() {}
    collapse() {}
    selectNode(node) {
        this.startContainer = node;
    }
    selectNodeContents(node) {
        this.startContainer = node;
    }
    createContextualFragment(markup) {
        return parseFragment(
            tree.kind(this.startContainer) === ELEMENT ? this.startContainer : bodyOf(document),
            markup,
            true,
        );
    }
    getBoundingClientRect() {
        const node = this.startContainer;
        return rectOf(tree.kind(node) === ELEMENT ? node : (tree.parent(node) ?? node));
    }
    getClientRects() {
        return [this.getBoundingClientRect()];
    }
}

export const selection = {
    rangeCount: 0,
    isCollapsed: true,
    type: 'None',
    anchorNode: null,
    focusNode: null,
    removeAllRanges() {},
    empty() {},
    addRange() {},
    toString: () => '',
};
