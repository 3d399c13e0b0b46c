{% set NAME = name | upper %}
/* From qrfec's software: a payload, its frame, and a frame of codewords whose CRC is wrong. */
static const uint8_t PAYLOAD[{{ NAME }}_PAYLOAD_BYTES] = {
{{ frames.test_payload }}
};
static const uint8_t FRAME[{{ NAME }}_FRAME_BYTES] = {
{{ frames.test_frame }}
};
static const uint8_t BAD_FRAME[{{ NAME }}_FRAME_BYTES] = {
{{ frames.test_bad_frame }}
};

static int differences(const uint8_t *found, const uint8_t *expected, uint32_t count)
{
    int wrong = 0;
    for (uint32_t byte = 0; byte < count; byte++) {
        wrong += found[byte] != expected[byte];
    }
    return wrong;
}

/* Sends a frame up to its bit `end`, with those from `flip` to `unflip` inverted. Returns the last answer. */
static int answer_to({{ name }}_receiver_t *receiver, const uint8_t *frame, uint32_t end, uint32_t flip, uint32_t unflip, uint8_t *payload)
{
    int answer = {{ NAME }}_NO_FRAME;
    for (uint32_t place = 0; place < end; place++) {
        const int bit = frame[place / 8] >> (7 - place % 8) & 1;
        answer = {{ name }}_receive(receiver, bit ^ (place >= flip && place < unflip), payload);
    }
    return answer;
}

static int failures_of_frames(void)
{
    const uint32_t all = {{ NAME }}_FRAME_BITS, sync = {{ frames.sync_length }}, tolerance = {{ frames.tolerance }};
    const int burst = {{ frames.burst }};
    uint8_t frame[{{ NAME }}_FRAME_BYTES], payload[{{ NAME }}_PAYLOAD_BYTES];
    {{ name }}_receiver_t receiver;
    {{ name }}_encode_frame(PAYLOAD, frame);
    int failures = differences(frame, FRAME, sizeof frame);

    {{ name }}_reset_receiver(&receiver);
    failures += answer_to(&receiver, BAD_FRAME, all, 0, 0, payload) != {{ NAME }}_DROPPED;
    /* A frame that is cut off, and an inverted one right behind it. */
    answer_to(&receiver, FRAME, sync + 1, 0, 0, payload);
    failures += answer_to(&receiver, FRAME, all, 0, all, payload) != 0;
    failures += differences(payload, PAYLOAD, sizeof payload);
    /* As many wrong bits as can be in the sync word and in the body, and one more in the sync word. */
    failures += answer_to(&receiver, FRAME, all, sync - tolerance, sync + (uint32_t)burst, payload) != burst;
    failures += differences(payload, PAYLOAD, sizeof payload);
    return failures + (answer_to(&receiver, FRAME, all, 0, tolerance + 1, payload) != {{ NAME }}_NO_FRAME);
}

