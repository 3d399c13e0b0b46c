{% import port_macros as ports %}
{% macro bits(name, port, low=0) %}{{ name }}({{ (port.top + low) ~ " downto " if port.width > 1 }}{{ low }}){% endmacro %}
{% macro instance(top, label) %}
{{ ports.instance(top, label, {
    "clk": "clk", "rst": "reset_port", "rst_n": "reset_port",
    "in_data": bits("source_data", top.in_data), "in_valid": "in_valid", "in_ready": "in_ready", "in_last": "in_last",
    "out_data": bits("sink_data", top.out_data), "out_status": "out_user",
    "out_count": top.out_count and bits("out_user", top.out_count, 1), "out_uncorrectable": "out_user(0)",
    "out_valid": "out_valid", "out_ready": "out_ready", "out_last": "out_last",
}) | indent(12) }}
{%- for line in [
    not top.in_ready and "in_ready <= not rst",
    not top.out_valid and "out_valid <= in_valid and not rst",
    not top.out_last and "out_last <= '0'",
] if line %}
{{ "\n            " ~ line }};
{%- endfor %}
{% endmacro %}
{% macro both(field) %}({{ encoder_timing[field] }}, {{ decoder_timing[field] }}){% endmacro %}
-- Self-checking testbench for {{ encoder.name }} and {{ decoder.name }}. It reports PASS, or ends with a
-- failure.
--
{% include "vhdl/banner.vhd" %}

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity {{ testbench }} is
    -- If true, the {{ "receiver" if framed else "decoder" }} also gets its {{ slow_words }} slow {{ "frames" if framed else "words" }}.
    generic (all_words : boolean := false);
end entity;

