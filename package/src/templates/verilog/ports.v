{# How a list of ports is written. `signals` says what a port of each role is connected to. #}

{% macro instance(top, label, signals={}, with_widths=false) %}
{{ top.name }} {{ label }} (
{% for port in top.ports %}
{% set connection = "." ~ port.name ~ "(" ~ (signals[port.role] or port.name) ~ ")" ~ ("" if loop.last else ",") %}
    {{ "%-36s // %d bits" | format(connection, port.width) if with_widths and port.width > 1 else connection }}
{% endfor %}
);
{%- endmacro %}

{% macro bits(port) %}{{ "[" ~ port.top ~ ":0] " if port.width > 1 }}{% endmacro %}

{# The ports of a top whose role starts with `prefix`, as ports of another module. #}
{% macro declarations(top, prefix) %}
{% for port in top.ports if port.role is startingwith(prefix) %}
    {{ "input" if port.is_input else "output" }} wire {{ bits(port) }}{{ port.name }}{{ "" if loop.last else ",\n" }}
{%- endfor %}
{% endmacro %}

{# A testbench's signal for a port. Inputs start at zero. #}
{% macro signal(port) %}
{{ "reg" if port.is_input else "wire" }} {{ bits(port) }}{{ port.name }}{{ " = 0" if port.is_input }};
{%- endmacro %}

{# A top whose ports go to signals named for their roles, and to the low bits of these three vectors. #}
{% macro by_role(top, label, input, output, status, valid="in_valid") %}
{{ instance(top, label, {
    "clk": "clk", "rst": "rst", "rst_n": "!rst",
    "in_data": input ~ "[" ~ top.in_data.top ~ ":0]", "in_valid": valid, "in_ready": "in_ready", "in_last": "in_last",
    "out_data": output ~ "[" ~ top.out_data.top ~ ":0]", "out_status": status,
    "out_count": status ~ "[" ~ (top.out_count.width if top.out_count) ~ ":1]", "out_uncorrectable": status ~ "[0]",
    "out_valid": "out_valid", "out_ready": "out_ready", "out_last": "out_last",
}) }}
{%- endmacro %}

{# Drives those of these signals for which the top has no port. It continues a line. #}
{% macro stand_ins(top, status) %}
{% set width = top.out_count.width if top.out_count else 0 %}
{% for line in [
    width and width < 7 and "%s[7:%d] = %d'd0" | format(status, width + 1, 7 - width),
    not width and not top.out_status and status ~ " = 8'd0",
    not top.in_ready and "in_ready = !rst",
    not top.out_valid and "out_valid = in_valid && !rst",
    not top.out_last and "out_last = 1'b0",
] if line %}
{{ "\nassign " ~ line }};
{%- endfor %}
{% endmacro %}
