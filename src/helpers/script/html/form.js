// The state of controls, and sending a form. As in the engine, a tick is its attribute and whether that has been
// turned over.
import {css, system, tree} from 'placard:host';

import {words} from '../dom/define.js';
import {eventType} from '../dom/event_types.js';
import {BUBBLES, CANCELABLE, fire} from '../dom/events.js';
import {queueTask} from '../dom/loop.js';
import {react, select} from '../dom/mutation.js';
import {hasAttribute, isConnected} from '../dom/page.js';
import {ask, KIND, takers, tell} from '../dom/protocol.js';
import {navigate} from '../web/location.js';

const INPUT_TYPES = words(
    'text search password email url tel number date time datetime-local month week range hidden color file checkbox radio submit image reset button',
);
const FIXED_TYPES = words('hidden checkbox radio submit image reset button');
const IS_DIRTY = Symbol('is dirty'); // its tick no longer follows its attribute
const HAS_NEWS = Symbol('has news'); // a visitor has changed it, and `change` is still to be fired
export const CUSTOM_COMPLAINT = Symbol('custom complaint');
export const CONTROLS = 'input,button,select,textarea,output,fieldset';

export function typeOf(control) {
    const tag = tree.tag(control),
        type = tree.attribute(control, 'type')?.toLowerCase();
    if (tag === 'input') return INPUT_TYPES.includes(type) ? type : 'text';
    if (tag === 'select') return hasAttribute(control, 'multiple') ? 'select-multiple' : 'select-one';
    return tag !== 'button' ? tag : type === 'reset' || type === 'button' ? type : 'submit';
}

export function isTickable(control) {
    return typeOf(control) === 'checkbox' || typeOf(control) === 'radio';
}

export function takesText(control) {
    return (
        tree.tag(control) === 'textarea' ||
        (tree.tag(control) === 'input' && !FIXED_TYPES.includes(typeOf(control)))
    );
}

export function formOf(control) {
    const id = tree.attribute(control, 'form');
    return id === null ? css.closest(control, 'form') : tree.byId(tree.rootOf(control), id);
}

export function controlsOf(form) {
    return select(
        tree.knowsName('form') && hasAttribute(form, 'id') ? tree.rootOf(form) : form,
        CONTROLS,
    ).filter(control => formOf(control) === form);
}

export function controlOf(label) {
    const id = tree.attribute(label, 'for');
    return id === null
        ? (select(label, 'input:not([type=hidden]),button,select,textarea', 1)[0] ?? null)
        : tree.byId(tree.rootOf(label), id);
}

export function turn(element, attribute, isOn) {
    element[IS_DIRTY] = true;
    if ((hasAttribute(element, attribute) !== tree.isToggled(element)) !== isOn) tree.toggle(element, false);
}

export function radioGroupOf(radio) {
    const name = tree.attribute(radio, 'name');
    const isFellow = other =>
        typeOf(other) === 'radio' &&
        tree.attribute(other, 'name') === name &&
        formOf(other) === formOf(radio);
    return name && typeOf(radio) === 'radio' && tree.parent(radio)
        ? select(tree.rootOf(radio), 'input').filter(isFellow)
        : [radio];
}

export function setChecked(input, isChecked) {
    for (const fellow of isChecked ? radioGroupOf(input) : [input])
        turn(fellow, 'checked', isChecked && fellow === input);
}

function keepTick(attribute) {
    return (element, name, oldValue) => {
        if (name === attribute && element[IS_DIRTY] && (oldValue !== null) !== hasAttribute(element, name))
            tree.toggle(element, false);
    };
}
react('input', {changed: keepTick('checked')});
react('option', {changed: keepTick('selected')});

function sanitized(input, text) {
    const [least, most, step] = [
        ['min', '0'],
        ['max', '100'],
        ['step', '1'],
    ].map(([name, usual]) => parseFloat(tree.attribute(input, name) ?? usual));
    switch (typeOf(input)) {
        case 'range': {
            const wanted = Number.isNaN(parseFloat(text))
                ? (least + most) / 2
                : Math.max(least, Math.min(most, parseFloat(text)));
            return String(
                step > 0 ? Number((least + Math.round((wanted - least) / step) * step).toFixed(10)) : wanted,
            );
        }
        case 'number':
            return Number.isFinite(Number(text)) ? text.trim() : '';
        case 'color':
            return /^#[\da-f]{6}$/i.test(text) ? text.toLowerCase() : '#000000';
        default:
            return text.replace(/[\r\n]/g, '');
    }
}

function defaultValueOf(control) {
    return tree.tag(control) === 'textarea' ? tree.text(control) : (tree.attribute(control, 'value') ?? '');
}

export function valueOf(control) {
    if (!takesText(control)) return tree.attribute(control, 'value') ?? (isTickable(control) ? 'on' : '');
    const text = tree.value(control) ?? defaultValueOf(control);
    return tree.tag(control) === 'input' ? sanitized(control, text) : text;
}

