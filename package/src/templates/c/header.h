/* An encoder and a decoder for the {{ code }} quadratic residue code.
 *
{% include "c/banner.h" %}
 */
#ifndef {{ name | upper }}_H_INCLUDED
#define {{ name | upper }}_H_INCLUDED

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define {{ name | upper }}_N {{ n }} /* bits in a word */
#define {{ name | upper }}_K {{ k }} /* bits in a message */
#define {{ name | upper }}_T {{ t }} /* errors corrected in a word */

typedef {{ word_type }} {{ name }}_word_t;{{ " /* parts[0] has the lowest 32 bits */" if wide else "" }}
typedef {{ message_type }} {{ name }}_message_t;

/* Returns the codeword of a message. Bits above the low {{ k }} are ignored. */
{{ name }}_word_t {{ name }}_encode({{ name }}_message_t message);

/* Stores the message of the nearest codeword, and returns the number of bits that were wrong.
 * If that would be more than {{ t }}, it stores the received message bits, and returns -1.
 * Bits above the low {{ n }} are ignored. The pointer must not be null.
 */
int {{ name }}_decode({{ name }}_word_t word, {{ name }}_message_t *message);
{% include "c/frames.h" %}

#ifdef __cplusplus
}
#endif

#endif
