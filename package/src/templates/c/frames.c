{% if frames %}
{% set NAME = name | upper %}

/* A frame is a sync word, and a body of interleaved and scrambled words. */
#define FRAME_WORDS {{ frames.words }}u
#define BODY_BITS {{ frames.body }}u
#define PAYLOAD_BITS {{ 8 * frames.bytes }}u
#define CHECKED_BITS {{ 8 * frames.bytes + frames.crc }}u /* the payload and its CRC */
#define SYNC_BITS {{ frames.sync_length }}u
#define SYNC_PARTS {{ (frames.sync_length + 31) // 32 }}u
#define SYNC_TOLERANCE {{ frames.tolerance }}u /* the most wrong bits */
#define CRC_START {{ frames.crc_start }} /* the CRC lies at the top of its register */
#define CRC_POLYNOMIAL {{ frames.crc_taps }}
#define CRC_RESIDUE {{ frames.crc_residue }} /* what any payload and its right CRC leave there */
#define SCRAMBLER_PERIOD 255u
#define SCRAMBLER_STRIDE (FRAME_WORDS % SCRAMBLER_PERIOD)

/* The sync word, the lowest part first, and the bits that it has in each part. */
static const uint32_t SYNC[SYNC_PARTS] = { {{- frames.sync_parts -}} };
static const uint32_t SYNC_MASK[SYNC_PARTS] = { {{- frames.sync_masks -}} };

/* One period of the scrambler's sequence. */
static const uint8_t SCRAMBLER[32] = {
{{ frames.scrambler }}
};

/* In an array of bytes, the highest bit of each comes first. */
static unsigned bit_at(const uint8_t *bytes, uint32_t place)
{
    return (unsigned)bytes[place / 8] >> (7 - place % 8) & 1u;
}

static void set_bit(uint8_t *bytes, uint32_t place, unsigned bit)
{
    const unsigned shift = (unsigned)(7 - place % 8);
    bytes[place / 8] = (uint8_t)((bytes[place / 8] & ~(1u << shift)) | bit << shift);
}

/* Adds in a ring of this size. It needs no division, which would be a library call on a small processor. */
static uint32_t advanced(uint32_t place, uint32_t step, uint32_t size)
{
    return place + step < size ? place + step : place + step - size;
}

static uint32_t crc_after(uint32_t crc, unsigned bit)
{
    return crc << 1 ^ (crc >> 31 != bit ? CRC_POLYNOMIAL : 0u);
}

/* Shifts a bit into a word, and returns the one that was its highest. */
static unsigned shift_word({{ name }}_word_t *word, unsigned bit)
{
{% if wide %}
    const unsigned highest = word->parts[({{ NAME }}_N - 1) / 32] >> ({{ NAME }}_N - 1) % 32 & 1u;
    for (int part = 3; part >= 0; part--) {
        word->parts[part] = word->parts[part] << 1 | (part > 0 ? word->parts[part - 1] >> 31 : bit);
    }
{% else %}
    const unsigned highest = (unsigned)(*word >> ({{ NAME }}_N - 1)) & 1u;
    *word = ({{ name }}_word_t)(2u * *word + bit);
{% endif %}
    return highest;
}

void {{ name }}_encode_frame(const uint8_t payload[{{ NAME }}_PAYLOAD_BYTES], uint8_t frame[{{ NAME }}_FRAME_BYTES])
{
    uint32_t crc = CRC_START, index = 0, first_phase = 0;
    for (uint32_t place = 0; place < {{ NAME }}_FRAME_BYTES; place++) {
        frame[place] = 0;
    }
    for (uint32_t place = 0; place < SYNC_BITS; place++) {
        set_bit(frame, SYNC_BITS - 1 - place, SYNC[place / 32] >> place % 32 & 1u);
    }
    for (uint32_t first = 0; first < FRAME_WORDS; first++) {
        {{ name }}_message_t message = 0;
        for (int count = 0; count < {{ NAME }}_K; count++, index++) {
            unsigned bit = 0;
            if (index < PAYLOAD_BITS) {
                bit = bit_at(payload, index);
                crc = crc_after(crc, bit);
            } else if (index < CHECKED_BITS) {
                bit = {{ "~" if frames.crc_is_inverted }}crc >> 31;
                crc <<= 1;
            }
            message = ({{ name }}_message_t)(2u * message + bit);
        }
        {{ name }}_word_t word = {{ name }}_encode(message);
        for (uint32_t place = first, phase = first_phase; place < BODY_BITS; place += FRAME_WORDS) {
            set_bit(frame, SYNC_BITS + place, shift_word(&word, 0) ^ bit_at(SCRAMBLER, phase));
            phase = advanced(phase, SCRAMBLER_STRIDE, SCRAMBLER_PERIOD);
        }
        first_phase = advanced(first_phase, 1, SCRAMBLER_PERIOD);
    }
}

