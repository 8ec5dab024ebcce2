// <dialog> and popovers. To the engine, one that has been turned over lies on top of the page.
import {tree} from 'placard:host';

import {eventType} from '../dom/event_types.js';
import {fire} from '../dom/events.js';
import {queueTask} from '../dom/loop.js';
import {select, setFlag} from '../dom/mutation.js';
import {hasAttribute} from '../dom/page.js';

export function togglePopover(element, isWanted = !tree.isToggled(element)) {
    const [oldState, newState] = isWanted ? ['closed', 'open'] : ['open', 'closed'];
    if (tree.isToggled(element) !== !!isWanted) {
        tree.toggle(element, false);
        queueTask(() => fire(element, 'toggle', {oldState, newState}, eventType('ToggleEvent')));
    }
    return !!isWanted;
}

export const Dialog = {
    returnValue: '',
    get open() {
        return hasAttribute(this, 'open') !== tree.isToggled(this);
    },
    set open(isOpen) {
        if (tree.isToggled(this) && !isOpen) tree.toggle(this, false);
        setFlag(this, 'open', isOpen && !tree.isToggled(this));
    },
    show() {
        this.open = true;
    },
    showModal() {
        if (!this.open) tree.toggle(this, false);
        select(this, '[autofocus]', 1)[0]?.focus();
    },
    close(value = this.returnValue) {
        if (!this.open) return;
        Object.assign(this, {open: false, returnValue: String(value)});
        queueTask(() => fire(this, 'close'));
    },
};
