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
