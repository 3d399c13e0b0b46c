// The Golay decoder of qrfec in a wrapper that plants one fault. Most strike only when the message
// that comes out is UNLUCKY.
module faulty #(parameter FAULT = 0, parameter [11:0] UNLUCKY = 12'h123) (
    input clk, rst,
    input in_valid, output in_ready, input [23:0] in_data,
    output out_valid, input out_ready, output [11:0] out_data,
    output [1:0] out_count, output out_uncorrectable
);
    localparam WRONG = 1, LOST = 2, EXTRA = 3, FLAG = 4, COUNT = 5, CHANGES = 6, WITHDRAWN = 7,
        SILENT = 8, UNDEFINED = 9, WAITS = 10, NO_RESET = 11;

    wire valid;
    wire [15:0] data;
    wire [7:0] status;
    reg was_stalled, is_repeated;
    wire strikes = valid && data[11:0] == UNLUCKY && !status[0];
    wire drops = FAULT == LOST && strikes || FAULT == SILENT;
    wire repeats = FAULT == EXTRA && strikes && !is_repeated;
    wire hides = FAULT == WITHDRAWN && was_stalled || FAULT == WAITS && !out_ready;

    qr24_decoder decoder (
        .clk(clk), .rst(rst && FAULT != NO_RESET),
        .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(1'b0),
        .m_axis_tdata(data), .m_axis_tuser(status), .m_axis_tvalid(valid),
        .m_axis_tready(drops || out_ready && !repeats && !hides), .m_axis_tlast()
    );

    always @(posedge clk) begin
        was_stalled <= !rst && out_valid && !out_ready;
        if (rst) is_repeated <= 1'b0;
        else if (out_valid && out_ready) is_repeated <= repeats;
    end

    assign out_valid = valid && !drops && !hides;
    // Of an uncorrectable word only the flag counts, so the rest may be anything that holds still.
    wire [11:0] message = status[0] ? 12'hbad : data[11:0];
    wire flips = FAULT == WRONG && strikes || FAULT == CHANGES && was_stalled;
    assign out_data = message ^ {11'd0, FAULT == UNDEFINED && strikes ? 1'bx : flips};
    assign out_count = status[0] ? 2'd3 : status[2:1] ^ (FAULT == COUNT && strikes);
    assign out_uncorrectable = status[0] || FAULT == FLAG && strikes;
endmodule
