{% import port_macros as ports %}
{% macro instance(top, label) %}
{{ (ports.by_role(top, label, "in", "out", "out_user") ~ ports.stand_ins(top, "out_user")) | indent(12) }}
{%- endmacro %}
{% macro either(field) %}side == ENCODER ? {{ encoder_timing[field] }} : {{ decoder_timing[field] }}{% endmacro %}
// Self-checking testbench for {{ encoder.name }} and {{ decoder.name }}. It prints PASS, or ends with
// $fatal. The simulation option +vcd writes {{ testbench }}.vcd.
//
{% include "verilog/banner.v" %}

`timescale 1ns / 1ps
`default_nettype none

module {{ testbench }};
    // With 1, the {{ "receiver" if framed else "decoder" }} also gets its {{ slow_words }} slow {{ "frames" if framed else "words" }}.
    parameter ALL = 0;

{% if framed %}
    // The transmitter is the side of the encoder, and the receiver that of the decoder.
{% endif %}
    localparam ENCODER = 0, DECODER = 1;
    // Where the transfers of the encoder end, those of the usual run, and all.
    localparam ENCODER_INPUTS = {{ encoder_ends[0] }}, USUAL_INPUTS = {{ usual_ends[0] }}, INPUTS = {{ all_ends[0] }};
    localparam ENCODER_OUTPUTS = {{ encoder_ends[1] }}, USUAL_OUTPUTS = {{ usual_ends[1] }}, OUTPUTS = {{ all_ends[1] }};
    // The widest data that goes in, and that comes out.
    localparam IN = {{ in_bits }}, OUT = {{ out_bits }};

    // The transfers that go in, and those that must come out, each once so many have gone in.
    reg [IN-1:0] input_data [0:INPUTS-1];
    reg input_last [0:INPUTS-1];
    reg [OUT+8:0] expected [0:OUTPUTS-1];
    integer expected_after [0:OUTPUTS-1];

    integer inputs = 0, outputs = 0;
    task input_is(input [IN-1:0] tdata, input tlast);
        begin
            input_data[inputs] = tdata;
            input_last[inputs] = tlast;
            inputs = inputs + 1;
        end
    endtask

    task output_is(input [OUT-1:0] tdata, input [7:0] tuser, input tlast, input integer after);
        begin
            expected[outputs] = {tdata, tuser, tlast};
            expected_after[outputs] = after;
            outputs = outputs + 1;
        end
    endtask

    initial begin
{{ inputs | indent(8, true) }}

