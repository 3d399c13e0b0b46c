// Echoes bytes through a transmitter of frames, a noisy channel, and a soft Golay receiver.

`timescale 1ns / 1ps
`default_nettype none

module link #(
    parameter CYCLES_PER_BIT = 104  // 115,200 baud at 12 MHz
) (
    input wire clk,
    input wire rx,
    output wire tx,
    input wire button_n,  // the signal fades
    output reg red_n,  // the last byte has not come back
    output reg green_n  // the last frame had wrong bits, and they were corrected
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

    wire [7:0] typed, echo;
    wire [3:0] value;
    wire typed_valid, typed_ready, sent_valid, sent_ready, sent_last, value_valid, echo_valid, echo_ready;
    // A symbol is one bit, and a payload one byte. The receiver keeps up with the channel, so it is always ready.
    /* verilator lint_off UNUSEDSIGNAL */
    wire [7:0] sent, status;
    wire value_ready, echo_last, dropped;
    /* verilator lint_on UNUSEDSIGNAL */

    uart_rx #(.CYCLES_PER_BIT(CYCLES_PER_BIT)) keyboard (
        .clk(clk), .rst(rst), .line(rx_sync[1]),
        .data(typed), .valid(typed_valid), .ready(typed_ready)
    );

    radio_transmitter transmitter (
        .clk(clk), .rst(rst),
        .s_axis_tdata(typed), .s_axis_tvalid(typed_valid), .s_axis_tready(typed_ready),
        .m_axis_tdata(sent), .m_axis_tvalid(sent_valid), .m_axis_tready(sent_ready), .m_axis_tlast(sent_last)
    );

    // A frame of 160 symbols then takes less time than a byte on the UART. The receiver needs 4 cycles.
    channel #(.CYCLES_PER_SYMBOL(6)) air (
        .clk(clk), .rst(rst), .fades(button_sync[1]),
        .sent(sent[0]), .sent_valid(sent_valid), .sent_last(sent_last), .sent_ready(sent_ready),
        .value(value), .value_valid(value_valid)
    );

    radio_receiver receiver (
        .clk(clk), .rst(rst),
        .s_axis_tdata({4'd0, value}), .s_axis_tvalid(value_valid), .s_axis_tready(value_ready),
        .m_axis_tdata(echo), .m_axis_tuser(status), .m_axis_tvalid(echo_valid),
        .m_axis_tready(echo_ready), .m_axis_tlast(echo_last), .dropped(dropped)
    );

    uart_tx #(.CYCLES_PER_BIT(CYCLES_PER_BIT)) screen (
        .clk(clk), .rst(rst), .line(tx),
        .data(echo), .valid(echo_valid), .ready(echo_ready)
    );

    always @(posedge clk)
        if (rst) {red_n, green_n} <= 2'b11;
        else if (typed_valid) {red_n, green_n} <= 2'b01;
        else if (echo_valid) {red_n, green_n} <= {1'b1, status[7:1] == 7'd0};
endmodule

`default_nettype wire
