{% import "formal/core.v" as core %}
{% macro claims(top) %}
{% set own = top.claims.progress %}
// Progress: once a result is owed, the core offers one within {{ own.cycles | counted("cycle") }}, whatever the sink does.
{% if own.transfers > 1 %}
// One is owed when {{ own.transfers }} transfers{{ ", or one with tlast," if not plain }} have gone in since the core last offered one.
{% else %}
// One is owed when a word has gone in since the core last offered one.
{% endif %}
// Nor does the core stay unready for longer with no result on offer.
module {{ top.name }}_progress #(parameter CYCLES = {{ own.cycles }}, SINK_WAITS = 0) (
    input wire clk, input wire resets_again,
    input wire [{{ top.in_data.top }}:0] in_data, input wire in_valid, input wire in_last, input wire any_ready
);
    reg has_begun = 0, has_seen_result = 0;
    wire rst = !has_begun || resets_again;
    wire out_ready = SINK_WAITS ? has_seen_result : any_ready;
{{ core.instance(top) }}

    reg [$clog2({{ own.transfers }} + 1) - 1:0] taken;
    reg [$clog2(CYCLES + 1) - 1:0] waited;
    wire takes = in_valid && in_ready, is_owed = taken == {{ own.transfers }};
    always @(posedge clk) begin
        has_begun <= 1;
        has_seen_result <= !rst && out_valid && !has_seen_result;
        if (rst) taken <= 0;
{% if not plain %}
        else if (takes && in_last) taken <= {{ own.transfers }};
{% endif %}
        else if (out_valid) taken <= takes;
        else if (!is_owed) taken <= taken + takes;
        waited <= rst || out_valid || (in_ready && !is_owed) ? 0 : waited + 1;
    end
    always @(*) if (has_begun) assert (waited < CYCLES);
endmodule
{%- if own.trial %}


// The same claim in a simulation, for a core whose proof may not finish. The source always offers
// {{ "a codeword" if own.trial.word else "random data" }}, and the sink is ready only once it has seen a result.
module {{ top.name }}_trial (input wire clk, input wire [{{ top.in_data.top }}:0] random_data);
    {{ top.name }}_progress #(.CYCLES({{ own.trial.cycles }}), .SINK_WAITS(1)) claims (
        .clk(clk), .resets_again(1'b0), .in_data({{ own.trial.word or "random_data" }}), .in_valid(1'b1), .in_last(1'b0), .any_ready(1'b0)
    );
endmodule
{%- endif %}
{%- endmacro %}
