QRFEC ?= qrfec
BOARD := link.v uart_rx.v uart_tx.v channel.v
RADIO := build/radio/radio.f
SOURCES := $(BOARD) build/radio/rtl/*.v

.PHONY: sim lint flash clean
.DELETE_ON_ERROR:

build/link.bin: build/link.asc
	icepack $< $@

build/link.asc: build/link.json icebreaker.pcf
	nextpnr-ice40 --up5k --package sg48 --freq 12 --pcf icebreaker.pcf --json $< --asc $@ \
		--quiet --log build/nextpnr.log

build/link.json: $(BOARD) $(RADIO)
	yosys -q -p 'synth_ice40 -top link -json $@' $(SOURCES)

sim: $(RADIO)
	iverilog -g2005 -Wall -s link_tb -o build/link_tb.vvp link_tb.v $(SOURCES)
	vvp -N build/link_tb.vvp

lint: $(RADIO)
	verilator --lint-only -Wall --top-module link $(SOURCES)

flash: build/link.bin
	iceprog $<

$(RADIO):
	$(QRFEC) generate --code golay24 --soft-bits 4 --frame 1 --name radio --out build/radio

clean:
	rm -rf build
