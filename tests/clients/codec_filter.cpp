// Generated C as a filter, from C++. Each input is sixteen bytes, the lowest first. It is decoded, and
// encoded too, and the message, the count and the codeword go out in sixteen bytes each.
#include "codec.h"
#include <cstdio>
#include <cstring>

int main() {
    static uint64_t in[4096][2], out[4096][3][2];
    while (size_t count = fread(in, sizeof in[0], 4096, stdin)) {
        for (size_t i = 0; i < count; i++) {
            codec_word_t word;
            codec_message_t message;
            memcpy(&word, in[i], sizeof word);
            out[i][1][0] = codec_decode(word, &message);
            out[i][0][0] = message;
            word = codec_encode(codec_message_t(in[i][0]));
            memcpy(out[i][2], &word, sizeof word);
        }
        fwrite(out, sizeof out[0], count, stdout);
    }
}
