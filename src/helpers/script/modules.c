#include "helpers/script/modules.h"

#include "helpers/script/natives/native.h"

#include <stdio.h>

typedef struct {
    const char *file;
    const char *bytecode;
    size_t size;
} BuiltIn;

static const BuiltIn built_in[] = {
#include <script_bytecode.inc>
};

/* Those that have been read. */
static JSModuleDef *own_modules[COUNT_OF(built_in)];

static const struct {
    const char *name;
    const Native *natives;
} host_exports[] = {{"tree", tree_natives},
                    {"css", css_natives},
                    {"system", system_natives},
                    {"icu", icu_natives},
                    {"cairo", cairo_natives}};

static int fill_host_module(JSContext *js, JSModuleDef *module) {
    for (size_t i = 0; i < COUNT_OF(host_exports); i++)
        JS_SetModuleExport(js, module, host_exports[i].name, natives_object(host_exports[i].natives));
    return 0;
}

static JSModuleDef *read_own(const char *file) {
    size_t i = 0;
    while (i < COUNT_OF(built_in) && strcmp(built_in[i].file, file) != 0)
        i++;
    if (i == COUNT_OF(built_in))
        host_fail("the module %s is not built in", file);
    if (!own_modules[i]) {
        JSValue module = JS_ReadObject(host.js, (const uint8_t *)built_in[i].bytecode, built_in[i].size,
                                       JS_READ_OBJ_BYTECODE);
        own_modules[i] = JS_IsException(module) ? NULL : JS_VALUE_GET_PTR(module);
    }
    return own_modules[i];
}

static JSValue compile(Slice source, const char *url) {
    JSValue module =
        JS_Eval(host.js, source.data, source.length, url, JS_EVAL_TYPE_MODULE | JS_EVAL_FLAG_COMPILE_ONLY);
    if (JS_IsException(module))
        return module;
    JSValue meta = JS_GetImportMeta(host.js, JS_VALUE_GET_PTR(module));
    JS_SetPropertyStr(host.js, meta, "url", JS_NewString(host.js, url));
    JS_FreeValue(host.js, meta);
    return module;
}

/* Its result as a text, with NULL data after an exception. */
static Slice ask_hook(const char *hook, const char *first, const char *second) {
    JSValue arguments[] = {JS_NewString(host.js, first), JS_NewString(host.js, second)};
    JSValue result = host_call(hook, COUNT_OF(arguments), arguments);
    Slice text = JS_IsException(result) ? (Slice){0} : native_text_of(result);
    JS_FreeValue(host.js, arguments[0]);
    JS_FreeValue(host.js, arguments[1]);
    JS_FreeValue(host.js, result);
    return text;
}

/* Ours are known by their files' names alone. A page's hook gives nothing but URLs of other schemes. */
static char *resolve(JSContext *js, const char *base, const char *name, void *unused) {
    (void)unused;
    char own[64];
    if (slice_starts_with(slice_of(base), OWN_MODULE)) {
        snprintf(own, sizeof own, OWN_MODULE "%s", strchr(name, '/') ? strrchr(name, '/') + 1 : "host");
        return js_strdup(js, own);
    }
    Slice url = ask_hook("resolveModule", name, base);
    char *copy = url.data ? js_strdup(js, url.data) : NULL;
    JS_FreeCString(js, url.data);
    return copy;
}

static JSModuleDef *load(JSContext *js, const char *name, void *unused) {
    (void)unused;
    if (slice_starts_with(slice_of(name), OWN_MODULE))
        return read_own(name + strlen(OWN_MODULE));
    Slice source = ask_hook("readModule", name, "");
    JSValue module = source.data ? compile(source, name) : JS_EXCEPTION;
    JS_FreeCString(js, source.data);
    if (JS_IsException(module))
        return NULL;
    /* The context holds it too. */
    JS_FreeValue(js, module);
    return JS_VALUE_GET_PTR(module);
}

void modules_start(void) {
    JS_SetModuleLoaderFunc(JS_GetRuntime(host.js), resolve, load, NULL);
    JSModuleDef *module = JS_NewCModule(host.js, OWN_MODULE "host", fill_host_module);
    for (size_t i = 0; i < COUNT_OF(host_exports); i++)
        JS_AddModuleExport(host.js, module, host_exports[i].name);
}

JSValue modules_require(const char *file) {
    JSModuleDef *module = read_own(file);
    JSValue value = JS_MKPTR(JS_TAG_MODULE, module);
    if (!module || JS_ResolveModule(host.js, value) < 0)
        return JS_EXCEPTION;
    JSValue promise = JS_EvalFunction(host.js, JS_DupValue(host.js, value));
    if (JS_IsException(promise))
        return promise;
    bool has_thrown = JS_PromiseState(host.js, promise) == JS_PROMISE_REJECTED;
    JSValue result = has_thrown ? JS_Throw(host.js, JS_PromiseResult(host.js, promise))
                                : JS_GetModuleNamespace(host.js, module);
    JS_FreeValue(host.js, promise);
    return result;
}

JSValue modules_run(Slice source, const char *url) {
    JSValue module = compile(source, url);
    return JS_IsException(module) ? module : JS_EvalFunction(host.js, module);
}
