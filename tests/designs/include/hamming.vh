`define GENERATOR 4'hb
