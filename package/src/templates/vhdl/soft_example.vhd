{% import port_macros as ports %}
-- An example top level: encoder, modulator, noisy channel, soft decoder. Each bit is sent as +{{ clean }}
-- for a zero and as -{{ clean }} for a one, `noise` is added, and the sum is limited to {{ word_used }} bits.
{% if plain %}
-- The encoder cannot wait, so give it a message only once all values of the one before are used.
{% endif %}
--
{% include "vhdl/banner.vhd" %}

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity {{ name }}_example is
    port (
        {{ clk }} : in std_logic;
        {{ rst }} : in std_logic;

{{ ports.declarations(encoder, "in_") }};

        -- The channel: what to add, and a pulse for each value that it was added to.
        noise      : in  std_logic_vector(7 downto 0);
        noise_used : out std_logic;

{{ ports.declarations(decoder, "out_") }}
    );
end entity;

architecture rtl of {{ name }}_example is
    constant TOP   : natural := {{ sent_used }} - 1;
    constant CLEAN : integer := {{ clean }};
    constant MOST  : integer := {{ soft_most }};

    signal sent{{ ", codeword" if plain else " " }} : std_logic_vector({{ encoder.out_data.top }} downto 0);
    signal place : natural range 0 to {{ encoder.out_data.top }};
    signal sum   : signed(8 downto 0);
    signal value : std_logic_vector({{ decoder.in_data.top }} downto 0);
    signal valid, ready, is_final, is_sent, {{ "is_encoded" if plain else "last, ends_packet" }} : std_logic;
begin
    -- The bits of each of the encoder's transfers go out one by one, the highest first.
    process ({{ clk }})
    begin
        if rising_edge({{ clk }}) then
            if {{ rst }} = '{{ asserted }}' or (valid and is_sent) = '1' then
                place <= TOP;
            elsif (valid and ready) = '1' then
                place <= place - 1;
            end if;
{% if plain %}
            if is_encoded = '1' then
                sent <= codeword;
            end if;
            if {{ rst }} = '{{ asserted }}' or (valid and is_sent) = '1' then
                valid <= '0';
            elsif is_encoded = '1' then
                valid <= '1';
            end if;
{% endif %}
        end if;
    end process;

    is_final <= '1' when place = 0 else '0';
    is_sent <= ready and is_final;
{% if not plain %}
    ends_packet <= last and is_final;
{% endif %}
    noise_used <= valid and ready;

    sum <= resize(signed(noise), 9) - CLEAN when sent(place) = '1'
        else resize(signed(noise), 9) + CLEAN;
    value <= std_logic_vector(to_signed(MOST, value'length)) when sum > MOST
        else std_logic_vector(to_signed(-MOST - 1, value'length)) when sum < -MOST - 1
        else std_logic_vector(sum(value'range));

    {{ ports.instance(encoder, "encoder", {"out_data": "codeword" if plain else "sent", "out_valid": "is_encoded" if plain else "valid", "out_ready": "is_sent", "out_last": "last"}) | indent(4) }}

    {{ ports.instance(decoder, "decoder", {"in_data": "value", "in_valid": "valid", "in_ready": "ready", "in_last": "ends_packet"}) | indent(4) }}
end architecture;
