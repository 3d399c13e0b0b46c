{% import port_macros as ports %}
// Self-checking testbench for {{ component.name }}. The expected values are those of the software
// decoder. It prints PASS, or ends with $fatal. The simulation option +vcd writes {{ name }}_tb.vcd.
//
{% include "verilog/banner.v" %}

`timescale 1ns / 1ps
`default_nettype none

`define CHECK(port, value) \
    if ((port) !== (value)) $fatal(1, "FAIL: case %0d gave %h; expected %h", number, port, value)

module {{ name }}_tb;
    reg {{ clk }} = 1'b0;
{% for port in component.ports if port.role != "clk" %}
    {{ ports.signal(port) }}
{% endfor %}

    {{ ports.instance(component, "dut", with_widths=true) | indent(4) }}

    initial forever #5 {{ clk }} = ~{{ clk }};

    // The case at hand, and the cycles since its start.
    integer number = 0, elapsed = 0;

    // Inputs change on the falling edge.
    task tick;
        begin
            @(posedge {{ clk }});
            @(negedge {{ clk }});
            elapsed = elapsed + 1;
        end
    endtask
{% if awaits %}

    task linger;
        begin
            tick;
            if (elapsed > {{ latency }}) $fatal(1, "FAIL: case %0d is late", number);
        end
    endtask
{% endif %}
{% if "scaled(" in steps %}

    // A locator is known only up to a factor, which must not be zero.
    function [{{ m }}-1:0] scaled(input [{{ m }}-1:0] factor, input [{{ m }}-1:0] value);
        integer i;
        begin
            scaled = 0;
            for (i = {{ m }} - 1; i >= 0; i = i - 1)
                scaled = (scaled << 1) ^ (scaled[{{ m }}-1] ? {{ tail }} : 0) ^ (value[i] ? factor : 0);
            if (factor == 0 || ^factor === 1'bx) $fatal(1, "FAIL: case %0d has no locator", number);
        end
    endfunction
{% endif %}

    initial begin
        if ($test$plusargs("vcd")) begin
            $dumpfile("{{ name }}_tb.vcd");
            $dumpvars(0, {{ name }}_tb);
        end
{{ steps | indent(8, true) }}

        $display("PASS: %0d cases", number);
        $finish;
    end
endmodule

`undef CHECK
`default_nettype wire
