/* Times the Golay decoders of liquid-dsp and codec2 on random words with three errors, and checks
 * their answers. Prints the nanoseconds per word of each: the best of several passes. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* Both libraries export these, but their installed headers leave them out. */
unsigned fec_golay2412_encode_symbol(unsigned message);
unsigned fec_golay2412_decode_symbol(unsigned word);
void golay23_init(void);
int golay23_encode(int message);
int golay23_decode(int word);

enum { WORDS = 1 << 16, PASSES = 50 };
static unsigned messages[WORDS], words[WORDS], results[WORDS];

static unsigned codec2_encode(unsigned message) { return golay23_encode(message); }
static unsigned codec2_decode(unsigned word) { return golay23_decode(word) >> 11; }

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e9 * time.tv_sec + time.tv_nsec;
}

static double measure(int n, unsigned encode(unsigned), unsigned decode(unsigned)) {
    for (int i = 0; i < WORDS; i++) {
        unsigned error = 0;
        while (__builtin_popcount(error) < 3) error |= 1u << rand() % n;
        messages[i] = rand() % 4096;
        words[i] = encode(messages[i]) ^ error;
    }
    double best = 1e30;
    for (int pass = 0; pass < PASSES; pass++) {
        const double started = now();
        for (int i = 0; i < WORDS; i++) results[i] = decode(words[i]);
        const double each = (now() - started) / WORDS;
        if (each < best) best = each;
    }
    for (int i = 0; i < WORDS; i++)
        if (results[i] != messages[i]) exit(1);
    return best;
}

int main(void) {
    golay23_init();
    printf("%f ", measure(24, fec_golay2412_encode_symbol, fec_golay2412_decode_symbol));
    printf("%f\n", measure(23, codec2_encode, codec2_decode));
}
