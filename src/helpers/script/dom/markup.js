// From markup to nodes, through the engine's parser, and back.
import {tree} from 'placard:host';

import {words} from './define.js';
import {createText, insert, select, selectFrom} from './mutation.js';
import {COMMENT, DOCTYPE, ELEMENT, FRAGMENT, page, PLAIN, SVG, TEXT} from './page.js';

const EMPTY_TAGS = new Set(words('area base br col embed hr img input link meta param source track wbr'));
const RAW_TAGS = new Set(words('script style xmp iframe noembed noframes noscript plaintext'));

export const CONTENT = Symbol('content'); // of a <template>
export const HAS_STARTED = Symbol('has started'); // a <script> that has will not run again

export function createFragment() {
    return tree.create(FRAGMENT, 0, '');
}

function moveChildren(from, to) {
    for (const child of tree.children(from, false)) {
        tree.detach(child);
        tree.insert(to, child, null);
    }
    return to;
}

// What a template holds is no part of its document.
export function setTemplatesAside(root) {
    for (const template of select(root, 'template'))
        template[CONTENT] = moveChildren(template, createFragment());
}

export function contentOf(node) {
    return tree.tag(node) === 'template' ? (node[CONTENT] ??= createFragment()) : node;
}

const grammars = [];

function parse(markup, isXml) {
    const which = Number(isXml);
    grammars[which] ??= tree.readGrammar(page.grammars[which]);
    return tree.parse(grammars[which], markup, isXml);
}

function prepare(root, markup, runsScripts) {
    for (const script of !runsScripts && /<script/i.test(markup) ? select(root, 'script') : [])
        script[HAS_STARTED] = true;
    if (/<template/i.test(markup)) setTemplatesAside(root);
    return root;
}

export function parseDocument(markup, isXml) {
    return prepare(parse(markup, isXml), markup, false);
}

// The tags in which a text is read as it would be inside `context`.
function surroundings(context, markup) {
    const tag = tree.tag(context);
    if (
        tree.kind(context) === ELEMENT &&
        tree.space(context) !== PLAIN &&
        tree.name(context) !== 'foreignObject'
    )
        return [tree.space(context) === SVG ? 'svg' : 'math'];
    if (tag === 'table' || tag === 'select' || tag === 'textarea' || tag === 'title' || tag === 'html')
        return [tag];
    if ((tag === 'tbody' || tag === 'thead' || tag === 'tfoot') && /^\s*<t[dh][\s>]/i.test(markup))
        return ['table', tag];
    return /^(template|tbody|thead|tfoot|tr|colgroup)$/.test(tag) ? ['template'] : ['body'];
}

export function parseFragment(context, markup, runsScripts = false) {
    const fragment = createFragment();
    if (RAW_TAGS.has(tree.tag(context)) || !/[<&\r\0]/.test(markup))
        return markup ? tree.parent(insert(fragment, createText(markup))) : fragment;
    const tags = surroundings(context, markup);
    const parsed = parse(`<!doctype html>${tags.map(tag => `<${tag}>`).join('')}${markup}`, false);
    return prepare(moveChildren(select(parsed, tags[tags.length - 1], 1)[0], fragment), markup, runsScripts);
}

export function copyOf(node, isDeep) {
    const copy = tree.copy(node, isDeep);
    if (tree.kind(node) > ELEMENT) return copy;
    const originals = selectFrom(node, 'template,script');
    selectFrom(copy, 'template,script').forEach((each, place) => {
        each[HAS_STARTED] = originals[place][HAS_STARTED];
        if (isDeep && originals[place][CONTENT]) each[CONTENT] = copyOf(originals[place][CONTENT], true);
    });
    return copy;
}

const REFERENCES = {'&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\xA0': '&nbsp;'};

function escaped(text, pattern) {
    return text.replace(pattern, character => REFERENCES[character]);
}

function startTag(element) {
    const attributes = tree
        .attributeNames(element)
        .map(name => ` ${name}="${escaped(tree.attribute(element, name), /[&"<>\xA0]/g)}"`);
    return `<${tree.name(element)}${attributes.join('')}>`;
}

export function outerMarkup(node) {
    switch (tree.kind(node)) {
        case TEXT:
            return RAW_TAGS.has(tree.tag(tree.parent(node)))
                ? tree.text(node)
                : escaped(tree.text(node), /[&<>\xA0]/g);
        case COMMENT:
            return `<!--${tree.text(node)}-->`;
        case DOCTYPE:
            return `<!DOCTYPE ${tree.text(node).trim()}>`;
        case ELEMENT:
            return (
                startTag(node) +
                (EMPTY_TAGS.has(tree.tag(node)) ? '' : `${innerMarkup(node)}</${tree.name(node)}>`)
            );
        default:
            return innerMarkup(node);
    }
}

export function innerMarkup(node) {
    return tree.children(contentOf(node), false).map(outerMarkup).join('');
}
