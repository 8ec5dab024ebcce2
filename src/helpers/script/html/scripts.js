// Running a page's scripts, in the order in which a browser would, and the stages of loading.
//
// The whole document is there before the first script runs, so document.write inserts after its script.
import {system, tree} from 'placard:host';

import {guarded, log, reportException, runMicrotasks} from '../dom/errors.js';
import {eventType} from '../dom/event_types.js';
import {BUBBLES, dispatch, Event, fire, trusted} from '../dom/events.js';
import {hooks} from '../dom/hooks.js';
import {afterTasks, runTask} from '../dom/loop.js';
import {HAS_STARTED, parseFragment, setTemplatesAside} from '../dom/markup.js';
import {insert, notifyLoaded, react, replaceAll, select} from '../dom/mutation.js';
import {bodyOf, document, hasAttribute, isConnected, page, PLAIN, window} from '../dom/page.js';
import {LOG, REQUEST} from '../dom/protocol.js';
import {baseUrl, noteAttention, resolve, withoutFragment} from '../web/location.js';
import {request, requestNow, textOf} from '../web/requests.js';

const IS_PARSED = Symbol('is parsed'); // it came with the markup, and waits its turn

const imports = {};
const modules = new Set();

function kindOf(script) {
    const type = (tree.attribute(script, 'type') ?? '').trim().toLowerCase();
    if (!type || /^(text|application)\/(x-)?(java|ecma|j|live)script[\d.]*$/.test(type))
        return hasAttribute(script, 'nomodule') ? '' : 'classic';
    return type === 'module' || type === 'importmap' ? type : '';
}

function sourceOf(script) {
    const source = tree.attribute(script, tree.space(script) === PLAIN ? 'src' : 'href');
    return source === null ? null : (resolve(source) ?? '');
}

hooks.resolveModule = (name, base) => {
    const prefix = Object.keys(imports)
        .filter(key => key === name || (key.endsWith('/') && name.startsWith(key)))
        .sort()
        .at(-1);
    const isUrl = /^(\.{0,2}\/|(file|https?|data|blob):)/.test(name);
    const from =
        /^(file|https?):/.test(base) && withoutFragment(base) !== withoutFragment(page.url)
            ? base
            : baseUrl();
    const url = prefix
        ? resolve(imports[prefix] + name.slice(prefix.length))
        : isUrl
          ? resolve(name, from)
          : null;
    if (!/^(file|https?|data|blob):/.test(url))
        throw new TypeError(`Failed to resolve module specifier '${name}'`);
    return url;
};

function failureText(url, response) {
    return `${url
        .replace(/[?#].*/, '')
        .replace(/\/\/[^/]*@/, '//')
        .replace(page.root, '')} cannot be loaded: ${response.failure}`;
}

hooks.readModule = url => {
    const response = requestNow(REQUEST.SCRIPT, url);
    if (response.failure) throw new TypeError(failureText(url, response));
    modules.add(url);
    return textOf(response.bytes);
};

function evaluate(script, source, url) {
    const outer = page.currentScript,
        kind = kindOf(script);
    page.currentScript = kind === 'classic' ? script : null;
    if (kind === 'classic') {
        guarded(system.runScript, null, source, url);
    } else if (kind === 'importmap') {
        guarded(() => Object.assign(imports, JSON.parse(source).imports));
    } else if (!modules.has(url)) {
        modules.add(url);
        guarded(system.runModule, null, source, url)?.catch(reportException);
    }
    finishWriting();
    page.currentScript = outer;
}

let inlineCount = 0;

function runInline(script) {
    // So that a message names the line of the page.
    const source = '\n'.repeat(Math.max(0, tree.line(script) - 1)) + tree.text(script);
    const url = withoutFragment(page.url);
    evaluate(script, source, kindOf(script) === 'module' ? `${url}#${++inlineCount}` : url);
}

function runFetched(script, url, response) {
    if (response.failure)
        log(LOG.EXCEPTION, failureText(url, response), {url: page.url, line: tree.line(script), column: 0});
    else
        evaluate(
            script,
            textOf(response.bytes, tree.attribute(script, 'charset') ?? page.encoding),
            url.startsWith('data:') ? page.url : url,
        );
    runMicrotasks();
    fire(script, response.failure ? 'error' : 'load');
}

