// Fonts and the places of text on a canvas.
import {cairo, css} from 'placard:host';

const GENERIC_FAMILIES = {
    'sans-serif': 'Liberation Sans',
    'system-ui': 'Liberation Sans',
    serif: 'Liberation Serif',
    monospace: 'DejaVu Sans Mono',
};
const PIXELS_IN = {px: 1, pt: 4 / 3, em: 10, rem: 16, '%': 0.1};

export const USUAL_FONT = {
    text: '10px sans-serif',
    families: 'Liberation Sans',
    size: 10,
    weight: 400,
    isItalic: false,
};

let last = USUAL_FONT;

// null if it is not valid.
export function parseFont(text) {
    const list = text === last.text ? null : css.expand('font', text);
    const part = name => list[list.indexOf(name) + 1];
    if (!list?.length) return text === last.text ? last : null;
    const names = css
        .split(part('font-family'), ',')
        .map(name => GENERIC_FAMILIES[name] ?? name.replace(/["']/g, ''));
    const size = parseFloat(part('font-size')) * PIXELS_IN[/[a-z%]+$/.exec(part('font-size'))?.[0]] || 16;
    const weight = Number(part('font-weight')) || (part('font-weight').startsWith('bold') ? 700 : 400);
    last = {
        text,
        families: [...names, GENERIC_FAMILIES.serif].join(),
        size,
        weight,
        isItalic: /italic|oblique/.test(part('font-style')),
    };
    return last;
}

// Makes it the text that cairo.showText draws. Its start lies at `x` and `y` from the point that the page names.
export function setText(text, {font, textAlign, textBaseline, direction}) {
    const [width, ascent, descent, left, top, inkWidth, inkHeight] = cairo.setText(
        String(text).replace(/[\t\n\f\r\0]/g, ' '),
        font.families,
        font.size,
        font.weight,
        font.isItalic,
    );
    const emDescent = (font.size * descent) / (ascent + descent),
        end = direction === 'rtl' ? 'start' : 'end';
    const x = -width * ({center: 0.5, right: 1, [end]: 1}[textAlign] ?? 0);
    const y =
        {
            top: font.size - emDescent,
            hanging: 0.8 * ascent,
            middle: font.size / 2 - emDescent,
            ideographic: -descent,
            bottom: -emDescent,
        }[textBaseline] ?? 0;
    const metrics = {
        width,
        actualBoundingBoxLeft: -x - left,
        actualBoundingBoxRight: x + left + inkWidth,
        actualBoundingBoxAscent: -y - top,
        actualBoundingBoxDescent: y + top + inkHeight,
        fontBoundingBoxAscent: Math.round(ascent) - y,
        fontBoundingBoxDescent: Math.round(descent) + y,
    };
    return {x, y, ink: [x + left, y + top, inkWidth, inkHeight], metrics};
}
