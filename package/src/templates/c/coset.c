/* The {{ code }} code, decoded by {{ summary }}.
 *
{% include "c/banner.h" %}
 */
#include "{{ name }}.h"

#define MESSAGE_BITS {{ message_bits }}
{% if mask %}
#define MASK {{ mask }} /* XORed onto every codeword */
{% endif %}

/* These three maps are linear: each byte of the argument adds its own part to the result. */

{{ codeword_of }}

{% if has_layout %}
{{ message_of }}
{% else %}
static uint32_t message_of(uint32_t word)
{
    return word >> {{ n - k }} & MESSAGE_BITS;
}
{% endif %}

{{ syndrome_of }}

/* For each syndrome, the wrong bits of the message, and above them one more than the number of
 * errors. Zero if there are too many.
 */
static const {{ answer_type }} ANSWERS[{{ answer_count }}] = {
{{ answers }}
};

{{ name }}_word_t {{ name }}_encode({{ name }}_message_t message)
{
    return ({{ name }}_word_t)(codeword_of(message){{ " ^ MASK" if mask }});
}

int {{ name }}_decode({{ name }}_word_t word, {{ name }}_message_t *message)
{
    const uint32_t received = word{{ " ^ MASK" if mask }};
    const uint32_t answer = ANSWERS[syndrome_of(received)];
    *message = ({{ name }}_message_t)(message_of(received) ^ (answer & MESSAGE_BITS));
    return (int)(answer >> {{ name | upper }}_K) - 1;
}
{% include "c/frames.c" %}
