// Puts a register on every port of a core, and needs only three pins: the inputs shift in, and
// the outputs fold into a signature that shifts out.
module harness (input wire clk, input wire serial_in, output wire serial_out);
    reg [@IN@-1:0] inputs;
    wire [@OUT@-1:0] outputs;
    reg [@OUT@-1:0] sampled, signature;

    always @(posedge clk) begin
        // The inversion keeps these apart from the core's own input registers.
        inputs <= {~inputs[@IN@-2:0], serial_in};
        sampled <= outputs;
        signature <= (signature << 1) ^ sampled;
    end
    assign serial_out = signature[@OUT@-1];

    @TOP@ core (
        @PORTS@
    );
endmodule
