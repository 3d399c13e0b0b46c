/* The self-test of qr24.c. On a target, define QR24_NO_MAIN and call qr24_self_test, which
 * needs no library.
 *
 * Free for any use, with no condition and no warranty. qrfec 0.1.0 made it with:
 *     qrfec generate --code 23 --extended --arch trap --lang c --name qr24
 */
#include "../qr24.h"

struct vector {
    qr24_message_t sent;
    qr24_word_t codeword;
    qr24_word_t received;
    qr24_message_t decoded;
    int errors;
};

/* From qrfec's software decoder, with each number of errors up to one too many. */
static const struct vector VECTORS[] = {
    {0xdafu, 0xdafe69u, 0xdafe69u, 0xdafu, 0},
    {0x5f4u, 0x5f40f1u, 0x5f40f1u, 0x5f4u, 0},
    {0x54fu, 0x54fa92u, 0x54fa92u, 0x54fu, 0},
    {0x1ecu, 0x1ec86bu, 0x1ec86bu, 0x1ecu, 0},
    {0x49bu, 0x49ba95u, 0x49ba95u, 0x49bu, 0},
    {0x2eau, 0x2ea31eu, 0x2ea31eu, 0x2eau, 0},
    {0x2e1u, 0x2e1f0du, 0x2a1f0du, 0x2e1u, 1},
    {0xac3u, 0xac3c8bu, 0xec3c8bu, 0xac3u, 1},
    {0xd09u, 0xd098d7u, 0xd498d7u, 0xd09u, 1},
    {0xb7bu, 0xb7b089u, 0xb79089u, 0xb7bu, 1},
    {0xd19u, 0xd19bb0u, 0xd18bb0u, 0xd19u, 1},
    {0x255u, 0x2553eau, 0x2153eau, 0x255u, 1},
    {0xf64u, 0xf64351u, 0xfe4151u, 0xf64u, 2},
    {0xed7u, 0xed7340u, 0xedf350u, 0xed7u, 2},
    {0xf6au, 0xf6ad3eu, 0xf68dbeu, 0xf6au, 2},
    {0x269u, 0x269111u, 0x26b131u, 0x269u, 2},
    {0x300u, 0x3008dcu, 0x3808fcu, 0x300u, 2},
    {0x316u, 0x316812u, 0x116a12u, 0x316u, 2},
    {0x54fu, 0x54fa92u, 0x57fa82u, 0x54fu, 3},
    {0xab0u, 0xab056du, 0xab216cu, 0xab0u, 3},
    {0x6f7u, 0x6f79f8u, 0x6f7b7au, 0x6f7u, 3},
    {0x383u, 0x383ad3u, 0x383ae1u, 0x383u, 3},
    {0x1dfu, 0x1dfc14u, 0x15f454u, 0x1dfu, 3},
    {0x22au, 0x22ad5du, 0x222d4fu, 0x22au, 3},
    {0x8a8u, 0x8a84a4u, 0x828ce6u, 0x828u, -1},
    {0x438u, 0x438e57u, 0x4ba457u, 0x4bau, -1},
    {0x9adu, 0x9ad16cu, 0xd8f06cu, 0xd8fu, -1},
    {0x2e1u, 0x2e1f0du, 0x2a5e09u, 0x2a5u, -1},
    {0xeb1u, 0xeb1bbdu, 0xee13fdu, 0xee1u, -1},
    {0xd77u, 0xd77e8bu, 0xf77e4au, 0xf77u, -1}
};

#define VECTOR_COUNT (sizeof VECTORS / sizeof VECTORS[0])

static int decodes_to(qr24_word_t word, qr24_message_t expected, int errors)
{
    qr24_message_t message = (qr24_message_t)~expected;
    return qr24_decode(word, &message) == errors && message == expected;
}

static qr24_word_t rotated(qr24_word_t bits)
{
    const qr24_word_t highest = (qr24_word_t)1 << (QR24_N - 1);
    return (qr24_word_t)(bits >> 1 | ((bits & 1u) != 0 ? highest : 0u));
}

int qr24_self_test(void);

/* Returns the number of checks that fail. */
int qr24_self_test(void)
{
    int failures = 0;
    for (const struct vector *vector = VECTORS; vector < VECTORS + VECTOR_COUNT; vector++) {
        const int is_corrected = vector->errors >= 0 && vector->decoded == vector->sent;
        qr24_word_t error = vector->received ^ vector->codeword;
        failures += qr24_encode(vector->sent) != vector->codeword;
        failures += !decodes_to(vector->received, vector->decoded, vector->errors);
        /* An error that is corrected must be corrected at every other place too. */
        for (int turn = 0; is_corrected && turn < QR24_N; turn++) {
            error = rotated(error);
            failures += !decodes_to(vector->codeword ^ error, vector->sent, vector->errors);
        }
    }
    return failures;
}

#ifndef QR24_NO_MAIN
#include <stdio.h>

int main(void)
{
    const int failures = qr24_self_test();
    printf("%s: %d checks failed\n", failures == 0 ? "PASS" : "FAIL", failures);
    return failures != 0;
}
#endif
