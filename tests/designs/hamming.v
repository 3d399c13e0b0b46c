// A Hamming (7,4,3) decoder with no clock: a function, a casez, a parameter and an include.
`include "hamming.vh"

module hamming #(parameter [3:0] GENERATOR = `GENERATOR) (
    input [6:0] in_data,
    output [3:0] out_data,
    output reg [1:0] out_count,
    output [2:0] syndrome
);
    function [2:0] remainder(input [6:0] word);
        integer i;
        reg [6:0] rest;
        begin
            rest = word;
            for (i = 6; i >= 3; i = i - 1) if (rest[i]) rest = rest ^ (GENERATOR << (i - 3));
            remainder = rest[2:0];
        end
    endfunction

    assign syndrome = remainder(in_data);
    genvar i;
    for (i = 0; i < 4; i = i + 1) assign out_data[i] = in_data[i + 3] ^ (syndrome == remainder(8 << i));

    always @*
        casez (syndrome)
            3'b1??, 3'b?1?: out_count = 1;
`ifdef UNDEFINED
            // Zero would be right, and is what many simulators make of an x.
            3'b000: out_count = in_data == 7'h58 ? 2'bx0 : 2'd0;
`endif
            default: out_count = syndrome[0];
        endcase
endmodule
