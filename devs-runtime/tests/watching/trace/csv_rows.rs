use csv::{ReaderBuilder, StringRecord};
use devs_runtime::trace::Format;

use crate::support::{Court, Raw, Script, any_times, traced, traced_from};

fn outputs(text: &str, separator: char) -> Vec<StringRecord> {
    let reader = ReaderBuilder::new().delimiter(separator as u8).from_reader(text.as_bytes());
    reader.into_records().map(Result::unwrap).filter(|row| &row[3] == "out").collect()
}

fn cells(values: &[&str], separator: char) -> Vec<String> {
    let text = traced(Script::of(values.iter().copied().map(Raw)), Format::Csv { separator });
    outputs(&text, separator).iter().map(|row| row[4].to_owned()).collect()
}

#[test]
fn rows_have_cadmiums_columns_and_include_coupled_outputs() {
    assert_eq!(
        traced(Court::new(&[-4]), Format::CSV),
        "time,model_id,model_name,port_name,data\n\
         0,0,script,,Active until 1: Script\n\
         0,1,bench.judges[0],,Idle: Judge { held: None }\n\
         1,0,script,out,-4\n\
         1,0,script,,Passive: Script\n\
         1,1,bench.judges[0],,Busy until 1.5: Judge { held: Some(-4) }\n\
         1.5,1,bench.judges[0],negative,true\n\
         1.5,2,bench,verdict,true\n\
         1.5,1,bench.judges[0],,Idle: Judge { held: None }\n"
    );
}

#[test]
fn text_survives_any_separator() {
    let values = ["a,b;c\td|e:f g", "say \"hi\"", "two\nlines\r\n", "", "größe 温度"];
    for separator in [',', ';', '\t', '|', ':', ' '] {
        assert_eq!(cells(&values, separator), values);
    }
}

#[test]
fn text_never_becomes_a_formula() {
    let formulas = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", "\r=1", "  =1", "-inf", "＝1", "-"];
    assert_eq!(cells(&formulas, ','), formulas.map(|text| format!("'{text}")));
}

#[test]
fn negative_numbers_stay_numbers() {
    let numbers = ["-4", "-0.5", "-1e-7", "-170141183460469231731687303715884105728"];
    assert_eq!(cells(&numbers, ','), numbers);
}

proptest::proptest! {
    #[test]
    fn times_read_back_exactly(times in any_times()) {
        let script = Script::at(times.iter().map(|&time| (time, ())));
        let text = traced_from(times[0], f64::INFINITY, script, Format::CSV);
        let read: Vec<f64> = outputs(&text, ',').iter().map(|row| row[0].parse().unwrap()).collect();
        assert_eq!(read, times);
    }
}
