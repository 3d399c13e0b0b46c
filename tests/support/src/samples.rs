//! Reads a VCD file.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::rc::Rc;
use vcd::{Command, IdCode, ScopeItem, TimescaleUnit, Var};

/// Every signal of a VCD file, just before each rising clock edge.
pub struct Samples {
    /// The declaration of each signal, by its path.
    pub variables: BTreeMap<String, Var>,
    digits: HashMap<IdCode, Vec<Rc<str>>>,
}

fn gather(items: &[ScopeItem], prefix: &str, variables: &mut BTreeMap<String, Var>) {
    for item in items {
        match item {
            ScopeItem::Scope(scope) => {
                gather(&scope.items, &format!("{prefix}{}.", scope.identifier), variables)
            }
            ScopeItem::Var(var) => {
                // GHDL joins the range to the name.
                let name = var.reference.split('[').next().unwrap();
                variables.insert(format!("{prefix}{name}"), var.clone());
            }
            _ => {}
        }
    }
}

impl Samples {
    /// Reads a trace whose clock has a period of 10 ns.
    pub fn read(path: &Path) -> Self {
        let mut parser =
            vcd::Parser::new(std::io::BufReader::new(std::fs::File::open(path).unwrap()));
        let header = parser.parse_header().unwrap();
        let cycle = match header.timescale.unwrap().1 {
            TimescaleUnit::FS => 10_000_000,
            TimescaleUnit::PS => 10_000,
            _ => 10,
        };
        let mut variables = BTreeMap::new();
        gather(&header.items, "", &mut variables);
        let (mut now, mut digits, mut sampled) = (HashMap::new(), HashMap::<_, Vec<_>>::new(), 0);
        for command in parser {
            let (code, value) = match command.unwrap() {
                Command::ChangeScalar(code, bit) => (code, bit.to_string()),
                Command::ChangeVector(code, bits) => (code, bits.to_string()),
                Command::Timestamp(time) if time / cycle > sampled => {
                    sampled += 1;
                    now.iter().for_each(|(&code, value)| {
                        digits.entry(code).or_default().push(Rc::clone(value))
                    });
                    continue;
                }
                _ => continue,
            };
            let zeros = value.len() - value.trim_start_matches('0').len();
            now.insert(code, value[zeros.min(value.len() - 1)..].into());
        }
        Self { variables, digits }
    }

    /// Returns the path of each signal.
    pub fn paths(&self) -> impl Iterator<Item = &String> {
        self.variables.keys()
    }

    /// Returns a signal's value in each cycle, in binary and with no leading zeros.
    pub fn digits(&self, path: &str) -> &[Rc<str>] {
        let variable = self.variables.get(path);
        &self.digits[&variable.unwrap_or_else(|| panic!("the trace has no {path}")).code]
    }

    /// Returns a signal's value in each cycle, or `None` where it has unknown bits or is too wide.
    pub fn values(&self, path: &str) -> Vec<Option<u128>> {
        self.digits(path).iter().map(|digits| u128::from_str_radix(digits, 2).ok()).collect()
    }

    /// Returns a signal's value in each cycle as ASCII, without the spaces around it.
    pub fn texts(&self, path: &str) -> Vec<String> {
        let byte = |bits: &[u8]| bits.iter().fold(0, |byte, bit| byte << 1 | bit & 1) as char;
        let text =
            |digits: &Rc<str>| String::from_iter(digits.as_bytes().rchunks(8).rev().map(byte));
        self.digits(path).iter().map(|digits| text(digits).trim().into()).collect()
    }

    /// Returns the signals of a design, by their paths below its top.
    pub fn below(&self, top: &str) -> impl Iterator<Item = (&str, &Var)> {
        let paths = self
            .variables
            .iter()
            .filter_map(move |(path, var)| Some((path.strip_prefix(top)?.strip_prefix('.')?, var)));
        paths.filter(|(path, _)| !path.ends_with("_name"))
    }
}
