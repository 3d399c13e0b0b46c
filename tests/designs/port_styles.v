// Sound decoders of `--code 8` and encoders of `--code 7`, each with ports of another style.

module two_halves (input [3:0] high, low, output [3:0] out_data, output out_uncorrectable);
    hamming8 decoder (.word({high, low}), .message(out_data), .is_lost(out_uncorrectable));
endmodule

module status_bus (input [7:0] in_data, output [3:0] out_data, output [1:0] status);
    hamming8 decoder (.word(in_data), .message(out_data), .count(status[0]), .is_lost(status[1]));
endmodule

// All goes through two buses of pins, even the clock. It decodes while pins_in[10] is high.
module pin_buses (input [10:0] pins_in, output reg [5:0] pins_out);
    wire [3:0] message;
    wire is_lost;
    hamming8 decoder (.word(pins_in[9:2]), .message(message), .is_lost(is_lost));
    always @(posedge pins_in[0]) pins_out <= {pins_in[10] ? message : 4'd0, is_lost, pins_in[1]};
endmodule

module active_low (input clock_n, input [7:0] word_n, output reg [3:0] message_n, output reg is_good);
    wire [3:0] message;
    wire is_lost;
    hamming8 decoder (.word(~word_n), .message(message), .is_lost(is_lost));
    always @(negedge clock_n) {message_n, is_good} <= ~{message, is_lost};
endmodule

module odd_ranges (input [3:-6] word, output [0:4] answer);
    hamming8 decoder (.word(word[2:-5]), .message(answer[0:3]), .is_lost(answer[4]));
endmodule

module negative_table (input clk, input [7:0] in_data, output reg [3:0] out_data);
    reg [3:0] echo [-9:6];
    integer i;
    initial for (i = 0; i < 16; i = i + 1) echo[i - 9] = i;
    wire [3:0] message;
    hamming8 decoder (.word(in_data), .message(message));
    wire signed [31:0] index = $signed({1'b0, message}) - 9;
    always @(posedge clk) out_data <= echo[index];
endmodule

module either_flag (input clk, rst, in_valid, input [7:0] in_data, output reg [3:0] out_data, output reg is_good, is_bad);
    wire [3:0] message;
    wire is_lost;
    hamming8 decoder (.word(in_data), .message(message), .is_lost(is_lost));
    always @(posedge clk) {out_data, is_good, is_bad} <= {message, {!is_lost, is_lost} & {2{in_valid && !rst}}};
endmodule

// It is deaf to a start while it works. `done` is high for DONE_CYCLES, or with 0 until the next start.
module start_done #(parameter DONE_CYCLES = 1) (
    input clk, rst, start, input [7:0] in_data, output [3:0] out_data, output out_uncorrectable, done
);
    reg [7:0] word;
    reg [2:0] age;
    wire is_busy = age == 1 || age == 2;
    always @(posedge clk)
        if (rst) age <= 0;
        else if (start && !is_busy) {word, age} <= {in_data, 3'd1};
        else if (age != 0 && age != 7) age <= age + 1;
    assign done = age >= 3 && (DONE_CYCLES == 0 || age < 3 + DONE_CYCLES);
    hamming8 decoder (.word(word), .message(out_data), .is_lost(out_uncorrectable));
endmodule

// It takes a message whenever the last codeword has left, and sends a bit in every cycle.
module endless_serial (input clk, rst, input [3:0] in_data, output in_ready, out_valid, out_data);
    reg [6:0] unsent, turn;
    wire [6:0] codeword = {in_data, ^(in_data & 4'b1110), ^(in_data & 4'b0111), ^(in_data & 4'b1101)};
    wire [6:0] bits = turn[0] ? codeword : unsent;
    always @(posedge clk) {unsent, turn} <= {bits << 1, rst ? 7'd1 : {turn[5:0], turn[6]}};
    assign {in_ready, out_valid, out_data} = {turn[0] && !rst, !rst, bits[6]};
endmodule
