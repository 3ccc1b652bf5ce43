//! Writes each conformance case as `coupled!` source, with a test that runs it.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use serde_json::Value;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    println!("cargo::rerun-if-changed=conformance");
    let mut files = fs::read_dir("conformance")?.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "json"));
    files.sort();
    let mut source = String::new();
    for file in files {
        write_file(&mut source, &file).map_err(|error| format!("{}: {error}", file.display()))?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("conformance.rs"), source)?)
}

fn text(value: &Value) -> Outcome<&str> {
    Ok(value.as_str().ok_or_else(|| format!("expected a string, found {value}"))?)
}

fn list(value: &Value) -> Outcome<&Vec<Value>> {
    Ok(value.as_array().ok_or_else(|| format!("expected a list, found {value}"))?)
}

fn write_file(source: &mut String, file: &Path) -> Outcome {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let stem = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    for case in list(&serde_json::from_str(&fs::read_to_string(file)?)?)? {
        let (formalism, seed, top) = (text(&case["formalism"])?, &case["seed"], text(&case["top"])?);
        writeln!(source, "mod {formalism}_{stem}_{seed} {{\nuse super::*;")?;
        for (name, model) in case["models"].as_object().ok_or("a case has no `models`")? {
            write_model(source, name, model)?;
        }
        let (until, expected) = (case["until"].as_f64().ok_or("a case has no `until`")?, case["expected"].to_string());
        writeln!(source, "#[test]\nfn conforms() {{")?;
        writeln!(source, "let model = {top}::build(&mut Seeds::new({seed}, {formalism:?}));")?;
        writeln!(source, "check(Simulator::{formalism}(model).unwrap(), {until:?}, {expected:?});\n}}\n}}")?;
    }
    Ok(())
}

fn write_model(source: &mut String, name: &str, model: &Value) -> Outcome {
    let (mut fields, mut built, mut listed) = (String::new(), String::new(), String::new());
    for component in list(&model["components"])? {
        let (field, element) = (text(&component["name"])?, text(&component["model"])?);
        match component["len"].as_u64() {
            Some(len) => write!(fields, "{field}: [{element}; {len}], ")?,
            None => write!(fields, "{field}: {element}, ")?,
        }
        write!(built, "{field}: Case::build(seeds), ")?;
        write!(listed, "self.{field}.list(&format!(\"{{path}}.{field}\"), probes); ")?;
    }
    writeln!(source, "coupled! {{\nstruct {name} {{ {fields}}}\ninputs = In;\noutputs = Out;\ncouplings {{")?;
    for coupling in list(&model["couplings"])? {
        writeln!(source, "{};", text(coupling)?)?;
    }
    writeln!(source, "}}")?;
    if let Some(rules) = model["select"].as_array() {
        writeln!(source, "select {{ {} }}", rules.iter().map(rule).collect::<Outcome<Vec<_>>>()?.join(", "))?;
    }
    writeln!(source, "}}\nimpl Case for {name} {{\nfn build(seeds: &mut Seeds) -> Self {{ Self {{ {built}}} }}")?;
    Ok(writeln!(source, "fn list(&self, path: &str, probes: &mut Probes) {{ {listed}}}\n}}")?)
}

fn rule(names: &Value) -> Outcome<String> {
    match &list(names)?.iter().map(text).collect::<Outcome<Vec<_>>>()?[..] {
        [] => Err("a select rule is empty".into()),
        [winner] => Ok((*winner).into()),
        [winner, when @ ..] => Ok(format!("{winner} if {}", when.join(" & "))),
    }
}
