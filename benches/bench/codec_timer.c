/* Prints the nanoseconds that a generated decoder takes for a random codeword with t errors. */

#include "codec.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { WORDS = 1 << 16, PASSES = 10 };

static codec_message_t sent[WORDS], found[WORDS];
static codec_word_t words[WORDS];

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e9 * time.tv_sec + time.tv_nsec;
}

int main(void)
{
    double best = 1e30;
    for (int pass = 0; pass < PASSES; pass++) {
        for (int i = 0; i < WORDS; i++) {
            unsigned long long error = 0;
            while (__builtin_popcountll(error) < CODEC_T) {
                error |= 1ull << rand() % CODEC_N;
            }
            sent[i] = rand() % (1 << CODEC_K);
            words[i] = codec_encode(sent[i]) ^ error;
        }
        const double started = now();
        for (int i = 0; i < WORDS; i++) {
            codec_decode(words[i], &found[i]);
        }
        const double elapsed = now() - started;
        best = elapsed < best ? elapsed : best;
        for (int i = 0; i < WORDS; i++) {
            if (found[i] != sent[i]) {
                return 1;
            }
        }
    }
    printf("%f\n", best / WORDS);
}
