/* Checks an expression, works out its shape and copies it out in binary form. */
#include "core/base/arena_limits.h"
#include "problems/formats/nl/reader.h"
#include "problems/formats/nl/shape.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { UNSUPPORTED = -1, COUNTED = 0 };

static int operand_count(int code)
{
    /* By operator number; '*' has a count of its own. The rest are constraint programming's,
     * or div, precision, round and trunc, on which the AMPL library crashes. */
    static const char counts[] = "2222222   "
                                 " **1111   "
                                 "22222   22"
                                 "2   13 111"
                                 "1111111121"
                                 "1111*     "
                                 "    *";
    if (code >= (int)sizeof counts - 1 || counts[code] == ' ') {
        return UNSUPPORTED;
    }
    return counts[code] == '*' ? COUNTED : counts[code] - '0';
}

bool vib_nl_out_of_memory(vib_nl_reader *reader)
{
    reader->scanner.failed = true;
    return vib_fail_memory(reader->scanner.error);
}

static void put(vib_nl_reader *reader, const void *field, size_t size)
{
    vib_nl_file *file = reader->file;
    char *code = vib_grow(reader->arena, file->code, (int64_t)(file->code_length + size), 1);
    if (!code) {
        vib_nl_out_of_memory(reader);
        return;
    }
    file->code = code;
    memcpy(file->code + file->code_length, field, size);
    file->code_length += size;
}

static void put_keyed(vib_nl_reader *reader, char key, int value)
{
    put(reader, &key, 1);
    put(reader, &value, sizeof value);
}

static void put_constant(vib_nl_reader *reader, double value)
{
    put(reader, "n", 1);
    put(reader, &value, sizeof value);
}

static void note_use(vib_nl_reader *reader, int symbol)
{
    vib_nl_file *file = reader->file;
    vib_nl_use *uses =
        vib_grow(reader->arena, file->uses, (int64_t)file->use_count + 1, sizeof *uses);
    if (!uses) {
        vib_nl_out_of_memory(reader);
        return;
    }
    file->uses = uses;
    file->uses[file->use_count++] = (vib_nl_use){.symbol = symbol};
}

static void note_element(vib_nl_file *file, int first_use)
{
    if (file->use_count > first_use) {
        file->uses[first_use].element_uses = file->use_count - first_use;
    }
}

int vib_nl_read_symbol(vib_nl_reader *reader)
{
    const int n = reader->file->n;
    const int number =
        vib_nl_int(&reader->scanner, "a variable's number", 0, n + reader->definition_count - 1);
    const int symbol = number < n ? number : reader->symbols[number - n];
    if (number >= n && symbol == 0) {
        vib_nl_fault(&reader->scanner, "v%d is used before it is defined", number);
    }
    note_use(reader, symbol);
    return symbol;
}

static vib_nl_shape read_node(vib_nl_reader *reader, int depth);

static vib_nl_shape read_constant(vib_nl_reader *reader, char key)
{
    const double value = vib_nl_constant(&reader->scanner, key);
    vib_nl_end_line(&reader->scanner);
    put_constant(reader, value);
    return (vib_nl_shape){.literal = value};
}

static vib_nl_shape read_variable(vib_nl_reader *reader)
{
    const int symbol = vib_nl_read_symbol(reader);
    vib_nl_end_line(&reader->scanner);
    put_keyed(reader, 'v', symbol);
    vib_nl_file *file = reader->file;
    if (!reader->scanner.failed) {
        file->uses[file->use_count - 1].end = file->code_length;
    }
    return vib_nl_symbol_shape(file, symbol);
}

/* Slopes and the breakpoints between them, then the variable. */
static vib_nl_shape read_pieces(vib_nl_reader *reader, int slopes, int depth)
{
    vib_nl_scanner *scanner = &reader->scanner;
    double breakpoint = -(double)INFINITY;
    for (int k = 0; k < 2 * slopes - 1 && !scanner->failed; k++) {
        const double value = read_node(reader, depth).literal;
        if (isnan(value) || (k % 2 == 1 && value < breakpoint)) {
            vib_nl_fault(scanner, "a piecewise-linear term needs slopes and rising breakpoints");
        }
        breakpoint = k % 2 == 1 ? value : breakpoint;
    }
    if (vib_nl_key(scanner) != 'v') {
        vib_nl_fault(scanner, "a piecewise-linear term needs a variable");
    }
    vib_nl_shape term = read_variable(reader);
    term.fragile |= term.height > 0; /* a definition, which cannot be written out here */
    term.degree = VIB_NL_GENERAL;
    return term;
}

static int read_count(vib_nl_scanner *scanner, int code)
{
    int count = operand_count(code);
    if (count == UNSUPPORTED) {
        vib_nl_fault(scanner,
                     "operator o%d is not supported: write the model without div, precision, "
                     "round, trunc and the operators of constraint programming",
                     code);
    }
    if (vib_nl_end_line(scanner) && count == COUNTED) {
        vib_nl_begin_line(scanner);
        count =
            vib_nl_int(scanner, "a count of operands", code == VIB_NL_PIECES ? 2 : 1, INT_MAX / 2);
        vib_nl_end_line(scanner);
    }
    return count;
}

