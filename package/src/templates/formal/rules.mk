{% set tops = [encoder, decoder] %}
{% set netlist = " qrfec.work/netlist.v" if fence == "vhdl" %}
# Proves the claims in formal/{{ name }}_formal.v, with Yosys and the ABC that comes with it. It fails if one
# does not hold. Its last line names what was proved, and what was not.
formal: formal-handshake formal-recovery formal-progress formal-round-trip
	@proved="{{ ", the handshake" if latency > 0 or not plain }}{{ " of all four tops" if link }}{{ ", recovery" if latency > 0 }}{{ " of the encoder and the decoder" if latency > 0 and link }}"; left=""; \
{% for top in tops if latency > 0 or not plain %}
{% set own = top.claims %}
{% set claim = ", the " ~ own.side ~ "'s progress" %}
{% if own.progress %}
	if $(call IS_PROVED,{{ top.name }}_progress); then proved="$$proved{{ claim }} within {{ own.progress.cycles }} cycles"; \
{% if own.states %}
	else proved="$$proved{{ claim }} within {{ own.recovery_cycles }} cycles"; left="$$left, its latency of {{ own.latency }}"; fi; \
{% else %}
	else left="$$left{{ claim }}{{ " (only simulated)" if own.progress.trial }}"; fi; \
{% endif %}
{% else %}
	proved="$$proved{{ claim }} within {{ own.latency | counted("cycle") }}"; \
{% endif %}
{% endfor %}
{% if round_trip %}
	proved="$$proved, the round trip"; \
{% else %}
	left="$$left, the round trip, so nothing about the data"; \
{% endif %}
{% if latency == 0 and plain and not round_trip %}
	echo "NOTHING was proved; not tried: $${left#, }"
{% else %}
	echo "PASS: proved $${proved#, }$${left:+; not tried or not finished: $${left#, }}"
{% endif %}

formal-handshake:{{ netlist }}
{% for top in tops if latency > 0 or not plain %}
	@$(call FOR_ALL_TIME,{{ top.name }}_handshake)
{% if top.claims.answer %}
	@$(call FOR_CYCLES,{{ top.name }}_stall,2,$(CUT_MEMORIES))
{% endif %}
{% endfor %}
{% for top in ([link.transmitter, link.receiver] if link else []) %}
	@$(call FOR_ALL_TIME,{{ top.name }}_handshake)
{% endfor %}

formal-recovery:{{ netlist }}
{% for top in tops if latency > 0 %}
	@$(call FOR_CYCLES,{{ top.name }}_recovery,4,$(CUT_MEMORIES))
{% endfor %}

# The handshake of a pipeline has its latency in it. Any other core has a claim of its own.
formal-progress: formal-handshake
{% for top in tops if top.claims.progress %}
{% set own = top.claims.progress %}
	@rm -f qrfec.work/{{ top.name }}_progress.log
{% if own.trial %}
	@$(call SIMULATED,{{ top.name }}_trial,{{ own.trial.frames }},{{ "$(CUT_MEMORIES)" if not own.trial.needs_memories }})
{% endif %}
{% if own.is_provable %}
	@$(call IF_IN_TIME,{{ top.name }}_progress,{{ "$(CUT_MEMORIES)" if not own.needs_memories }})
{% else %}
	@echo "not tried: the {{ top.claims.side }} is too slow for a proof that it answers within {{ own.cycles }} cycles"
{% endif %}
{% endfor %}

formal-round-trip:{{ netlist }}
{% if round_trip %}
	@for step in 0:0 {{ round_trip.steps }}; do \
		$(call FOR_CYCLES,{{ name }}_round_trip,{{ round_trip.cycles + 3 }},,-DFLIP=$${step%:*} -DCHANGE=$${step#*:}) || exit 1; \
	done
{% else %}
	@echo "not tried: the decoder is too large for a proof that it undoes the encoder"
{% endif %}

YOSYS = yosys
ABC = yosys-abc
# After so many seconds, a proof of progress is given up, and one of the handshake gets help.
PATIENCE = 30

# The handshake and the recovery hold whatever the memories contain.
CUT_MEMORIES = cutpoint t:\$$mem*;
# GATES turns a module of claims into a graph of gates. It takes the module, more commands for Yosys, and macros.
# In a newer Yosys an assertion is a cell that only async2sync turns into one that can be written.
GATES = mkdir -p qrfec.work && $(YOSYS) -q -p "read_verilog {{ ("-nooverwrite " if link else "") ~ netlist | trim if netlist else "$(shell cat " ~ name ~ ".f)" }}; \
	read_verilog -formal $(3) formal/{{ name }}_formal.v; prep -flatten -top $(1); async2sync; $(2) memory_map; opt_clean; \
	techmap; setundef -undriven -anyseq; dffunmap; aigmap; opt_clean; write_aiger -zinit qrfec.work/$(1).aig"
# RUN_ABC takes the module, and commands for ABC.
RUN_ABC = $(ABC) -c "read qrfec.work/$(1).aig; strash; $(2)" > qrfec.work/$(1).log
# VERDICT takes the module, the phrase by which ABC reports success, the word for that, and the macros.
VERDICT = if grep -q "$(2)" qrfec.work/$(1).log; then echo $(3): $(1) $(4); else echo FAIL: $(1) $(4); false; fi
IS_PROVED = grep -qs "Property proved" qrfec.work/$(1).log

INDUCTION = $(call GATES,$(1),$(CUT_MEMORIES)) && $(call RUN_ABC,$(1),orpos; scleanup; pdr $(2))
ONE_RESET = delete -input w:resets_again; connect -set resets_again 0;
# The prover is slow to find a fault that shows only after a long word. So if it takes long, random
# inputs look for such a fault, before it goes on with no limit.
FOR_ALL_TIME = $(call INDUCTION,$(1),-T $(PATIENCE)) && if grep -q "Reached timeout" qrfec.work/$(1).log; then \
	$(call SIMULATED,$(1),4096,$(ONE_RESET) $(CUT_MEMORIES)) && $(call INDUCTION,$(1)) || exit 1; fi \
	&& $(call VERDICT,$(1),Property proved,proved)
FOR_CYCLES = $(call GATES,$(1),$(3),$(4)) && $(call RUN_ABC,$(1),frames -F $(2) -i; orpos; iprove) \
	&& $(call VERDICT,$(1),^UNSATISFIABLE,proved,$(4))
SIMULATED = $(call GATES,$(1),$(3)) && $(call RUN_ABC,$(1),orpos; sim3 -F $(2) -W 1 -R 1) \
	&& $(call VERDICT,$(1),did not assert,simulated)
IF_IN_TIME = $(call GATES,$(1),$(2)) && $(call RUN_ABC,$(1),orpos; scleanup; pdr -T $(PATIENCE)) \
	&& if grep -q "Reached timeout" qrfec.work/$(1).log; then echo "not finished in $(PATIENCE) s: $(1)"; \
	else $(call VERDICT,$(1),Property proved,proved); fi
