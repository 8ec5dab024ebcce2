// Tables' rows and cells.
import {tree} from 'placard:host';

import {liveList} from '../dom/collections.js';
import {createElement} from '../dom/element.js';
import {DOMException} from '../dom/errors.js';
import {insert, remove} from '../dom/mutation.js';
import {childWithTag} from '../dom/page.js';

function childrenOf(parent, ...tags) {
    return parent ? tree.children(parent, true).filter(child => tags.includes(tree.tag(child))) : [];
}

function rowsOf(table) {
    const parts = [
        ...childrenOf(table, 'thead'),
        ...childrenOf(table, 'tbody', 'tr'),
        ...childrenOf(table, 'tfoot'),
    ];
    return parts.flatMap(part => (tree.tag(part) === 'tr' ? [part] : childrenOf(part, 'tr')));
}

function check(index, most) {
    if (index < -1 || index > most)
        throw new DOMException(`The index ${index} is out of range`, 'IndexSizeError');
}

function insertAt(items, index, tag, findParent) {
    check(index, items.length);
    const sibling = items[index] ?? null,
        neighbour = sibling ?? items.at(-1);
    return insert(neighbour ? tree.parent(neighbour) : findParent(), createElement(tag), sibling);
}

function deleteAt(items, index) {
    check(index, items.length - 1);
    if (items.length) remove(items.at(index));
}

export const Table = {
    get rows() {
        return liveList(() => rowsOf(this));
    },
    get tBodies() {
        return liveList(() => childrenOf(this, 'tbody'));
    },
    get tHead() {
        return childWithTag(this, 'thead');
    },
    get tFoot() {
        return childWithTag(this, 'tfoot');
    },
    get caption() {
        return childWithTag(this, 'caption');
    },
    createCaption() {
        return this.caption ?? insert(this, createElement('caption'), tree.first(this));
    },
    createTHead() {
        return (
            this.tHead ?? insert(this, createElement('thead'), childrenOf(this, 'tbody', 'tr', 'tfoot')[0])
        );
    },
    createTBody() {
        return insert(this, createElement('tbody'), this.tFoot);
    },
    createTFoot() {
        return this.tFoot ?? insert(this, createElement('tfoot'));
    },
    insertRow(index = -1) {
        return insertAt(
            rowsOf(this),
            index,
            'tr',
            () => childrenOf(this, 'tbody').at(-1) ?? this.createTBody(),
        );
    },
    deleteRow(index) {
        deleteAt(rowsOf(this), index);
    },
};

export const TableSection = {
    get rows() {
        return liveList(() => childrenOf(this, 'tr'));
    },
    insertRow(index = -1) {
        return insertAt(childrenOf(this, 'tr'), index, 'tr', () => this);
    },
    deleteRow(index) {
        deleteAt(childrenOf(this, 'tr'), index);
    },
};

export const TableRow = {
    get cells() {
        return liveList(() => childrenOf(this, 'td', 'th'));
    },
    get rowIndex() {
        return rowsOf(this.closest('table')).indexOf(this);
    },
    get sectionRowIndex() {
        return childrenOf(tree.parent(this), 'tr').indexOf(this);
    },
    insertCell(index = -1) {
        return insertAt(childrenOf(this, 'td', 'th'), index, 'td', () => this);
    },
    deleteCell(index) {
        deleteAt(childrenOf(this, 'td', 'th'), index);
    },
};

export const TableCell = {
    get cellIndex() {
        return childrenOf(tree.parent(this), 'td', 'th').indexOf(this);
    },
};
