//! `--input`: every way of saving a file gives the same run, and a wrong one is refused by its line.

use crate::call::{Folder, RELAY, Reply, reply};

const CLEAN: &str = "time,port,value\n0.5,Level,2.25\n1,Name,caf\u{e9}\n60,Count,3\n";
const ECHO: &str = "00:00:00:500 level 2.25\n00:00:01:000 name \"caf\u{e9}\"\n00:01:00:000 count 3\n";

fn relay(content: impl AsRef<[u8]>, port: &str) -> Reply {
    let folder = Folder::new();
    folder.write("in.txt", content);
    folder.call(RELAY, &format!("--input {port}in.txt --format cdpp"))
}

#[test]
fn every_encoding_gives_the_same_run() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{CLEAN}");
    for bytes in [
        CLEAN.into(),
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        CLEAN.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        CLEAN.replace('\n', "\r\n").into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
    ] {
        assert_eq!(relay(&bytes, "").done(), ECHO, "{bytes:?}");
    }
}

#[test]
fn every_layout_gives_the_same_run() {
    for text in [
        "time;port;value\n0,5;Level;2,25\n1;Name;caf\u{e9}\n60;Count;3\n",
        "sep=;\nTime;Port;Value\n0,5;LEVEL;2,25\n1;name;caf\u{e9}\n60;count;3,0\n;;\n",
        "time\tport\tvalue\n0.5\tLevel\t2.25\n1\tName\tcaf\u{e9}\n60\tCount\t3",
        "Inputs of May,,\n\n# a comment\nTIME, PORT, VALUE\n60, Count, 3\n\n# more\n0.5, Level, 2.25\n1, Name, \"caf\u{e9}\"\n",
        "Value,Time (ms),Port,Note\n2.25,500,Level,first\ncaf\u{e9},1000,Name,\n3,60000,Count,\n",
        "time,Level,Name,Count\n500ms,2.25,,\n1s,,caf\u{e9},\n00:01:00:000,,,3\n",
        "0.5,Level,2.25\n1,Name,caf\u{e9}\n60,Count,3\n",
        "{\"time\":60,\"port\":\"Count\",\"value\":3}\n\n{\"time\":\"500ms\",\"port\":\"level\",\"value\":2.25}\n{\"t\":1,\"port\":\"Name\",\"value\":\"caf\\u00e9\"}\n",
        "# from CD++\n00:00:60:00\tCOUNT\t3\n00:00:00:500 level 2.25   % a remark\n00:00:01:00 Name caf\u{e9}\n",
    ] {
        assert_eq!(relay(text, "").done(), ECHO, "{text}");
    }
}

#[test]
fn cdpp_counts_milliseconds_and_keeps_the_order_within_a_time() {
    let events = "00:00:01:5 level 1200000000000\n00:00:01:05 level ?\n00:00:01:005 level 0.123456789\n";
    assert_eq!(
        relay(events, "").done(),
        "00:00:01:005 level 1.2e+12\n00:00:01:005 level ?\n00:00:01:005 level 0.123457\n"
    );
}

#[test]
fn a_struct_comes_from_cadmiums_fields_from_columns_or_from_json() {
    for (text, port) in [
        ("00:00:10 7 1.5\n", "Job="),
        ("10 7 1.5\ninf 8 1\n", "job="),
        ("time,size,id\n10,1.5,7\n", "Job="),
        ("time;port;id;size\n10;Job;7;1,5\n", ""),
        ("{\"time\":10,\"port\":\"Job\",\"value\":{\"id\":7,\"size\":1.5}}\n", ""),
    ] {
        assert_eq!(relay(text, port).done(), "00:00:10:000 job Job { id: 7, size: 1.5 }\n", "{text}");
    }
}

#[test]
fn several_files_and_standard_input_join_in_order_of_time() {
    let folder = Folder::new();
    folder.write("counts", "1 10\n3 30\n");
    folder.write("levels", "time,port,value\n2,Level,0.5\n");
    let mut command = folder.command(RELAY, "--input Count=counts --input - --format csv");
    let out = reply(command.stdin(std::fs::File::open(folder.path("levels")).unwrap())).done();
    assert_eq!(out, "time,port,value\n1,Count,10\n2,Level,0.5\n3,Count,30\n");
}

