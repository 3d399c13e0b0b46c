{% import "c/bits.c" as bits %}
{% macro differ(a, b) %}{{ ("differ(%s, %s)" if wide else "%s != %s") | format(a, b) }}{% endmacro %}
/* The self-test of {{ name }}.c. On a target, define {{ name | upper }}_NO_MAIN and call {{ name }}_self_test, which
 * needs no library.
 *
{% include "c/banner.h" %}
 */
#include "../{{ name }}.h"

struct vector {
    {{ name }}_message_t sent;
    {{ name }}_word_t codeword;
    {{ name }}_word_t received;
    {{ name }}_message_t decoded;
    int errors;
};

/* From qrfec's software decoder: each number of errors up to too many, an error in each position, and
 * the words of all zeros and of all ones. */
static const struct vector VECTORS[] = {
{{ vectors }}
};

#define VECTOR_COUNT (sizeof VECTORS / sizeof VECTORS[0])

static int decodes_to({{ name }}_word_t word, {{ name }}_message_t expected, int errors)
{
    {{ name }}_message_t message = ({{ name }}_message_t)~expected;
    return {{ name }}_decode(word, &message) == errors && message == expected;
}

{% if wide %}
{{ bits.function("plus", "^", name ~ "_word_t") }}

static int differ({{ name }}_word_t a, {{ name }}_word_t b)
{
    a = plus(a, b);
    return (a.parts[0] | a.parts[1] | a.parts[2] | a.parts[3]) != 0;
}

static {{ name }}_word_t rotated({{ name }}_word_t bits)
{
    const uint32_t lowest = bits.parts[0] & 1u;
    for (int part = 0; part < 4; part++) {
        bits.parts[part] = bits.parts[part] >> 1 | (part < 3 ? bits.parts[part + 1] << 31 : 0u);
    }
    bits.parts[({{ name | upper }}_N - 1) / 32] |= lowest << ({{ name | upper }}_N - 1) % 32;
    return bits;
}
{% else %}
static {{ name }}_word_t rotated({{ name }}_word_t bits)
{
    const {{ name }}_word_t highest = ({{ name }}_word_t)1 << ({{ name | upper }}_N - 1);
    return ({{ name }}_word_t)(bits >> 1 | ((bits & 1u) != 0 ? highest : 0u));
}
{% endif %}

{% if tries_every_error and t > 0 %}
/* The next higher value with as many ones, by Gosper's method. Zero after the last that fits a word.
 * It shifts in a loop, since a division would need a library on a small processor. */
static {{ name }}_word_t next_pattern({{ name }}_word_t bits)
{
    {{ name }}_word_t lowest = bits & ({{ name }}_word_t)(0u - bits);
    const {{ name }}_word_t carried = ({{ name }}_word_t)((bits + lowest) & {{ word_bits }});
    {{ name }}_word_t rest = ({{ name }}_word_t)((bits ^ carried) >> 2);
    for (; lowest > 1; lowest >>= 1) {
        rest >>= 1;
    }
    return carried < bits ? 0 : carried | rest;
}

/* There are few enough correctable errors to try each. */
static int failures_of_every_error(void)
{
    int failures = 0;
    const struct vector *vector = VECTORS;
    {{ name }}_word_t first = 0;
    for (int errors = 1; errors <= {{ name | upper }}_T; errors++) {
        first = ({{ name }}_word_t)(first << 1 | 1);
        for ({{ name }}_word_t error = first; error != 0; error = next_pattern(error)) {
            failures += !decodes_to(vector->codeword ^ error, vector->sent, errors);
            vector = vector + 1 < VECTORS + VECTOR_COUNT ? vector + 1 : VECTORS;
        }
    }
    return failures;
}

{% endif %}
{% if frames %}
{% include "c/frames_test.c" %}
{% endif %}
int {{ name }}_self_test(void);

/* Returns the number of checks that fail. */
int {{ name }}_self_test(void)
{
    /* The bits above a message or a word are ignored. */
    const {{ name }}_message_t spare_in_message = ({{ name }}_message_t)~{{ message_bits }};
{% if wide %}
    static const {{ name }}_word_t spare_in_word = {{ spare_bits }};
{% else %}
    const {{ name }}_word_t spare_in_word = ({{ name }}_word_t)~{{ word_bits }};
{% endif %}
    int failures = {{ "failures_of_every_error()" if tries_every_error and t > 0 else 0 }}{{ " + failures_of_frames()" if frames }};
    for (const struct vector *vector = VECTORS; vector < VECTORS + VECTOR_COUNT; vector++) {
        const int is_corrected = vector->errors >= 0 && vector->decoded == vector->sent;
        {{ name }}_word_t error = {{ bits.plus("vector->received", "vector->codeword") }};
        failures += {{ differ(name ~ "_encode(vector->sent)", "vector->codeword") }};
        failures += !decodes_to(vector->received, vector->decoded, vector->errors);
        failures += {{ differ(name ~ "_encode(vector->sent | spare_in_message)", "vector->codeword") }};
        failures += !decodes_to({{ "plus(vector->received, spare_in_word)" if wide else "vector->received | spare_in_word" }}, vector->decoded, vector->errors);
        /* An error that is corrected must be corrected at every other place too. */
        for (int turn = 0; is_corrected && turn < {{ name | upper }}_N; turn++) {
            error = rotated(error);
            failures += !decodes_to({{ bits.plus("vector->codeword", "error") }}, vector->sent, vector->errors);
        }
    }
    return failures;
}

#ifndef {{ name | upper }}_NO_MAIN
#include <stdio.h>

int main(void)
{
    const int failures = {{ name }}_self_test();
    printf("%s: %d checks failed\n", failures == 0 ? "PASS" : "FAIL", failures);
    return failures != 0;
}
#endif
