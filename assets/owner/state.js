// What the screen last said of itself. It is asked only while somebody looks at the page.
import {read} from './server.js';

export const state = {};
const changes = new EventTarget();

export async function refresh() {
    try {
        Object.assign(state, await read('/state'), {trouble: ''});
    } catch (error) {
        state.trouble = error.message;
    }
    changes.dispatchEvent(new Event('change'));
}

// Calls `listener` now and after each refresh, until `signal` ends it.
export function watch(listener, signal) {
    changes.addEventListener('change', listener, {signal});
    listener();
}

export async function keepRefreshing() {
    if (!document.hidden) await refresh();
    setTimeout(keepRefreshing, 3000);
}
