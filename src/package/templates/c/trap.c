/* The {{ code }} code, decoded by {{ summary }}.
 *
{% include "c/banner.h" %}
 */
#include "{{ name }}.h"

typedef {{ bits_type }} bits_t;

#define WORD_BITS {{ word_bits }}
#define MESSAGE_BITS {{ message_bits }}
{% if mask %}
#define MASK {{ mask }} /* XORed onto every codeword */
{% endif %}
#define NOT_FOUND (~(bits_t)0)

/* The codeword of each message bit, the lowest first. */
static const bits_t GENERATOR[{{ name | upper }}_K] = {
{{ generator }}
};

{% if has_layout %}
/* What each bit of a word adds to its message, the lowest first. */
static const bits_t MESSAGE_ROWS[{{ name | upper }}_N] = {
{{ message_rows }}
};

{% endif %}
/* Bits of a word that determine a codeword. */
struct window {
    bits_t bits;
    int flips; /* the most errors that are tried among them */
    bits_t rows[{{ name | upper }}_K]; /* the codewords that have a single one among them */
};

/* They share no bit, so of up to {{ t }} errors, one of them holds no more than its flips. */
static const struct window WINDOWS[{{ window_count }}] = {
{{ windows }}
};

/* The XOR of the rows that the ones of `bits` select. */
static bits_t combine(const bits_t *row, bits_t bits)
{
    bits_t sum = 0;
    for (; bits != 0; bits >>= 1, row++) {
        if ((bits & 1u) != 0) {
            sum ^= *row;
        }
    }
    return sum;
}

static {{ name }}_message_t message_of(bits_t word)
{
{% if has_layout %}
    return ({{ name }}_message_t)combine(MESSAGE_ROWS, word);
{% else %}
    return ({{ name }}_message_t)(word >> ({{ name | upper }}_N - {{ name | upper }}_K));
{% endif %}
}

static int weight(bits_t bits)
{
    int ones = 0;
    for (; bits != 0; bits &= bits - 1) {
        ones++;
    }
    return ones;
}

/* Quicker than the weight: it clears no more ones than an error may have. */
static int is_correctable(bits_t error)
{
    for (int cleared = 0; cleared < {{ name | upper }}_T; cleared++) {
        error &= error - 1;
    }
    return error == 0;
}

/* The error in a word, if few enough of its bits lie in the window. */
static bits_t trap(const struct window *window, bits_t word)
{
    /* Take away the codeword that agrees with the word inside the window. */
    bits_t error = word;
    for (int i = 0; i < {{ name | upper }}_K; i++) {
        if ((word & window->bits & window->rows[i]) != 0) {
            error ^= window->rows[i];
        }
    }
    if (is_correctable(error)) {
        return error;
    }
{% if most_flips > 0 %}
    /* Each row supposes one more error inside it. */
{% endif %}
{# Nested loops, as firmware shuns recursion. #}
{% for level in range(1, most_flips + 1) %}
{% set outer = level - 1 if level > 1 else "" %}
{% filter indent(4 * level, true) %}
for (int i{{ level }} = 0; i{{ level }} < {{ "i" ~ outer if outer else name | upper ~ "_K" }} && window->flips >= {{ level }}; i{{ level }}++) {
    const bits_t error{{ level }} = error{{ outer }} ^ window->rows[i{{ level }}];
    if (is_correctable(error{{ level }})) {
        return error{{ level }};
    }
{% endfilter %}

{% endfor %}
{% for level in range(1, most_flips + 1) | reverse %}
{{ "    " * level }}}
{% endfor %}
    return NOT_FOUND;
}

{{ name }}_word_t {{ name }}_encode({{ name }}_message_t message)
{
    return ({{ name }}_word_t)(combine(GENERATOR, message & MESSAGE_BITS){{ " ^ MASK" if mask }});
}

int {{ name }}_decode({{ name }}_word_t word, {{ name }}_message_t *message)
{
    const bits_t received = (word & WORD_BITS){{ " ^ MASK" if mask }};
{% if appends_parity %}
    /* The windows include an overall parity bit above the word. Choose it so that the number
     * of errors has the parity of {{ t }}: then it adds none to a word that has {{ t }} already. */
    const bits_t appended = (bits_t)((weight(received) + {{ name | upper }}_T) & 1) << {{ name | upper }}_N;
{% endif %}
    for (const struct window *window = WINDOWS; window < WINDOWS + {{ window_count }}; window++) {
{% if not appends_parity %}
        const bits_t error = trap(window, received);
{% else %}
        const bits_t error = trap(window, received | appended);
{% endif %}
        if (error != NOT_FOUND) {
            *message = message_of((received ^ error) & WORD_BITS);
            return weight(error & WORD_BITS);
        }
    }
    *message = message_of(received);
    return -1;
}
