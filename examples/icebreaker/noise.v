// An error of exactly three bits, or four, in other places on every clock.

`timescale 1ns / 1ps
`default_nettype none

module noise (
    input wire clk,
    input wire rst,
    input wire fourth,
    output wire [23:0] error
);
    reg [15:0] lfsr;
    reg [23:0] three, one;

    // Rotates the whole word, or all but bit 0. Both patterns move alike, so they never meet.
    function [23:0] shuffled(input [23:0] bits, input whole);
        shuffled = whole ? {bits[22:0], bits[23]} : {bits[22:1], bits[23], bits[0]};
    endfunction

    always @(posedge clk)
        if (rst) begin
            lfsr <= 16'd1;
            three <= 24'b0111;
            one <= 24'b1000;
        end else begin
            lfsr <= {lfsr[14:0], lfsr[15] ^ lfsr[13] ^ lfsr[12] ^ lfsr[10]};
            three <= shuffled(three, lfsr[15]);
            one <= shuffled(one, lfsr[15]);
        end

    assign error = fourth ? three | one : three;
endmodule

`default_nettype wire