{{ outputs | indent(8, true) }}
    end

    reg clk = 1'b0;
    initial forever #5 clk = ~clk;

    // Marsaglia's xorshift, so that every simulator sees the same stalls.
    function [31:0] scrambled(input [31:0] x);
        begin
            scrambled = x ^ (x << 13);
            scrambled = scrambled ^ (scrambled >> 17);
            scrambled = scrambled ^ (scrambled << 5);
        end
    endfunction

    wire [1:0] done;

    // Each side drives one core and checks it. Three times the core is reset for one cycle, and all
    // starts again: as a word comes in, as it is worked on, and as its result waits for the sink.
    genvar side;
    generate for (side = ENCODER; side <= DECODER; side = side + 1) begin : stream
        localparam FIRST_IN = side == ENCODER ? 0 : ENCODER_INPUTS;
        localparam FIRST_OUT = side == ENCODER ? 0 : ENCODER_OUTPUTS;
        localparam SENT = (side == ENCODER ? ENCODER_INPUTS : ALL != 0 ? INPUTS : USUAL_INPUTS) - FIRST_IN;
        localparam OWED = (side == ENCODER ? ENCODER_OUTPUTS : ALL != 0 ? OUTPUTS : USUAL_OUTPUTS) - FIRST_OUT;
        // The fewest cycles from a word to its result, and the most that the core may keep its sink waiting.
        localparam integer LEAST = {{ either("least") }}, WAIT = {{ either("wait") }};
        // The cycles before each of the three resets.
{% for index in range(3) %}
        localparam RESET_{{ index }} = side == ENCODER ? {{ encoder_timing.resets[index] }} : {{ decoder_timing.resets[index] }};
{% endfor %}
        localparam OUT_DATA = side == ENCODER ? {{ encoder.out_data.width }} : {{ decoder.out_data.width }};
        // Spare input bits get noise.
        localparam [IN-1:0] SPARE = {IN{1'b1}} << (side == ENCODER ? {{ message_used }} : {{ word_used }});

        integer cycle = 0, resets = 0, next = 0, taken = 0, due = 0, waited = 0, quiet = 0;
        integer taken_at [0:SENT-1];
        reg [31:0] noise = 32'h2545f491;
        reg rst = 1'b1, in_valid = 1'b0, in_last = 1'b0, out_ready = 1'b{{ 1 if plain else 0 }};
        reg was_reset = 1'b0, was_stalled = 1'b0;
        reg [IN-1:0] in = {IN{1'b0}};
        wire [IN-1:0] junk = {(IN / 8){noise[15:8]}};
        wire [OUT-1:0] out;
        wire [7:0] out_user;
        wire in_ready, out_valid, out_last;
        wire unused = &{in, in_last{{ ", was_reset" if plain }}};
{% if framed %}

        // The last frame is a good one, so all drops come before the last result.
        localparam DROPS = side == ENCODER ? 0 : ALL != 0 ? {{ drops[1] }} : {{ drops[0] }};
        integer drops = 0;
        wire dropped;
        always @(posedge clk) begin
            drops <= rst ? 0 : dropped !== 1'b0 ? drops + 1 : drops;
            if (!rst && (drops > DROPS || due == OWED && drops < DROPS))
                $fatal(1, "FAIL: %m: %0d frames were dropped; expected %0d", drops, DROPS);
        end
{% endif %}

        if (side == ENCODER) begin : encoding
{% if framed %}
            assign dropped = 1'b0;
{% endif %}
            {{ instance(encoder, "transmitter" if framed else "encoder") }}
        end else begin : decoding
            {{ instance(decoder, "receiver" if framed else "decoder") }}
        end
        if (OUT_DATA < OUT) begin : narrower
            assign out[OUT-1:OUT_DATA] = {(OUT - OUT_DATA){1'b0}};
        end

        // The stalls change every 64 cycles: some on both sides, none, a slow sink that waits for a
        // result before it is ready, and a source so slow that the core runs empty.
        wire [1:0] stalls = cycle[7:6];
        wire offers = stalls == 2'd3 ? noise[5:2] == 4'd0 : stalls != 2'd0 || noise[3:2] != 2'd0;
{% if not plain %}
        wire accepts = stalls == 2'd2 ? out_valid && noise[1:0] == 2'd0 : stalls == 2'd1 || noise[1:0] != 2'd0;
{% endif %}

        // A core with no register answers what is on offer, and is not ready in the reset itself.
        wire [31:0] known = WAIT == 0 && in_valid ? taken + 1 : taken;
{% if plain %}
        wire must_refuse = side == DECODER && {{ "was_reset" if decoder.in_ready else "rst" }};
{% else %}
        wire must_refuse = WAIT == 0 ? rst : was_reset;
{% endif %}
        wire [31:0] needed = expected_after[FIRST_OUT + due % OWED];
        wire is_owed = due < OWED && needed <= known;
        wire [OUT+8:0] wanted = expected[FIRST_OUT + due % OWED];

        assign done[side] = resets == 3 && due == OWED && quiet > 64;

        always @(posedge clk) begin
            noise <= scrambled(noise);
            was_reset <= rst;
            cycle <= cycle + 1;
{% if not plain %}
            out_ready <= accepts && resets != 2;
{% endif %}
            if (must_refuse && in_ready !== 1'b0)
                $fatal(1, "FAIL: %m: the core is ready after a clock edge in reset");
            if (rst) begin
                rst <= 1'b0;
                in_valid <= 1'b0;
                cycle <= 0;
                next <= 0;
                due <= 0;
                taken <= 0;
                waited <= 0;
                quiet <= 0;
                was_stalled <= 1'b0;
            end else begin
                if (^{in_ready, out_valid} === 1'bx)
                    $fatal(1, "FAIL: %m: a handshake signal is unknown");
                if (was_stalled && !out_valid)
                    $fatal(1, "FAIL: %m: transfer %0d vanished in a stall", due);
                if (out_valid && !is_owed)
                    $fatal(1, "FAIL: %m: a word came out that never went in");
                if (out_valid && {out, out_user, out_last} !== wanted)
                    $fatal(1, "FAIL: %m: transfer %0d gave %h, status %h, tlast %b; expected %h, %h, %b",
                           due, out, out_user, out_last, wanted[OUT+8:9], wanted[8:1], wanted[0]);
                if (out_valid && LEAST > 0 && cycle - taken_at[needed - 1] < LEAST)
                    $fatal(1, "FAIL: %m: transfer %0d is early", due);
                if (is_owed && !out_valid && waited + 1 >= WAIT)
                    $fatal(1, "FAIL: %m: transfer %0d is late", due);
                if (due < OWED && quiet > 2 * WAIT + 2048)
                    $fatal(1, "FAIL: %m: the core has stopped");
                was_stalled <= out_valid && !out_ready;
                waited <= is_owed && !out_valid ? waited + 1 : 0;
                quiet <= out_valid ? 0 : quiet + 1;
                if (out_valid && out_ready) due <= due + 1;
                if (in_valid && in_ready) begin
                    taken_at[taken] <= cycle;
                    taken <= taken + 1;
                end

                if (!in_valid || in_ready) begin
                    in_valid <= 1'b0;
                    in <= junk;
                    in_last <= noise[6];
                    if (next < SENT && offers) begin
                        in <= input_data[FIRST_IN + next] | (junk & SPARE);
                        in_valid <= 1'b1;
                        in_last <= input_last[FIRST_IN + next];
                        next <= next + 1;
                    end
                end
                if (resets < 3 && cycle == (resets == 0 ? RESET_0 : resets == 1 ? RESET_1 : RESET_2)) begin
                    resets <= resets + 1;
                    rst <= 1'b1;
                end
            end
        end
    end endgenerate

    initial begin
        if ($test$plusargs("vcd")) begin
            $dumpfile("{{ testbench }}.vcd");
            $dumpvars(0, {{ testbench }});
        end
        while (done !== 2'b11) @(posedge clk);
{% if framed %}
        $display("PASS: %0d frames through the receiver, and {{ messages }} through the transmitter",
{% else %}
        $display("PASS: %0d words through the decoder, and {{ messages }} messages through the encoder",
{% endif %}
                 ALL != 0 ? {{ words + slow_words }} : {{ words }});
        $finish;
    end
endmodule

`default_nettype wire
