// Types bytes with no pause and 1% fast, some with the button held, and then one more.

`timescale 1ns / 1ps
`default_nettype none

module link_tb;
    localparam real BIT = 1e9 / 115200;
    localparam ECHOED = 24, FADED = 2;

    reg clk = 1'b0, rx = 1'b1, button_n = 1'b1;
    wire tx, red_n, green_n;
    integer echoed = 0, corrected = 0, sent;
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
        check(echo == 8'd37 * echoed[7:0], "wrong echo");
        echoed = echoed + 1;
    end

    reg was_corrected;
    always @(posedge clk) if (!board.rst) begin
        if (board.value_valid) check(board.value_ready, "the receiver does not keep up");
        if (board.echo_valid && board.echo_ready) corrected = corrected + board.status[7:1];
        if (board.echo_valid) was_corrected = board.status != 8'd0;
    end

    initial begin
        #BIT check(red_n && green_n, "an LED is on at the start");
        for (sent = 0; sent < ECHOED; sent = sent + 1) send(8'd37 * sent[7:0]);
        #(30 * BIT) check(red_n && echoed == ECHOED, "bytes are lost");
        button_n = 1'b0;
        repeat (FADED) send("A");
        #(30 * BIT) check(!red_n && green_n && echoed == ECHOED, "not red alone in a fade");
        button_n = 1'b1;
        send(8'd37 * sent[7:0]);
        #(30 * BIT) check(red_n && echoed == ECHOED + 1, "no echo after the fade");
        check(green_n == !was_corrected, "wrong green");
        check(corrected >= ECHOED, "the channel has too few errors");
        $display("PASS: %0d bytes echoed through %0d wrong bits, and %0d lost in a fade", echoed, corrected, FADED);
        $finish;
    end
endmodule

`default_nettype wire
