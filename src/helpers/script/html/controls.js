// The members of forms and their controls.
import {tree} from 'placard:host';

import {isIndex, isNamed, liveList, NodeList, staticList} from '../dom/collections.js';
import {nameClass} from '../dom/define.js';
import {select} from '../dom/mutation.js';
import {hasAttribute} from '../dom/page.js';

import * as forms from './form.js';

function validityOf(control) {
    const {value = ''} = control,
        customError = !!control[forms.CUSTOM_COMPLAINT],
        valid = !forms.complaintOf(control);
    const isWrong = !valid && !customError,
        isEmpty = forms.isTickable(control) || !value;
    const beyond = (name, sign) =>
        isWrong &&
        !isEmpty &&
        hasAttribute(control, name) &&
        sign * (Number(value) - Number(control[name])) > 0;
    const faults = {
        valueMissing: isWrong && isEmpty,
        rangeUnderflow: beyond('min', -1),
        rangeOverflow: beyond('max', 1),
        tooShort: isWrong && !isEmpty && value.length < control.minLength,
        patternMismatch: isWrong && !isEmpty && hasAttribute(control, 'pattern'),
    };
    return {
        valid,
        customError,
        ...faults,
        typeMismatch: isWrong && !Object.values(faults).includes(true),
        tooLong: false,
        stepMismatch: false,
        badInput: false,
    };
}

export const CONTROL = {
    get type() {
        return forms.typeOf(this);
    },
    set type(text) {
        this.setAttribute('type', text);
    },
    get form() {
        return forms.formOf(this);
    },
    get labels() {
        return staticList(
            select(tree.rootOf(this), 'label').filter(label => forms.controlOf(label) === this),
        );
    },
    get willValidate() {
        return !tree.isDisabled(this);
    },
    get validity() {
        return validityOf(this);
    },
    get validationMessage() {
        return forms.complaintOf(this);
    },
    setCustomValidity(text) {
        this[forms.CUSTOM_COMPLAINT] = String(text);
    },
    checkValidity() {
        return forms.validate([this], false);
    },
    reportValidity() {
        return forms.validate([this], true);
    },
};

// The caret is the engine's, which keeps it after a text that a script has set.
const FIELD = {
    get value() {
        return forms.valueOf(this);
    },
    set value(text) {
        forms.setValue(this, text === null ? '' : String(text));
    },
    get selectionStart() {
        return this.value.length;
    },
    set selectionStart(_) {},
    get selectionEnd() {
        return this.value.length;
    },
    set selectionEnd(_) {},
    select() {},
    setSelectionRange() {},
    setRangeText(text, start = this.selectionStart, end = this.selectionEnd) {
        this.value = this.value.slice(0, start) + text + this.value.slice(end);
    },
};

function step(input, count) {
    const [least, most] = [parseFloat(input.min || '-Infinity'), parseFloat(input.max || 'Infinity')];
    input.value = Number(
        Math.max(least, Math.min(most, Number(input.value) + count * (Number(input.step) || 1))).toFixed(10),
    );
}

export const Input = [
    CONTROL,
    FIELD,
    {
        indeterminate: false,
        get files() {
            return this.type === 'file' ? [] : null;
        },
        get checked() {
            return tree.isChecked(this);
        },
        set checked(isChecked) {
            forms.setChecked(this, !!isChecked);
        },
        get valueAsNumber() {
            return this.type === 'date' ? Date.parse(this.value) : parseFloat(this.value);
        },
        set valueAsNumber(number) {
            this.value = this.type === 'date' ? new Date(number).toISOString().slice(0, 10) : number;
        },
        get valueAsDate() {
            return this.value ? new Date(this.value) : null;
        },
        set valueAsDate(date) {
            this.value = date?.toISOString().slice(0, 10) ?? '';
        },
        stepUp(count = 1) {
            step(this, count);
        },
        stepDown(count = 1) {
            step(this, -count);
        },
    },
];

const TEXT_VALUE = {
    get defaultValue() {
        return tree.text(this);
    },
    set defaultValue(text) {
        this.textContent = text;
    },
};

export const TextArea = [CONTROL, FIELD, TEXT_VALUE],
    Button = CONTROL;

export const Output = [
    CONTROL,
    {
        get value() {
            return tree.text(this);
        },
        set value(text) {
            this.textContent = text;
        },
    },
];

export const FieldSet = [
    CONTROL,
    {
        get elements() {
            return liveList(() => select(this, forms.CONTROLS));
        },
    },
];

export const Label = {
    get control() {
        return forms.controlOf(this);
    },
    get form() {
        return this.control && forms.formOf(this.control);
    },
};

class RadioNodeList extends NodeList {
    get value() {
        return [...this].find(radio => radio.checked)?.value ?? '';
    }
    set value(text) {
        this.forEach(radio => (radio.checked ||= radio.value === String(text)));
    }
}
nameClass(RadioNodeList);

export function itemOfForm(form, key) {
    const mayBeThere = isIndex(key) || select(form, '[name],[id]').some(element => isNamed(element, key));
    const found = !mayBeThere
        ? []
        : forms
              .controlsOf(form)
              .filter((control, place) => (isIndex(key) ? place === Number(key) : isNamed(control, key)));
    return found.length > 1 ? staticList(found, RadioNodeList) : (found[0] ?? null);
}

export const Form = {
    get method() {
        return /^(post|dialog)$/i.exec(tree.attribute(this, 'method'))?.[0].toLowerCase() ?? 'get';
    },
    set method(text) {
        this.setAttribute('method', text);
    },
    get elements() {
        return Object.assign(
            liveList(() => forms.controlsOf(this)),
            {namedItem: name => itemOfForm(this, name)},
        );
    },
    get length() {
        return forms.controlsOf(this).length;
    },
    [Symbol.iterator]() {
        return forms.controlsOf(this).values();
    },
    submit() {
        forms.send(this);
    },
    requestSubmit(submitter = null) {
        forms.submit(this, submitter);
    },
    reset() {
        forms.reset(this);
    },
    checkValidity() {
        return forms.validate(forms.controlsOf(this), false);
    },
    reportValidity() {
        return forms.validate(forms.controlsOf(this), true);
    },
};
