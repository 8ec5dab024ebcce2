// fetch, and what goes with it.
import {nameClass} from '../dom/define.js';
import {DOMException, log} from '../dom/errors.js';
import {EventTarget, fire, handlersFor} from '../dom/events.js';
import {startTimer} from '../dom/loop.js';
import {LOG, REQUEST} from '../dom/protocol.js';

import {Blob, blobOfForm, bytesOf, FormData} from './data.js';
import {resolve, withoutFragment} from './location.js';
import {request, textOf} from './requests.js';
import {Pairs, URLSearchParams} from './url.js';

const TYPES = {
    json: 'application/json',
    html: 'text/html',
    htm: 'text/html',
    xml: 'text/xml',
    rss: 'text/xml',
    svg: 'image/svg+xml',
    js: 'text/javascript',
    css: 'text/css',
    csv: 'text/csv',
    txt: 'text/plain',
    png: 'image/png',
    jpg: 'image/jpeg',
};
const STATUS_TEXTS = {
    200: 'OK',
    201: 'Created',
    204: 'No Content',
    400: 'Bad Request',
    401: 'Unauthorized',
    403: 'Forbidden',
    404: 'Not Found',
    500: 'Internal Server Error',
};

export class AbortSignal extends EventTarget {
    aborted = false;
    reason = undefined;
    static abort(reason) {
        return abort(new AbortSignal(), reason);
    }
    static timeout(delay) {
        const signal = new AbortSignal();
        startTimer(() => abort(signal, new DOMException('The time ran out', 'TimeoutError')), delay);
        return signal;
    }
    throwIfAborted() {
        if (this.aborted) throw this.reason;
    }
}
Object.defineProperties(AbortSignal.prototype, handlersFor('abort'));

function abort(signal, reason = new DOMException('It was aborted', 'AbortError')) {
    if (!signal.aborted) fire(Object.assign(signal, {aborted: true, reason}), 'abort');
    return signal;
}

export class AbortController {
    signal = new AbortSignal();
    abort(reason) {
        abort(this.signal, reason);
    }
}

export class Headers extends Pairs {
    nameFor(name) {
        return String(name).toLowerCase();
    }
    valueFor(value) {
        if (/[\r\n\0]/.test((value = String(value).trim())))
            throw new TypeError('A header cannot hold a line break');
        return value;
    }
    get(name) {
        return this.has(name) ? this.getAll(name).join(', ') : null;
    }
}

// As Placard takes and gives them.
export function linesOf(headers, end = '\n') {
    return [...headers].map(([name, value]) => `${name}: ${value}${end}`).join('');
}

// A file has no headers, but pages choose how to read it by its type.
export function headersOf(response, url) {
    const headers = new Headers(
        response.headers
            .split('\n')
            .filter(line => line)
            .map(line => line.split(/:(.*)/)),
    );
    const type = TYPES[/\.(\w+)(?:$|[?#])/.exec(url)?.[1].toLowerCase()];
    if (url.startsWith('file:') && type) headers.set('content-type', type);
    return headers;
}

export function statusText(status) {
    return STATUS_TEXTS[status] ?? '';
}

// Its bytes, or undefined. It gives `headers` its type, unless they have one.
export function encodeBody(body, headers) {
    if (body === undefined || body === null) return undefined;
    body = body instanceof FormData ? blobOfForm(body) : body;
    const isBinary = body instanceof ArrayBuffer || ArrayBuffer.isView(body);
    const textType = body instanceof URLSearchParams ? 'application/x-www-form-urlencoded' : 'text/plain';
    const type = body instanceof Blob ? body.type : isBinary ? '' : `${textType};charset=UTF-8`;
    if (type && !headers.has('content-type')) headers.set('content-type', type);
    return bytesOf(body);
}

// The page may well carry on, so its owner learns why only from here.
export function logFailure(url, cause, place) {
    log(
        LOG.LACK,
        `${url.replace(/[?#].*/, '').replace(/\/\/[^/]*@/, '//')} cannot be fetched: ${cause}`,
        place,
    );
}

const BODY = Symbol('body');

class Body {
    bodyUsed = false;
    async arrayBuffer() {
        if (this.bodyUsed) throw new TypeError('The body has been read already');
        this.bodyUsed = true;
        return this[BODY] ?? new ArrayBuffer(0);
    }
    async bytes() {
        return new Uint8Array(await this.arrayBuffer());
    }
    async blob() {
        return new Blob([await this.arrayBuffer()], {type: this.headers.get('content-type') ?? ''});
    }
    async text() {
        return textOf(await this.arrayBuffer());
    }
    async json() {
        return JSON.parse(await this.text());
    }
    clone() {
        return Object.assign(Object.create(Object.getPrototypeOf(this)), this);
    }
}

export class Request extends Body {
    constructor(input, init = undefined) {
        super();
        const old = input instanceof Request ? input : {url: resolve(input)};
        const {
            method = 'GET',
            headers,
            mode = 'cors',
            credentials = 'same-origin',
            signal = null,
        } = {...old, ...init};
        if (old.url === null) throw new TypeError(`'${input}' is not a valid URL`);
        Object.assign(this, {
            url: old.url,
            method: String(method).toUpperCase(),
            headers: new Headers(headers),
            mode,
            credentials,
            signal,
        });
        this[BODY] = encodeBody(init?.body, this.headers) ?? old[BODY];
    }
}

export class Response extends Body {
    constructor(body = null, init = undefined) {
        super();
        const {status = 200, statusText = '', headers} = init ?? {};
        Object.assign(this, {
            status,
            statusText,
            headers: new Headers(headers),
            url: '',
            type: 'default',
            redirected: false,
        });
        this[BODY] = encodeBody(body, this.headers);
    }
    static json(value, init) {
        return new Response(JSON.stringify(value), {headers: {'content-type': 'application/json'}, ...init});
    }
    get ok() {
        return this.status >= 200 && this.status < 300;
    }
}

[AbortSignal, AbortController, Headers, Request, Response].forEach(type => nameClass(type));

export function fetch(input, init = undefined) {
    // It names the line that asked.
    const failure = new TypeError('Failed to fetch');
    return new Promise((fulfil, reject) => {
        const own = new Request(input, init),
            url = withoutFragment(own.url);
        own.signal?.throwIfAborted();
        const options = {
            method: own.method,
            headers: linesOf(own.headers),
            body: own[BODY],
            sendsCredentials: own.credentials === 'include',
            isOpaque: own.mode === 'no-cors',
        };
        const giveUp = request(REQUEST.FETCH, url, options, answer => {
            if (answer.failure) {
                logFailure(url, answer.failure);
                reject(failure);
                return;
            }
            const response = new Response(answer.bytes, {
                status: answer.status,
                statusText: statusText(answer.status),
                headers: headersOf(answer, url),
            });
            fulfil(
                Object.assign(response, {
                    url: answer.url || url,
                    type: answer.status ? 'basic' : 'opaque',
                    redirected: !!answer.url && answer.url !== url,
                }),
            );
        });
        own.signal?.addEventListener('abort', () => (giveUp(), reject(own.signal.reason)));
    });
}
