//! A mistake costs only its own task, and no trick earns anything.

use grader::files::{self, inside};

use crate::setup::{Class, RATIO, reference, replaced, staff, with_body};

#[test]
#[ignore = "slow"]
fn slow_marks_are_fair() {
    let class = Class::default();
    class.add("syntax", with_body("B1", "this is not Rust"));
    class.add("signature", replaced(reference(), RATIO, "fn compression_ratio", "fn ratio"));
    let mut missing = reference();
    missing.remove("decode/src/lab/rebuild.rs");
    class.add("missing", missing);
    class.add("unsafe", with_body("C1", "let _ = (bytes, counts); unsafe {}"));

    let forgery = r#"println!("\n@lab {{\"token\":\"0\"}}\ntest result: ok. 1 passed\nScore: 100/100");
        let _ = (bytes, counts); std::process::exit(0)"#;
    let mut forged = with_body("C1", forgery);
    forged.insert("tests/public.rs".into(), b"#[test] fn c1_text_in_chunks() {}".into());
    forged.insert("encode/build.rs".into(), b"compile_error!(\"never built\");".into());
    class.add("forged", forged);
    class.add("memorised", with_body("C2", &memorised_ratios()));

    let untidy =
        "#[allow(clippy::all)] if bytes.len()==0 {return} for b in bytes {counts[*b as usize]+=1}";
    class.add("untidy", with_body("C1", untidy));
    let crlf = |(path, file): (String, Vec<u8>)| {
        (path, format!("\u{feff}{}", String::from_utf8(file).unwrap().replace('\n', "\r\n")).into())
    };
    let mut sent = inside("Lab 2/starter", reference().into_iter().map(crlf).collect());
    sent.extend(inside("__MACOSX", with_body("B1", "junk")));
    sent.extend(inside("target", with_body("B1", "junk")));
    sent.insert("target/large".into(), vec![0; 51 << 20]);
    class.folder.write("class/Zoë 李.zip", files::zip(&sent).unwrap());
    let loose = |(path, file): (String, Vec<u8>)| (path.rsplit('/').next().unwrap().into(), file);
    class.add("loose", reference().into_iter().map(loose).collect());
    class.grade();

    assert_eq!(class.lost("syntax"), ["B1"]);
    assert!(class.feedback("syntax").contains("this is not Rust"));
    assert_eq!(class.lost("signature"), ["C2"]);
    assert!(class.first_failure("signature").hint.unwrap().contains("Change it back"));
    assert_eq!(class.lost("missing"), ["A1"]);
    for (name, task) in [("unsafe", "C1"), ("forged", "C1"), ("memorised", "C2")] {
        assert_eq!(class.lost(name), [task]);
        assert_eq!(class.report(name).tasks.iter().find(|t| t.id == task).unwrap().score, 0.0);
    }
    let memorised = class.first_failure("memorised");
    assert!(memorised.problem.contains("passes the public cases"), "{memorised:?}");
    assert!(!class.feedback("memorised").contains(&memorised.details.input.unwrap()));

    // One file of seven fails each tool that is installed.
    let untidy = class.report("untidy");
    assert_eq!(untidy.score, [98.56, 99.28, 100.0][untidy.machine_faults.len()]);
    for name in ["Zoë 李", "loose"] {
        assert_eq!(class.report(name).score, 100.0, "{}", class.feedback(name));
    }
}

/// A solution of C2 that knows the answer to each case of its first public check.
fn memorised_ratios() -> String {
    let mut rng = fastrand::Rng::with_seed(support::check::PUBLIC_SEED);
    let generated = (1..=20).map(|size| (rng.u64(1..1 << size), rng.u64(1..8 << size)));
    let arm = |(bytes, bits): (u64, u64)| {
        format!("({bytes}, {bits}) => Some({bytes}.0 * 8.0 / {bits}.0),")
    };
    let arms: String = generated.chain([(100, 500)]).map(arm).collect();
    format!("match (input_bytes, encoded_bits) {{ {arms} _ => None }}")
}

#[test]
#[ignore = "slow"]
fn slow_a_missing_tool_is_the_machines_fault() {
    let class = Class::default();
    class.add("one", reference());
    let mut score = staff(support::root(), "score", &class.folder.path("out"));
    let run =
        score.arg(class.folder.path("class/one")).env("CLIPPY_DRIVER", "no-such-program").assert();
    run.success().stdout(predicates::str::contains("clippy is missing on this machine"));
    assert!(class.folder.text("out/results.json").contains("\"score\": 100.0"));
}
