//! Files as people save them give what clean ones give.

use devs_runtime::events::{DecimalMark, Format};
use serde::Deserialize;

use crate::sample::{Sample, read, read_file};

#[derive(Debug, PartialEq, Deserialize)]
struct Sale {
    item_name: String,
    price: f64,
}

const CLEAN: &str = "time,item_name,price\n0.5,café,1.25\n2,\"a, b; €\",-1200.5\n";

#[track_caller]
fn assert_same(name: &str, content: impl AsRef<[u8]>) {
    let sale = |item_name: &str, price| Sale { item_name: item_name.into(), price };
    assert_eq!(read(name, content), [(0.5, sale("café", 1.25)), (2.0, sale("a, b; €", -1200.5))]);
}

#[test]
fn encodings() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(order).collect()
    };
    for text in [CLEAN.to_owned(), format!("\u{feff}{CLEAN}")] {
        assert_same("a.csv", &text);
        assert_same("a.csv", utf16(&text, u16::to_le_bytes));
        assert_same("a.csv", utf16(&text, u16::to_be_bytes));
    }
    assert_same("a.csv", b"time,item_name,price\n0.5,caf\xe9,1.25\n2,\"a, b; \x80\",-1200.5\n");
}

#[test]
fn another_code_page_is_read_when_named() {
    let sample = Sample::new("a.csv", b"time,value\n1,\xec\xee\xf0\xe5\n");
    assert!(read_file::<String>(&sample.file()).unwrap_err().reason().contains("set its encoding"));
    assert_eq!(
        read_file(&sample.file().encoding("windows-1251")),
        Ok(vec![(1.0, "море".to_owned())])
    );
    let error = read_file::<String>(&sample.file().encoding("klingon")).unwrap_err();
    assert_eq!(error.reason(), "no encoding is called \"klingon\"");
}

#[test]
fn line_ends_and_empty_rows() {
    for end in ["\r\n", "\r", "\n\n", "\r\n,,\r\n", "\n \t\n", ",\n", "  \n", "\n# checked\n"] {
        assert_same("a.csv", CLEAN.replace('\n', end));
    }
    assert_same("a.csv", CLEAN.trim_end());
    assert_eq!(read("a.csv", "time,value\r\n1,\"a\r\n\r\nb\"\r\n"), [(1.0, "a\n\nb".to_owned())]);
}

#[test]
fn separators_and_decimal_marks() {
    assert_same("a.csv", "time;item_name;price\n0,5;café;1,25\n2;\"a, b; €\";-1.200,5\n");
    assert_same("a.csv", "time;item_name;price\n0.5;café;1.250\n2;\"a, b; €\";-1,200.5\n");
    assert_same(
        "a.csv",
        "time,item_name,price\n\"0,5\",café,\"1,25\"\n2,\"a, b; €\",\"−1 200,5\"\n",
    );
    assert_same("a.txt", "time\titem_name\tprice\n5E-1\tcafé\t+1.25\n2.\ta, b; €\t-1'200.5\n");
    assert_same("a.CSV", "time | item_name | price\n.5 | café | 1.25\n2 | \"a, b; €\" | -1200.5\n");
}

#[test]
fn headers_and_titles() {
    let rows = CLEAN.split_once('\n').unwrap().1;
    let headers = [" TIME , Item Name , Price ", "\"Time (s)\",item-name,price [EUR]"];
    let titles = ["", "Sales, 2024\n\n", "2024,,\nTime:,12:30\n", "sep=,\n", "\"Time series\n"];
    for header in headers {
        titles.iter().for_each(|title| assert_same("a.csv", format!("{title}{header}\n{rows}")));
    }
    assert_same(
        "a.csv",
        ",price,note,item_name,time\n0,1.25,\"1,5\",café,0.5\n1,-1200.5,,\"a, b; €\",2",
    );
}

