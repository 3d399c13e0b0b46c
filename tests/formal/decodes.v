// Every message with every error of weight up to T decodes rightly, and if the code is extended,
// every error of weight T + 1 is flagged. SAT solvers are poor at long XORs, so the proof is an
// induction over the bits of the message:
//
// - With FLIP = 0: the claim holds for the zero message.
// - With FLIP = each single bit: for any message and any error, flipping that bit of the message
//   flips the same bit of the result, and changes nothing else.
//
// Macros: N, K, T, EXTENDED, LATENCY, FLIP.
module proof (input wire clk, input wire [`K-1:0] later_message, input wire [`N-1:0] later_error);
    // These never change and have no initial value, so the solver tries all values.
    reg [`K-1:0] any_message;
    reg [`N-1:0] error;
    reg [7:0] cycle = 0;
    always @(posedge clk) begin
        any_message <= any_message;
        error <= error;
        cycle <= cycle + 1;
    end

    // The cores start in any state. After one cycle of reset, and one to get ready, they take the
    // word under proof, and then arbitrary ones.
    wire [`K-1:0] message = cycle != 2 ? later_message : `FLIP == 0 ? 0 : any_message;
    wire [`K-1:0] flip = `FLIP;
    wire [`N-1:0] noise = cycle == 3 ? error : later_error;
    wire [`K-1:0] decoded, flipped_decoded;
    wire [7:0] status, flipped_status;
    wire done, flipped_done;
    link plain (clk, cycle == 0, message, noise, decoded, status, done);
    link flipped (clk, cycle == 0, message ^ flip, noise, flipped_decoded, flipped_status, flipped_done);

    integer i;
    reg [6:0] weight;
    always @(*) begin
        weight = 0;
        for (i = 0; i < `N; i = i + 1) weight = weight + error[i];
        if (cycle > 0 && cycle < 3 + `LATENCY) assert (!done);
        if (cycle == 3 + `LATENCY) begin
            assert (done && flipped_done);
            if (`FLIP != 0) assert (flipped_decoded == (decoded ^ flip) && flipped_status == status);
            else if (weight <= `T) assert (decoded == 0 && status == {weight, 1'b0});
            else if (weight == `T + 1 && `EXTENDED) assert (decoded == error[`N-1:`N-`K] && status == 1);
        end
    end
endmodule

module link (
    input wire clk, input wire rst, input wire [`K-1:0] message, input wire [`N-1:0] error,
    output wire [`K-1:0] decoded, output wire [7:0] status, output wire done
);
    wire [`N-1:0] codeword;
    wire valid, ready, last;
    core_encoder encoder (
        .clk(clk), .rst(rst),
        .s_axis_tdata(message), .s_axis_tvalid(1'b1), .s_axis_tlast(1'b0),
        .m_axis_tdata(codeword), .m_axis_tvalid(valid), .m_axis_tready(ready), .m_axis_tlast(last)
    );
    core_decoder decoder (
        .clk(clk), .rst(rst),
        .s_axis_tdata(codeword ^ error), .s_axis_tvalid(valid), .s_axis_tready(ready), .s_axis_tlast(last),
        .m_axis_tdata(decoded), .m_axis_tuser(status), .m_axis_tvalid(done), .m_axis_tready(1'b1)
    );
endmodule
