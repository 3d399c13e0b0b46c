/* Generated C as one end of a link. With `send`, payloads go in and packed frames come out. With
 * `receive`, zeros and ones go in, and lines come out as from `qrfec decode`, or `dropped`. */
#include "codec.h"
#include <stdio.h>
#include <string.h>

int main(int count, char **arguments)
{
    static codec_receiver_t receiver;
    uint8_t payload[CODEC_PAYLOAD_BYTES], frame[CODEC_FRAME_BYTES];
    if (count > 1 && strcmp(arguments[1], "send") == 0) {
        while (fread(payload, sizeof payload, 1, stdin) == 1) {
            codec_encode_frame(payload, frame);
            fwrite(frame, sizeof frame, 1, stdout);
        }
        return 0;
    }
    codec_reset_receiver(&receiver);
    for (int digit = getchar(); digit != EOF; digit = getchar()) {
        const int answer = codec_receive(&receiver, digit - '0', payload);
        for (size_t byte = 0; answer >= 0 && byte < sizeof payload; byte++) {
            printf("%02x", payload[byte]);
        }
        if (answer != CODEC_NO_FRAME) {
            answer >= 0 ? printf(" %d\n", answer) : puts("dropped");
        }
    }
    return 0;
}
