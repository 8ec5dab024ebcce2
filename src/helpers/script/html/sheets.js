// Style sheets as lists of rules. A change is written back into the <style>, where the engine reads it.
import {css, tree} from 'placard:host';

import {nameClass} from '../dom/define.js';
import {DOMException} from '../dom/errors.js';
import {replaceAllWithText} from '../dom/mutation.js';
import {isConnected} from '../dom/page.js';
import {styleOver} from '../dom/style.js';

const SHEET = Symbol('sheet'),
    RULES = Symbol('rules'),
    TEXT = Symbol('text');
const AT_RULE_TYPES = {import: 3, media: 4, 'font-face': 5, keyframes: 7, supports: 12};

function writeBack(sheet) {
    sheet[TEXT] = sheet[RULES].map(rule => rule.cssText).join('\n');
    replaceAllWithText(sheet.ownerNode, sheet[TEXT]);
}

export class CSSRule {
    constructor(cssText, parentStyleSheet) {
        const [, head, body = ''] = /^([^{]*)(?:\{([^]*)\})?/.exec(cssText);
        const [, atName, name] = /^@([\w-]+)\s*(.*)/.exec(head.trim()) ?? [];
        Object.assign(this, {
            cssText,
            parentStyleSheet,
            type: atName ? (AT_RULE_TYPES[atName] ?? 0) : 1,
            [TEXT]: body,
        });
        Object.assign(this, atName ? {name} : {selectorText: head.trim()});
    }
    get style() {
        return styleOver(
            () => this[TEXT],
            text => {
                Object.assign(this, {[TEXT]: text, cssText: `${this.selectorText} { ${text} }`});
                writeBack(this.parentStyleSheet);
            },
        );
    }
}
Object.assign(nameClass(CSSRule), {
    STYLE_RULE: 1,
    IMPORT_RULE: 3,
    MEDIA_RULE: 4,
    FONT_FACE_RULE: 5,
    KEYFRAMES_RULE: 7,
});

export class CSSStyleSheet {
    constructor(ownerNode) {
        Object.assign(this, {ownerNode, href: ownerNode.href ?? null});
    }
    get cssRules() {
        // As in Chromium, for a file.
        if (this.href) throw new DOMException('Cannot access rules', 'SecurityError');
        if (this[TEXT] !== tree.text(this.ownerNode)) {
            this[TEXT] = tree.text(this.ownerNode);
            this[RULES] = css.split(this[TEXT], '{;').map(text => new CSSRule(text, this));
        }
        return this[RULES];
    }
    get rules() {
        return this.cssRules;
    }
    insertRule(text, index = 0) {
        this.cssRules.splice(index, 0, new CSSRule(text.trim(), this));
        writeBack(this);
        return index;
    }
    addRule(selector, text, index = this.cssRules.length) {
        this.insertRule(`${selector} { ${text} }`, index);
    }
    deleteRule(index) {
        this.cssRules.splice(index, 1);
        writeBack(this);
    }
}
nameClass(CSSStyleSheet);

export const Style = {
    get sheet() {
        return isConnected(this) ? (this[SHEET] ??= new CSSStyleSheet(this)) : null;
    },
};
export const Link = Style;
