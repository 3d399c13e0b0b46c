{% import port_macros as ports %}
-- Self-checking testbench for {{ component.name }}. The expected values are those of the software
-- decoder. It reports PASS, or ends with a failure.
--
{% include "vhdl/banner.vhd" %}

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity {{ name }}_tb is
end entity;

architecture test of {{ name }}_tb is
    signal is_running : boolean := true;
    signal {{ clk }} : std_logic := '0';
{% for port in component.ports if port.role != "clk" %}
    {{ ports.signal(port) }}
{% endfor %}
{% if "low(" in steps %}

    -- The low bits of a number. VHDL-93 writes hex only in multiples of four bits.
    function low(bits : positive; value : std_logic_vector) return std_logic_vector is
    begin
        return std_logic_vector(resize(unsigned(value), bits));
    end function;
{% endif %}
{% if "scaled(" in steps %}

    -- A locator is known only up to a factor, which must not be zero.
    function scaled(factor, value : std_logic_vector({{ m }} - 1 downto 0)) return std_logic_vector is
        variable product : std_logic_vector({{ m }} downto 0) := (others => '0');
    begin
        assert not is_x(factor) and unsigned(factor) /= 0 report "FAIL: no locator" severity failure;
        for i in value'range loop
            product := product({{ m }} - 1 downto 0) & '0';
            if product({{ m }}) = '1' then
                product := product xor ('1' & {{ tail }});
            end if;
            if value(i) = '1' then
                product := product xor ('0' & factor);
            end if;
        end loop;
        return product({{ m }} - 1 downto 0);
    end function;
{% endif %}
begin
    {{ ports.instance(component, "dut", with_widths=true) | indent(4) }}

    {{ clk }} <= not {{ clk }} after 5 ns when is_running else '0';

    process
        -- The case at hand, and the cycles since its start.
        variable number, elapsed : natural := 0;

        -- Inputs change on the falling edge.
        procedure tick is
        begin
            wait until falling_edge({{ clk }});
            elapsed := elapsed + 1;
        end procedure;

        procedure check(is_right : boolean; name : string) is
        begin
            assert is_right report "FAIL: case " & integer'image(number) & ": " & name & " is wrong"
                severity failure;
        end procedure;
{% if awaits %}

        procedure await(signal flag : std_logic) is
        begin
            while flag /= '1' loop
                tick;
                assert elapsed <= {{ latency }}
                    report "FAIL: case " & integer'image(number) & " is late" severity failure;
            end loop;
        end procedure;
{% endif %}
    begin
{{ steps | indent(8, true) }}

        report "PASS: " & integer'image(number) & " cases";
        is_running <= false;
        wait;
    end process;
end architecture;
