/* The @CODE@ code, decoded by @SUMMARY@.
 *
@HEADER@
 */
#include "@NAME@.h"

typedef @BITS_TYPE@ bits_t;

#define WORD_BITS @WORD_BITS@
#define MESSAGE_BITS @MESSAGE_BITS@
@IF_MASK@#define MASK @MASK@ /* XORed onto every codeword */
#define NOT_FOUND (~(bits_t)0)

/* The codeword of each message bit, the lowest first. */
static const bits_t GENERATOR[@MACRO@_K] = {
@GENERATOR@
};

@IF_LAYOUT@/* What each bit of a word adds to its message, the lowest first. */
@IF_LAYOUT@static const bits_t MESSAGE_ROWS[@MACRO@_N] = {@MESSAGE_ROWS@};
@IF_LAYOUT@
/* Bits of a word that determine a codeword. */
struct window {
    bits_t bits;
    int flips; /* the most errors that are tried among them */
    bits_t rows[@MACRO@_K]; /* the codewords that have a single one among them */
};

/* They share no bit, so of up to @T@ errors, one of them holds no more than its flips. */
static const struct window WINDOWS[@WINDOW_COUNT@] = {
@WINDOWS@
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

static @NAME@_message_t message_of(bits_t word)
{
@IF_LAYOUT@    return (@NAME@_message_t)combine(MESSAGE_ROWS, word);
@IF_OUR_ORDER@    return (@NAME@_message_t)(word >> (@MACRO@_N - @MACRO@_K));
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
    for (int cleared = 0; cleared < @MACRO@_T; cleared++) {
        error &= error - 1;
    }
    return error == 0;
}

/* The error in a word, if few enough of its bits lie in the window. */
static bits_t trap(const struct window *window, bits_t word)
{
    /* Take away the codeword that agrees with the word inside the window. */
    bits_t error = word;
    for (int i = 0; i < @MACRO@_K; i++) {
        if ((word & window->bits & window->rows[i]) != 0) {
            error ^= window->rows[i];
        }
    }
    if (is_correctable(error)) {
        return error;
    }
@IF_FLIPS@    /* Each row supposes one more error inside it. */@LOOPS@
    return NOT_FOUND;
}

@NAME@_word_t @NAME@_encode(@NAME@_message_t message)
{
    return (@NAME@_word_t)(combine(GENERATOR, message & MESSAGE_BITS)@MASKED@);
}

int @NAME@_decode(@NAME@_word_t word, @NAME@_message_t *message)
{
    const bits_t received = (word & WORD_BITS)@MASKED@;
@IF_APPENDED@    /* The windows include an overall parity bit above the word. Choose it so that the number
@IF_APPENDED@     * of errors has the parity of @T@: then it adds none to a word that has @T@ already. */
@IF_APPENDED@    const bits_t appended = (bits_t)((weight(received) + @MACRO@_T) & 1) << @MACRO@_N;
    for (const struct window *window = WINDOWS; window < WINDOWS + @WINDOW_COUNT@; window++) {
@IF_AS_SENT@        const bits_t error = trap(window, received);
@IF_APPENDED@        const bits_t error = trap(window, received | appended);
        if (error != NOT_FOUND) {
            *message = message_of((received ^ error) & WORD_BITS);
            return weight(error & WORD_BITS);
        }
    }
    *message = message_of(received);
    return -1;
}
