{% import port_macros as ports %}
// An example top level: encoder, error injector, decoder. The decoder gives each word's {{ emit }}
// as long as `error` has flipped at most {{ t }} of its bits.
{% if plain and decoder.in_ready %}
// The encoder cannot wait, so give it a message only while `decoder_ready` is high and none is on its way.
{% endif %}
//
{% include "verilog/banner.v" %}

`timescale 1ns / 1ps
`default_nettype none

module {{ name }}_example (
{% if encoder.in_valid %}
    input wire {{ clk }},
    input wire {{ rst }},

{% endif %}
{{ ports.declarations(encoder, "in_") }},

    // The channel: the bits to flip{{ ", and a pulse for each transfer that they were applied to" if encoder.out_valid }}.
    input wire {{ ports.bits(encoder.out_data) }}error,
{% if encoder.out_valid %}
    output wire error_used,
{% endif %}
{% if plain and decoder.in_ready %}
    output wire decoder_ready,
{% endif %}

{{ ports.declarations(decoder, "out_") }}
);
    wire [{{ encoder.out_data.top }}:0] codeword;
{% if not plain %}
    wire valid, ready, last;

    assign error_used = valid && ready;
{% elif encoder.out_valid %}
    wire valid;

    assign error_used = valid;
{% endif %}

    {{ ports.instance(encoder, "encoder", {"out_data": "codeword", "out_valid": "valid", "out_ready": "ready", "out_last": "last"}) | indent(4) }}

    {{ ports.instance(decoder, "decoder", {"in_data": "codeword ^ error", "in_valid": "valid", "in_ready": "decoder_ready" if plain else "ready", "in_last": "last"}) | indent(4) }}
endmodule

`default_nettype wire
