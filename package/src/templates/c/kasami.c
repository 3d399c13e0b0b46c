{% import "c/bits.c" as bits %}
{% include "c/encoder.c" %}
/* The decoder works on the plain cyclic code, whose positions can be rotated and multiplied. */
#define LENGTH {{ length }}
#define PARITY_BITS {{ parity_bits }}
#define PASSES {{ passes }}
#define POLYNOMIAL {{ polynomial }} /* the generator g(x) */

{% if overall_parity %}
{{ bits.constant("OVERALL_PARITY", overall_parity) }}

{% endif %}
typedef {{ remainder_type }} remainder_t;

/* What each bit of a word adds to the plain word's remainder mod g, the lowest first. */
static const bits_t REMAINDERS[{{ name | upper }}_N] = {
{{ remainders }}
};

/* The bit of a word that each position of the plain code is. Zero if it is not sent. */
static const bits_t BIT_AT[LENGTH] = {
{{ bit_at }}
};

{% if passes > 1 %}
/* What each bit of a remainder adds to the remainder in the next pass, which multiplies the
 * positions by {{ multiplier }} once more. */
static const bits_t MULTIPLIED[PARITY_BITS] = {
{{ multiplied }}
};

{% endif %}
/* In each pass, how far apart two neighbouring positions were in the received word. */
static const uint8_t STRIDES[PASSES] = {
{{ strides }}
};

/* For each address, the covering polynomial: a byte for the position of each error that it
 * supposes in the message, or zero. */
static const uint16_t COVER_TERMS[{{ addresses }}] = {
{{ cover_terms }}
};

/* Its remainder. */
static const remainder_t COVER_REMAINDERS[{{ addresses }}] = {
{{ cover_remainders }}
};

/* These bits of a remainder pick the one covering polynomial that is worth testing. */
static unsigned address_of(remainder_t remainder)
{
    return (unsigned)(
{% for bit in address_bits %}
        (remainder >> {{ bit - loop.index0 }} & {{ 2 ** loop.index0 }}u){{ ");" if loop.last else " |" }}
{% endfor %}
}

/* Whether the terms and the rest together are an error that can be corrected. */
static int is_correctable(unsigned terms, remainder_t rest)
{
{% if t < 2 %}
    /* An error of the only term leaves no rest. */
    return (terms == 0 && {{ name | upper }}_T > 0 ? rest & (rest - 1) : rest) == 0;
{% else %}
    for (int cleared = 0; cleared < {{ name | upper }}_T - 2; cleared++) {
        rest &= rest - 1;
    }
    /* For each term that is missing, the rest may have one more error. */
    rest &= rest - (terms <= 0xffu);
    rest &= rest - (terms == 0);
    return rest == 0;
{% endif %}
}

/* Corrects the word by that error, whose positions were `first`, `first + stride` and so on. */
static int correct(bits_t *word, unsigned terms, remainder_t rest, unsigned first, unsigned stride)
{
    bits_t error = {{ bits.widened("0") }};
    for (unsigned i = 0, position = first; i < LENGTH; i++, rest >>= 1) {
        if (i < PARITY_BITS ? (rest & 1u) != 0 : i == (terms & 0xffu) || i == terms >> 8) {
            if ({{ "weight(BIT_AT[position])" if wide else "BIT_AT[position]" }} == 0) {
                return -1;
            }
            {{ bits.add("error", "BIT_AT[position]") }};
        }
        position += stride;
        position -= position >= LENGTH ? LENGTH : 0;
    }
{% if overall_parity %}
    /* Codewords are even. If this one is not, its overall parity bit is wrong too. */
    if ((weight({{ bits.plus("*word", "error") }}) & 1) != 0) {
        {{ bits.add("error", "OVERALL_PARITY") }};
    }
    if (weight(error) > {{ name | upper }}_T) {
        return -1;
    }
{% endif %}
    {{ bits.add("*word", "error") }};
    return weight(error);
}

/* Tests each rotation of the word in each pass, until one traps its errors. */
static int trap(bits_t *word)
{
    remainder_t multiplied = {{ bits.narrowed("remainder_t", "combine(REMAINDERS, *word)") }};
    for (int pass = 0; pass < PASSES; pass++) {
        const unsigned stride = STRIDES[pass];
        remainder_t remainder = multiplied;
        for (unsigned rotation = 0, first = 0; rotation < LENGTH; rotation++) {
            const unsigned address = address_of(remainder);
            const remainder_t rest = remainder ^ COVER_REMAINDERS[address];
            if (is_correctable(COVER_TERMS[address], rest)) {
                return correct(word, COVER_TERMS[address], rest, first, stride);
            }
            remainder = remainder << 1 ^ (POLYNOMIAL & (0 - (remainder >> (PARITY_BITS - 1))));
            first += (first < stride ? LENGTH : 0) - stride;
        }
{% if passes > 1 %}
        multiplied = {{ bits.narrowed("remainder_t", "combine(MULTIPLIED, " ~ bits.widened("multiplied") ~ ")") }};
{% endif %}
    }
    return -1;
}

int {{ name }}_decode({{ name }}_word_t word, {{ name }}_message_t *message)
{
    bits_t received = {{ bits.unmasked(bits.both("word", "WORD_BITS")) }};
    const int errors = trap(&received);
    *message = message_of(received);
    return errors;
}
{% include "c/frames.c" %}
