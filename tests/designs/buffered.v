// A decoder of `--code 8` with an input register and a buffer of results. It is sound, unless a macro
// plants one of the faults below.
module buffered #(parameter DEPTH = 12) (
    input clk, rst,
    input in_valid, output reg in_ready, input [7:0] in_data, input in_last,
    output reg out_valid, input out_ready, output reg [3:0] out_data, output reg out_count, out_uncorrectable, out_last
);
    reg [7:0] word;
    reg has_word = 0, is_last;
    wire [3:0] message;
    wire count, is_lost;
    hamming8 decoder (.word(word), .message(message), .count(count), .is_lost(is_lost));

    reg [6:0] results [0:DEPTH - 1];
    reg [10:0] head = 0, tail = 0, level = 0;
    wire is_full = level == DEPTH;
    reg takes, writes, reads, loads;
    reg [6:0] result;

    // What has happened so far. Only the faults look at these.
    reg [16:0] words, stalled_cycles, idle_cycles, burst;
    reg [1:0] resets = 0;
    reg was_reset = 0, was_valid, was_lost, has_lost, has_counted, never_reset;

    always @* begin
        in_ready = !has_word || !is_full;
        out_valid = level != 0;
        {out_last, out_uncorrectable, out_count, out_data} = results[head];
        result = {is_last, is_lost, count, message};
`ifdef STOPS_AFTER in_ready = in_ready && words < `STOPS_AFTER; `endif
`ifdef ALWAYS_READY in_ready = 1; `endif
`ifdef READY_UNDEFINED_WHEN_FULL if (is_full) in_ready = 1'bx; `endif
`ifdef DEAD_AFTER_SECOND_RESET if (resets > 1) in_ready = 0; `endif
`ifdef VALID_WAITS_WHEN_FULL if (is_full) out_valid = out_ready; `endif
`ifdef GHOST_AFTER_IDLING if (idle_cycles == `GHOST_AFTER_IDLING) out_valid = 1; `endif
`ifdef STICKY_FLAG result[5] = is_lost || has_lost; `endif
`ifdef STICKY_COUNT result[4] = count || has_counted; `endif
`ifdef FLAG_LAGS result[5] = was_lost; `endif
`ifdef WRONG_ON_WORD if (words == `WRONG_ON_WORD) result = ~result; `endif
`ifdef WRONG_IN_BURST if (burst == `WRONG_IN_BURST) result = ~result; `endif
`ifdef WRONG_AT_POWER_UP if (never_reset) result = ~result; `endif
`ifdef LAST_BYPASSES_BUFFER out_last = is_last; `endif

        takes = in_valid && in_ready;
        writes = has_word && !is_full;
        reads = out_valid && out_ready;
`ifdef ANSWERS_ONCE takes = takes && words == 0; `endif
`ifdef ONLY_ON_RISING_VALID takes = takes && !was_valid; `endif
`ifdef DROPS_REPEATED_WORD takes = takes && (words == 0 || in_data != word); `endif
`ifdef FALLS_ASLEEP takes = takes && idle_cycles < `FALLS_ASLEEP; `endif
`ifdef DEAF_AFTER_RESET takes = takes && !(was_reset && resets > 1); `endif
`ifdef GIVES_UP_IN_STALL reads = reads || stalled_cycles == `GIVES_UP_IN_STALL; `endif
        loads = takes;
`ifdef LOADS_WHILE_UNREADY loads = in_valid; `endif
`ifdef LOADS_WHILE_INVALID loads = takes || !in_valid; `endif
    end

    always @(posedge clk) begin
        if (loads) {is_last, word} <= {in_last, in_data};
        has_word <= takes || has_word && !writes;
        if (writes) results[tail] <= result;
        if (writes) tail <= tail == DEPTH - 1 ? 0 : tail + 1;
        if (reads) head <= head == DEPTH - 1 ? 0 : head + 1;
        level <= level + writes - reads;
`ifdef POINTERS_OVERRUN {head, tail} <= {3'd0, head[7:0] + reads, 3'd0, tail[7:0] + writes}; `endif
`ifdef MISCOUNTS_WHEN_NEARLY_FULL if (writes && level == DEPTH - 1) level <= DEPTH; `endif
`ifdef MISCOUNTS_WHEN_NEARLY_EMPTY if (reads && level == 1) level <= 0; `endif
`ifndef IGNORES_RESET
        if (rst) {has_word, head, tail, level} <= 0;
`endif
`ifdef RESET_KEEPS_HEAD if (rst) head <= head; `endif
`ifdef RESET_WAITS_FOR_SINK if (rst && out_valid && !out_ready) {head, tail, level} <= {head, tail, level}; `endif
`ifdef RESET_KEEPS_WORD if (rst) has_word <= has_word; `endif

        words <= rst ? 0 : words + (in_valid && in_ready);
        burst <= !rst && takes ? burst + 1 : 0;
        stalled_cycles <= !rst && out_valid && !out_ready ? stalled_cycles + 1 : 0;
        idle_cycles <= rst || in_valid ? 0 : idle_cycles + 1;
        if (rst && !was_reset && resets < 3) resets <= resets + 1;
        {was_reset, was_valid} <= {rst, in_valid};
        if (writes) {was_lost, has_lost, has_counted} <= {is_lost, has_lost || is_lost, has_counted || count};
        if (rst) {was_lost, has_lost, has_counted} <= 0;
    end
endmodule

// A pipeline of three stages with no back-pressure. RESET_STAGES marks the valid bits that a reset clears.
module pipeline #(parameter [2:0] RESET_STAGES = 3'b111) (
    input clk, rst, in_valid, input [7:0] in_data, output out_valid, output [3:0] out_data, output out_uncorrectable
);
    reg [2:0] valid;
    reg [23:0] words;
    wire advances = `ifdef STRANDS_LAST_WORDS in_valid || rst `else 1'b1 `endif;
    always @(posedge clk) if (advances) begin
        valid <= {valid, in_valid} & ~(RESET_STAGES & {3{rst}});
        words <= {words, in_data};
    end
    assign out_valid = valid[2] && advances;
    hamming8 decoder (.word(words[23:16]), .message(out_data), .is_lost(out_uncorrectable));
endmodule

// It is sound, and passes its reset through two registers.
module synchronized (input clk, rst, in_valid, input [7:0] in_data, output in_ready, out_valid, output [3:0] out_data);
    reg [1:0] resets;
    always @(posedge clk) resets <= {resets, rst};
    assign in_ready = !rst && resets == 0;
    pipeline inner (.clk(clk), .rst(resets[1]), .in_valid(in_valid && in_ready), .in_data(in_data), .out_valid(out_valid), .out_data(out_data));
endmodule
