//! Every engine against a gate-by-gate evaluation, on random circuits. The machine code also
//! runs on an emulator, so AVX-512 is checked on processors that lack it.

use super::{Engine, GROUPS, Isa, allocate};
use crate::gates::{Gate, Gates, Net};
use crate::netlist::Netlist;
use crate::program::{Program, Value};
use iced_x86::{Decoder, DecoderOptions, Mnemonic, OpKind, Register};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const STATE: usize = 150;
const SLOTS: usize = 2 + STATE;

struct Circuit {
    netlist: Netlist,
    sources: Vec<(Net, Value)>,
    stores: Vec<(Net, Value)>,
}

/// Registers fed from anywhere, each other included, with far more live values than registers.
fn random_circuit(random: &mut Xoshiro256PlusPlus) -> Circuit {
    let mut gates = Gates::new();
    let sources: Vec<(Net, Value)> =
        (2..SLOTS as Value).map(|slot| (gates.source(), slot)).collect();
    let mut nets: Vec<Net> = sources.iter().map(|source| source.0).chain([Net::ZERO]).collect();
    let reach = random.random_range(4..600);
    for _ in 0..random.random_range(0..6000) {
        let [a, b, c] = [reach, reach, usize::MAX].map(|reach| {
            nets[random.random_range(nets.len().saturating_sub(reach)..nets.len())]
                .inverted_if(random.random())
        });
        nets.push(match random.random_range(0..4) {
            0 => gates.and(a, c),
            1 => gates.mux(a, b, c),
            2 => gates.xor(a, b),
            _ => gates.xor(a, c),
        });
    }
    let stores = (2..SLOTS as Value)
        .map(|slot| (nets[random.random_range(0..nets.len())].inverted_if(random.random()), slot))
        .collect();
    let netlist = Netlist {
        name: "random".into(),
        gates,
        signals: vec![],
        flip_flops: vec![],
        memories: vec![],
        clocks: vec![],
        declared_ports: Vec::new(),
    };
    Circuit { netlist, sources, stores }
}

fn evaluate(circuit: &Circuit, memory: &[u64], words: usize) -> Vec<u64> {
    let mut next = memory[..SLOTS * words].to_vec();
    for word in 0..words {
        let mut values: Vec<u64> = Vec::new();
        let get = |values: &[u64], net: Net| {
            values[net.gate()] ^ 0u64.wrapping_sub(net.is_inverted().into())
        };
        for (index, gate) in circuit.netlist.gates.list.iter().enumerate() {
            let inputs: Vec<u64> = gate.inputs().iter().map(|&net| get(&values, net)).collect();
            values.push(match gate {
                Gate::Source => memory[circuit.sources[index - 1].1 as usize * words + word],
                Gate::And(_) => inputs[0] & inputs[1],
                Gate::Xor(_) => inputs[0] ^ inputs[1],
                Gate::Mux(_) => inputs[0] & inputs[1] | !inputs[0] & inputs[2],
                _ => 0,
            });
        }
        circuit
            .stores
            .iter()
            .for_each(|&(net, slot)| next[slot as usize * words + word] = get(&values, net));
    }
    next
}

/// Executes what a disassembler reads in `code`, as Intel's manual defines each instruction.
fn emulate(code: &[u8], memory: &mut [u64], words: usize) {
    let mut registers = vec![vec![0xdead_beef; words]; 32];
    let mut instructions = Decoder::new(64, code, DecoderOptions::NONE).into_iter();
    for instruction in instructions.by_ref().take_while(|i| i.mnemonic() != Mnemonic::Vzeroupper) {
        assert_eq!(instruction.op_mask(), Register::None);
        let address = || {
            assert_eq!(
                (instruction.memory_base(), instruction.memory_index()),
                (Register::RDI, Register::None)
            );
            assert_eq!(instruction.memory_size().size(), 8 * words);
            instruction.memory_displacement64() as usize / 8
        };
        let read = |operand| match instruction.op_kind(operand) {
            OpKind::Memory => memory[address()..][..words].to_vec(),
            _ => {
                assert_eq!(instruction.op_register(operand).size(), 8 * words);
                registers[instruction.op_register(operand).number()].clone()
            }
        };
        let (a, b, c) = (read(0), read(1), read(instruction.op_count().min(3) - 1));
        let result = (0..words).map(|i| match instruction.mnemonic() {
            Mnemonic::Vmovdqu | Mnemonic::Vmovdqu32 => b[i],
            Mnemonic::Vpand => b[i] & c[i],
            Mnemonic::Vpandn => !b[i] & c[i],
            Mnemonic::Vpor => b[i] | c[i],
            Mnemonic::Vpxor => b[i] ^ c[i],
            Mnemonic::Vpternlogd => (0..64).fold(0, |word, bit| {
                let row = 4 * (a[i] >> bit & 1) + 2 * (b[i] >> bit & 1) + (c[i] >> bit & 1);
                word | (u64::from(instruction.immediate8()) >> row & 1) << bit
            }),
            other => panic!("unexpected {other:?}"),
        });
        match instruction.op_kind(0) {
            OpKind::Memory => {
                memory[address()..][..words].copy_from_slice(&result.collect::<Vec<_>>())
            }
            _ => registers[instruction.op0_register().number()] = result.collect(),
        }
    }
    assert_eq!(instructions.next().unwrap().mnemonic(), Mnemonic::Ret);
}

fn check(isa: Isa, run: impl Fn(&Program, &mut Vec<u64>)) {
    let words = GROUPS;
    for seed in 0..60 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let circuit = random_circuit(&mut random);
        let program = Program::new(
            &circuit.netlist,
            SLOTS,
            &circuit.sources,
            &circuit.stores,
            isa == Isa::Avx512,
        );
        let mut memory = [vec![0; words], vec![u64::MAX; words]].concat();
        memory.extend((0..STATE * words).map(|_| random.random::<u64>()));
        let expected = evaluate(&circuit, &memory, words);
        run(&program, &mut memory);
        assert!(memory[..SLOTS * words] == expected, "{isa}, seed {seed}");
    }
}

#[test]
fn every_engine_of_this_machine_computes_the_netlist() {
    for isa in Isa::available() {
        check(isa, |program, memory| {
            let engine = Engine::new(program, isa).unwrap();
            memory.resize(engine.slots() * GROUPS, 0);
            engine.run(memory);
        });
    }
}

#[test]
fn avx2_and_avx512_machine_code_computes_the_netlist_on_an_emulator() {
    for isa in [Isa::Avx2, Isa::Avx512] {
        check(isa, |program, memory| {
            let code = allocate::compile(program, isa);
            memory.resize(code.slots * GROUPS, 0);
            for (start, word) in code.calls {
                emulate(
                    &code.bytes[start..],
                    &mut memory[word..],
                    if isa == Isa::Avx2 { 4 } else { 8 },
                );
            }
        });
    }
}