/* Where the AMPL library chooses an operand that it has reduced to a lone variable, it loses second
 * derivatives or crashes; and those of a maximum are wrong. So a choice is made between operands
 * times this factor, and divided by it, which is exact. A maximum is then a minimum. */
static double choice_factor(int code)
{
    enum { POWER_OF_TWO = 8192 };
    return code == VIB_NL_MAXIMUM                        ? -POWER_OF_TWO
           : code == VIB_NL_MINIMUM || code == VIB_NL_IF ? POWER_OF_TWO
                                                         : 1;
}

static void put_factor(vib_nl_reader *reader, double factor)
{
    if (factor != 1) {
        put_keyed(reader, 'o', VIB_NL_TIMES);
        put_constant(reader, factor);
    }
}

static void put_operator(vib_nl_reader *reader, int code, int count)
{
    put_factor(reader, 1 / choice_factor(code));
    if (code == VIB_NL_SUM && count == 2) { /* the library wants three terms or more in a sum */
        put_keyed(reader, 'o', VIB_NL_PLUS);
    } else if (operand_count(code) != COUNTED) {
        put_keyed(reader, 'o', code);
    } else if (count > 1) {
        put_keyed(reader, 'o', code == VIB_NL_MAXIMUM ? VIB_NL_MINIMUM : code);
        put(reader, &count, sizeof count);
    }
}

static vib_nl_shape read_operation(vib_nl_reader *reader, int code, int depth)
{
    vib_nl_scanner *scanner = &reader->scanner;
    const int count = read_count(scanner, code);
    const int first_use = reader->file->use_count;
    put_operator(reader, code, count);
    if (code == VIB_NL_PIECES) {
        const vib_nl_shape term = read_pieces(reader, count, depth);
        note_element(reader->file, first_use);
        return term;
    }
    const size_t operands_start = reader->file->code_length;
    vib_nl_operands operands = {0};
    for (int k = 0; k < count && !scanner->failed; k++) {
        const bool is_condition = code == VIB_NL_IF && k == 0;
        put_factor(reader, is_condition ? 1 : choice_factor(code));
        reader->open_conditions += is_condition;
        vib_nl_add_operand(&operands, read_node(reader, depth));
        reader->open_conditions -= is_condition;
    }
    if (code == VIB_NL_POWER && operands.last.literal == 1 && !scanner->failed) {
        code = VIB_NL_TIMES; /* the library finds no derivative of x¹ at 0 */
        memcpy(reader->file->code + operands_start - sizeof code, &code, sizeof code);
    }
    if (!vib_nl_is_linear(code, &operands)) {
        note_element(reader->file, first_use);
    }
    return vib_nl_operator_shape(reader->file, code, &operands);
}

/* The library gives a truth value that is used as a number, as JuMP allows, a wrong derivative.
 * So that becomes `if` it `then` 1 `else` 0. */
static vib_nl_shape read_operator(vib_nl_reader *reader, int depth)
{
    enum { FIRST_LOGICAL = 20, LAST_LOGICAL = 34 };
    const int code = vib_nl_int(&reader->scanner, "an operator's number", 0, INT_MAX);
    if (code < FIRST_LOGICAL || code > LAST_LOGICAL || reader->open_conditions > 0) {
        return read_operation(reader, code, depth);
    }
    put_operator(reader, VIB_NL_IF, 3);
    reader->open_conditions++;
    vib_nl_shape shape = read_operation(reader, code, depth);
    reader->open_conditions--;
    put_constant(reader, choice_factor(VIB_NL_IF));
    put_constant(reader, 0);
    shape.chooses = shape.fragile = true;
    return shape;
}

static vib_nl_shape read_node(vib_nl_reader *reader, int depth)
{
    if (depth == VIB_NL_DEEPEST_NESTING) {
        vib_nl_fault(&reader->scanner, "an expression is nested more than %d deep", depth);
    }
    const char key = vib_nl_key(&reader->scanner);
    switch (key) {
    case 'n':
    case 's':
    case 'l':
        return read_constant(reader, key);
    case 'v':
        return read_variable(reader);
    case 'o':
        return read_operator(reader, depth + 1);
    default:
        vib_nl_fault(&reader->scanner, "expected a number, a variable or an operator");
        return (vib_nl_shape){.literal = NAN};
    }
}

bool vib_nl_read_expression(vib_nl_reader *reader, vib_nl_function *function)
{
    const vib_nl_file *file = reader->file;
    if (function->code_length > 0) {
        return vib_nl_fault(&reader->scanner, "this expression is given twice");
    }
    vib_nl_end_line(&reader->scanner);
    function->code_start = file->code_length;
    function->first_use = file->use_count;
    function->shape = read_node(reader, 0);
    function->code_length = file->code_length - function->code_start;
    function->use_count = file->use_count - function->first_use;
    return !reader->scanner.failed;
}