export function setValue(control, text) {
    if (!takesText(control)) control.setAttribute('value', text);
    else if (text !== valueOf(control) || tree.value(control) !== text)
        tree.setValue(control, tree.tag(control) === 'input' ? sanitized(control, text) : text, false);
}

export function entriesOf(form, submitter) {
    return controlsOf(form).flatMap(control => {
        const name = tree.attribute(control, 'name'),
            type = typeOf(control);
        const isLeftOut =
            ['submit', 'image', 'reset', 'button', 'output', 'fieldset'].includes(type) &&
            control !== submitter;
        if (
            !name ||
            isLeftOut ||
            tree.isDisabled(control) ||
            (isTickable(control) && !tree.isChecked(control))
        )
            return [];
        return (tree.tag(control) === 'select' ? [...control.selectedOptions] : [control]).map(each => [
            name,
            each.value,
        ]);
    });
}

// Empty if it is valid.
export function complaintOf(control) {
    if (tree.isDisabled(control) || !isConnected(control) || control[CUSTOM_COMPLAINT])
        return control[CUSTOM_COMPLAINT] ?? '';
    const {
        numbers: [isValid],
        texts: [why],
    } = ask(KIND.VALIDITY, [tree.number(control)]);
    return isValid ? '' : why;
}

export function validate(controls, isShown) {
    const wrong = controls.filter(complaintOf);
    const first = wrong.filter(control => fire(control, 'invalid', {cancelable: true}))[0];
    if (isShown && first) tell(KIND.COMPLAIN, [tree.number(first)], [complaintOf(first)]);
    return !wrong.length;
}

export function send(form, submitter = null) {
    const setting = name =>
        (submitter && tree.attribute(submitter, 'form' + name)) ?? tree.attribute(form, name) ?? '';
    if (setting('method').toLowerCase() === 'dialog') css.closest(form, 'dialog')?.close(submitter?.value);
    else if (/^\s*javascript:/i.test(setting('action'))) navigate(setting('action'));
    else if (isConnected(form)) tell(KIND.SUBMIT, [tree.number(form), tree.number(submitter)]);
}

export function submit(form, submitter = null) {
    const isChecked =
        !hasAttribute(form, 'novalidate') && !(submitter && hasAttribute(submitter, 'formnovalidate'));
    if (
        (!isChecked || validate(controlsOf(form), true)) &&
        fire(form, 'submit', {...CANCELABLE, submitter}, eventType('SubmitEvent'))
    )
        send(form, submitter);
}

function restore(form) {
    for (const element of controlsOf(form).flatMap(control => [control, ...select(control, 'option')])) {
        element[IS_DIRTY] = element[HAS_NEWS] = false;
        if (tree.isToggled(element)) tree.toggle(element, false);
        if (tree.value(element) === null) continue;
        tree.setValue(element, defaultValueOf(element), false);
        system.flush();
        tree.setValue(element, null, true);
    }
}

export function reset(form) {
    if (fire(form, 'reset', CANCELABLE)) restore(form);
}

takers.RESET = ([number]) => tree.byNumber(number) && restore(tree.byNumber(number));

export function commit(control) {
    const hasNews = control[HAS_NEWS];
    control[HAS_NEWS] = false;
    if (hasNews) fire(control, 'change', BUBBLES);
}

export function announceChange(control) {
    fire(control, 'input', BUBBLES);
    fire(control, 'change', BUBBLES);
}

// With `isQuiet`, it is what the visitor had left in the page before its scripts began.
export function takeValue(control, text, isQuiet) {
    const before = valueOf(control),
        isTyped = !['range', 'date', 'time', 'color'].includes(typeOf(control));
    tree.setValue(control, text, true);
    if (isQuiet) return;
    control[HAS_NEWS] = true;
    const isLonger = text.length > before.length;
    fire(
        control,
        'input',
        {
            bubbles: true,
            inputType: isLonger ? 'insertText' : 'deleteContentBackward',
            data: isLonger ? text.at(-1) : null,
        },
        eventType('InputEvent'),
    );
    if (!isTyped) commit(control);
}

export function takeToggle(element, isToggled, isQuiet) {
    if (tree.isToggled(element) === isToggled) return;
    tree.toggle(element, true);
    element[IS_DIRTY] = true;
    const control = css.closest(element, 'select,input');
    if (tree.tag(element) === 'details') {
        tree.toggle(element, false);
        element.toggleAttribute('open');
    } else if (tree.tag(element) === 'dialog' && !isToggled) {
        fire(element, 'close');
    } else if (
        control &&
        !isQuiet &&
        !control[HAS_NEWS] &&
        (typeOf(control) !== 'radio' || tree.isChecked(control))
    ) {
        // One choice turns two options over.
        control[HAS_NEWS] = true;
        queueTask(() => (fire(control, 'input', BUBBLES), commit(control)));
    }
}
