// Stands in for a modulator, the air and a demodulator. It gives a soft value at a steady rate and
// cannot be stalled. Between the frames there is noise alone, and each frame has the other polarity.

`timescale 1ns / 1ps
`default_nettype none

module channel #(
    parameter [3:0] CYCLES_PER_SYMBOL = 6
) (
    input wire clk,
    input wire rst,
    input wire fades,  // no signal gets through
    input wire sent,
    input wire sent_valid,
    input wire sent_last,
    output wire sent_ready,
    output reg [3:0] value,  // two's complement; a clean symbol is 4 or -4
    output reg value_valid
);
    reg [3:0] cycle;
    reg [22:0] lfsr;
    reg is_inverted;

    // The sum of four random numbers is nearly Gaussian. Its deviation of 2.2 makes an Eb/N0 of 5 dB.
    wire signed [4:0] noise = {3'd0, lfsr[1:0]} + {3'd0, lfsr[3:2]} - {3'd0, lfsr[5:4]} - {3'd0, lfsr[7:6]};
    wire signed [4:0] signal = fades || !sent_valid ? 5'sd0 : sent == is_inverted ? 5'sd4 : -5'sd4;
    wire signed [4:0] sum = signal + noise;

    assign sent_ready = cycle == 4'd0;

    always @(posedge clk) begin
        value <= sum > 5'sd7 ? 4'd7 : sum < -5'sd8 ? 4'd8 : sum[3:0];
        value_valid <= sent_ready && !rst;
        if (rst) begin
            {cycle, lfsr, is_inverted} <= {4'd0, 23'h2545f4, 1'b0};
        end else begin
            cycle <= cycle == CYCLES_PER_SYMBOL - 4'd1 ? 4'd0 : cycle + 4'd1;
            lfsr <= {lfsr[20:0], lfsr[22:21] ^ lfsr[17:16]};
            if (sent_valid && sent_ready && sent_last) is_inverted <= !is_inverted;
        end
    end
endmodule

`default_nettype wire
