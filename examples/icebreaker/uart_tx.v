// Sends 8N1. The stop bit is an eighth short, so that an echo keeps up with a sender 1% fast.

`timescale 1ns / 1ps
`default_nettype none

module uart_tx #(
    parameter CYCLES_PER_BIT = 104
) (
    input wire clk,
    input wire rst,
    input wire [7:0] data,
    input wire valid,
    output wire ready,
    output reg line
);
    reg [3:0] bits_left;
    reg [15:0] wait_cycles;
    reg [7:0] shift;

    assign ready = bits_left == 4'd0 && wait_cycles <= CYCLES_PER_BIT / 8;

    always @(posedge clk)
        if (rst) begin
            {line, bits_left, wait_cycles} <= {1'b1, 4'd0, 16'd0};
        end else if (valid && ready) begin
            {line, bits_left, shift} <= {1'b0, 4'd9, data};
            wait_cycles <= CYCLES_PER_BIT - 1;
        end else if (wait_cycles != 16'd0) begin
            wait_cycles <= wait_cycles - 16'd1;
        end else if (bits_left != 4'd0) begin
            {shift, line} <= {1'b1, shift};
            bits_left <= bits_left - 4'd1;
            wait_cycles <= CYCLES_PER_BIT - 1;
        end
endmodule

`default_nettype wire
