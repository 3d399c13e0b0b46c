//! Matrices through the command. The tests of `qrfec-formats` have the notations.

use crate::{Scratch, assert_mentions};

#[test]
fn what_numpy_itself_prints_and_saves_gives_the_code() {
    let (scratch, code) = (Scratch::new(), "48".parse::<qrfec_codec::Code>().unwrap());
    scratch
        .write("rows", String::from_iter(code.matrix().iter().map(|row| format!("{row:048b}\n"))));
    scratch.run(
        "$ROOT/.venv/bin/python -c \"import numpy as np; np.set_printoptions(threshold=9999)
g = np.genfromtxt('rows', delimiter=1, dtype=int); np.save('g', g); np.savetxt('g.txt', g)
open('repr', 'w').write(repr(g)); open('str', 'w').write(str(g == 1))\"",
    );
    let units = "printf '%06x\\n' $(for bit in $(seq 23 -1 0); do echo $((1 << bit)); done)";
    for file in ["g.npy", "g.txt", "repr", "str"] {
        let options = format!("--matrix {file} --input-format hex --output-format bits");
        assert_eq!(
            scratch.run(&format!("{units} | qrfec encode {options} 2>&1")),
            scratch.read("rows")
        );
    }
}

#[test]
fn every_command_takes_a_parity_check_matrix() {
    // The extended Golay code is its own dual, so its generator matrix is a parity-check matrix too.
    let (scratch, code) = (Scratch::new(), "24".parse::<qrfec_codec::Code>().unwrap());
    scratch
        .write("h.txt", String::from_iter(code.matrix().iter().map(|row| format!("{row:024b}\n"))));
    let run = |command: &str| scratch.run(&format!("qrfec {command} --parity-check h.txt 2>&1"));
    assert_eq!(run("encode <<< d78"), "d7880f\n");
    assert_eq!(run("decode <<< d7880e"), "d78 1\n");
    assert_mentions(&run("explain --word d7880e"), &["result: d78 1"]);
    assert_mentions(&run("sim --exhaustive"), &["2,325 decoded"]);
    assert_mentions(&run("faults --random 64"), &["detected"]);
    assert_mentions(&run("generate --out core"), &["qr24_decoder"]);
    assert_mentions(&run("ber --ebn0 2 --max-words 1000"), &["(24,12,8)"]);
    assert_mentions(
        &scratch.fail(2, "echo 1 | qrfec encode --matrix 74,3a,69"),
        &["--parity-check", "--matrix-as-is"],
    );
    assert_eq!(scratch.run("echo 1 | qrfec encode --matrix 74,3a,69 --matrix-as-is"), "69\n");
    assert_mentions(&scratch.fail(2, "qrfec encode --parity-check 7f"), &["(7,6) code"]);
}

#[test]
fn the_matrix_files_of_a_release_give_the_same_code() {
    for form in ["hex", "bits", "csv"] {
        let file = format!("$ROOT/tests/data/released/6619959/matrix.{form}");
        let printed =
            Scratch::new().run(&format!("echo 8 4 2 1 | qrfec encode --matrix {file} 2>&1"));
        assert_eq!(printed, "c5\n71\n5c\n17\n", "{form}");
    }
}