#[test]
fn what_is_wrong_or_ambiguous_is_refused_before_the_run() {
    for (row, words) in [
        ("2,Levle,1", &["did you mean `Level`"][..]),
        ("2,Count,-1", &["`-1`"]),
        ("2,Count,", &["the value is missing"]),
        ("2,Level,\"1,234\"", &["`1,234` is ambiguous"]),
        ("2,Level,1,5", &["beyond the last of 3 columns"]),
        ("soon,Level,1", &["`soon` is not a time"]),
        ("-2,Level,1", &["before the start"]),
        ("0.0001,Level,1", &["ticks of 1 ms"]),
        (",Level,1", &["the time is missing"]),
        ("2,,1", &["no port is named"]),
        ("2,Name,\"open\n3,Count,1", &["never closed"]),
        ("#DIV/0!,Count,1", &["`#DIV/0!` is a spreadsheet's error"]),
        ("#N/A,Count,1", &["`#N/A` is a spreadsheet's error"]),
        ("2,Job,7", &["`id`, `size`"]),
    ] {
        relay(format!("time,port,value\n1,Count,1\n\n{row}\n"), "").refused(&[&["in.txt:4: "], words].concat());
    }
    relay("{\"time\":1,\"port\":\"Count\",\"value\":1}\n{\"time\":2,", "").refused(&["in.txt:2: "]);
    relay("00:00:01:000 count 1\n00:00:02:000 count\n", "").refused(&["in.txt:2: ", "missing"]);
    relay("1 5\n", "").refused(&["in.txt:1: ", "PORT=FILE"]);
    relay("1 5\n", "Cuont=").refused(&["did you mean `Count`"]);
    relay(b"PK\x03\x04\0\0", "").refused(&["save the sheet as CSV"]);
}

#[test]
fn what_may_be_a_slip_gets_a_warning() {
    relay(b"1 Count 1\n2 Name caf\xe9", "").ends(0, &["warning: in.txt:2: ", "Windows-1252", "caf\u{e9}"]);
    relay(b"1 Name caf\xe9\n2 Name caf\xc3\xa9", "").refused(&["in.txt:1: ", "save the file as UTF-8"]);
    assert_eq!(relay("time,port,value\n", "").ends(0, &["warning: in.txt: the file holds no inputs"]).out, "");
    assert_eq!(relay("inf Count 1\n", "").ends(0, &["warning: in.txt:1: an infinite time"]).out, "");
    assert!(!relay(CLEAN, "").err.contains("warning"));
}

#[test]
fn what_is_past_the_limits_is_refused() {
    let nested = format!("{{\"time\":1,\"port\":\"Job\",\"value\":{}", "[".repeat(100_000));
    relay(nested, "").refused(&["in.txt:1: ", "limit of 127"]);
    relay(format!("1 Name {}", "x".repeat(1 << 20)), "").refused(&["in.txt:1: ", "limit of 1048576 bytes"]);
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge")).unwrap().set_len(257 << 20).unwrap();
    folder.call(RELAY, "--input huge").refused(&["huge", "limit of 256 MiB"]);
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("in.csv", CLEAN);
    folder.call(RELAY, "--input in.csv --trace ./in.csv").refused(&["would overwrite"]);
    folder.call(RELAY, "--results out --trace out").refused(&["would overwrite"]);
    assert_eq!((folder.names(), folder.text("in.csv")), (vec!["in.csv".to_owned()], CLEAN.to_owned()));
}

#[test]
fn no_column_of_inputs_is_dropped_in_silence() {
    relay("time,Level,Count of cars\n1,,7\n", "").refused(&["in.txt:1", "did you mean `Count`"]);
    relay("time,Level,Count (id)\n1,,7\n", "").refused(&["in.txt:1", "did you mean `Count`"]);
    relay("time,port,id,Size (kg)\n1,Job,7,2\n", "").refused(&["in.txt:2", "did you mean `size`"]);
    let noted = relay("time,Count,Count notes\n1,7,busy\n", "").ends(0, &["in.txt:1", "`Count notes`", "for notes"]);
    assert_eq!(noted.out, "00:00:01:000 count 7\n");
}

#[test]
fn fields_that_are_not_found_say_why() {
    relay("time,port,id,size\n1,Job,7,\n", "").refused(&["in.txt:2", "`size`", "its cell is empty"]);
    relay("1,Job,7,2\n", "").refused(&["in.txt:1", "add a header"]);
}
