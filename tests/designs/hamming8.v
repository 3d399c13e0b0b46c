// A sound decoder of the extended Hamming code, `--code 8`, which the other designs share.
module hamming8 (input [7:0] word, output [7:0] codeword, output [3:0] message, output count, output is_lost);
    // The remainder of x^i, by x^3 + x + 1, for the bits 7 down to 1.
    localparam [20:0] COLUMNS = {3'd5, 3'd7, 3'd6, 3'd3, 3'd4, 3'd2, 3'd1};

    reg [2:0] syndrome;
    reg [7:0] error;
    integer i;
    always @* begin
        syndrome = 0;
        for (i = 0; i < 7; i = i + 1) syndrome = syndrome ^ (COLUMNS[3 * i +: 3] & {3{word[i + 1]}});
        error[0] = syndrome == 0;
        for (i = 0; i < 7; i = i + 1) error[i + 1] = syndrome == COLUMNS[3 * i +: 3];
    end

    assign count = ^word;
    assign is_lost = !count && syndrome != 0;
    assign codeword = count ? word ^ error : word;
    assign message = codeword[7:4];
endmodule
