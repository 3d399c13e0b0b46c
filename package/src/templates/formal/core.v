{# A top with a signal for each role. One that its ports lack gets the value that stands in for it. #}
{% import "verilog/ports.v" as ports %}
{% macro instance(top) %}
    wire [{{ top.out_data.top }}:0] out_data;
    wire [7:0] out_status;
    wire in_ready, out_valid, out_last{{ ", dropped" if top.ports | selectattr("name", "eq", "dropped") | list }};
    {{ ports.by_role(top, "core", "in_data", "out_data", "out_status") | indent(4) }}
{{- ports.stand_ins(top, "out_status") | indent(4) }}
{%- endmacro %}
