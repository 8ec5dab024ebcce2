// XMLHttpRequest.
import {defineConstants, nameClass} from '../dom/define.js';
import {DOMException} from '../dom/errors.js';
import {eventType} from '../dom/event_types.js';
import {EventTarget, fire, handlersFor} from '../dom/events.js';
import {startTimer, stopTimer} from '../dom/loop.js';
import {REQUEST} from '../dom/protocol.js';
import {DOMParser} from '../html/document.js';

import {Blob} from './data.js';
import {encodeBody, Headers, headersOf, linesOf, logFailure, statusText} from './fetch.js';
import {resolve, withoutFragment} from './location.js';
import {request, requestNow, textOf} from './requests.js';

const UNSENT = 0,
    OPENED = 1,
    HEADERS_RECEIVED = 2,
    LOADING = 3,
    DONE = 4;
const OWN = Symbol('own');

function advance(xhr, readyState) {
    xhr.readyState = readyState;
    fire(xhr, 'readystatechange');
}

function progress(xhr, type) {
    const size = xhr[OWN].bytes?.byteLength ?? 0;
    fire(xhr, type, {lengthComputable: size > 0, loaded: size, total: size}, eventType('ProgressEvent'));
}

function end(xhr, type) {
    xhr[OWN].giveUp?.();
    xhr[OWN].giveUp = null;
    stopTimer(xhr[OWN].timer);
    advance(xhr, DONE);
    progress(xhr, type);
    progress(xhr, 'loadend');
}

function take(xhr, answer) {
    const own = xhr[OWN];
    if (answer.failure) {
        logFailure(own.url, answer.failure);
        end(xhr, 'error');
        return;
    }
    Object.assign(own, {bytes: answer.bytes, answered: headersOf(answer, own.url)});
    Object.assign(xhr, {
        status: answer.status,
        statusText: statusText(answer.status),
        responseURL: answer.url || own.url,
    });
    if (own.isAsync) {
        advance(xhr, HEADERS_RECEIVED);
        advance(xhr, LOADING);
        progress(xhr, 'progress');
    }
    end(xhr, 'load');
}

function typeOf(xhr) {
    return xhr[OWN].forcedType ?? xhr.getResponseHeader('content-type') ?? '';
}

const READERS = {
    arraybuffer: xhr => xhr[OWN].bytes,
    blob: xhr => new Blob([xhr[OWN].bytes], {type: typeOf(xhr)}),
    document: xhr =>
        new DOMParser().parseFromString(
            xhr.responseText,
            typeOf(xhr).includes('html') ? 'text/html' : 'text/xml',
        ),
    json(xhr) {
        try {
            return JSON.parse(xhr.responseText);
        } catch {
            return null;
        }
    },
};

export class XMLHttpRequest extends EventTarget {
    readyState = UNSENT;
    status = 0;
    statusText = '';
    responseType = '';
    responseURL = '';
    timeout = 0;
    withCredentials = false;
    upload = new EventTarget();
    [OWN] = {};
    open(method, url, ...more) {
        this[OWN].giveUp?.();
        if (resolve(url) === null) throw new DOMException(`'${url}' is not a valid URL`, 'SyntaxError');
        this[OWN] = {
            method: method.toUpperCase(),
            url: withoutFragment(resolve(url)),
            isAsync: !more.length || !!more[0],
            headers: new Headers(),
            forcedType: this[OWN].forcedType,
        };
        this.status = 0;
        advance(this, OPENED);
    }
    setRequestHeader(name, value) {
        this[OWN].headers.append(name, value);
    }
    overrideMimeType(type) {
        this[OWN].forcedType = type;
    }
    send(content = null) {
        const own = this[OWN];
        if (this.readyState !== OPENED || own.giveUp)
            throw new DOMException('The request is not open', 'InvalidStateError');
        const body =
            own.method === 'GET' || own.method === 'HEAD' ? undefined : encodeBody(content, own.headers);
        const options = {
            method: own.method,
            headers: linesOf(own.headers),
            body,
            sendsCredentials: this.withCredentials,
        };
        if (!own.isAsync) {
            take(this, requestNow(REQUEST.FETCH, own.url, options));
            if (!own.bytes) throw new DOMException(`Failed to load '${own.url}'`, 'NetworkError');
            return;
        }
        own.giveUp = request(REQUEST.FETCH, own.url, options, answer => take(this, answer));
        own.timer = this.timeout > 0 ? startTimer(() => end(this, 'timeout'), this.timeout) : 0;
        progress(this, 'loadstart');
    }
    abort() {
        if (this[OWN].giveUp) end(this, 'abort');
        this.readyState = UNSENT;
    }
    getResponseHeader(name) {
        return this[OWN].answered?.get(name) ?? null;
    }
    getAllResponseHeaders() {
        return linesOf(this[OWN].answered ?? [], '\r\n');
    }
    get responseText() {
        const own = this[OWN];
        return own.bytes
            ? (own.text ??= textOf(own.bytes, /charset="?([\w-]+)/i.exec(typeOf(this))?.[1]))
            : '';
    }
    get response() {
        const own = this[OWN],
            read = READERS[this.responseType];
        return !read ? this.responseText : own.bytes ? (own.value ??= read(this)) : null;
    }
    get responseXML() {
        const isDocument = this.responseType === 'document' || typeOf(this).includes('xml');
        return this[OWN].bytes && isDocument ? (this[OWN].value ??= READERS.document(this)) : null;
    }
}
defineConstants(nameClass(XMLHttpRequest), {UNSENT, OPENED, HEADERS_RECEIVED, LOADING, DONE});
Object.defineProperties(
    XMLHttpRequest.prototype,
    handlersFor('readystatechange loadstart progress load loadend error abort timeout'),
);
