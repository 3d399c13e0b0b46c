// A Golay (23,12,7) decoder in SystemVerilog: a ROM from $readmemh, a RAM, and no reset. It queues
// its results, and takes a word whenever there is room.
module table_decoder #(parameter bit REGISTERED = 1) (
    input  logic        clk,
    input  logic        in_valid,
    output logic        in_ready,
    input  logic [22:0] in_data,
    output logic        out_valid,
    input  logic        out_ready,
    output logic [11:0] out_data,
    output logic [1:0]  out_count
);
    typedef logic [13:0] answer_t;
    answer_t errors [2048], queue [8], error;
    initial $readmemh("errors.hex", errors);

    logic [22:0] rest;
    always_comb begin
        rest = in_data;
        for (int i = 22; i >= 11; i--) if (rest[i]) rest ^= 23'hc75 << (i - 11);
    end

    logic [11:0] message;
    logic is_read = 0;
    logic [2:0] head = 7, tail = 7;
    if (REGISTERED) begin : in_a_register
        always_ff @(posedge clk) error <= errors[rest[10:0]];
    end else begin : at_once
        logic [10:0] syndrome;
        always_ff @(posedge clk) syndrome <= rest[10:0];
        assign error = errors[syndrome];
    end

    always_ff @(posedge clk) begin
        {is_read, message} <= {in_valid && in_ready, in_data[22:11]};
        if (is_read) queue[tail] <= error ^ message;
        tail <= tail + is_read;
        head <= head + (out_valid && out_ready);
    end

    assign in_ready = 3'(tail - head) < 6;
    assign out_valid = head != tail;
    assign {out_count, out_data} = queue[head];
endmodule
