// The members of <select> and <option>.
import {css, tree} from 'placard:host';

import {HTMLCollection, isIndex, liveList} from '../dom/collections.js';
import {words} from '../dom/define.js';
import {createElement} from '../dom/element.js';
import {insert, remove, select} from '../dom/mutation.js';

import {CONTROL} from './controls.js';
import {turn} from './form.js';

const HAS_NONE = Symbol('has none'); // a script has chosen what is not there

function optionsOf(menu) {
    return menu ? select(menu, 'option') : [];
}

function chosenOf(menu) {
    const chosen = optionsOf(menu).filter(tree.isChecked);
    return menu[HAS_NONE] && !chosen.some(option => tree.isToggled(option) !== option.defaultSelected)
        ? []
        : chosen;
}

function choose(menu, wanted) {
    menu[HAS_NONE] = !wanted;
    optionsOf(menu).forEach(option => turn(option, 'selected', option === wanted));
}

export function itemOfSelect(menu, key) {
    return isIndex(key) && optionsOf(menu)[key];
}

function setItem(menu, key, option) {
    if (key === 'length' || key === 'selectedIndex') menu[key] = option;
    else if (isIndex(key) && optionsOf(menu)[key])
        optionsOf(menu)[key].replaceWith(...(option ? [option] : []));
    else if (isIndex(key) && option) insert(menu, option);
}

function optionList(menu) {
    const type = class extends HTMLCollection {
        get selectedIndex() {
            return menu.selectedIndex;
        }
        set selectedIndex(_) {}
        add(...what) {
            menu.add(...what);
        }
        remove(index) {
            menu.remove(index);
        }
        setItem(key, value) {
            setItem(menu, key, value);
        }
    };
    return liveList(() => optionsOf(menu), type);
}

const OPTIONS = Symbol('options');

export const Select = [
    CONTROL,
    {
        get options() {
            return (this[OPTIONS] ??= optionList(this));
        },
        get selectedOptions() {
            return liveList(() => chosenOf(this));
        },
        get length() {
            return optionsOf(this).length;
        },
        set length(count) {
            optionsOf(this).slice(count).forEach(remove);
        },
        get selectedIndex() {
            return optionsOf(this).indexOf(chosenOf(this)[0]);
        },
        set selectedIndex(index) {
            choose(this, optionsOf(this)[index]);
        },
        get value() {
            return chosenOf(this)[0]?.value ?? '';
        },
        set value(text) {
            choose(
                this,
                optionsOf(this).find(option => option.value === String(text)),
            );
        },
        item(index) {
            return optionsOf(this)[index] ?? null;
        },
        [Symbol.iterator]() {
            return optionsOf(this).values();
        },
        add(option, before = null) {
            const sibling = typeof before === 'number' ? this.item(before) : before;
            insert(sibling ? tree.parent(sibling) : this, option, sibling);
        },
        remove(index = undefined) {
            (index === undefined ? [this] : optionsOf(this).slice(index, index + 1)).forEach(remove);
        },
    },
];

export const Option = {
    get text() {
        return words(tree.text(this)).join(' ');
    },
    set text(text) {
        this.textContent = text;
    },
    get value() {
        return tree.attribute(this, 'value') ?? this.text;
    },
    set value(text) {
        this.setAttribute('value', text);
    },
    get label() {
        return tree.attribute(this, 'label') ?? this.text;
    },
    set label(text) {
        this.setAttribute('label', text);
    },
    get index() {
        return Math.max(0, optionsOf(css.closest(this, 'select')).indexOf(this));
    },
    get selected() {
        return tree.isChecked(this);
    },
    set selected(isSelected) {
        const menu = css.closest(this, 'select');
        if (isSelected && menu && !menu.multiple) choose(menu, this);
        else turn(this, 'selected', !!isSelected);
    },
};

export function createOption(text = '', value = undefined, defaultSelected = false, selected = false) {
    return Object.assign(
        createElement('option'),
        {text, defaultSelected},
        value === undefined ? {} : {value},
        selected ? {selected} : {},
    );
}
