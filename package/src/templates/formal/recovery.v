{% import "formal/core.v" as core %}
{% macro claims(top) %}
{% set own = top.claims %}
// No hang: from any value of all its registers, with no reset, the core is idle within {{ own.recovery_cycles | counted("cycle") }}
// in which no word is offered and the sink does not stall. For `cycles_left` is never more than that,
// and it falls in every cycle until it is 0. The first state is free, so four cycles show this for all time.
{% if own.states %}
// It falls under any source and sink too, unless a result waits. So every word is answered within that bound.
module {{ top.name }}_recovery (
    input wire clk,
    input wire [{{ top.in_data.top }}:0] in_data, input wire in_valid, input wire in_last{{ ", input wire out_ready" if not plain }}
);
    wire rst = 0{{ ", out_ready = 1" if plain }};
{% else %}
module {{ top.name }}_recovery (input wire clk, input wire [{{ top.in_data.top }}:0] in_data, input wire in_last);
    wire rst = 0, in_valid = 0, out_ready = 1;
{% endif %}
{{ core.instance(top) }}

    reg [31:0] cycles_left;
{% if own.watchdog %}
    (* hierconn *) wire [{{ own.watchdog - 1 }}:0] \core.watchdog_reg ;
    (* hierconn *) wire \core.expired_reg ;
    (* hierconn *) wire \core.is_idle ;
    reg was_expired = 0;
    always @(posedge clk) was_expired <= \core.expired_reg ;
    always @(*) begin
        if (\core.expired_reg ) cycles_left = 2;
        else if (was_expired) cycles_left = 1;
        else if (\core.is_idle ) cycles_left = 0;
        else cycles_left = {{ own.recovery_cycles }} - \core.watchdog_reg ;
    end
{% elif own.states %}
    (* hierconn *) wire [{{ own.state_bits - 1 }}:0] \core.engine.state_reg ;
{% for counter in own.counters %}
    (* hierconn *) wire [{{ counter.bits - 1 }}:0] \core.engine.{{ counter.name }} ;
{% endfor %}
    // In braces is what a counter has left to its goal. If it is past that, it overflows first.
    always @(*) case (\core.engine.state_reg )
{% for state in own.states %}
        {{ state.value }}: cycles_left = {{ state.bound }};  // {{ state.name }}
{% endfor %}
        default: cycles_left = 2;
    endcase
{% else %}
    (* hierconn *) wire [{{ own.latency - 1 }}:0] \core.occupied_reg ;
    integer stage;
    always @(*) begin
        cycles_left = 0;
        for (stage = {{ own.latency - 1 }}; stage >= 0; stage = stage - 1)
            if (\core.occupied_reg [stage]) cycles_left = {{ own.latency }} - stage;
        if (!in_ready) cycles_left = {{ own.recovery_cycles }};
    end
{% endif %}

    reg [31:0] were_left = 0;
    always @(posedge clk) were_left <= out_valid && !out_ready ? 0 : cycles_left;
    always @(*) begin
        assert (cycles_left <= {{ own.recovery_cycles }});
        if (were_left != 0) assert (cycles_left < were_left);
        if (cycles_left == 0) assert (in_ready && !out_valid);
    end
endmodule
{%- endmacro %}
