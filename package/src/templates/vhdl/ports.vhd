{# How a list of ports is written. `signals` says what a port of each role is connected to. #}

{% macro instance(top, label, signals={}, with_widths=false) %}
{{ label }} : entity work.{{ top.name }} port map (
{% for port in top.ports %}
{% set connection = port.name ~ " => " ~ (signals[port.role] or port.name) ~ ("" if loop.last else ",") %}
    {{ "%-36s -- %d bits" | format(connection, port.width) if with_widths and port.width > 1 else connection }}
{% endfor %}
);
{%- endmacro %}

{% macro type(port) %}std_logic{{ "_vector(" ~ port.top ~ " downto 0)" if port.width > 1 }}{% endmacro %}

{# The ports of a top whose role starts with `prefix`, as ports of another entity. #}
{% macro declarations(top, prefix) %}
{% for port in top.ports if port.role is startingwith(prefix) %}
        {{ "%-13s" | format(port.name) }} : {{ "in " if port.is_input else "out" }} {{ type(port) }}{{ "" if loop.last else ";\n" }}
{%- endfor %}
{% endmacro %}

{# A testbench's signal for a port. Inputs start at zero. #}
{% macro signal(port) %}
{% set zero = "'0'" if port.width == 1 else "(others => '0')" %}
signal {{ port.name }} : {{ type(port) }}{{ " := " ~ zero if port.is_input }};
{%- endmacro %}
