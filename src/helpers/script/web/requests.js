// Asking Placard for files, pictures and what servers say. It decides what the page may have.
import {system} from 'placard:host';

import {queueTask} from '../dom/loop.js';
import {KIND, LIMITS, post, takers, tell} from '../dom/protocol.js';

import {decoded, objectUrls} from './url.js';

const open = new Map();
const waiting = [];
let lastNumber = 0;

function responseOf([, status, width, height, isForeign], [url, headers, failure], bytes) {
    return {status, width, height, isForeign, url, headers, failure, bytes};
}

function send({number, kind, url, options}) {
    const {
        method = 'GET',
        headers = '',
        body = undefined,
        sendsCredentials = false,
        isOpaque = false,
    } = options;
    post(KIND.REQUEST, [number, kind, sendsCredentials, isOpaque], [url, method, headers], body);
}

function sendWaiting() {
    // One place is kept for a request that cannot wait.
    while (waiting.length && open.size < LIMITS.requests - 1) {
        const next = waiting.shift();
        open.set(next.number, next);
        send(next);
    }
}

// For a URL that holds or names its own content; else null.
function ownResponse(url) {
    const data = system.require('data.js');
    if (url.startsWith('blob:')) {
        const blob = objectUrls.get(url);
        return {
            status: 200,
            url,
            headers: `content-type: ${blob?.type}\n`,
            failure: blob ? '' : 'it has been revoked',
            bytes: blob && data.bytesOf(blob),
        };
    }
    const [, type, base64, content] = /^data:([^,]*?)(;base64)?,([^]*)$/.exec(url) ?? [];
    const bytes = base64
        ? data.bytesOfBinary(data.atob(decoded(content)))
        : system.encode(decoded(content ?? ''));
    return {
        status: 200,
        url,
        headers: `content-type: ${type}\n`,
        failure: content === undefined ? 'it has no comma' : '',
        bytes,
    };
}

function isOwn(kind, url) {
    const LAST_KIND_WITH_BYTES = 1;
    return kind <= LAST_KIND_WITH_BYTES && /^(data|blob):/.test(url);
}

// Calls `take` with the response, in a task of its own. Returns a function that gives the request up.
export function request(kind, url, options, take) {
    const own = {number: ++lastNumber, kind, url, options, take};
    if (isOwn(kind, url)) queueTask(() => own.take?.(ownResponse(url)));
    else waiting.push(own);
    sendWaiting();
    return () => {
        own.take = null;
        if (waiting.includes(own)) waiting.splice(waiting.indexOf(own), 1);
        if (open.delete(own.number)) post(KIND.ABORT, [own.number]);
        sendWaiting();
    };
}

// The script sleeps until it is there. The screen does not.
export function requestNow(kind, url, options = {}) {
    if (isOwn(kind, url)) return ownResponse(url);
    send({number: ++lastNumber, kind, url, options});
    const {numbers, texts, bytes} = tell(KIND.AWAIT, [lastNumber])[0];
    return responseOf(numbers, texts, bytes);
}

takers.RESPONSE = (numbers, texts, bytes) => {
    const own = open.get(numbers[0]);
    open.delete(numbers[0]);
    sendWaiting();
    own?.take?.(responseOf(numbers, texts, bytes));
};

// By its mark, or else in `encoding` unless it is plainly UTF-8.
export function textOf(bytes, encoding = 'utf-8') {
    const [first, second] = new Uint8Array(bytes);
    const isWide = first + second === 0xff + 0xfe;
    const text =
        system.decode(bytes, isWide ? 'utf-16' : system.isUtf8(bytes) ? 'utf-8' : encoding) ??
        system.decode(bytes, 'utf-8');
    return text.startsWith('\uFEFF') ? text.slice(1) : text;
}
