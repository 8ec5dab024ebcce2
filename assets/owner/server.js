// Requests to placard-manage. Each throws an Error in the owner's words if it is refused.
import {t, translate} from './words.js';

export const pathOf = (folder, name) => folder + name.split('/').map(encodeURIComponent).join('/');

export async function request(method, path, body) {
    const response = await fetch(path, {method, body}).catch(() => {
        throw new Error(t('The screen does not answer.'));
    });
    if (response.status === 401) location.reload();
    if (!response.ok) throw new Error(translate((await response.text()).trim()));
    return response;
}

export const read = async path => (await request('GET', path)).json();

export const quoted = text => `"${text.replace(/["\\]/g, '\\$&')}"`;

export async function command(line) {
    const reply = await (await request('POST', '/command', line)).json();
    if (!reply.ok) throw new Error(translate(reply.output.trim()));
    return reply.output.trim();
}

// Notepad and Excel take a file with these line ends and this mark for what it is.
export const writeLines = (name, lines) =>
    request('PUT', pathOf('/files/', name), `\ufeff${lines.join('\r\n')}\r\n`);

// fetch() does not tell how far an upload has come.
export function upload(method, path, file, onProgress, signal) {
    return new Promise((resolve, reject) => {
        const sender = new XMLHttpRequest();
        sender.upload.onprogress = event => onProgress(event.loaded);
        sender.onload = () =>
            sender.status === 200 ? resolve() : reject(new Error(translate(sender.responseText)));
        sender.onerror = () => reject(new Error(t('The screen does not answer.')));
        sender.onabort = resolve;
        signal.onabort = () => sender.abort();
        sender.open(method, path);
        sender.send(file);
    });
}
