// The members of those elements that have only a few of their own.
import {tree} from 'placard:host';

import {noteLack} from '../dom/errors.js';
import {contentOf} from '../dom/markup.js';
import {urlMembers} from '../web/url.js';

const TEXT = {
    get text() {
        return tree.text(this);
    },
    set text(text) {
        this.textContent = text;
    },
};

const LINK = Object.defineProperties(
    {
        toString() {
            return this.href;
        },
    },
    urlMembers(
        link => link.href,
        (link, url) => (link.href = url),
    ),
);

export const Anchor = [LINK, TEXT],
    Area = LINK,
    Script = TEXT,
    Title = TEXT;

export const Template = {
    get content() {
        return contentOf(this);
    },
};

// Every frame is as one from another origin would be.
export const IFrame = {
    contentDocument: null,
    get contentWindow() {
        const frame = this;
        const go = url => (frame.src = url);
        const location = {
            get href() {
                return frame.src;
            },
            set href(url) {
                go(url);
            },
            assign: go,
            replace: go,
            reload: () => go(frame.src),
        };
        return {location, focus() {}, postMessage: () => noteLack('messages between frames')};
    },
};
