// Every message with every error of weight up to T decodes rightly, and if the code is extended,
// every error of weight T + 1 is flagged. The cores start in any state, are reset for one cycle,
// and then take the word under proof, followed by arbitrary ones.
//
// Macros: N, K, T, EXTENDED, LATENCY.
module proof (input wire clk, input wire [127:0] later_message, input wire [127:0] later_error);
    // These never change and have no initial value, so the solver tries all values.
    reg [`K-1:0] message;
    reg [`N-1:0] error, received;
    reg [7:0] cycle = 0;

    wire [127:0] codeword, decoded;
    wire [7:0] status;
    wire valid, ready, last, done;

    always @(posedge clk) begin
        message <= message;
        error <= error;
        cycle <= cycle + 1;
        if (cycle == 2) received <= codeword ^ error;
    end

    core_encoder encoder (
        .clk(clk), .rst(cycle == 0),
        .s_axis_tdata(cycle == 1 ? message : later_message), .s_axis_tvalid(1'b1), .s_axis_tlast(1'b0),
        .m_axis_tdata(codeword), .m_axis_tvalid(valid), .m_axis_tready(ready), .m_axis_tlast(last)
    );
    core_decoder decoder (
        .clk(clk), .rst(cycle == 0),
        .s_axis_tdata(codeword ^ (cycle == 2 ? error : later_error)), .s_axis_tvalid(valid),
        .s_axis_tready(ready), .s_axis_tlast(last),
        .m_axis_tdata(decoded), .m_axis_tuser(status), .m_axis_tvalid(done), .m_axis_tready(1'b1)
    );

    integer i;
    reg [6:0] weight;
    always @(*) begin
        weight = 0;
        for (i = 0; i < `N; i = i + 1) weight = weight + error[i];
        if (cycle > 0 && cycle < 2 + `LATENCY) assert (!done);
        if (cycle == 2 + `LATENCY) begin
            assert (done);
            if (weight <= `T) assert (decoded[`K-1:0] == message && status == {weight, 1'b0});
            if (weight == `T + 1 && `EXTENDED) assert (decoded[`K-1:0] == received[`N-1:`N-`K] && status == 1);
        end
    end
endmodule