#[test]
fn the_format_is_told_from_the_content_or_set() {
    for content in ["time,value\n1,7", "{\"time\":1,\"value\":7}", "1 7", "Log\ntime value\n 1\t7 "]
    {
        assert_eq!(read("events", content), [(1.0, 7)]);
    }
    let sample = Sample::new("a.csv", "1 7");
    assert_eq!(read_file(&sample.file().format(Format::Text)), Ok(vec![(1.0, 7)]));
}

#[test]
fn a_decimal_mark_that_is_set_settles_the_doubt() {
    let sample = Sample::new("a.csv", "time;value\n1;1.250\n");
    let value = |mark| read_file::<f64>(&sample.file().decimal_mark(mark)).unwrap()[0].1;
    assert_eq!((value(DecimalMark::Point), value(DecimalMark::Comma)), (1.25, 1250.0));
}

#[test]
fn a_later_row_settles_the_doubt() {
    let expected = [(1.0, 1.125), (2.0, 7.0), (3.0, 2.5)];
    assert_eq!(read("a.csv", "time;value\n1;1.125\n2;7\n3;2.5\n"), expected);
    assert_eq!(read("a.tsv", "time\tvalue\n1\t1,125\n2\t7\n3\t2,5\n"), expected);
}

#[test]
fn western_text_that_is_partly_utf8_by_chance_still_reads() {
    assert_eq!(read("a.txt", b"1 \x84Gru\xdf\x93"), [(1.0, "„Gruß“".to_owned())]);
    assert_eq!(read("a.txt", b"1 \xab caf\xe9\xa0\xbb"), [(1.0, "« café\u{a0}»".to_owned())]);
}

#[test]
fn zeros_after_the_mark_are_a_fraction_where_the_file_shows_it() {
    assert_eq!(read("a.tsv", "time\tvalue\n1\t2.000\n2\t950.000"), [(1.0, 2.0), (2.0, 950.0)]);
    assert_eq!(read("a.tsv", "time\tvalue\n1\t2\n2\t2.500"), [(1.0, 2.0), (2.0, 2.5)]);
    assert_eq!(read("a.tsv", "time\tvalue\n1\t950\n2\t2.000\n2.5\t1")[1], (2.0, 2));
    assert_eq!(read("a.tsv", "time\tvalue\n1\t2.000\n2\t0.000"), [(1.0, 2), (2.0, 0)]);
    assert_eq!(read("a.csv", "time,value\n1,950\n2,2.000"), [(1.0, 950), (2.0, 2)]);
    let sample = Sample::new("a.tsv", "time\tvalue\n1\t950\n2\t2.000");
    let grouped = read_file(&sample.file().decimal_mark(DecimalMark::Comma));
    assert_eq!(grouped, Ok(vec![(1.0, 950), (2.0, 2000)]));
}

#[test]
fn any_row_may_rule_out_grouped_thousands() {
    for (rows, values) in [
        ("0 0.125 1.500 2", &[0.0, 0.125, 1.5, 2.0][..]),
        ("0 1.250 2.500", &[0.0, 1.25, 2.5]),
        ("950 2.000 1500", &[950.0, 2.0, 1500.0]),
        ("1500 950 2.000", &[1500.0, 950.0, 2.0]),
        ("2.000 950 0.5", &[2.0, 950.0, 0.5]),
    ] {
        let rows: String = rows.split(' ').map(|value| format!("0\t{value}\n")).collect();
        let events: Vec<_> = values.iter().map(|&value| (0.0, value)).collect();
        assert_eq!(read("a.tsv", format!("time\tvalue\n{rows}")), events);
        assert_eq!(read("a.txt", rows), events);
    }
    let unread = "time\tvalue\tshare\n1\t2.000\t1\n2\t950\t0.25";
    assert_eq!(read("a.tsv", unread), [(1.0, 2), (2.0, 950)]);
    assert_eq!(read("a.txt", "1 2\n2 3.000"), [(1.0, 2.0), (2.0, 3.0)]);
}
