// What a click does, once the page's listeners have let it.
import {css, tree} from 'placard:host';

import {eventType} from '../dom/event_types.js';
import {CANCELABLE, dispatch, fire, trusted} from '../dom/events.js';
import {hooks} from '../dom/hooks.js';
import {queueTask} from '../dom/loop.js';
import {react, select, setFlag} from '../dom/mutation.js';
import {childWithTag, document, ELEMENT, hasAttribute, isConnected} from '../dom/page.js';
import {KIND, tell} from '../dom/protocol.js';
import {isWithinPage, navigate, resolve} from '../web/location.js';

import * as forms from './form.js';

const ACTIVE = 'a[href],area[href],button,input,select,textarea,label,summary';

export function activeAround(node) {
    return tree.isNode(node) && tree.kind(node) === ELEMENT ? css.closest(node, ACTIVE) : null;
}

function followLink(link, event) {
    const href = tree.attribute(link, 'href'),
        url = resolve(href);
    if (url === null || hasAttribute(link, 'download')) return;
    // The engine knows of frames, zones and pictures' maps.
    if (
        !isWithinPage(url) &&
        !url.startsWith('javascript:') &&
        isConnected(link) &&
        (event.isTrusted || hasAttribute(link, 'target'))
    )
        tell(KIND.ACTIVATE, [tree.number(link)]);
    else navigate(href);
}

function pressButton(button) {
    const form = forms.formOf(button),
        type = forms.typeOf(button);
    const named = attribute => tree.byId(document, tree.attribute(button, attribute) ?? '');
    const command =
        tree.attribute(button, 'command') ?? tree.attribute(button, 'popovertargetaction') ?? 'toggle';
    const target = named('popovertarget') ?? named('commandfor');
    const method =
        {'show-modal': 'showModal', close: 'close', 'request-close': 'close'}[command] ??
        command.replace(/-.*|$/, 'Popover');
    if (target) target[method]?.();
    else if (form && (type === 'submit' || type === 'image')) forms.submit(form, button);
    else if (form && type === 'reset') forms.reset(form);
}

function pressLabel(label, event) {
    const control = forms.controlOf(label);
    if (control && !tree.contains(control, event.target) && !tree.isDisabled(control))
        click(control, event.isTrusted ? event : null);
}

function activate(element, event) {
    const tag = tree.tag(element);
    if (tag === 'label') pressLabel(element, event);
    else if (
        tag === 'summary' &&
        childWithTag(tree.parent(element), 'summary') === element &&
        tree.tag(tree.parent(element)) === 'details'
    )
        tree.parent(element).toggleAttribute('open');
    else if (tag === 'select' || forms.takesText(element))
        event.isTrusted && tell(KIND.ACTIVATE, [tree.number(element)]);
    else if (tag === 'button' || tag === 'input') pressButton(element);
    else if (hasAttribute(element, 'href')) followLink(element, event);
}

// Listeners see the new tick, and may take it back.
function dispatchToTickable(input, target, event) {
    const group = forms.radioGroupOf(input),
        before = group.map(tree.isChecked),
        wasChecked = tree.isChecked(input);
    forms.setChecked(input, forms.typeOf(input) === 'radio' || !wasChecked);
    if (!dispatch(target, event))
        group.forEach((fellow, place) => forms.turn(fellow, 'checked', before[place]));
    else if (tree.isChecked(input) !== wasChecked && isConnected(input)) forms.announceChange(input);
}

export function dispatchClick(target, event) {
    const element = event.bubbles || activeAround(target) === target ? activeAround(target) : null;
    if (element && css.matches(element, ':disabled')) return true;
    if (element && forms.isTickable(element)) dispatchToTickable(element, target, event);
    else if (dispatch(target, event) && element) activate(element, event);
    return !event.defaultPrevented;
}

const beingClicked = new Set();

// `cause` is a visitor's event that has led to it, or is null.
function click(element, cause = null) {
    if (beingClicked.has(element)) return;
    const event = new (eventType('PointerEvent'))('click', {...cause, ...CANCELABLE, composed: true});
    beingClicked.add(element);
    dispatchClick(element, cause ? trusted(event) : event);
    beingClicked.delete(element);
}

hooks.click = element => click(element);

hooks.dispatchWithActivation = (target, event) =>
    event.type === 'click' && event instanceof eventType('MouseEvent')
        ? dispatchClick(target, event)
        : dispatch(target, event);

react('details', {
    changed(details, name, oldValue) {
        const isOpen = hasAttribute(details, 'open'),
            group = tree.attribute(details, 'name');
        if (name !== 'open' || isOpen === (oldValue !== null)) return;
        for (const other of isOpen && group ? select(tree.rootOf(details), 'details') : [])
            if (other !== details && tree.attribute(other, 'name') === group) setFlag(other, 'open', false);
        queueTask(() =>
            fire(
                details,
                'toggle',
                {oldState: isOpen ? 'closed' : 'open', newState: isOpen ? 'open' : 'closed'},
                eventType('ToggleEvent'),
            ),
        );
    },
});
