{% import "formal/core.v" as core %}
{% macro declare(answer) %}(* hierconn *) wire [{{ answer.top }}:0] \core.{{ answer.name }} ;{% endmacro %}
{% macro claims(top) %}
{% set own = top.claims %}
{% set data = "\\core." ~ own.answer.name ~ " " if own.answer else "out_data" %}
{% set data_top = (own.answer or top.out_data).top %}
{% if own.needs_no_reset %}
// The handshake: from any state, under any inputs and resets. It asks for no first reset, since a
// prover could hardly find a whole frame to get from there to a result.
{% else %}
// The handshake: from any state, after one cycle of reset, under any inputs and further resets.
{% endif %}
module {{ top.name }}_handshake (
    input wire clk, input wire resets_again,
    input wire [{{ top.in_data.top }}:0] in_data, input wire in_valid{{ ", input wire in_last, input wire out_ready" if not plain }}
);
    reg has_begun = 0;
    wire rst = {{ "" if own.needs_no_reset else "!has_begun || " }}resets_again;
{% if plain %}
    wire in_last = 0, out_ready = 1;
{% endif %}
{{ core.instance(top) }}

{% if own.watchdog %}
    // The watchdog's overflow counts as a reset. Simulation shows that no word takes that long.
    (* hierconn *) wire \core.expired_reg ;
    wire resets = rst || \core.expired_reg ;
{% else %}
    wire resets = rst;
{% endif %}
    wire takes = in_valid && in_ready, gives = out_valid && out_ready;
{% if own.answer %}
    // XOR trees lie between the engine's answer and out_data, and this prover cannot finish with those.
    // So it shows that the answer holds, and {{ top.name }}_stall that out_data then holds too.
    {{ declare(own.answer) }}
{% endif %}
    wire [{{ data_top + 9 }}:0] result = {out_last, out_status, {{ data }}};
    reg [{{ data_top + 9 }}:0] last_result;
    reg was_reset, was_stalled;
    always @(posedge clk) begin
        has_begun <= 1;
        was_reset <= resets;
        was_stalled <= !resets && out_valid && !out_ready;
        last_result <= result;
    end

{% if own.kind == "instant" %}
    // The handshake passes through, except in a reset.
    always @(*) assert ({in_ready, out_valid, out_last} == {out_ready && !rst, in_valid && !rst, in_last});
{% else %}
    always @(*) if (has_begun) begin
        // A result holds while the sink stalls.
        if (was_stalled) assert (out_valid && result == last_result{{ " && !\\core.expired_reg " if own.watchdog }});
        // A reset drops all{{ ", and nothing is taken in the cycle after it" if top.in_ready }}.
        if (was_reset) assert (!out_valid{{ " && !in_ready" if top.in_ready }});
    end

{% endif %}
{% if own.kind == "pipeline" %}
    // Each word comes out once{{ ", with its tlast," if not plain }} after {{ own.latency | counted("cycle") }}{{ " in which the core is ready" if not plain }}.
    reg [{{ own.latency - 1 }}:0] words, lasts;
    always @(posedge clk) begin
        if (rst) words <= 0;
        else if (in_ready) words <= {words, in_valid};
        if (in_ready) lasts <= {lasts, in_last};
    end
    always @(*) if (has_begun) begin
{% if not plain %}
        assert (in_ready == !(was_stalled || was_reset));
{% endif %}
        if (in_ready) assert (out_valid == words[{{ own.latency - 1 }}]);
        if (in_ready && out_valid) assert (out_last == lasts[{{ own.latency - 1 }}]);
    end
{% elif own.kind == "iterative" %}
    // The core holds one word while it is not ready, and else none. That word comes out once{{ ", with\n    // its tlast" if not plain }}.
    reg [1:0] words;
    reg last;
    always @(posedge clk) begin
        words <= resets ? 0 : words + takes - gives;
        if (takes) last <= in_last;
    end
    always @(*) if (has_begun) begin
        assert (words == (!was_reset && !in_ready));
        if (out_valid) assert (words == 1);
        // This is claimed of the whole stay, so that a prover need not count the cycles to its end.
        if (words == 1) assert (out_last == last);
    end
{% elif own.kind == "narrow" %}
    // The core is idle, and nothing comes out, until something has gone in{{ ", and no more packets come out than went in" if own.counts_packets }}.
    (* hierconn *) wire \core.is_idle ;
    reg has_taken{{ " = 1" if own.needs_no_reset }};
    always @(posedge clk) has_taken <= !resets && (has_taken || takes);
    always @(*) if (has_begun && !has_taken) assert (!out_valid && (was_reset || \core.is_idle ));
{% if own.counts_packets %}
    reg [4:0] packets;
    always @(posedge clk) packets <= resets ? 0 : packets + (takes && in_last) - (gives && out_last);
    always @(*) if (has_begun && out_valid && out_last) assert (packets != 0);
{% endif %}
{% endif %}
endmodule
{%- if own.answer %}


// From any state: if the status and the engine's answer hold in a stall, so does out_data.
module {{ top.name }}_stall (
    input wire clk, input wire rst,
    input wire [{{ top.in_data.top }}:0] in_data, input wire in_valid, input wire in_last
);
    wire out_ready = 0;
{{ core.instance(top) }}

    {{ declare(own.answer) }}
    wire [{{ data_top + 8 }}:0] answer = {out_status, {{ data }}};
    reg [{{ data_top + 8 }}:0] last_answer;
    reg [{{ top.out_data.top }}:0] last_data;
    reg was_stalled = 0;
    always @(posedge clk) {was_stalled, last_answer, last_data} <= {out_valid && !rst, answer, out_data};
    always @(*) if (was_stalled && answer == last_answer) assert (out_data == last_data);
endmodule
{%- endif %}
{%- endmacro %}