function runNow(script) {
    const url = sourceOf(script);
    if (url === null) runInline(script);
    else runFetched(script, url, requestNow(REQUEST.SCRIPT, url));
}

// They run in the order in which they were added, which is right for those that ask for it and for all others.
const arriving = [];

function runOnArrival(script) {
    const own = {script, url: sourceOf(script), response: null};
    arriving.push(own);
    page.awaited++;
    request(REQUEST.SCRIPT, own.url, {}, response => {
        own.response = response;
        while (arriving[0]?.response) {
            const next = arriving.shift();
            page.awaited--;
            runFetched(next.script, next.url, next.response);
        }
    });
}

function mayStart(script) {
    const hasCode = sourceOf(script) !== null || tree.first(script);
    if (script[HAS_STARTED] || !isConnected(script) || !kindOf(script) || !hasCode) return false;
    return (script[HAS_STARTED] = true);
}

function startAdded(script) {
    if (!script[IS_PARSED] && mayStart(script))
        (sourceOf(script) === null ? runInline : runOnArrival)(script);
}

const parsed = []; // those still to be looked at
let written = '',
    writtenBy = null,
    lastWritten = null,
    writtenCount = 0;

function takeParsed(root, place) {
    const scripts = select(root, 'script');
    scripts.forEach(script => (script[IS_PARSED] = true));
    parsed.splice(place, 0, ...scripts);
    return scripts.length;
}

function finishWriting() {
    const markup = written,
        script = page.currentScript,
        body = bodyOf(document);
    if (!markup) return;
    written = '';
    if (!script?.[IS_PARSED] || page.readyState !== 'loading') {
        insert(body, parseFragment(body, markup, true));
        return;
    }
    if (writtenBy !== script)
        [writtenBy, lastWritten, writtenCount] = [script, tree.contains(body, script) ? script : null, 0];
    const parent = (lastWritten && tree.parent(lastWritten)) || body;
    const fragment = parseFragment(parent, markup, true),
        sibling = lastWritten ? tree.next(lastWritten) : tree.first(body);
    writtenCount += takeParsed(fragment, writtenCount);
    lastWritten = tree.last(fragment) ?? lastWritten;
    insert(parent, fragment, sibling);
}

// Markup may be written in pieces, so it is parsed only once every tag in it has been closed.
function isWhole(markup) {
    const opened = markup.match(/<(?!(?:br|hr|img|input|link|meta|source|area|col)\b)[a-z]/gi)?.length ?? 0;
    return opened <= (markup.match(/<\/[a-z]/gi)?.length ?? 0) && !/<[^>]*$|&\w*$/.test(markup);
}

let isOpen = false;

export function closeDocument() {
    finishWriting();
    isOpen = false;
}

export function write(markup) {
    const LONGEST_LOOK = 20000;
    if (page.readyState !== 'loading' && page.currentScript && sourceOf(page.currentScript) !== null) return;
    if (page.readyState !== 'loading' && !isOpen) {
        isOpen = true;
        replaceAll(bodyOf(document), null);
    }
    written += markup;
    if (written.length < LONGEST_LOOK && isWhole(written)) finishWriting();
}

function enter(readyState) {
    page.readyState = readyState;
    runTask(fire, document, 'readystatechange');
}

export function load() {
    const deferred = [];
    if (tree.knowsName('template')) setTemplatesAside(document);
    noteAttention();
    notifyLoaded();
    takeParsed(document, 0);
    react('script', {connected: startAdded, changed: (script, name) => name === 'src' && startAdded(script)});
    for (let script; (script = parsed.shift()); ) {
        const isFetched = sourceOf(script) !== null;
        if (!mayStart(script)) script[IS_PARSED] = false;
        else if (kindOf(script) === 'module' || (isFetched && hasAttribute(script, 'defer')))
            deferred.push(script);
        else runTask(isFetched && hasAttribute(script, 'async') ? runOnArrival : runNow, script);
    }
    enter('interactive');
    deferred.forEach(script => runTask(runNow, script));
    runTask(fire, document, 'DOMContentLoaded', BUBBLES);
}

afterTasks.push(() => {
    closeDocument();
    if (page.readyState !== 'interactive' || page.awaited) return;
    enter('complete');
    dispatch(window, trusted(new Event('load'), true), document);
    fire(window, 'pageshow', {}, eventType('PageTransitionEvent'));
});
