// Types every byte with no pause and 1% fast, and then some with the button held.

`timescale 1ns / 1ps
`default_nettype none

module link_tb;
    localparam real BIT = 1e9 / 115200;
    localparam CORRECTED = 256, FLAGGED = 8;

    reg clk = 1'b0, rx = 1'b1, button_n = 1'b1;
    wire tx, red_n, green_n;
    integer echoed = 0, sent;
    always #(1e9 / 12e6 / 2) clk = !clk;

    link board (.clk(clk), .rx(rx), .tx(tx), .button_n(button_n), .red_n(red_n), .green_n(green_n));

    task check(input holds, input [8*40-1:0] what);
        if (holds !== 1'b1) begin
            $display("FAIL: %0s, after %0d bytes", what, echoed);
            $stop;
        end
    endtask

    task send(input [7:0] data);
        reg [9:0] frame;
        begin
            frame = {1'b1, data, 1'b0};
            repeat (10) begin
                {frame, rx} = {1'b1, frame};
                #(BIT / 1.01);
            end
        end
    endtask

    reg [7:0] echo;
    always @(negedge tx) begin
        #(BIT / 2);
        repeat (8) #BIT echo = {tx, echo[7:1]};
        #BIT check(tx, "no stop bit");
        check(echo == (echoed < CORRECTED ? echoed[7:0] : "?"), "wrong echo");
        echoed = echoed + 1;
    end

    reg [23:0] ever_flipped = 24'd0;
    always @(posedge clk) begin
        if (board.word_valid) ever_flipped <= ever_flipped | board.error;
        if (board.decoded_valid && button_n && !board.rst)
            check(board.status == {7'd3, 1'b0}, "not three errors");
    end

    initial begin
        #BIT check(red_n && green_n, "an LED is on at the start");
        for (sent = 0; sent < CORRECTED; sent = sent + 1) send(sent[7:0]);
        #(20 * BIT) check(red_n && !green_n, "not green alone");
        button_n = 1'b0;
        repeat (FLAGGED) send("A");
        #(20 * BIT) check(!red_n && green_n, "not red alone");
        check(echoed == CORRECTED + FLAGGED, "bytes are lost");
        check(&ever_flipped, "the errors miss a bit");
        $display("PASS: %0d bytes echoed through three errors, %0d flagged", CORRECTED, FLAGGED);
        $finish;
    end
endmodule

`default_nettype wire
