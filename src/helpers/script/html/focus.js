// Which element has the focus, whether a script or the visitor gave it.
import {css, tree} from 'placard:host';

import {eventType} from '../dom/event_types.js';
import {fire} from '../dom/events.js';
import {geometryOf, HAS_BOX} from '../dom/geometry.js';
import {hooks} from '../dom/hooks.js';
import {page} from '../dom/page.js';
import {KIND, takers, tell} from '../dom/protocol.js';
import {noteAttention} from '../web/location.js';

import {commit} from './form.js';

export const FOCUSABLE =
    'a[href],area[href],summary,[tabindex],:is(input,button,select,textarea):enabled:not([type=hidden])';

hooks.isFocusable = element => css.matches(element, FOCUSABLE);

function announce(element, types, relatedTarget) {
    types.forEach((type, place) =>
        fire(element, type, {bubbles: place > 0, relatedTarget}, eventType('FocusEvent')),
    );
}

// Placard is not told.
export function moveFocus(element) {
    const old = page.focused;
    if (old === element) return;
    page.focused = null;
    noteAttention();
    if (old) {
        commit(old);
        announce(old, ['blur', 'focusout'], element);
    }
    if (!element || page.focused) return;
    page.focused = element;
    noteAttention();
    announce(element, ['focus', 'focusin'], old);
}

// Only what a touch has just brought about may bring the keyboard.
export const gesture = {turn: -1};

export function giveFocus(element, bringsKeyboard = false) {
    moveFocus(element);
    tell(KIND.FOCUS, [tree.number(page.focused), bringsKeyboard]);
}

hooks.focus = element => {
    if (element !== page.focused && hooks.isFocusable(element) && geometryOf(element)[HAS_BOX])
        giveFocus(element, gesture.turn === page.turns);
};

hooks.blur = element => element === page.focused && giveFocus(null);

takers.FOCUS = ([number]) => moveFocus(tree.byNumber(number));
