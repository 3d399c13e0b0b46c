// Sends random words through the decoder, and writes golay.vcd. It checks nothing itself.
`timescale 1ns / 1ps

module golay_tb;
    reg clock = 0, reset_n = 0, rx_valid = 0;
    reg [23:0] rx = 0;
    golay dut (.clock(clock), .reset_n(reset_n), .rx_valid(rx_valid), .rx(rx));
    always #5 clock = !clock;

    integer i;
    reg [31:0] noise = 0;
    always @(posedge clock) noise <= $random;

    initial begin
        $dumpfile("golay.vcd");
        $dumpvars(1, dut);
        @(posedge clock) reset_n <= 1;
        for (i = 0; i < 100; i = i + 1)
            @(posedge clock) {rx_valid, rx} <= {1'b1, i == 50 ? 24'h5a5a5b : noise[23:0]};
        @(posedge clock) rx_valid <= 0;
        #100 $finish;
    end
endmodule
