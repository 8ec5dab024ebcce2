// The classes of elements. Each is made from its row when a page first meets one.
import {system, tree} from 'placard:host';

import {mixIn, nameClass, words} from '../dom/define.js';
import {Element} from '../dom/element.js';
import {OFFSET_MEMBERS} from '../dom/geometry.js';
import {hooks} from '../dom/hooks.js';
import {createFragment} from '../dom/markup.js';
import {createText, insert, replaceAll, replaceAllWithText} from '../dom/mutation.js';
import {Comment, DocumentFragment, DocumentType, Text} from '../dom/node.js';
import {DOCTYPE, ELEMENT, FRAGMENT, isConnected, PLAIN, SVG, TEXT} from '../dom/page.js';
import {ask, KIND} from '../dom/protocol.js';

import {reflect} from './reflect.js';

function setLines(element, text) {
    const lines = text.split(/\r\n?|\n/),
        fragment = createFragment();
    lines.forEach((line, place) => {
        if (place) insert(fragment, tree.create(ELEMENT, PLAIN, 'br'));
        if (line) insert(fragment, createText(line));
    });
    replaceAll(element, fragment);
}

export class HTMLElement extends Element {
    constructor() {
        return system.require('custom_elements.js').construct(new.target);
    }
    get innerText() {
        const answer = isConnected(this) && ask(KIND.WORDS, [tree.number(this)]);
        return answer?.numbers?.[0] ? answer.texts[0].trim() : tree.text(this);
    }
    set innerText(text) {
        text = text === null ? '' : String(text);
        (/[\r\n]/.test(text) ? setLines : replaceAllWithText)(this, text);
    }
    get tabIndex() {
        return parseInt(tree.attribute(this, 'tabindex') ?? (hooks.isFocusable(this) ? '0' : '-1'));
    }
    set tabIndex(place) {
        this.setAttribute('tabindex', place);
    }
    get draggable() {
        return tree.attribute(this, 'draggable') === 'true';
    }
    set draggable(isDraggable) {
        this.setAttribute('draggable', !!isDraggable);
    }
    click() {
        hooks.click(this);
    }
    showPopover() {
        this.togglePopover(true);
    }
    hidePopover() {
        this.togglePopover(false);
    }
    togglePopover(isWanted) {
        return system.require('dialog.js').togglePopover(this, isWanted);
    }
}
mixIn(nameClass(HTMLElement).prototype, OFFSET_MEMBERS);
reflect(
    HTMLElement.prototype,
    'title lang dir hidden:flag inert:flag autofocus:flag accessKey inputMode role ariaLabel ariaHidden ariaExpanded ariaSelected nonce',
);
HTMLElement.prototype.isContentEditable = false;

const CONTROL = 'name disabled:flag required:flag';
const FIELD = `${CONTROL} placeholder readOnly:flag autocomplete maxLength:number:-1 minLength:number:-1`;

