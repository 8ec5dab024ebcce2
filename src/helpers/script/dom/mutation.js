// Every change of the tree goes through here, so that elements and observers can react to it.
import {css, tree} from 'placard:host';

import {DOMException} from './errors.js';
import {document, ELEMENT, FRAGMENT, isConnected, page, TEXT} from './page.js';

// For a tag, any of connected(element), disconnected(element) and changed(element, name, oldValue).
const reactions = new Map();
const selectors = {connected: '', disconnected: ''};

export function react(tag, reaction) {
    reactions.set(tag, {...reactions.get(tag), ...reaction});
    for (const when in selectors)
        selectors[when] = [...reactions.keys()].filter(name => reactions.get(name)[when]).join();
}

// Set once a page has made a MutationObserver.
export const observing = {record: null};

export function select(scope, selector, most = Infinity) {
    const found = css.select(scope, selector, most);
    if (!found) throw new DOMException(`'${selector}' is not a valid selector`, 'SyntaxError');
    return found;
}

// Those among `root` and all inside it.
export function selectFrom(root, selector) {
    const inside = tree.firstElement(root) ? select(root, selector) : [];
    return css.matches(root, selector) ? [root, ...inside] : inside;
}

function reactors(root, when) {
    return selectors[when] && tree.kind(root) <= ELEMENT ? selectFrom(root, selectors[when]) : [];
}

function notify(elements, when) {
    for (const element of elements) reactions.get(tree.name(element))?.[when](element);
}

export function notifyLoaded() {
    notify(reactors(document, 'connected'), 'connected');
}

function noteChildren(target, addedNodes, removedNodes, previousSibling = null, nextSibling = null) {
    observing.record?.({type: 'childList', target, addedNodes, removedNodes, previousSibling, nextSibling});
    if (page.focused && !isConnected(page.focused)) page.focused = null;
}

export function remove(node) {
    const parent = tree.parent(node);
    if (!parent) return;
    const leaving = isConnected(node) ? reactors(node, 'disconnected') : [];
    const neighbours = observing.record ? [tree.previous(node), tree.next(node)] : [];
    tree.detach(node);
    noteChildren(parent, [], [node], ...neighbours);
    notify(leaving, 'disconnected');
}

function checkInsertion(parent, node, sibling) {
    if (tree.kind(parent) > ELEMENT || node === document || tree.contains(node, parent))
        throw new DOMException('The node cannot go there', 'HierarchyRequestError');
    if (sibling && tree.parent(sibling) !== parent)
        throw new DOMException(
            'The node before which to insert is not a child of this node',
            'NotFoundError',
        );
}

// Returns the nodes that have moved.
function move(parent, node, sibling) {
    const nodes = tree.kind(node) === FRAGMENT ? tree.children(node, false) : [node];
    for (const each of nodes) {
        remove(each);
        tree.insert(parent, each, sibling);
    }
    return nodes;
}

function connect(parent, nodes) {
    if (!isConnected(parent)) return;
    notify(
        nodes.flatMap(node => reactors(node, 'connected')),
        'connected',
    );
    // It may have been empty until now.
    if (tree.tag(parent) === 'script') notify([parent], 'connected');
}

export function insert(parent, node, sibling = null) {
    checkInsertion(parent, node, sibling);
    sibling = sibling === node ? tree.next(node) : sibling;
    const nodes = move(parent, node, sibling);
    if (nodes.length && observing.record) noteChildren(parent, nodes, [], tree.previous(nodes[0]), sibling);
    connect(parent, nodes);
    return node;
}

export function replaceAll(parent, node) {
    if (node) checkInsertion(parent, node, null);
    const removed = observing.record ? tree.children(parent, false) : [];
    const leaving = isConnected(parent)
        ? reactors(parent, 'disconnected').filter(each => each !== parent)
        : [];
    tree.clear(parent);
    const nodes = node ? move(parent, node, null) : [];
    if (nodes.length || removed.length || page.focused) noteChildren(parent, nodes, removed);
    notify(leaving, 'disconnected');
    connect(parent, nodes);
}

export function createText(text) {
    return tree.create(TEXT, 0, text);
}

export function replaceAllWithText(parent, text) {
    if (!text || observing.record || !tree.retext(parent, text))
        replaceAll(parent, text ? createText(text) : null);
}

export function setText(node, text) {
    observing.record?.({type: 'characterData', target: node, oldValue: tree.text(node)});
    tree.setText(node, text);
}

// null takes it away.
export function setAttribute(element, name, value) {
    const changed = reactions.get(tree.name(element))?.changed;
    const oldValue = changed || observing.record ? tree.attribute(element, name) : undefined;
    if (value === null && oldValue === null) return;
    tree.setAttribute(element, name, value);
    observing.record?.({type: 'attributes', target: element, attributeName: name, oldValue});
    changed?.(element, name, oldValue);
}

export function setFlag(element, name, isSet) {
    setAttribute(element, name, isSet ? '' : null);
}
