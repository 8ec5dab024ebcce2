// Bytes and texts: base64, encodings, Blob and FormData.
import {system} from 'placard:host';

import {nameClass} from '../dom/define.js';
import {DOMException} from '../dom/errors.js';
import {eventType} from '../dom/event_types.js';
import {EventTarget, fire, handlersFor} from '../dom/events.js';
import {queueTask} from '../dom/loop.js';
import {entriesOf} from '../html/form.js';

import {textOf} from './requests.js';
import {Pairs} from './url.js';

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

export function btoa(binary) {
    binary = String(binary);
    if (/[^\0-\xFF]/.test(binary))
        throw new DOMException('The text has characters outside Latin-1', 'InvalidCharacterError');
    return binary.replace(/[^]{1,3}/g, bytes => {
        const bits = (bytes.charCodeAt(0) << 16) | (bytes.charCodeAt(1) << 8) | bytes.charCodeAt(2);
        return (DIGITS[bits >> 18] + DIGITS[(bits >> 12) & 63] + DIGITS[(bits >> 6) & 63] + DIGITS[bits & 63])
            .slice(0, bytes.length + 1)
            .padEnd(4, '=');
    });
}

export function atob(text) {
    text = String(text)
        .replace(/[ \t\n\f\r]/g, '')
        .replace(/==?$/, '');
    if (/[^A-Za-z\d+/]/.test(text) || text.length % 4 === 1)
        throw new DOMException('The text is not base64', 'InvalidCharacterError');
    return text.replace(/.{2,4}/g, digits => {
        const bits = [...digits.padEnd(4, 'A')].reduce((sum, digit) => (sum << 6) | DIGITS.indexOf(digit), 0);
        return String.fromCharCode(bits >> 16, (bits >> 8) & 255, bits & 255).slice(0, digits.length - 1);
    });
}

export function bytesOfBinary(binary) {
    return Uint8Array.from(binary, character => character.charCodeAt(0)).buffer;
}

export function dataUrl(type, bytes) {
    return `data:${type};base64,${btoa(system.decode(bytes, 'latin1'))}`;
}

const BYTES = Symbol('bytes');

// An ArrayBuffer for a Blob, any view of one, or a text.
export function bytesOf(source) {
    if (ArrayBuffer.isView(source))
        return source.buffer.slice(source.byteOffset, source.byteOffset + source.byteLength);
    return source instanceof ArrayBuffer ? source : (source?.[BYTES] ?? system.encode(source));
}

export class TextEncoder {
    encoding = 'utf-8';
    encode(text = '') {
        return new Uint8Array(system.encode(text));
    }
}

export class TextDecoder {
    constructor(label = 'utf-8') {
        // On the web, these all mean Windows-1252.
        this.encoding = String(label)
            .toLowerCase()
            .replace(/^utf8$/, 'utf-8')
            .replace(/^(latin1|iso-8859-1|(us-)?ascii)$/, 'windows-1252');
        if (system.decode(undefined, this.encoding) === null)
            throw new RangeError(`The encoding '${label}' is not known`);
    }
    decode(source = '') {
        return system.decode(bytesOf(source), this.encoding).replace(/^\uFEFF/, '');
    }
}

export class Blob {
    constructor(parts = [], options = undefined) {
        const pieces = Array.from(parts, part => new Uint8Array(bytesOf(part)));
        const all = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
        pieces.reduce((start, piece) => (all.set(piece, start), start + piece.length), 0);
        Object.assign(this, {[BYTES]: all.buffer, size: all.length, type: options?.type ?? ''});
    }
    slice(start, end, type) {
        return new Blob([this[BYTES].slice(start, end)], {type});
    }
    async arrayBuffer() {
        return this[BYTES].slice(0);
    }
    async text() {
        return textOf(this[BYTES]);
    }
}

export class File extends Blob {
    constructor(parts, name, options = undefined) {
        super(parts, options);
        Object.assign(this, {name, lastModified: options?.lastModified ?? Date.now()});
    }
}

function finishReading(reader, result) {
    queueTask(() => {
        Object.assign(reader, {result, readyState: 2});
        ['load', 'loadend'].forEach(type => fire(reader, type, {}, eventType('ProgressEvent')));
    });
}

export class FileReader extends EventTarget {
    result = null;
    readyState = 0;
    readAsText(blob, encoding) {
        finishReading(this, textOf(bytesOf(blob), encoding));
    }
    readAsArrayBuffer(blob) {
        finishReading(this, bytesOf(blob).slice(0));
    }
    readAsDataURL(blob) {
        finishReading(this, dataUrl(blob.type || 'application/octet-stream', bytesOf(blob)));
    }
}
Object.defineProperties(FileReader.prototype, handlersFor('load loadend error'));

export class FormData extends Pairs {
    constructor(form = undefined, submitter = null) {
        super(form ? entriesOf(form, submitter) : []);
    }
    valueFor(value) {
        return value instanceof Blob ? value : String(value);
    }
}

// As multipart/form-data.
export function blobOfForm(data) {
    const boundary = '----placard' + Math.random().toString(36).slice(2);
    const quoted = text => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
    const parts = [...data].flatMap(([name, value]) => {
        const file =
            value instanceof Blob
                ? `; filename=${quoted(value.name ?? 'blob')}\r\nContent-Type: ${value.type || 'application/octet-stream'}`
                : '';
        return [
            `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}${file}\r\n\r\n`,
            value,
            '\r\n',
        ];
    });
    return new Blob([...parts, `--${boundary}--\r\n`], {type: `multipart/form-data; boundary=${boundary}`});
}

[TextEncoder, TextDecoder, Blob, File, FileReader, FormData].forEach(type => nameClass(type));

function getRandomValues(array) {
    const bytes = new Uint8Array(array.byteLength);
    system.fillAtRandom(bytes.buffer);
    new Uint8Array(array.buffer, array.byteOffset).set(bytes);
    return array;
}

export const crypto = {
    getRandomValues,
    randomUUID() {
        const random = getRandomValues(new Uint8Array(36));
        const digit = (letter, place) =>
            (letter === 'x' ? random[place] & 15 : (random[place] & 3) | 8).toString(16);
        return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, digit);
    },
};
