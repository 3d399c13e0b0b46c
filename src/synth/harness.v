// Puts a register on every port of a core, and needs only three pins: the inputs shift in, and
// the outputs fold into a signature that shifts out.
module harness (input wire clk, input wire serial_in, output wire serial_out);
    reg [@IN@+3:0] inputs;
    wire [@OUT@+10:0] outputs;
    reg [@OUT@+10:0] sampled, signature;

    always @(posedge clk) begin
        // The inversion keeps these apart from the core's own input registers.
        inputs <= {~inputs[@IN@+2:0], serial_in};
        sampled <= outputs;
        signature <= (signature << 1) ^ sampled;
    end
    assign serial_out = signature[@OUT@+10];

    @TOP@ core (
        .clk(clk), .rst(inputs[0]),
        .s_axis_tvalid(inputs[1]), .s_axis_tlast(inputs[2]), .m_axis_tready(inputs[3]),
        .s_axis_tdata(inputs[@IN@+3:4]),
        .s_axis_tready(outputs[0]), .m_axis_tvalid(outputs[1]), .m_axis_tlast(outputs[2]),
        @USER@
        .m_axis_tdata(outputs[@OUT@+10:11])
    );
endmodule
