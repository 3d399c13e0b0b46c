// Echoes bytes through a Golay encoder, a channel with errors, and the decoder.

`timescale 1ns / 1ps
`default_nettype none

module link #(
    parameter CYCLES_PER_BIT = 104  // 115,200 baud at 12 MHz
) (
    input wire clk,
    input wire rx,
    output wire tx,
    input wire button_n,  // one error too many
    output reg red_n,  // the last word was flagged
    output reg green_n  // the last word was corrected
);
    // An iCE40 starts with zeros in its registers, so this resets the rest after configuration.
    reg [3:0] age = 4'd0;
    wire rst = !age[3];
    always @(posedge clk) if (rst) age <= age + 4'd1;

    // The pins change at any time, so each passes two registers.
    reg [1:0] rx_sync, button_sync;
    always @(posedge clk) begin
        rx_sync <= {rx_sync[0], rx};
        button_sync <= {button_sync[0], !button_n};
    end

    wire [7:0] typed, status;
    wire [23:0] codeword, error;
    wire typed_valid, typed_ready, word_valid, word_ready, decoded_valid, decoded_ready;
    // A byte fills only part of a message, and there are no packets.
    /* verilator lint_off UNUSEDSIGNAL */
    wire [15:0] decoded;
    wire word_last, decoded_last;
    /* verilator lint_on UNUSEDSIGNAL */
    wire is_flagged = status[0];

    uart_rx #(.CYCLES_PER_BIT(CYCLES_PER_BIT)) receiver (
        .clk(clk), .rst(rst), .line(rx_sync[1]),
        .data(typed), .valid(typed_valid), .ready(typed_ready)
    );

    qr24_encoder encoder (
        .clk(clk), .rst(rst),
        .s_axis_tdata({8'd0, typed}), .s_axis_tvalid(typed_valid),
        .s_axis_tready(typed_ready), .s_axis_tlast(1'b0),
        .m_axis_tdata(codeword), .m_axis_tvalid(word_valid),
        .m_axis_tready(word_ready), .m_axis_tlast(word_last)
    );

    noise channel (.clk(clk), .rst(rst), .fourth(button_sync[1]), .error(error));

    qr24_decoder decoder (
        .clk(clk), .rst(rst),
        .s_axis_tdata(codeword ^ error), .s_axis_tvalid(word_valid),
        .s_axis_tready(word_ready), .s_axis_tlast(word_last),
        .m_axis_tdata(decoded), .m_axis_tuser(status), .m_axis_tvalid(decoded_valid),
        .m_axis_tready(decoded_ready), .m_axis_tlast(decoded_last)
    );

    uart_tx #(.CYCLES_PER_BIT(CYCLES_PER_BIT)) transmitter (
        .clk(clk), .rst(rst), .line(tx),
        .data(is_flagged ? "?" : decoded[7:0]), .valid(decoded_valid), .ready(decoded_ready)
    );

    always @(posedge clk)
        if (rst) {red_n, green_n} <= 2'b11;
        else if (decoded_valid) {red_n, green_n} <= {!is_flagged, status[7:1] == 7'd0};
endmodule

`default_nettype wire
