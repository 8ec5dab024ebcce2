// URLs and their queries, as the URL Standard has them for the schemes that pages use.
import {nameClass} from '../dom/define.js';

const DEFAULT_PORTS = {'http:': '80', 'https:': '443', 'ws:': '80', 'wss:': '443', 'ftp:': '21', 'file:': ''};
const UNSAFE = {pathname: /[^!$-;=@-_a-z|~]+/g, search: /[^!$-&(-;=?-~]+/g, hash: /[^!#-;=?-_a-~]+/g};

function encoded(part, text) {
    return text.replace(UNSAFE[part], piece =>
        encodeURIComponent(piece.toWellFormed()).replaceAll("'", '%27'),
    );
}

export function decoded(text) {
    return text.replace(/(%[\da-f]{2})+/gi, piece => {
        try {
            return decodeURIComponent(piece);
        } catch {
            return '\uFFFD';
        }
    });
}

function withoutDots(path) {
    const kept = [],
        steps = path.split('/').slice(1);
    steps.forEach((step, place) => {
        const dots = /^(\.|%2e){1,2}$/i.test(step) ? decoded(step).length : 0;
        if (dots === 2) kept.pop();
        if (!dots || place === steps.length - 1) kept.push(dots ? '' : step);
    });
    return '/' + kept.join('/');
}

function parseAuthority(authority, protocol) {
    const found = /^(?:([^:]*)(?::(.*))?@)?(\[[\da-f:.]+\]|[^\s:@<>[\]^|]*)(?::(\d*))?$/i.exec(authority);
    if (!found || Number(found[4]) > 65535 || (!found[3] && DEFAULT_PORTS[protocol])) return null;
    const port = found[4] ? String(Number(found[4])) : '';
    return {
        username: found[1] ?? '',
        password: found[2] ?? '',
        hostname: found[3].toLowerCase(),
        port: port === DEFAULT_PORTS[protocol] ? '' : port,
    };
}

// Its parts, or null. `hostname` is null in one such as mailto: has.
function parse(text, base = null) {
    text = String(text)
        .trim()
        .replace(/[\t\n\r]/g, '');
    let [, scheme, rest, search, hash = ''] = /^([a-z][a-z\d+.-]*:)?([^?#]*)(\?[^#]*)?(#[^]*)?$/i.exec(text);
    const protocol = scheme?.toLowerCase() ?? base?.protocol;
    const isSpecial = protocol in DEFAULT_PORTS,
        isRelative = !scheme || (isSpecial && protocol === base?.protocol);
    if (!protocol || (!scheme && base.hostname === null && (rest || search))) return null;
    rest = isSpecial ? rest.replaceAll('\\', '/') : rest;
    if (isSpecial && !isRelative && !rest.startsWith('//'))
        rest = (protocol === 'file:' ? '///' : '//') + rest.replace(/^\//, '');
    const [, authority, path] = /^(?:\/\/([^/]*))?([^]*)$/.exec(rest);
    const tail = {protocol, search: encoded('search', search ?? ''), hash: encoded('hash', hash)};
    if (authority !== undefined) {
        const host = parseAuthority(authority, protocol);
        return host && {...host, ...tail, pathname: withoutDots(encoded('pathname', path))};
    }
    if (!isRelative) return {username: '', password: '', hostname: null, port: '', pathname: path, ...tail};
    if (!path) return {...base, ...tail, search: search === undefined ? base.search : tail.search};
    const folder = path.startsWith('/') ? '' : base.pathname.replace(/[^/]*$/, '');
    return {...base, ...tail, pathname: withoutDots(folder + encoded('pathname', path))};
}

function hostOf({hostname, port}) {
    return (hostname ?? '') + (port && ':' + port);
}

function serialize(parts) {
    const user = parts.username + (parts.password && ':' + parts.password);
    const authority = parts.hostname === null ? '' : `//${user && user + '@'}${hostOf(parts)}`;
    return parts.protocol + authority + parts.pathname + parts.search + parts.hash;
}

// null if it is none.
export function resolveAgainst(text, base) {
    // They may be megabytes long, and there is nothing to resolve.
    if (/^(data|blob):/.test(text)) return text;
    const parts = parse(text, parse(base));
    return parts && serialize(parts);
}

const PAIRS = Symbol('pairs'),
    PARTS = Symbol('parts'),
    ON_CHANGE = Symbol('on change'),
    PARAMETERS = Symbol('parameters');

function pairsIn(query) {
    const pieces = query
        .replace(/^\?/, '')
        .replaceAll('+', ' ')
        .split('&')
        .filter(piece => piece);
    return pieces.map(piece => /^([^=]*)=?([^]*)$/.exec(piece).slice(1).map(decoded));
}

// What URLSearchParams, FormData and Headers have in common.
export class Pairs {
    constructor(init = []) {
        this[PAIRS] = [];
        for (const [name, value] of Symbol.iterator in Object(init) ? init : Object.entries(init ?? {}))
            this.append(name, value);
    }
    static change(owner, pairs) {
        owner[PAIRS] = pairs;
        owner[ON_CHANGE]?.();
    }
    nameFor(name) {
        return String(name);
    }
    valueFor(value) {
        return String(value);
    }
    append(name, value) {
        this[PAIRS].push([this.nameFor(name), this.valueFor(value)]);
        this[ON_CHANGE]?.();
    }
    delete(name) {
        Pairs.change(
            this,
            this[PAIRS].filter(pair => pair[0] !== this.nameFor(name)),
        );
    }
    getAll(name) {
        return this[PAIRS].filter(pair => pair[0] === this.nameFor(name)).map(pair => pair[1]);
    }
    get(name) {
        return this.getAll(name)[0] ?? null;
    }
    has(name) {
        return this.getAll(name).length > 0;
    }
    set(name, value) {
        const place = this[PAIRS].findIndex(pair => pair[0] === this.nameFor(name));
        this.delete(name);
        Pairs.change(
            this,
            this[PAIRS].toSpliced(place < 0 ? Infinity : place, 0, [
                this.nameFor(name),
                this.valueFor(value),
            ]),
        );
    }
    entries() {
        return this[PAIRS].map(pair => [...pair]).values();
    }
    keys() {
        return this[PAIRS].map(pair => pair[0]).values();
    }
    values() {
        return this[PAIRS].map(pair => pair[1]).values();
    }
    [Symbol.iterator]() {
        return this.entries();
    }
    forEach(callback, self) {
        this[PAIRS].forEach(([name, value]) => callback.call(self, value, name, this));
    }
}

function formEncoded(text) {
    return encodeURIComponent(text.toWellFormed()).replace(/[!'()~]|%20/g, piece =>
        piece === '%20' ? '+' : '%' + piece.charCodeAt(0).toString(16).toUpperCase(),
    );
}

export class URLSearchParams extends Pairs {
    constructor(init = '') {
        super(typeof init === 'object' ? init : pairsIn(String(init)));
    }
    get size() {
        return this[PAIRS].length;
    }
    sort() {
        Pairs.change(
            this,
            this[PAIRS].toSorted(([a], [b]) => (a < b ? -1 : Number(a > b))),
        );
    }
    toString() {
        return this[PAIRS].map(pair => pair.map(formEncoded).join('=')).join('&');
    }
}
nameClass(URLSearchParams);

function change(url, changes) {
    url[PARTS] = parse(serialize({...url[PARTS], ...changes})) ?? url[PARTS];
    if (url[PARAMETERS]) url[PARAMETERS][PAIRS] = pairsIn(url[PARTS].search);
}

function marked(mark, text) {
    text = String(text);
    return !text || text.startsWith(mark) ? text : mark + text;
}

// Texts for blob: URLs are in data.js.
export const objectUrls = new Map();
let objectUrlCount = 0;

export class URL {
    constructor(text, base = undefined) {
        this[PARTS] = parse(text, base === undefined ? null : parse(base));
        if (!this[PARTS]) throw new TypeError(`Invalid URL: ${text}`);
    }
    static canParse(text, base = undefined) {
        return !!parse(text, base === undefined ? null : parse(base));
    }
    static parse(text, base = undefined) {
        return URL.canParse(text, base) ? new URL(text, base) : null;
    }
    static createObjectURL(blob) {
        objectUrls.set(`blob:null/${++objectUrlCount}`, blob);
        return `blob:null/${objectUrlCount}`;
    }
    static revokeObjectURL(url) {
        objectUrls.delete(url);
    }
    get href() {
        return serialize(this[PARTS]);
    }
    set href(text) {
        change(this, new URL(text)[PARTS]);
    }
    get origin() {
        return this.protocol in DEFAULT_PORTS ? `${this.protocol}//${this.host}` : 'null';
    }
    get protocol() {
        return this[PARTS].protocol;
    }
    set protocol(text) {
        change(this, {protocol: String(text).replace(/:.*|$/, ':')});
    }
    get username() {
        return this[PARTS].username;
    }
    set username(text) {
        change(this, {username: encodeURIComponent(text)});
    }
    get password() {
        return this[PARTS].password;
    }
    set password(text) {
        change(this, {password: encodeURIComponent(text)});
    }
    get host() {
        return hostOf(this[PARTS]);
    }
    set host(text) {
        change(this, {hostname: String(text), port: ''});
    }
    get hostname() {
        return this[PARTS].hostname ?? '';
    }
    set hostname(text) {
        change(this, {hostname: String(text)});
    }
    get port() {
        return this[PARTS].port;
    }
    set port(text) {
        change(this, {port: String(text)});
    }
    get pathname() {
        return this[PARTS].pathname;
    }
    set pathname(text) {
        change(this, {pathname: encoded('pathname', marked('/', text))});
    }
    get search() {
        return this[PARTS].search.replace(/^\?$/, '');
    }
    set search(text) {
        change(this, {search: encoded('search', marked('?', text))});
    }
    get hash() {
        return this[PARTS].hash.replace(/^#$/, '');
    }
    set hash(text) {
        change(this, {hash: marked('#', text)});
    }
    get searchParams() {
        const onChange = () => (this[PARTS].search = marked('?', this[PARAMETERS]));
        return (this[PARAMETERS] ??= Object.assign(new URLSearchParams(this.search), {
            [ON_CHANGE]: onChange,
        }));
    }
    toString() {
        return this.href;
    }
    toJSON() {
        return this.href;
    }
}
nameClass(URL);

// The parts of a URL, as properties of something that has one.
export function urlMembers(read, write) {
    const names = [
        'origin',
        'protocol',
        'username',
        'password',
        'host',
        'hostname',
        'port',
        'pathname',
        'search',
        'hash',
    ];
    return Object.fromEntries(
        names.map(name => [
            name,
            {
                get() {
                    return URL.parse(read(this))?.[name] ?? '';
                },
                set(text) {
                    const url = URL.parse(read(this));
                    if (url && name !== 'origin')
                        write(this, Object.assign(url, {[name]: name === 'hash' ? text || '#' : text}).href);
                },
                configurable: true,
                enumerable: true,
            },
        ]),
    );
}
