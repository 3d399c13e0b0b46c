{# What the two trapping decoders begin with. #}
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

{{ name }}_word_t {{ name }}_encode({{ name }}_message_t message)
{
    return ({{ name }}_word_t)(combine(GENERATOR, message & MESSAGE_BITS){{ " ^ MASK" if mask }});
}

