// A plain Verilator driver: random codewords with errors through a decoder of up to 64 bits. The
// result of each word with up to t errors is checked against what was injected.
//
// Arguments: n t least_errors most_errors words stall_percent, then the codeword of each message bit in hex.
// Prints: cycles seconds.
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "Vcore.h"

static uint64_t state = 1;

static uint64_t next_random() {
    state ^= state << 13;
    state ^= state >> 7;
    return state ^= state << 17;
}

int main(int argc, char** argv) {
    const int n = atoi(argv[1]), t = atoi(argv[2]), least = atoi(argv[3]), most = atoi(argv[4]), k = argc - 7;
    const uint64_t words = atoll(argv[5]), stall = atoi(argv[6]) * 256 / 100;
    std::vector<uint64_t> encode(256 * ((k + 7) / 8));
    for (int bit = 0; bit < k; bit++)
        for (int byte = 0; byte < 256; byte++)
            if (byte >> bit % 8 & 1) encode[bit / 8 * 256 + byte] ^= strtoull(argv[7 + bit], nullptr, 16);

    Vcore core;
    core.rst = 1;
    core.s_axis_tvalid = 0;
    // One cycle of reset, and one in which the core gets ready.
    for (int level : {0, 1, 0, 1}) {
        core.clk = level;
        core.eval();
        if (level) core.rst = 0;
    }

    const auto started = std::chrono::steady_clock::now();
    uint64_t messages[256], sent = 0, received = 0, cycles = 0, last_answer = 0;
    int weights[256], weight = least;
    bool offering = false;
    for (; received < words; cycles++) {
        const uint64_t dice = next_random();
        if (!offering && sent < words && (dice & 255) >= stall) {
            const uint64_t message = next_random() >> (64 - k);
            uint64_t word = 0, error = 0;
            for (int low = 0; low < k; low += 8) word ^= encode[low * 32 + (message >> low & 255)];
            while (__builtin_popcountll(error) < weight) error |= 1ull << ((next_random() >> 32) * n >> 32);
            core.s_axis_tdata = word ^ error;
            core.s_axis_tlast = message & 1;
            weights[sent % 256] = weight;
            messages[sent++ % 256] = message;
            weight = weight == most ? least : weight + 1;
            offering = true;
        }
        core.s_axis_tvalid = offering;
        core.m_axis_tready = (dice >> 8 & 255) >= stall;
        core.clk = 0;
        core.eval();

        if (core.s_axis_tready) offering = false;
        if (core.m_axis_tvalid && core.m_axis_tready) {
            const int errors = weights[received % 256];
            const uint64_t message = messages[received++ % 256];
            const bool is_right = core.m_axis_tdata == message && core.m_axis_tuser == 2 * errors;
            if ((errors <= t && !is_right) || core.m_axis_tlast != (message & 1)) {
                fprintf(stderr, "word %llu is wrong\n", (unsigned long long)received);
                return 1;
            }
            last_answer = cycles;
        }
        if (cycles - last_answer > 10000000) {
            fprintf(stderr, "the core has stopped\n");
            return 1;
        }
        core.clk = 1;
        core.eval();
    }
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started;
    printf("%llu %f\n", (unsigned long long)cycles, elapsed.count());
}
