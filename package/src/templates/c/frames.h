{% if frames %}
{% set NAME = name | upper %}

#define {{ NAME }}_PAYLOAD_BYTES {{ frames.bytes }}
#define {{ NAME }}_FRAME_BITS {{ frames.length }}
#define {{ NAME }}_FRAME_BYTES {{ (frames.length + 7) // 8 }}

/* Writes the frame of a payload. The first bit to send is the highest of frame[0], and zeros fill the
 * last byte. The two arrays must not overlap.
 */
void {{ name }}_encode_frame(const uint8_t payload[{{ NAME }}_PAYLOAD_BYTES], uint8_t frame[{{ NAME }}_FRAME_BYTES]);

/* The state of one receiver. Its fields are private. */
typedef struct {
    uint8_t body[{{ (frames.body + 7) // 8 }}]; /* a ring of the latest bits */
    uint32_t window[{{ (frames.sync_length + 31) // 32 }}]; /* the bits before those, the newest lowest */
    uint32_t oldest; /* the place in the ring */
    uint32_t taken; /* the bits since the reset, up to a frame */
    uint32_t overlap; /* the bits until the window has left the last good frame */
} {{ name }}_receiver_t;

/* Makes a receiver ready for a new stream. Call it before the first bit. */
void {{ name }}_reset_receiver({{ name }}_receiver_t *receiver);

#define {{ NAME }}_NO_FRAME (-1)
#define {{ NAME }}_DROPPED (-2)

/* Takes the next bit of a stream; any value but 0 is a one. If a good frame ends with it, this stores
 * the payload and returns the number of bits that were corrected. If a bad frame ends, it returns
 * {{ NAME }}_DROPPED, and else {{ NAME }}_NO_FRAME. The payload's bytes mean nothing then, and may have changed.
 */
int {{ name }}_receive({{ name }}_receiver_t *receiver, int bit, uint8_t payload[{{ NAME }}_PAYLOAD_BYTES]);
{% endif %}