// For HTML…Element: its tags, the attributes that it reflects, and the module that exports its other members.
const TABLE = {
    Anchor: ['a', 'href:url target rel relList:list download name type', 'members.js'],
    Area: ['area', 'href:url target alt coords shape', 'members.js'],
    Audio: ['audio'],
    Base: ['base', 'href:url target'],
    Body: ['body', 'background bgColor'],
    BR: ['br'],
    Button: ['button', `${CONTROL} value formNoValidate:flag`, 'controls.js'],
    Canvas: ['canvas', '', 'canvas.js'],
    Details: ['details', 'open:flag name'],
    Dialog: ['dialog', '', 'dialog.js'],
    Div: ['div', 'align'],
    DList: ['dl'],
    Embed: ['embed', 'src:url type width height'],
    FieldSet: ['fieldset', 'name disabled:flag', 'controls.js'],
    Form: ['form', 'name action:url target enctype autocomplete noValidate:flag', 'controls.js'],
    Head: ['head'],
    Heading: ['h1 h2 h3 h4 h5 h6', 'align'],
    HR: ['hr'],
    Html: ['html'],
    IFrame: ['iframe', 'src:url srcdoc name width height frameBorder scrolling allow', 'members.js'],
    Image: ['img', 'src:url alt srcset sizes name useMap crossOrigin loading decoding', 'pictures.js'],
    Input: [
        'input',
        `${FIELD} defaultValue defaultChecked:flag min max step pattern accept multiple:flag size:number:20 src:url alt`,
        'controls.js',
    ],
    Label: ['label', 'htmlFor', 'controls.js'],
    Legend: ['legend'],
    LI: ['li', 'value:number'],
    Link: ['link', 'href:url rel relList:list type media as crossOrigin disabled:flag', 'sheets.js'],
    Media: [
        '',
        'src:url autoplay:flag loop:flag controls:flag defaultMuted:flag preload crossOrigin',
        'media.js',
    ],
    Meta: ['meta', 'name content httpEquiv'],
    Meter: ['meter', 'value:number min:number max:number:1 low:number high:number optimum:number'],
    Object: ['object', 'data:url type name width height'],
    OList: ['ol', 'start:number:1 reversed:flag type'],
    OptGroup: ['optgroup', 'label disabled:flag'],
    Option: ['option', 'disabled:flag defaultSelected:flag', 'select.js'],
    Output: ['output', 'name', 'controls.js'],
    Paragraph: ['p', 'align'],
    Picture: ['picture'],
    Pre: ['pre'],
    Progress: ['progress', 'value:number max:number:1'],
    Script: [
        'script',
        'src:url type async:flag defer:flag noModule:flag charset crossOrigin integrity',
        'members.js',
    ],
    Select: ['select', `${CONTROL} multiple:flag size:number`, 'select.js'],
    Source: ['source', 'src:url srcset sizes media type'],
    Span: ['span'],
    Style: ['style', 'media type', 'sheets.js'],
    Table: ['table', 'border width cellPadding cellSpacing', 'tables.js'],
    TableCell: ['td th', 'colSpan:number:1 rowSpan:number:1 align bgColor width', 'tables.js'],
    TableRow: ['tr', 'align bgColor', 'tables.js'],
    TableSection: ['thead tbody tfoot', '', 'tables.js'],
    Template: ['template', '', 'members.js'],
    TextArea: ['textarea', `${FIELD} rows:number:2 cols:number:20`, 'controls.js'],
    Time: ['time', 'dateTime'],
    Title: ['title', '', 'members.js'],
    Track: ['track', 'src:url kind srclang label default:flag'],
    UList: ['ul'],
    Unknown: [''],
    Video: ['video', 'poster:url width:number height:number playsInline:flag'],
};
const BASES = {Audio: 'Media', Video: 'Media'};

export const ELEMENT_CLASS_NAMES = Object.keys(TABLE);
const classes = {};

export function elementClass(name) {
    if (classes[name]) return classes[name];
    const [, reflected = '', module] = TABLE[name];
    const type = class extends (BASES[name] ? elementClass(BASES[name]) : HTMLElement) {};
    classes[name] = nameClass(type, `HTML${name}Element`);
    reflect(type.prototype, reflected);
    for (const members of module ? [system.require(module)[name]].flat() : []) mixIn(type.prototype, members);
    return type;
}

// A form and a <select> have their controls and options as properties.
function withItems(prototype, find) {
    return new Proxy(Object.create(prototype), {
        get: (plain, key, element) =>
            (typeof key === 'string' && tree.isNode(element) && find(element, key)) ||
            Reflect.get(plain, key, element),
    });
}

const prototypes = new Map();

function findPrototype(tag) {
    const name = ELEMENT_CLASS_NAMES.find(
        each => TABLE[each][0].includes(tag) && words(TABLE[each][0]).includes(tag),
    );
    const prototype = name ? elementClass(name).prototype : HTMLElement.prototype;
    const findItem = name && TABLE[name][2] && system.require(TABLE[name][2])[`itemOf${name}`];
    return findItem ? withItems(prototype, findItem) : prototype;
}

hooks.prototypeOf = (kind, space, tag) => {
    if (kind !== ELEMENT)
        return (
            kind === TEXT
                ? Text
                : kind === FRAGMENT
                  ? DocumentFragment
                  : kind === DOCTYPE
                    ? DocumentType
                    : Comment
        ).prototype;
    if (space !== PLAIN) return (space === SVG ? system.require('svg.js').classFor(tag) : Element).prototype;
    if (!prototypes.has(tag)) prototypes.set(tag, findPrototype(tag));
    return prototypes.get(tag);
};
