// Generated C as a filter, from C++. Each input is eight bytes. It is decoded, and encoded too, and
// the message, the count and the codeword go out in eight bytes each.
#include "codec.h"
#include <cstdio>

int main() {
    static uint64_t in[4096], out[4096][3];
    while (size_t count = fread(in, sizeof in[0], 4096, stdin)) {
        for (size_t i = 0; i < count; i++) {
            codec_message_t message;
            out[i][1] = codec_decode(codec_word_t(in[i]), &message);
            out[i][0] = message;
            out[i][2] = codec_encode(codec_message_t(in[i]));
        }
        fwrite(out, sizeof out[0], count, stdout);
    }
}
