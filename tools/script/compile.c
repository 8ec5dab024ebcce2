/* Compiles the script helper's own modules to QuickJS's bytecode, as rows for its modules.c. Parsing them
 * would cost every scripted page some tens of milliseconds.
 *
 *     compile FILE... >script_bytecode.inc */
#include <quickjs/quickjs.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Imports are only linked when the helper runs. */
static JSModuleDef *load_nothing(JSContext *js, const char *name, void *unused) {
    (void)unused;
    return JS_NewCModule(js, name, NULL);
}

static void print_row(const char *file, const uint8_t *bytecode, size_t size) {
    enum { BYTES_IN_A_LINE = 24 };
    printf("{\"%s\", \"", file);
    for (size_t i = 0; i < size; i++)
        printf("%s\\%o", i % BYTES_IN_A_LINE ? "" : "\"\n\"", bytecode[i]);
    printf("\", %zu},\n", size);
}

static int compile(JSContext *js, const char *path) {
    char *source = NULL, name[256];
    FILE *file = fopen(path, "r");
    ssize_t length = file ? getdelim(&source, &(size_t){0}, '\0', file) : -1;
    if (length < 0) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    fclose(file);
    snprintf(name, sizeof name, "placard:%s", basename(path));
    JSValue module =
        JS_Eval(js, source, (size_t)length, name, JS_EVAL_TYPE_MODULE | JS_EVAL_FLAG_COMPILE_ONLY);
    free(source);
    if (JS_IsException(module)) {
        JSValue error = JS_GetException(js);
        fprintf(stderr, "%s: error: %s\n%s", path, JS_ToCString(js, error),
                JS_ToCString(js, JS_GetPropertyStr(js, error, "stack")));
        return EXIT_FAILURE;
    }
    size_t size;
    uint8_t *bytecode = JS_WriteObject(js, &size, module, JS_WRITE_OBJ_BYTECODE);
    print_row(basename(path), bytecode, size);
    js_free(js, bytecode);
    return EXIT_SUCCESS;
}

int main(int argc, char **argv) {
    JSRuntime *runtime = JS_NewRuntime();
    JSContext *js = JS_NewContext(runtime);
    JS_SetModuleLoaderFunc(runtime, NULL, load_nothing, NULL);
    /* Without their source, functions print as native code, which libraries look for. */
    JS_SetStripInfo(runtime, JS_STRIP_SOURCE);
    int status = EXIT_SUCCESS;
    for (int i = 1; i < argc; i++)
        status |= compile(js, argv[i]);
    return status;
}
