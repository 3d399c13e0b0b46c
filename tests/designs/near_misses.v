// Designs that fail for one wrong option, or for one missing wire.

module three_cycles (input clk, input [7:0] in_data, output reg [3:0] out_data);
    reg [15:0] words;
    wire [3:0] message;
    hamming8 decoder (.word(words[15:8]), .message(message));
    always @(posedge clk) {out_data, words} <= {message, words[7:0], in_data};
endmodule

module corrects_in_place (input [7:0] in_data, output [7:0] out_data, output out_uncorrectable);
    hamming8 decoder (.word(in_data), .codeword(out_data), .is_lost(out_uncorrectable));
endmodule

module loose_flag (input [7:0] in_data, output [3:0] out_data, output out_uncorrectable);
    hamming8 decoder (.word(in_data), .message(out_data));
endmodule

// The flag has a name of its own, and is stuck.
module stuck_flag (input [7:0] in_data, output [3:0] out_data, output failed);
    hamming8 decoder (.word(in_data), .message(out_data));
    assign failed = 0;
endmodule

// An encoder of a Hamming code with its checks first, one of them inverted. It takes two cycles.
module checks_first (input clk, input [3:0] in_data, output reg [6:0] out_data);
    reg [3:0] held;
    always @(posedge clk) {held, out_data} <= {in_data, ^(held & 4'b1011), ~^(held & 4'b1110), ^(held & 4'b0111), held};
endmodule