/* Decodes the body in the ring. An uncorrectable word gives its message bits as they came, and the CRC decides. */
static int decode_body(const {{ name }}_receiver_t *receiver, unsigned is_inverted, uint8_t *payload)
{
    uint32_t crc = CRC_START, index = 0, first_phase = 0;
    int corrected = 0;
    for (uint32_t first = 0; first < FRAME_WORDS; first++) {
        {{ name }}_word_t word = {{ "widened(0)" if wide else "0" }};
        {{ name }}_message_t message;
        for (uint32_t place = first, phase = first_phase; place < BODY_BITS; place += FRAME_WORDS) {
            const unsigned bit = bit_at(receiver->body, advanced(receiver->oldest, place, BODY_BITS));
            shift_word(&word, bit ^ is_inverted ^ bit_at(SCRAMBLER, phase));
            phase = advanced(phase, SCRAMBLER_STRIDE, SCRAMBLER_PERIOD);
        }
        const int errors = {{ name }}_decode(word, &message);
        corrected += errors > 0 ? errors : 0;
        for (int count = 0; count < {{ NAME }}_K && index < CHECKED_BITS; count++, index++) {
            const unsigned bit = (unsigned)(message >> ({{ NAME }}_K - 1)) & 1u;
            if (index < PAYLOAD_BITS) {
                payload[index / 8] = (uint8_t)((index % 8 != 0 ? 2u * payload[index / 8] : 0u) + bit);
            }
            crc = crc_after(crc, bit);
            message = ({{ name }}_message_t)(2u * message);
        }
        first_phase = advanced(first_phase, 1, SCRAMBLER_PERIOD);
    }
    return crc == CRC_RESIDUE ? corrected : {{ NAME }}_DROPPED;
}

void {{ name }}_reset_receiver({{ name }}_receiver_t *receiver)
{
    for (uint32_t byte = 0; byte < sizeof receiver->body; byte++) {
        receiver->body[byte] = 0;
    }
    for (uint32_t part = 0; part < SYNC_PARTS; part++) {
        receiver->window[part] = 0;
    }
    receiver->oldest = receiver->taken = receiver->overlap = 0;
}

/* The window lies a whole body behind the newest bit. So every sync word is tried, and none hides another. */
int {{ name }}_receive({{ name }}_receiver_t *receiver, int bit, uint8_t payload[{{ NAME }}_PAYLOAD_BYTES])
{
    uint32_t carry = bit_at(receiver->body, receiver->oldest);
    unsigned wrong_bits = 0;
    set_bit(receiver->body, receiver->oldest, bit != 0);
    receiver->oldest = advanced(receiver->oldest, 1, BODY_BITS);
    for (uint32_t part = 0; part < SYNC_PARTS; part++) {
        const uint32_t before = receiver->window[part];
        receiver->window[part] = before << 1 | carry;
        carry = before >> 31;
        for (uint32_t wrong = (receiver->window[part] ^ SYNC[part]) & SYNC_MASK[part]; wrong != 0; wrong &= wrong - 1) {
            wrong_bits++;
        }
    }
    receiver->overlap -= receiver->overlap > 0;
    receiver->taken += receiver->taken < {{ NAME }}_FRAME_BITS;
    const unsigned is_inverted = wrong_bits > SYNC_TOLERANCE;
    if (receiver->taken < {{ NAME }}_FRAME_BITS || (is_inverted && wrong_bits < SYNC_BITS - SYNC_TOLERANCE)) {
        return {{ NAME }}_NO_FRAME;
    }
    const int corrected = decode_body(receiver, is_inverted, payload);
    if (corrected >= 0) {
        receiver->overlap = {{ NAME }}_FRAME_BITS;
    }
    /* A sync word that overlaps a good frame is most likely a part of that. */
    return corrected < 0 && receiver->overlap > 0 ? {{ NAME }}_NO_FRAME : corrected;
}
{% endif %}
