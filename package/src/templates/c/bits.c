{# Operations on words. A wide word is a structure, and so has functions in place of operators. #}
{% macro plus(a, b) %}{{ ("plus(%s, %s)" if wide else "%s ^ %s") | format(a, b) }}{% endmacro %}
{% macro both(a, b) %}{{ ("both(%s, %s)" if wide else "%s & %s") | format(a, b) }}{% endmacro %}
{% macro add(a, b) %}{{ "%s = %s" | format(a, plus(a, b)) if wide else "%s ^= %s" | format(a, b) }}{% endmacro %}
{% macro widened(a) %}{{ "widened(%s)" | format(a) if wide else a }}{% endmacro %}
{% macro narrowed(type, a) %}({{ type }}){{ "low_half(%s)" | format(a) if wide else a }}{% endmacro %}
{% macro unmasked(a) %}{{ plus(a if wide else "(" ~ a ~ ")", "MASK") if mask else a if wide else "(" ~ a ~ ")" }}{% endmacro %}
{% macro constant(label, value) %}{{ ("static const bits_t %s = %s;" if wide else "#define %s %s") | format(label, value) }}{% endmacro %}

{% macro function(label, operator, type) %}
static {{ type }} {{ label }}({{ type }} a, {{ type }} b)
{
    for (int part = 0; part < 4; part++) {
        a.parts[part] {{ operator }}= b.parts[part];
    }
    return a;
}
{%- endmacro %}
