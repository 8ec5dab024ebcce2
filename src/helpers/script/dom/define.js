// Giving objects their properties in the way that browsers have them.

// Copies getters and setters too, which Object.assign would call.
export function mixIn(target, members) {
    Object.defineProperties(target, Object.getOwnPropertyDescriptors(members));
}

export function defineValue(target, name, value, enumerable = false) {
    Object.defineProperty(target, name, {value, writable: true, configurable: true, enumerable});
}

// A page may use the name for a variable of its own.
export function defineReplaceable(target, name, get) {
    const set = value => defineValue(target, name, value, true);
    Object.defineProperty(target, name, {get, set, configurable: true});
}

// What a page does not use costs it nothing.
export function defineLazy(target, name, make) {
    defineReplaceable(target, name, () => {
        const value = make();
        defineValue(target, name, value);
        return value;
    });
}

export function nameClass(type, name = type.name) {
    Object.defineProperty(type, 'name', {value: name});
    defineValue(type.prototype, Symbol.toStringTag, name);
    return type;
}

export function defineConstants(type, constants) {
    Object.assign(type, constants);
    Object.assign(type.prototype, constants);
}

export function words(text) {
    return text.split(/[ \t\n\f\r]+/).filter(word => word);
}

export function dashed(name) {
    return name.replace(/[A-Z]/g, letter => '-' + letter.toLowerCase());
}

export function camelCased(name) {
    return name.replace(/-([a-z])/g, (_, letter) => letter.toUpperCase());
}
