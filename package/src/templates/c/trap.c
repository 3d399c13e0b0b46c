{% import "c/bits.c" as bits %}
{% include "c/encoder.c" %}
#define NOT_FOUND {{ "WORD_BITS" if wide else "(~(bits_t)0)" }}

/* Bits of a word that determine a codeword. */
struct window {
    bits_t bits;
    int flips; /* the most errors that are tried among them */
    bits_t rows[{{ name | upper }}_K]; /* the codewords that have a single one among them */
};

/* They share no bit, so of up to {{ t | counted("error") }}, one of them holds no more than its flips. */
static const struct window WINDOWS[{{ window_count }}] = {
{{ windows }}
};

{% if wide %}
static int is_correctable(bits_t error)
{
    return weight(error) <= {{ name | upper }}_T;
}
{% else %}
/* Quicker than the weight: it clears no more ones than an error may have. */
static int is_correctable(bits_t error)
{
    for (int cleared = 0; cleared < {{ name | upper }}_T; cleared++) {
        error &= error - 1;
    }
    return error == 0;
}
{% endif %}

/* The error in a word, if few enough of its bits lie in the window. */
static bits_t trap(const struct window *window, bits_t word)
{
    /* Take away the codeword that agrees with the word inside the window. */
    bits_t error = word;
    for (int i = 0; i < {{ name | upper }}_K; i++) {
        if ({{ "weight" if wide }}({{ bits.both(bits.both("word", "window->bits"), "window->rows[i]") }}) != 0) {
            {{ bits.add("error", "window->rows[i]") }};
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
    const bits_t error{{ level }} = {{ bits.plus("error" ~ outer, "window->rows[i" ~ level ~ "]") }};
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

int {{ name }}_decode({{ name }}_word_t word, {{ name }}_message_t *message)
{
    const bits_t received = {{ bits.unmasked(bits.both("word", "WORD_BITS")) }};
{% if appends_parity %}
    /* The windows include an overall parity bit above the word. Choose it so that the number
     * of errors has the parity of {{ t }}: then it adds none to a word that has {{ t }} already. */
{% if wide %}
    bits_t appended = widened(0);
    appended.parts[{{ name | upper }}_N / 32] = (uint32_t)((weight(received) + {{ name | upper }}_T) & 1) << {{ name | upper }}_N % 32;
{% else %}
    const bits_t appended = (bits_t)((weight(received) + {{ name | upper }}_T) & 1) << {{ name | upper }}_N;
{% endif %}
{% endif %}
    for (const struct window *window = WINDOWS; window < WINDOWS + {{ window_count }}; window++) {
{% if not appends_parity %}
        const bits_t error = trap(window, received);
{% else %}
        const bits_t error = trap(window, {{ bits.plus("received", "appended") }});
{% endif %}
        if ({{ "is_correctable(error)" if wide else "error != NOT_FOUND" }}) {
            *message = message_of({{ bits.both("plus(received, error)" if wide else "(received ^ error)", "WORD_BITS") }});
            return weight({{ bits.both("error", "WORD_BITS") }});
        }
    }
    *message = message_of(received);
    return -1;
}
{% include "c/frames.c" %}
