{% import port_macros as ports %}
// An example top level: encoder, modulator, noisy channel, soft decoder. Each bit is sent as +{{ clean }}
// for a zero and as -{{ clean }} for a one, `noise` is added, and the sum is limited to {{ word_used }} bits.
{% if plain %}
// The encoder cannot wait, so give it a message only once all values of the one before are used.
{% endif %}
//
{% include "verilog/banner.v" %}

`timescale 1ns / 1ps
`default_nettype none

module {{ name }}_example (
    input wire {{ clk }},
    input wire {{ rst }},

{{ ports.declarations(encoder, "in_") }},

    // The channel: what to add, and a pulse for each value that it was added to.
    input wire signed [7:0] noise,
    output wire noise_used,

{{ ports.declarations(decoder, "out_") }}
);
    localparam [6:0] TOP = 7'd{{ sent_used - 1 }};
    localparam signed [8:0] CLEAN = {{ clean }}, MOST = {{ soft_most }}, LEAST = -MOST - 1;

{% if plain %}
    wire [{{ encoder.out_data.top }}:0] codeword;
    wire is_encoded, ready;
    reg [{{ encoder.out_data.top }}:0] sent;
    reg valid;
{% else %}
    wire [{{ encoder.out_data.top }}:0] sent;
    wire valid, ready, last;
{% endif %}

    // The bits of each of the encoder's transfers go out one by one, the highest first.
    reg [6:0] place;
    wire is_final = place == 7'd0;
    always @(posedge {{ clk }}) begin
        if ({{ rst }} == 1'b{{ asserted }}) place <= TOP;
        else if (noise_used) place <= is_final ? TOP : place - 7'd1;
{% if plain %}

        if (is_encoded) sent <= codeword;
        if ({{ rst }} == 1'b{{ asserted }} || (noise_used && is_final)) valid <= 1'b0;
        else if (is_encoded) valid <= 1'b1;
{% endif %}
    end

    wire is_one = |(sent & ({ {{- encoder.out_data.top }}'d0, 1'b1} << place));
    wire signed [8:0] sum = (is_one ? -CLEAN : CLEAN) + $signed({noise[7], noise});
{% set bits = "[%d:0]" | format(decoder.in_data.top) %}
    wire {{ bits }} value = sum > MOST ? MOST{{ bits }} : sum < LEAST ? LEAST{{ bits }} : sum{{ bits }};
    assign noise_used = valid && ready;

    {{ ports.instance(encoder, "encoder", {"out_data": "codeword" if plain else "sent", "out_valid": "is_encoded" if plain else "valid", "out_ready": "ready && is_final", "out_last": "last"}) | indent(4) }}

    {{ ports.instance(decoder, "decoder", {"in_data": "value", "in_valid": "valid", "in_ready": "ready", "in_last": "last && is_final"}) | indent(4) }}
endmodule

`default_nettype wire
