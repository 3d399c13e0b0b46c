// Receives 8N1. A byte with no stop bit is dropped, and one that is not taken is overwritten.

`timescale 1ns / 1ps
`default_nettype none

module uart_rx #(
    parameter CYCLES_PER_BIT = 104
) (
    input wire clk,
    input wire rst,
    input wire line,  // synchronous to clk
    output reg [7:0] data,
    output reg valid,
    input wire ready
);
    localparam [3:0] IDLE = 4'd0, STOP_BIT = 4'd1, START_BIT = 4'd10;

    reg [3:0] bits_left;
    reg [15:0] wait_cycles;
    reg [7:0] shift;
    reg was_high;

    always @(posedge clk) begin
        was_high <= line;
        if (ready) valid <= 1'b0;
        if (rst) begin
            bits_left <= IDLE;
            valid <= 1'b0;
        end else if (bits_left == IDLE) begin
            // From the falling edge to the middle of the start bit.
            wait_cycles <= CYCLES_PER_BIT / 2 - 1;
            if (was_high && !line) bits_left <= START_BIT;
        end else if (wait_cycles != 16'd0) begin
            wait_cycles <= wait_cycles - 16'd1;
        end else begin
            wait_cycles <= CYCLES_PER_BIT - 1;
            shift <= {line, shift[7:1]};
            bits_left <= bits_left == START_BIT && line ? IDLE : bits_left - 4'd1;
            if (bits_left == STOP_BIT && line) {data, valid} <= {shift, 1'b1};
        end
    end
endmodule

`default_nettype wire
