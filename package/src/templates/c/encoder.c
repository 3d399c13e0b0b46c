{# What the two trapping decoders begin with. #}
{% import "c/bits.c" as bits %}
/* The {{ code }} code, decoded by {{ summary }}.
 *
{% include "c/banner.h" %}
 */
#include "{{ name }}.h"

typedef {{ name ~ "_word_t" if wide else bits_type }} bits_t;

{{ bits.constant("WORD_BITS", word_bits) }}
#define MESSAGE_BITS {{ message_bits }}
{% if mask %}
{{ bits.constant("MASK", mask) }} /* XORed onto every codeword */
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
{% if wide %}
{{ bits.function("plus", "^", "bits_t") }}

{{ bits.function("both", "&", "bits_t") }}

static bits_t widened(uint64_t low)
{
    bits_t bits;
    bits.parts[0] = (uint32_t)low;
    bits.parts[1] = (uint32_t)(low >> 32);
    bits.parts[2] = bits.parts[3] = 0;
    return bits;
}

{% if has_layout or passes %}
static uint64_t low_half(bits_t bits)
{
    return (uint64_t)bits.parts[1] << 32 | bits.parts[0];
}

{% endif %}
/* The XOR of the rows that the ones of `bits` select. */
static bits_t combine(const bits_t *rows, bits_t bits)
{
    bits_t sum = widened(0);
    for (int part = 0; part < 4; part++) {
        for (int row = 32 * part; bits.parts[part] != 0; bits.parts[part] >>= 1, row++) {
            if ((bits.parts[part] & 1u) != 0) {
                sum = plus(sum, rows[row]);
            }
        }
    }
    return sum;
}

static {{ name }}_message_t message_of(bits_t word)
{
{% if has_layout %}
    return ({{ name }}_message_t)low_half(combine(MESSAGE_ROWS, word));
{% else %}
    uint64_t message = 0;
    for (unsigned bit = {{ name | upper }}_N - 1; bit >= {{ name | upper }}_N - {{ name | upper }}_K; bit--) {
        message = message << 1 | (word.parts[bit / 32] >> bit % 32 & 1u);
    }
    return ({{ name }}_message_t)message;
{% endif %}
}

static int weight(bits_t bits)
{
    int ones = 0;
    for (int part = 0; part < 4; part++) {
        for (uint32_t rest = bits.parts[part]; rest != 0; rest &= rest - 1) {
            ones++;
        }
    }
    return ones;
}

{{ name }}_word_t {{ name }}_encode({{ name }}_message_t message)
{
    return {{ bits.unmasked("combine(GENERATOR, widened(message & MESSAGE_BITS))") }};
}

{% else %}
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

{% endif %}
