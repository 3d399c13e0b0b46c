{% set tops = [encoder, decoder] %}
{% set netlist = " qrfec.work/netlist.v" if fence == "vhdl" %}
# Proves the claims in formal/{{ name }}_formal.v, with Yosys and the ABC that comes with it. It fails if one
# does not hold.
formal: formal-handshake formal-recovery formal-round-trip
	@echo "PASS: all is proved"

formal-handshake:{{ netlist }}
{% for top in tops if latency > 0 or not plain %}
	@$(call FOR_ALL_TIME,{{ top.name }}_handshake)
{% if top.claims.answer %}
	@$(call FOR_CYCLES,{{ top.name }}_stall,2,$(CUT_MEMORIES))
{% endif %}
{% endfor %}

formal-recovery:{{ netlist }}
{% for top in tops if latency > 0 %}
	@$(call FOR_CYCLES,{{ top.name }}_recovery,4,$(CUT_MEMORIES))
{% endfor %}

formal-round-trip:{{ netlist }}
{% if round_trip %}
	@for step in 0:0 {{ round_trip.steps }}; do \
		$(call FOR_CYCLES,{{ name }}_round_trip,{{ round_trip.cycles + 3 }},,-DFLIP=$${step%:*} -DCHANGE=$${step#*:}) || exit 1; \
	done
{% else %}
	@echo "not tried: the decoder is too large for a proof that it undoes the encoder"
{% endif %}

# The handshake and the recovery hold whatever the memories contain.
CUT_MEMORIES = cutpoint t:\$$mem*;
# GATES turns a module of claims into a graph of gates. It takes the module, more commands for Yosys, and macros.
GATES = mkdir -p qrfec.work && yosys -q -p "read_verilog {{ netlist | trim if netlist else "$(shell cat " ~ name ~ ".f)" }}; \
	read_verilog -formal $(3) formal/{{ name }}_formal.v; prep -flatten -top $(1); $(2) memory_map; opt_clean; \
	techmap; setundef -undriven -anyseq; dffunmap; aigmap; opt_clean; write_aiger -zinit qrfec.work/$(1).aig"
# VERDICT takes the module, commands for ABC, the phrase by which that reports a proof, and the macros.
VERDICT = yosys-abc -c "read qrfec.work/$(1).aig; strash; $(2)" > qrfec.work/$(1).log \
	&& if grep -q "$(3)" qrfec.work/$(1).log; then echo proved: $(1) $(4); else echo FAIL: $(1) $(4); false; fi
FOR_ALL_TIME = $(call GATES,$(1),$(CUT_MEMORIES)) && $(call VERDICT,$(1),orpos; scleanup; pdr,Property proved)
FOR_CYCLES = $(call GATES,$(1),$(3),$(4)) && $(call VERDICT,$(1),frames -F $(2) -i; orpos; iprove,^UNSATISFIABLE,$(4))
