/* The self-test of @NAME@.c. On a target, define @MACRO@_NO_MAIN and call @NAME@_self_test, which
 * needs no library.
 *
@HEADER@
 */
#include "../@NAME@.h"

struct vector {
    @NAME@_message_t sent;
    @NAME@_word_t codeword;
    @NAME@_word_t received;
    @NAME@_message_t decoded;
    int errors;
};

/* From qrfec's software decoder, with each number of errors up to one too many. */
static const struct vector VECTORS[] = {
@VECTORS@
};

#define VECTOR_COUNT (sizeof VECTORS / sizeof VECTORS[0])

static int decodes_to(@NAME@_word_t word, @NAME@_message_t expected, int errors)
{
    @NAME@_message_t message = (@NAME@_message_t)~expected;
    return @NAME@_decode(word, &message) == errors && message == expected;
}

static @NAME@_word_t rotated(@NAME@_word_t bits)
{
    const @NAME@_word_t highest = (@NAME@_word_t)1 << (@MACRO@_N - 1);
    return (@NAME@_word_t)(bits >> 1 | ((bits & 1u) != 0 ? highest : 0u));
}

int @NAME@_self_test(void);

/* Returns the number of checks that fail. */
int @NAME@_self_test(void)
{
    int failures = 0;
    for (const struct vector *vector = VECTORS; vector < VECTORS + VECTOR_COUNT; vector++) {
        const int is_corrected = vector->errors >= 0 && vector->decoded == vector->sent;
        @NAME@_word_t error = vector->received ^ vector->codeword;
        failures += @NAME@_encode(vector->sent) != vector->codeword;
        failures += !decodes_to(vector->received, vector->decoded, vector->errors);
        /* An error that is corrected must be corrected at every other place too. */
        for (int turn = 0; is_corrected && turn < @MACRO@_N; turn++) {
            error = rotated(error);
            failures += !decodes_to(vector->codeword ^ error, vector->sent, vector->errors);
        }
    }
    return failures;
}

#ifndef @MACRO@_NO_MAIN
#include <stdio.h>

int main(void)
{
    const int failures = @NAME@_self_test();
    printf("%s: %d checks failed\n", failures == 0 ? "PASS" : "FAIL", failures);
    return failures != 0;
}
#endif
