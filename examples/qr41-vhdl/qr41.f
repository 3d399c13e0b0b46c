rtl/qr41_functions.vhd
rtl/qr41_encoder.vhd
rtl/qr41_trap_serial.vhd
rtl/qr41_decoder.vhd