architecture test of {{ testbench }} is
    -- The widest data that goes in, and that comes out.
    subtype in_bits is std_logic_vector({{ in_bits }} - 1 downto 0);
    subtype out_bits is std_logic_vector({{ out_bits }} - 1 downto 0);

    -- The transfers that go in, and those that must come out, each once so many have gone in.
    type input is record
        tdata : in_bits;
        tlast : std_logic;
    end record;
    type output is record
        tdata : out_bits;
        tuser : std_logic_vector(7 downto 0);
        tlast : std_logic;
        taken : natural;
    end record;
    type input_array is array (natural range <>) of input;
    type output_array is array (natural range <>) of output;

    constant INPUTS : input_array := (
{{ inputs | indent(8, true) }}
    );
    constant OUTPUTS : output_array := (
{{ outputs | indent(8, true) }}
    );

    type side_kind is (ENCODING, DECODING);
    type side_numbers is array (side_kind) of natural;
    type side_flags is array (side_kind) of boolean;
    type reset_times is array (0 to 2) of side_numbers;
    constant SLOW      : natural := boolean'pos(all_words);
    constant SENT      : side_numbers := ({{ encoder_ends[0] }}, {{ usual_ends[0] - encoder_ends[0] }} + SLOW * {{ all_ends[0] - usual_ends[0] }});
    constant OWED      : side_numbers := ({{ encoder_ends[1] }}, {{ usual_ends[1] - encoder_ends[1] }} + SLOW * {{ all_ends[1] - usual_ends[1] }});
    constant FIRST_IN  : side_numbers := (0, SENT(ENCODING));
    constant FIRST_OUT : side_numbers := (0, OWED(ENCODING));
    constant USED_BITS : side_numbers := ({{ message_used }}, {{ word_used }});
    -- The fewest cycles from a word to its result, and the most that the core may keep its sink waiting.
    constant LEAST     : side_numbers := {{ both("least") }};
    constant MOST_WAIT : side_numbers := {{ both("wait") }};
    -- The cycles before each of the three resets.
    constant RESET_AT  : reset_times := ({% for index in range(3) %}({{ encoder_timing.resets[index] }}, {{ decoder_timing.resets[index] }}){{ ", " if not loop.last }}{% endfor %});
{% if framed %}
    -- The frames that are dropped. The last frame is a good one, so they all come before the last result.
    constant DROPS     : side_numbers := (0, {{ drops[0] }} + SLOW * {{ drops[1] - drops[0] }});
{% endif %}
    -- Whether it has a port that says when it is ready.
    constant HAS_READY : side_flags := ({{ "true" if encoder.in_ready else "false" }}, {{ "true" if decoder.in_ready else "false" }});

    -- Marsaglia's xorshift, so that every simulator sees the same stalls.
    function scrambled(seed : unsigned(31 downto 0)) return unsigned is
        variable x : unsigned(31 downto 0) := seed;
    begin
        x := x xor shift_left(x, 13);
        x := x xor shift_right(x, 17);
        return x xor shift_left(x, 5);
    end function;

    function hex(bits : std_logic_vector) return string is
        constant DIGITS : string(1 to 16) := "0123456789abcdef";
        constant VALUE : std_logic_vector(bits'length - 1 downto 0) := bits;
    begin
        if VALUE'length > 4 then
            return hex(VALUE(VALUE'high downto 4)) & hex(VALUE(3 downto 0));
        elsif is_x(VALUE) then
            return "x";
        end if;
        return (1 => DIGITS(1 + to_integer(unsigned(VALUE))));
    end function;

    signal clk  : std_logic := '0';
    signal done : side_flags := (others => false);
begin
    process
    begin
        while not (done(ENCODING) and done(DECODING)) loop
            wait for 5 ns;
            clk <= not clk;
        end loop;
        report "PASS: " & integer'image({{ words }} + SLOW * {{ slow_words }})
{% if framed %}
            & " frames through the receiver, and {{ messages }} through the transmitter";
{% else %}
            & " words through the decoder, and {{ messages }} messages through the encoder";
{% endif %}
        wait;
    end process;

    -- Each side drives one core and checks it. Three times the core is reset for one cycle, and all
    -- starts again: as a word comes in, as it is worked on, and as its result waits for the sink.
    streams : for side in side_kind generate
        signal offered, due : natural := 0;
        signal rst : std_logic := '1';
        signal in_valid{{ ", in_last" if not plain }} : std_logic := '0';
        signal out_ready : std_logic := '{{ 1 if plain else 0 }}';
        signal {{ "reset_port, " if encoder.in_valid }}in_ready, out_valid, out_last : std_logic;
{% if framed %}
        signal dropped : std_logic := '0';
        signal drops_seen : natural := 0;
{% endif %}
        signal source_data : in_bits := (others => '0');
        signal sink_data : out_bits := (others => '0');
        signal out_user : std_logic_vector(7 downto 0) := (others => '0');
    begin
{% if encoder.in_valid %}
        reset_port <= rst xnor '{{ asserted }}';

{% endif %}
        with_encoder : if side = ENCODING generate
            {{ instance(encoder, "transmitter" if framed else "encoder") }}
        end generate;

        with_decoder : if side = DECODING generate
            {{ instance(decoder, "receiver" if framed else "decoder") }}
        end generate;

        process (clk)
            variable noise : unsigned(31 downto 0) := x"2545f491";
            type naturals is array (1 to SENT(side)) of natural;
            variable taken_at : naturals;
            variable cycle, resets, taken, waited, quiet : natural := 0;
            variable was_reset, was_stalled : boolean := false;

            -- The stalls change every 64 cycles: some on both sides, none, a slow sink that waits for a
            -- result before it is ready, and a source so slow that the core runs empty.
            impure function offers return boolean is
            begin
                case cycle / 64 mod 4 is
                    when 0 => return noise(3 downto 2) /= 0;
                    when 3 => return noise(5 downto 2) = 0;
                    when others => return true;
                end case;
            end function;
{% if not plain %}

            impure function accepts return std_logic is
            begin
                if resets = 2 then
                    return '0';
                end if;
                case cycle / 64 mod 4 is
                    when 1 => return '1';
                    when 2 => return out_valid and noise(1) and noise(0);
                    when others => return noise(1) or noise(0);
                end case;
            end function;
{% endif %}

            procedure fail(what : string) is
            begin
                report "FAIL: " & side_kind'image(side) & ", transfer " & integer'image(due) & ": " & what
                    severity failure;
            end procedure;

            -- A core with no register answers what is on offer.
            impure function is_owed return boolean is
                constant KNOWN : natural := taken + boolean'pos(MOST_WAIT(side) = 0 and in_valid = '1');
            begin
                return due < OWED(side) and OUTPUTS(FIRST_OUT(side) + due).taken <= KNOWN;
            end function;

            procedure check is
                constant WANTED : output := OUTPUTS(FIRST_OUT(side) + due mod OWED(side));
            begin
                if is_x(in_ready) or is_x(out_valid) then
                    fail("a handshake signal is unknown");
                elsif was_reset and HAS_READY(side) and MOST_WAIT(side) > 0 and in_ready = '1' then
                    fail("the core is ready after a clock edge in reset");
{% if framed %}
                elsif drops_seen > DROPS(side) or (due = OWED(side) and drops_seen < DROPS(side)) then
                    fail(integer'image(drops_seen) & " frames were dropped; expected " & integer'image(DROPS(side)));
{% endif %}
                elsif was_stalled and out_valid = '0' then
                    fail("it vanished in a stall");
                elsif out_valid = '1' and not is_owed then
                    fail("a word came out that never went in");
                elsif out_valid = '1' and (sink_data /= WANTED.tdata or out_user /= WANTED.tuser) then
                    fail("it gave " & hex(sink_data) & ", status " & hex(out_user) & "; expected "
                        & hex(WANTED.tdata) & ", " & hex(WANTED.tuser));
                elsif out_valid = '1' and out_last /= WANTED.tlast then
                    fail("tlast is wrong");
                elsif out_valid = '1' and LEAST(side) > 0 and cycle - taken_at(WANTED.taken) < LEAST(side) then
                    fail("it is early");
                elsif is_owed and out_valid = '0' and waited + 1 >= MOST_WAIT(side) then
                    fail("it is late");
                elsif due < OWED(side) and quiet > 2 * MOST_WAIT(side) + 2048 then
                    fail("the core has stopped");
                end if;
            end procedure;

            procedure watch is
            begin
                was_stalled := out_valid = '1' and out_ready = '0';
                if out_valid = '1' then
                    waited := 0;
                    quiet := 0;
                else
                    waited := waited + boolean'pos(is_owed);
                    quiet := quiet + 1;
                end if;
                if out_valid = '1' and out_ready = '1' then
                    due <= due + 1;
                end if;
{% if framed %}
                drops_seen <= drops_seen + boolean'pos(dropped /= '0');
{% endif %}
                done(side) <= resets = 3 and due = OWED(side) and quiet > 64;
            end procedure;

            -- Spare input bits get noise, as all do between words.
            procedure drive is
            begin
                if in_valid = '1' then
                    taken := taken + 1;
                    taken_at(taken) := cycle;
                end if;
                in_valid <= '0';
{% if not plain %}
                in_last <= noise(6);
{% endif %}
                for i in source_data'range loop
                    source_data(i) <= noise(8 + i mod 8);
                end loop;
                if offered < SENT(side) and offers then
                    source_data(USED_BITS(side) - 1 downto 0) <=
                        INPUTS(FIRST_IN(side) + offered).tdata(USED_BITS(side) - 1 downto 0);
                    in_valid <= '1';
{% if not plain %}
                    in_last <= INPUTS(FIRST_IN(side) + offered).tlast;
{% endif %}
                    offered <= offered + 1;
                end if;
            end procedure;
        begin
            if rising_edge(clk) then
                noise := scrambled(noise);
                rst <= '0';
{% if not plain %}
                out_ready <= accepts;
{% endif %}
                if rst = '1' then
                    if MOST_WAIT(side) = 0 and in_ready /= '0' then
                        fail("the core is ready in reset");
                    end if;
                    in_valid <= '0';
                    cycle := 0;
                    quiet := 0;
                    offered <= 0;
{% if framed %}
                    drops_seen <= 0;
{% endif %}
                    due <= 0;
                    taken := 0;
                    waited := 0;
                    was_stalled := false;
                else
                    check;
                    watch;
                    if in_valid = '0' or in_ready = '1' then
                        drive;
                    end if;
                    if resets < 3 and cycle = RESET_AT(resets mod 3)(side) then
                        resets := resets + 1;
                        rst <= '1';
                    end if;
                    cycle := cycle + 1;
                end if;
                was_reset := rst = '1';
            end if;
        end process;
    end generate;
end architecture;
