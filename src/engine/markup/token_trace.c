#include "engine/markup/token_trace.h"

#include "engine/markup/lexer.h"

typedef struct {
    Writer *out;
    bool started;
} Trace;

typedef enum { AS_WRITTEN, FOLDED } LetterCase;

static void put_field(Writer *out, const char *label, const char *prefix, Slice text,
                      LetterCase letter_case) {
    writer_format(out, "%s: `%s", label, prefix);
    for (size_t i = 0; i < text.length; i++)
        writer_put_byte(out, (char)(letter_case == FOLDED ? ascii_lower(text.data[i]) : text.data[i]));
    writer_put_string(out, "'\n");
}

static void put_parameters(Writer *out, const Token *token) {
    static const char *const labels[] = {[VALUE_NAME] = "  Name",
                                         [VALUE_NUMBER] = "  Number",
                                         [VALUE_NAME_TOKEN] = "  Name Token",
                                         [VALUE_LITERAL] = "  Literal"};
    for (uint32_t i = 0; i < token->parameter_count; i++) {
        const Parameter *parameter = &token->parameters[i];
        Slice value = parameter->value;
        if (parameter->kind == VALUE_LITERAL)
            value = (Slice){value.data - 1, value.length + 2};
        if (token->kind == TOKEN_START_TAG)
            put_field(out, "  Attr Name", "", parameter->name, FOLDED);
        /* A value with a name may be a file name, so only bare names are folded. */
        bool is_name = parameter->kind != VALUE_LITERAL && !parameter->name.length;
        put_field(out, labels[parameter->kind], "", value, is_name ? FOLDED : AS_WRITTEN);
    }
}

static void put_token(Trace *trace, const char *heading, const Token *token) {
    Writer *out = trace->out;
    writer_format(out, "%s[%s]\n", trace->started ? "\n" : "", heading);
    trace->started = true;
    switch (token->kind) {
    case TOKEN_DATA: put_field(out, "Data", "", token->text, AS_WRITTEN); break;
    case TOKEN_CHARACTER:
        writer_put_string(out, "Data: `");
        writer_put_character(out, token->character);
        writer_put_string(out, "'\n");
        break;
    case TOKEN_START_TAG: put_field(out, "Start Tag", "<", token->text, FOLDED); break;
    case TOKEN_END_TAG: put_field(out, "End Tag", "</", token->text, FOLDED); break;
    case TOKEN_COMMENT: put_field(out, "Comment", "", token->source, AS_WRITTEN); break;
    case TOKEN_DECLARATION: put_field(out, "Markup Decl", "<!", token->text, FOLDED); break;
    case TOKEN_INSTRUCTION: put_field(out, "Processing Instruction", "", token->source, AS_WRITTEN); break;
    case TOKEN_ENTITY_REFERENCE: put_field(out, "Entity Ref", "&", token->text, AS_WRITTEN); break;
    case TOKEN_ERROR:
    case TOKEN_LIMITATION:
        put_field(out, token->kind == TOKEN_ERROR ? "!!Error!!" : "!!Limitation!!", "", token->text,
                  AS_WRITTEN);
        put_field(out, "  Data", "", token->source, AS_WRITTEN);
        break;
    }
    put_parameters(out, token);
}

static void on_primary(void *trace, const Token *token) {
    put_token(trace, "Tag/Data", token);
}
static void on_auxiliary(void *trace, const Token *token) {
    put_token(trace, "Aux Markup", token);
}
static void on_problem(void *trace, const Token *token) {
    put_token(trace, "Err/Lim", token);
}

void token_trace_write(Slice source, Arena scratch, Writer *out) {
    Trace trace = {out, false};
    Lexer lexer = {.dialect = DIALECT_SGML,
                   .primary = on_primary,
                   .auxiliary = on_auxiliary,
                   .problem = on_problem,
                   .context = &trace,
                   .parameters = pool_carve(&scratch, SIZE_MAX, sizeof(Parameter), "attributes")};
    lexer_run(&lexer, source);
}
