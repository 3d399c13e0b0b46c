library ieee;
use ieee.std_logic_1164.all;

package @NAME@ is
    function to_logic(condition : boolean) return std_logic;
    function or_of(bits : std_logic_vector) return std_logic;
    function xor_of(bits : std_logic_vector) return std_logic;
end package;

package body @NAME@ is
    function to_logic(condition : boolean) return std_logic is
    begin
        if condition then
            return '1';
        end if;
        return '0';
    end function;

    function or_of(bits : std_logic_vector) return std_logic is
        variable result : std_logic := '0';
    begin
        for i in bits'range loop
            result := result or bits(i);
        end loop;
        return result;
    end function;

    function xor_of(bits : std_logic_vector) return std_logic is
        variable result : std_logic := '0';
    begin
        for i in bits'range loop
            result := result xor bits(i);
        end loop;
        return result;
    end function;
end package body;
