// Builds the page. Strings become text nodes, so nothing that a file or a screen says can be markup.
import {refresh} from './state.js';
import {t} from './words.js';

const present = children => children.flat(2).filter(Boolean);

// h("p.fault", {id: "x"}, "text"): the attributes may be left out, and those named on… are listeners.
export function h(selector, ...children) {
    const [tag, ...classes] = selector.split('.');
    const element = document.createElement(tag);
    element.classList.add(...classes);
    const attributes = children[0]?.constructor === Object ? children.shift() : {};
    for (const [name, value] of Object.entries(attributes)) {
        if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
        else if (value !== false && value !== undefined)
            element.setAttribute(name, value === true ? '' : value);
    }
    element.append(...present(children));
    return element;
}

// Leaves what is there if it is the same, so that the focus and a screen reader's place stay.
export function fill(element, ...children) {
    const fresh = h('div', ...children);
    if (fresh.innerHTML !== element.innerHTML) element.replaceChildren(...fresh.childNodes);
}

export function tell(text, isFault) {
    const message = h(isFault ? 'p.fault' : 'p', text);
    const place = document.querySelector('dialog[open] form');
    place?.querySelector(':scope > .fault')?.remove();
    if (place) place.prepend(message);
    else document.getElementById('messages').replaceChildren(message);
    setTimeout(() => message.remove(), isFault ? 15000 : 4000);
}

// Marks `control` as busy while `action` runs, and tells what went wrong. Returns whether it succeeded.
export async function attempt(control, action) {
    if (control.ariaBusy) return false;
    control.ariaBusy = true;
    try {
        await action();
        return true;
    } catch (error) {
        tell(error.message, true);
        return false;
    } finally {
        await refresh();
        control.ariaBusy = null;
    }
}

export function button(label, action, kind = '') {
    return h(
        `button${kind}`,
        {type: 'button', onclick: event => attempt(event.currentTarget, action)},
        label,
    );
}

export const field = (label, attributes) => h('label', label, h('input', {dir: 'auto', ...attributes}));

// `action` gets the fields' values by name.
export function form(action, ...children) {
    const onsubmit = event => {
        event.preventDefault();
        const values = Object.fromEntries(new FormData(event.target, event.submitter));
        attempt(event.submitter ?? event.target, () => action(values, event.target));
    };
    return h('form', {onsubmit}, ...children);
}

export const section = (title, ...children) => h('section', h('h2', title), ...children);

export const item = (name, detail, ...buttons) =>
    h('li', h('div.about', h('bdi', name), h('small', detail)), h('div.row', buttons));

// With `confirm` as [label, action], it stays open until that has succeeded.
export function openDialog(title, children, confirm) {
    const close = h(
        'button',
        {type: 'button', onclick: () => dialog.close()},
        confirm ? t('Cancel') : t('Close'),
    );
    const submit = async values => {
        await confirm?.[1](values);
        if (confirm) dialog.close();
    };
    const buttons = h('div.row', close, confirm && h('button.first', confirm[0]));
    const content = form(submit, h('h2', title), children, buttons);
    const dialog = h('dialog', {'aria-label': title, onclose: () => dialog.remove()}, content);
    document.body.append(dialog);
    dialog.showModal();
}

// A picture of a screen, or the reason why there is none.
export function showPicture(display, response) {
    return response
        .then(async answer => {
            const picture = h('img', {alt: t('Screen'), src: URL.createObjectURL(await answer.blob())});
            await picture.decode();
            URL.revokeObjectURL(picture.src);
            display.replaceChildren(picture);
        })
        .catch(error => fill(display, h('p', error.message)));
}
