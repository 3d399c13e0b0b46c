/* The @CODE@ code, decoded by @SUMMARY@.
 *
@HEADER@
 */
#include "@NAME@.h"

#define MESSAGE_BITS @MESSAGE_BITS@
@IF_MASK@#define MASK @MASK@ /* XORed onto every codeword */

/* These three maps are linear: each byte of the argument adds its own part to the result. */

@CODEWORD_OF@

@MESSAGE_OF@

@SYNDROME_OF@

/* For each syndrome, the wrong bits of the message, and above them one more than the number of
 * errors. Zero if there are too many.
 */
static const @ANSWER_TYPE@ ANSWERS[@ANSWER_COUNT@] = {
@ANSWERS@
};

@NAME@_word_t @NAME@_encode(@NAME@_message_t message)
{
    return (@NAME@_word_t)(codeword_of(message)@MASKED@);
}

int @NAME@_decode(@NAME@_word_t word, @NAME@_message_t *message)
{
    const uint32_t received = word@MASKED@;
    const uint32_t answer = ANSWERS[syndrome_of(received)];
    *message = (@NAME@_message_t)(message_of(received) ^ (answer & MESSAGE_BITS));
    return (int)(answer >> @MACRO@_K) - 1;
}
