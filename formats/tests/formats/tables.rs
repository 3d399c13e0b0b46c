//! Tables: their columns, and the rows that hold transfers.

use crate::assert_mentions;
use crate::reading::{messages, words};

const ILA: &str = "Sample in Buffer,TRIGGER,u/tdata[23:0],u/tvalid,u/tready\nRadix - UNSIGNED,UNSIGNED,HEX,HEX,HEX\n\
    0,0,0018eb,0,1\n1,0,d7880f,1,0\n2,0,d7880f,1,1\n3,0,800c74,1,1\n";

#[test]
fn a_table_with_one_column_of_words_needs_no_option() {
    assert_eq!(words(24, "", ",0\n0,d7880f\n1,0018eb\n").clean(), [0xd7880f, 0x0018eb]);
    assert_eq!(words(24, "--column 2", ",0\n0,d7880f\n").clean(), [0xd7880f]);
    assert_eq!(words(24, "", "[\"803000\"]\n").clean(), [0x803000]);
    assert_eq!(words(24, "", "id,flags\n7,d7880f\n9,0018eb\n").clean(), [0xd7880f, 0x0018eb]);
}

#[test]
fn where_picks_the_transfers_and_without_it_idle_rows_are_refused() {
    let read = |conditions: &str| words(24, &format!("--column tdata {conditions}"), ILA);
    assert_eq!(read("--where tvalid --where tready").clean(), [0xd7880f, 0x800c74]);
    assert_eq!(read("--where sample in buffer=0x2").clean(), [0xd7880f]);
    assert_mentions(&read("").refusal(), &["line 3", "--where u/tvalid --where u/tready"]);
    assert_mentions(&format!("{:?}", read("--where trigger")), &["no row meets --where"]);
}

#[test]
fn a_long_name_is_found_by_its_end_and_is_offered_whole() {
    let top = "design_1_i/system_ila_0/inst/net_slot_0_axis";
    let file = format!(
        "TRIGGER,{top}_tdata[23:0],{top}_tvalid\nRadix - UNSIGNED,HEX,HEX\n1,d7880f,1\n0,000000,0\n"
    );
    assert_eq!(words(24, "--column tdata --where tvalid", &file).clean(), [0xd7880f]);
    assert_mentions(&words(24, "--column word", &file).refusal(), &["_tdata[23:0]'", "_tvalid'"]);
}

#[test]
fn the_first_row_of_signaltap_its_gaps_and_its_last_row_are_no_samples() {
    let file = "Groups:\nword[6..0] =, a, b, c, d, e, f, g,  hex\n\nData:\ntime unit: s, valid, word[6..0], \n\
        0, X, XX, \n1, 1, 4E, \n2, X, XX, \n3, 1, 31, \n4, 1, 31, \n5, 1, 31, \n";
    for options in ["--column word", "--column word --where valid"] {
        assert_eq!(words(7, options, file).clean(), [0x4e, 0x31, 0x31]);
    }
}

#[test]
fn the_bare_digits_of_a_parallel_analyzer_of_saleae_are_decimal() {
    let file = "Time [s],Value\n0.001,291\n0.002,546\n";
    assert_eq!(messages(12, "--column Value", file).clean(), [291, 546]);
}

#[test]
fn a_trace_of_the_ila_has_a_sample_in_each_step_and_no_clock() {
    let head = "$version Vivado $end\n$timescale 1ps $end\n$scope module dut $end\n$var reg 7 \" top/rx [6:0] $end\n\
        $var reg 1 ? _TRIGGER $end\n$upscope $end\n$enddefinitions $end\n#0\nb1001110 \"\n1?\n#1\nb110001 \"\n0?\n";
    // Only changes are written. A last time with none is a sample only if it fills the buffer.
    for (end, repeats) in [("", 1), ("#2\n", 1), ("#2", 1), ("#5\n", 4), ("#1023\n", 1023)] {
        let expected = [vec![0x4e], vec![0x31; repeats]].concat();
        assert_eq!(words(7, "--column rx", format!("{head}{end}")).clean(), expected, "{end}");
    }
}

#[test]
fn every_row_has_the_shape_of_the_first() {
    for (rows, cause) in [
        ("0,d7880f,ok\n1,0018eb\n", "line 3: this row has 2 cells where the table has 3"),
        ("0,d7880f,\n1,2,0018eb,\n", "line 3: this row has 4 cells where the table has 3"),
        ("d7880f,ok\n", "line 2: this row has 2 cells"),
        ("0,d7880f,ok\n#1,0018eb,ok\n", "line 3: only some rows begin with #"),
    ] {
        assert_mentions(
            &words(24, "--column word", format!("n,word,note\n{rows}")).refusal(),
            &[cause],
        );
    }
}
