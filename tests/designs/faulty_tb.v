// Sends the codewords of the messages from 0x100 up through `faulty`, with stalls on both sides.
`timescale 1ns / 1ps

module faulty_tb #(parameter FAULT = 0, WORDS = 100);
    reg clk = 0, rst = 1, in_valid = 0, out_ready = 0;
    reg [23:0] in_data, words [0:WORDS-1];
    wire in_ready;
    faulty #(.FAULT(FAULT)) dut (
        .clk(clk), .rst(rst), .in_valid(in_valid), .in_ready(in_ready), .in_data(in_data), .out_ready(out_ready)
    );
    always #5 clk = !clk;

    integer cycle = 0, sent = 0;
    always @(posedge clk) begin
        cycle <= cycle + 1;
        rst <= cycle < 3;
        out_ready <= cycle % 7 > 1;
        if (!rst && (!in_valid || in_ready)) begin
            in_valid <= sent < WORDS && cycle % 5 > 0;
            in_data <= words[sent % WORDS];
            if (cycle % 5 > 0) sent <= sent + 1;
        end
        if (cycle == 4 * WORDS) $finish;
    end

    initial begin
        $readmemh("words.hex", words);
        $dumpfile("dump");
        $dumpvars;
    end
endmodule
