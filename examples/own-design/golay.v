// A Golay (24,12,8) decoder as one might write it by hand, to try `qrfec sim --rtl` and
// `qrfec check` on. It takes a word on every clock, and answers two cycles later.
`default_nettype none

module golay #(
    // Define BUG to see a mismatch: this one word then gets a wrong message.
    parameter [23:0] UNLUCKY = 24'h5a5a5b
) (
    input  wire        clock,
    input  wire        reset_n,
    input  wire        rx_valid,
    input  wire [23:0] rx,
    output reg         done,
    output reg  [11:0] message,
    output reg  [1:0]  errors,
    output reg         failed
);
    // The parity bits of a message: its remainder, and one that makes the word even.
    function [11:0] parity(input [11:0] data);
        integer i;
        reg [22:0] rest;
        begin
            rest = {data, 11'd0};
            for (i = 22; i >= 11; i = i - 1)
                if (rest[i]) rest = rest ^ (23'hc75 << (i - 11));
            parity = {rest[10:0], ^{data, rest[10:0]}};
        end
    endfunction

    // The code is its own dual, so the transpose of that map is its inverse.
    function [11:0] transposed(input [11:0] bits);
        integer i;
        for (i = 0; i < 12; i = i + 1) transposed[i] = ^(bits & parity(12'd1 << i));
    endfunction

    function [3:0] weight(input [11:0] bits);
        integer i;
        begin
            weight = 4'd0;
            for (i = 0; i < 12; i = i + 1) weight = weight + {3'd0, bits[i]};
        end
    endfunction

    reg valid;
    reg [23:0] word;
    wire [11:0] low = word[11:0] ^ parity(word[23:12]), high = transposed(low);

    // Of three errors, one half of the word has at most one.
    integer i;
    reg is_found;
    reg [11:0] single, in_message, in_parity;
    always @* begin
        {is_found, in_message, in_parity} = 25'd0;
        for (i = 0; i <= 12; i = i + 1) begin
            single = 12'd1 << i;
            if (weight(single) + weight(low ^ parity(single)) <= 4'd3)
                {is_found, in_message, in_parity} = {1'b1, single, low ^ parity(single)};
            if (weight(single) + weight(high ^ transposed(single)) <= 4'd3)
                {is_found, in_message, in_parity} = {1'b1, high ^ transposed(single), single};
        end
    end

    always @(posedge clock or negedge reset_n) begin
        if (!reset_n) {valid, done} <= 2'b00;
        else {valid, done} <= {rx_valid, valid};
    end

    wire [3:0] count = weight(in_message) + weight(in_parity);
    always @(posedge clock) begin
        word <= rx;
        message <= word[23:12] ^ in_message;
        errors <= count[1:0];
        failed <= !is_found;
`ifdef BUG
        if (word == UNLUCKY) message <= 12'd0;
`endif
    end
endmodule

`default_nettype wire
