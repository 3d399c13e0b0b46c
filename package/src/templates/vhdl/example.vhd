{% import port_macros as ports %}
-- An example top level: encoder, error injector, decoder. The decoder gives each word's {{ emit }}
-- as long as `error` has flipped at most {{ t }} of its bits.
{% if plain and decoder.in_ready %}
-- The encoder cannot wait, so give it a message only while `decoder_ready` is high and none is on its way.
{% endif %}
--
{% include "vhdl/banner.vhd" %}

library ieee;
use ieee.std_logic_1164.all;

entity {{ name }}_example is
    port (
{% if encoder.in_valid %}
        {{ clk }} : in std_logic;
        {{ rst }} : in std_logic;

{% endif %}
{{ ports.declarations(encoder, "in_") }};

        -- The channel: the bits to flip{{ ", and a pulse for each transfer that they were applied to" if encoder.out_valid }}.
        error      : in  std_logic_vector({{ encoder.out_data.top }} downto 0);
{% if encoder.out_valid %}
        error_used : out std_logic;
{% endif %}
{% if plain and decoder.in_ready %}
        decoder_ready : out std_logic;
{% endif %}

{{ ports.declarations(decoder, "out_") }}
    );
end entity;

architecture rtl of {{ name }}_example is
    signal codeword, received : std_logic_vector({{ encoder.out_data.top }} downto 0);
{% if encoder.out_valid %}
    signal valid{{ ", ready, last" if not plain }} : std_logic;
{% endif %}
begin
    received <= codeword xor error;
{% if encoder.out_valid %}
    error_used <= valid{{ " and ready" if not plain }};
{% endif %}

    {{ ports.instance(encoder, "encoder", {"out_data": "codeword", "out_valid": "valid", "out_ready": "ready", "out_last": "last"}) | indent(4) }}

    {{ ports.instance(decoder, "decoder", {"in_data": "received", "in_valid": "valid", "in_ready": "decoder_ready" if plain else "ready", "in_last": "last"}) | indent(4) }}
end architecture;
