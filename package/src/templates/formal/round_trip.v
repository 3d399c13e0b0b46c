{% import "verilog/ports.v" as ports %}
{% set top = decoder.out_data.top %}
// The decoder undoes the encoder, for every message and every error of up to {{ t | counted("bit") }}.
{% if detected > t %}
// It flags every error of {{ t + 1 }} to {{ detected }} bits.
{% endif %}
// SAT solvers are poor at long XORs, so the proof is an induction over the bits of the message:
//
// - With FLIP = 0: the claim holds for the message 0.
// - With FLIP = each single bit: for any message and any error, flipping that bit of the message
//   flips the bits CHANGE of the result, and changes nothing else.
`ifdef FLIP
module {{ name }}_round_trip (
    input wire clk, input wire [{{ k - 1 }}:0] other_message, input wire [{{ n - 1 }}:0] other_error
);
    // These never change and have no initial value, so the solver tries all values.
    reg [{{ k - 1 }}:0] any_message;
    reg [{{ n - 1 }}:0] error;
    reg [7:0] cycle = 0;
    reg has_answered = 0;

    // The cores start in any state. After one cycle of reset, and one to get ready, they take the
    // word under proof, and then any others.
    wire [{{ k - 1 }}:0] message = cycle != 2 ? other_message : `FLIP == 0 ? 0 : any_message;
    wire [{{ k - 1 }}:0] flipped_message = message ^ `FLIP;
    wire [{{ n - 1 }}:0] noise = cycle == {{ 2 + encoder.claims.latency }} ? error : other_error;
    wire [{{ top }}:0] data, flipped_data;
    wire [7:0] status, flipped_status;
    wire done, flipped_done;
    {{ name }}_link plain (clk, cycle == 0, cycle >= 2, message, noise, data, status, done);
    {{ name }}_link flipped (clk, cycle == 0, cycle >= 2, flipped_message, noise, flipped_data, flipped_status, flipped_done);

    always @(posedge clk) begin
        any_message <= any_message;
        error <= error;
        cycle <= cycle + 1;
        has_answered <= has_answered || (cycle != 0 && done);
    end

    integer i;
    reg [6:0] weight;
    always @(*) begin
        weight = 0;
        for (i = 0; i < {{ n }}; i = i + 1) weight = weight + error[i];
        if (cycle == {{ 2 + round_trip.cycles }}) assert (done || has_answered);
        if (cycle != 0 && done && !has_answered) begin
            if (`FLIP != 0) assert (flipped_done && flipped_data == (data ^ `CHANGE) && flipped_status == status);
            else if (weight <= {{ t }}) assert (data == {{ "error" if emit == "error" else round_trip.of_zero }} && status == {weight, 1'b0});
            else if (weight <= {{ detected }}) assert (status == 1{{ " && data == error[%d:%d]" | format(n - 1, n - k) if round_trip.keeps_top_bits }});
        end
    end
endmodule

module {{ name }}_link (
    input wire clk, input wire rst, input wire in_valid, input wire [{{ k - 1 }}:0] message,
    input wire [{{ n - 1 }}:0] error, output wire [{{ top }}:0] data, output wire [7:0] status, output wire out_valid
);
    wire [{{ encoder.in_data.top }}:0] in_data = message;
    wire [{{ encoder.out_data.top }}:0] codeword;
    wire [{{ decoder.in_data.top }}:0] received = codeword ^ error;
    wire valid, in_ready, out_last;
    wire in_last = 0, out_ready = 1;
    {{ ports.instance(encoder, "encoder", {
        "clk": "clk", "rst": "rst", "rst_n": "!rst", "in_data": "in_data", "in_valid": "in_valid", "in_ready": " ", "in_last": "in_last",
        "out_data": "codeword", "out_valid": "valid", "out_ready": "in_ready", "out_last": " ",
    }) | replace("( )", "()") | indent(4) }}
    {{ ports.by_role(decoder, "decoder", "received", "data", "status", "valid") | indent(4) }}
{{- ports.stand_ins(decoder, "status") | indent(4) }}
endmodule
`endif
